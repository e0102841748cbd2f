// Random nested layouts.
import * as bp from 'byteplan';
import fc from 'fast-check';
import { cardLayouts, cardLeaves } from './cards.js';
import { groups } from './groups.js';
import { cobolLayouts, cobolLeaves } from './imports.js';
import { hostValues } from './host-values.js';
import {
  all,
  between,
  call,
  fills,
  layout,
  leaves as plainLeaves,
  maybe,
  prefixes,
  shifted,
  simple,
} from './leaves.js';
import { deviceLeaves } from './layers/devices.js';
import { offsetLayouts } from './offsets.js';
import { recordGroups } from './record-groups.js';
import { generalLayouts, lateLayouts } from './formats/general.js';
import { few, layoutOptions, record, sourceOf, structOf } from './records.js';

export const leaves = fc.oneof(
  { weight: 6, arbitrary: plainLeaves },
  { weight: 2, arbitrary: hostValues },
  { weight: 2, arbitrary: deviceLeaves },
  cardLeaves,
  cobolLeaves,
);
const REST = layout('rest', bp.rest, undefined);

function classFrom(fields, decorate) {
  class Generated {}
  Object.entries(fields).forEach(([name, { codec }], i) => decorate(codec, i)(Generated.prototype, name));
  return Generated;
}

const frozen = (fields, Class) => Object.freeze(Object.assign(Object.create(Class.prototype), fields));

function structs(inner, fewest = 1) {
  return all(
    few(groups(inner), fewest, fewest + 4),
    layoutOptions,
    fc.constantFrom('struct', 'struct', 'class', 'created class'),
  ).map(([makers, options, form]) => {
    const parts = makers.map((make, i) => make(`f${i}`));
    const fields = Object.assign({}, ...parts.map(([own]) => own));
    const values = all(...parts.map(([, own]) => own)).map((pieces) => Object.assign({}, ...pieces));
    if (form === 'struct') return structOf(fields, values, options);
    const type = classFrom(fields, (codec) => bp.ByteProperty(codec));
    bp.Layout({ ...options, create: form === 'class' ? undefined : frozen })(type);
    return layout(
      `${form} ${sourceOf(fields)} ${JSON.stringify(options)}`,
      bp.lazy(() => type),
      values,
    );
  });
}

let entityIds = 0;

function entities(inner) {
  const everPresent = (item) => record({ value: item.values });
  return few(inner, 1, 3).map((items) => {
    const fields = Object.fromEntries(items.map((item, i) => [`p${i}`, structOf({ value: item })]));
    const type = classFrom({ ...fields, n: simple('varint') }, (codec, i) => bp.ByteProperty(9 - i, codec));
    bp.ByteEntity(++entityIds)(type);
    const values = record({
      ...Object.fromEntries(items.map((item, i) => [`p${i}`, maybe(everPresent(item))])),
      n: fc.nat(2),
    });
    return layout(
      `entity ${sourceOf(fields)}`,
      bp.lazy(() => type),
      values,
    );
  });
}

function unions(inner) {
  const mappedTag = shifted('u16');
  const endians = few(fc.constantFrom('big', 'little'), 4, 4);
  const tags = fc.constantFrom(
    (i) => call('constant', ['ABCD'[i]], fc.constant('ABCD'[i])),
    (i) => call('constant', [`AB${i}`], fc.constant(`AB${i}`)),
    (i) => call('constant', [i * 100, simple('varint')], fc.constant(i * 100)),
    (i) => call('constant', [i, call('bits', [3])], fc.constant(i)),
    (i) => call('constant', [[7, i]], fc.constant(Uint8Array.of(7, i))),
    ...['u16', 'f16', 'f32', 'f64'].map(
      (name) => (i) => call('constant', [i + 1, simple(name)], fc.constant(i + 1)),
    ),
    (i) => call('constant', [i + 1, mappedTag], fc.constant(i + 1)),
  );
  return all(few(inner, 1, 4), tags, maybe(leaves), endians).map(([bodies, tagOf, lead, endian]) => {
    const cases = bodies.map((body, i) => {
      const fields = { ...(lead && { lead }), tag: tagOf(i), body };
      return structOf(
        fields,
        record(Object.fromEntries(Object.entries(fields).map(([name, { values }]) => [name, values]))),
        // A length before the tag, read in the wrong order, would ask a stream for any amount of input.
        { pack: 1, endian: lead ? undefined : endian[i] },
      );
    });
    return call('oneOf', cases, fc.oneof(...cases.map(({ values }) => values)));
  });
}

function trees(inner) {
  return inner.map((item) => {
    const tree = bp.struct({
      _n: bp.u8,
      item: item.codec,
      children: bp.array(
        bp.lazy(() => tree),
        '_n',
      ),
    });
    const level = (depth) =>
      record({ item: item.values, children: depth === 0 ? fc.constant([]) : few(level(depth - 1), 0, 2) });
    return layout(`tree of ${item.source}`, tree, level(2));
  });
}

/** Whatever runs to the end of the input, inside a size of its own. */
function tails(inner) {
  const tail = fc.oneof(
    fc.constant(call('bytes', [REST], fc.uint8Array())),
    fc.constant(
      structOf(
        { body: call('bytes', [REST]), _sum: call('checksum', [simple('u16'), bp.crc16Modbus]) },
        record({ body: fc.uint8Array() }),
        { pack: 1 },
      ),
    ),
    fc.constant(
      call(
        'oneOf',
        [structOf({ a: simple('u8') }), structOf({ b: simple('u24') })],
        fc.oneof(record({ a: fc.nat(255) }), record({ b: fc.nat(999) })),
      ),
    ),
    fc.constant(call('string', [REST, { charset: 'utf-8' }], fc.string())),
    inner.map((item) =>
      call('array', [structOf({ n: simple('u8'), item }), REST], few(record({ n: fc.nat(9), item: item.values }))),
    ),
    inner.map((item) =>
      structOf(
        { item, more: call('ignorable', [simple('u16')]) },
        record({ item: item.values, more: maybe(fc.nat(999)) }),
      ),
    ),
  );
  return all(prefixes, tail).map(([prefix, item]) => call('sized', [prefix, item], item.values));
}

function wrappers(inner) {
  const method = (name, item, values) => layout(`${item.source}.${name}()`, item.codec[name](), values);
  return fc.oneof(
    inner.map((item) => layout(`${item.source}.doc('d')`, item.codec.doc('d'), item.values)),
    inner.map((item) => method('list', item, few(item.values))),
    inner.map((item) => method('nullable', item, fc.option(item.values))),
    inner.map((item) => method('optional', item, maybe(item.values))),
    all(inner, between(0, 3)).map(([item, count]) => call('array', [item, count], few(item.values, count, count))),
    all(leaves, prefixes).map(([item, prefix]) =>
      call('array', [item, prefix], fc.array(item.values, { maxLength: 300, size: 'max' })),
    ),
    all(
      leaves.filter((item) => item.fixed),
      between(0, 3),
    ).map(([item, slots]) => call('array', [item, simple('u8'), { slots }], few(item.values, 0, slots))),
    inner.map((item) =>
      call(
        'array',
        [structOf({ last: simple('flag'), item }), { until: ({ last }) => last }],
        few(item.values, 1).map((items) =>
          items.map((value, i) => ({ last: i === items.length - 1, item: value })),
        ),
      ),
    ),
    all(inner, between(1, 8), fills).map(([item, multiple, fill]) =>
      call('aligned', [multiple, item, fill], item.values),
    ),
    all(inner, inner).map(([left, right]) =>
      call('either', [left, right], fc.oneof(record({ left: left.values }), record({ right: right.values }))),
    ),
    all(inner, maybe(prefixes)).map(([item, size]) =>
      call(
        'map',
        [simple('javaUtf'), item, ...(size ? [size] : [])],
        few(all(fc.constantFrom('a', '__proto__', ''), item.values)).map((pairs) => new Map(pairs)),
      ),
    ),
    inner.map((item) =>
      layout(
        `${item.source}.map(box)`,
        item.codec.map(
          (value) => [value],
          (box) => box[0],
        ),
        item.values.map((value) => [value]),
      ),
    ),
  );
}

function nested(depth) {
  if (depth === 0) return leaves;
  const inner = nested(depth - 1);
  return fc.oneof(
    { weight: 3, arbitrary: leaves },
    { weight: 4, arbitrary: structs(inner) },
    { weight: 4, arbitrary: wrappers(inner) },
    unions(inner),
    tails(inner),
    recordGroups(inner),
    { weight: 3, arbitrary: cardLayouts(inner) },
    cobolLayouts(inner),
    { weight: 3, arbitrary: offsetLayouts(inner) },
    { weight: 5, arbitrary: generalLayouts(inner) },
    fc.oneof(entities(inner), trees(inner)),
  );
}

/** A very wide struct is compiled in pieces. */
export const layouts = fc.oneof(
  { weight: 15, arbitrary: nested(3) },
  structs(nested(1), 25),
  lateLayouts(nested(2)),
);
