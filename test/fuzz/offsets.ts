// Random files of offsets, shared bytes, trailers and marks of byte order.
import * as bp from 'byteplan';
import fc from 'fast-check';
import {
  all,
  bitFields,
  between,
  call,
  integers,
  layout,
  leaves,
  maybe,
  prefixes,
  shifted,
  simple,
} from './leaves.js';
import { few, layoutOptions, record, recordOf, structOf } from './records.js';

const REST = layout('rest', bp.rest, undefined);
const fixedLeaves = leaves.filter((item) => item.fixed);
const wholeBytes = (item) => structOf({ item }, record({ item: item.values }));

const withoutValue = (item) => ({ ...item, values: undefined });

const offsetFields = fc.constantFrom(
  simple('u32'),
  simple('u64'),
  simple('uvarint'),
  simple('i32.le'),
  shifted('u32'),
  call('bits', [29]),
  call('text', [{ value: 9, charset: 'ascii' }, Number]),
);
const placings = fc.record(
  { align: fc.constantFrom(1, 2, 8), none: fc.constantFrom(0, 77), from: fc.constant('_body') },
  { requiredKeys: [] },
);

/** One offset to `target`, in a field `_body` of some struct around it. In kept bytes, only a named offset comes back the same. */
function pointers(target, keeps) {
  const formulas = fc.constantFrom('_o', '_o', '4 * _o', '_o + 3', ...(keeps ? [] : [undefined, undefined]));
  return all(target, offsetFields, placings, formulas).map(([item, offset, placing, formula]) => {
    const options = { in: '_body', ...placing };
    const wrapped = wholeBytes(item);
    const values = 'none' in placing ? maybe(wrapped.values) : wrapped.values;
    if (formula === undefined) return call('at', [offset, wrapped, options], values);
    // An expression must be able to give `none`.
    if ('none' in placing && formula !== '_o') options.none = 12;
    return recordOf({ _o: offset, v: call('at', [formula, wrapped, options], values) });
  });
}

/** Offsets inside targets, views and other nodes. */
function pointing(inner, keeps, depth) {
  const target = depth === 0 ? inner : fc.oneof(inner, pointing(inner, keeps, depth - 1));
  const pointer = pointers(target, keeps);
  return fc.oneof(
    pointer,
    all(pointer, target).map(([first, second]) => recordOf({ first, second })),
    pointer.map((item) => call('array', [item, simple('u8')], few(item.values))),
    all(prefixes, pointer).map(([prefix, item]) => call('sized', [prefix, item], item.values)),
    all(pointer, inner).map(([far, near]) => chosenViews(near, wholeBytes(far))),
    pointer.map((item) => besideRawBytes(simple('u16'), item)),
    all(offsetFields, fc.boolean()).map(([offset, isEmpty]) =>
      recordOf({
        _o: offset,
        _n: simple('u8'),
        v: call(
          'at',
          ['_o', call('bytes', ['_n']), { in: '_body' }],
          fc.uint8Array({ maxLength: isEmpty ? 0 : 9 }),
        ),
      }),
    ),
  );
}

export function files(inner) {
  const of = (keeps) =>
    all(pointing(inner, keeps, 2), maybe(prefixes), fc.boolean(), layoutOptions, prefixes).map(
      ([item, size, bodyFirst, options, outerSize]) => {
        const body = keeps
          ? call('bytes', [size ?? REST], fc.uint8Array({ maxLength: 9 }))
          : call('padding', [size ?? REST]);
        if (size) return recordOf(bodyFirst ? { _body: body, item } : { item, _body: body }, options);
        const file = bodyFirst
          ? recordOf({ _body: body, end: trailerOf(item) }, options)
          : recordOf({ item, _body: body }, options);
        return call('sized', [outerSize, file], file.values);
      },
    );
  return fc.oneof(of(false), of(false), of(true));
}

let trailers = 0;

/** Each has a constant of its own, so that none is taken for the one around it. */
function trailerOf(item) {
  const end = recordOf({ _magic: call('constant', [[0xfa, 0xce, 0xb0, ++trailers % 256, 0x0c]]), item });
  return call('trailer', [end], end.values);
}

function withTrailers(inner) {
  const ends = fc.oneof(
    inner.map(trailerOf),
    fixedLeaves.map((item) => call('trailer', [item], item.values)),
  );
  return all(prefixes, ends).map(([prefix, end]) => {
    const file = recordOf({ body: call('bytes', [REST], fc.uint8Array()), end });
    return call('sized', [prefix, file], file.values);
  });
}

/** An offset to bytes that the message has anyway. */
function repeats() {
  return all(integers, offsetFields, fc.boolean()).map(([item, offset, isNamed]) =>
    structOf(
      {
        first: item,
        ...(isNamed && { _o: offset }),
        again: call('at', [isNamed ? '_o' : offset, item, { from: 'first' }]),
      },
      item.values.map((value) => ({ first: value, again: value })),
    ),
  );
}

/** A tag says which view holds. */
function chosenViews(first, second) {
  return structOf(
    {
      kind: simple('u8'),
      first: call('when', ['kind == 1', wholeBytes(first)]),
      second: call('when', ['kind == 2', call('redefines', ['first', second])]),
    },
    fc.oneof(
      record({ kind: fc.constant(1), first: wholeBytes(first).values }),
      record({ kind: fc.constant(2), second: second.values }),
    ),
  );
}

function besideRawBytes(prefix, item) {
  const both = recordOf({ item: wholeBytes(item), _raw: call('redefines', ['item', call('bytes', [REST])]) });
  return call('sized', [prefix, both], both.values);
}

/** One view is given. Decoding adds the others, and all of them are then written. */
function views(inner) {
  const given = inner.map(wholeBytes);
  const others = fc
    .oneof(
      integers,
      between(1, 9).map((size) => call('bytes', [size])),
      between(1, 9).map((size) => call('string', [size, { charset: 'utf-8' }])),
    )
    .map(withoutValue);
  const over = (name, item, place = {}) => call('redefines', [name, item, place], item.values);
  return fc.oneof(
    all(given, others, others, layoutOptions).map(([item, a, b, options]) =>
      recordOf({ item, _a: over('item', a), _b: over('_a', b) }, options),
    ),
    all(given, others).map(([item, other]) => recordOf({ _a: other, item: over('_a', item) })),
    all(fixedLeaves.map(wholeBytes), others, integers).map(([item, other, middle]) =>
      recordOf({ _a: other, middle, _sum: call('checksum', [simple('u8'), bp.sum8]), item: over('_a', item) }),
    ),
    all(given, others, between(0, 9), between(0, 9)).map(([item, other, offset, otherOffset]) =>
      recordOf({ _a: other, item: over('_a', item, { offset }), _b: over('_a', other, { offset: otherOffset }) }),
    ),
    all(bitFields, integers.map(withoutValue), between(0, 3), between(0, 7)).map(
      ([item, other, offset, bitOffset]) => recordOf({ _a: other, item: over('_a', item, { offset, bitOffset }) }),
    ),
    all(bitFields, between(1, 12), bitFields).map(([before, width, after]) =>
      recordOf({ before, _gap: call('bits', [width, { unused: true }]), after }),
    ),
    all(inner, given).map(([first, second]) => chosenViews(first, second)),
    all(prefixes, inner).map(([prefix, item]) => besideRawBytes(prefix, item)),
  );
}

function marked(inner) {
  const order = call('byteOrder', [{ little: [0x49], big: [0x4d] }], fc.constantFrom('little', 'big'));

  return all(integers, inner, integers).map(([before, item, after]) => recordOf({ before, order, item, after }));
}

export function offsetLayouts(inner) {
  return fc.oneof(
    { weight: 3, arbitrary: files(inner) },
    { weight: 2, arbitrary: views(inner) },
    withTrailers(inner),
    marked(inner),
    repeats(),
  );
}

/** `edited`, with the offsets, sizes and kept bytes that `old` has in the same places. */
export function withStaleOffsets(edited, old) {
  const isContainer = (value) =>
    Array.isArray(value) || (value && Object.getPrototypeOf(value) === Object.prototype);
  if (!isContainer(edited) || !isContainer(old)) return edited;
  if (Array.isArray(edited)) return edited.map((item, i) => withStaleOffsets(item, old[i]));
  const stale = Object.entries(old).filter(([key]) => ['_o', '_n', '_body'].includes(key));
  return Object.fromEntries([
    ...Object.entries(edited).map(([key, item]) => [key, withStaleOffsets(item, old[key])]),
    ...stale,
  ]);
}
