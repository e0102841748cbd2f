// Random codecs of card messages: digits, bitmaps and tagged records.
import * as bp from 'byteplan';
import fc from 'fast-check';
import { all, between, call, charsets, layout, maybe, prefixes, simple } from './leaves.js';
import { few, record } from './records.js';

const REST = layout('rest', bp.rest, undefined);
const digitsOf = (separator, minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...(separator ? '0189=' : '0189')), minLength, maxLength });

const forms = fc.oneof(
  fc.record({ charset: charsets, separator: fc.constantFrom(false, true, 'D') }),
  fc.record({
    packed: fc.constant(true),
    align: fc.constantFrom('left', 'right'),
    fill: fc.constantFrom(0, 9, 0xa, 0xf),
    separator: fc.boolean(),
  }),
);
const bounded = all(between(600, 9999), prefixes).map(([max, prefix]) => call('atMost', [max, prefix]));

export const cardLeaves = fc.oneof(
  all(forms, between(1, 40)).map(([form, count]) =>
    call('digits', [count, form], digitsOf(form.separator, count, count), { fixed: true }),
  ),
  all(forms, fc.oneof(prefixes, bounded), fc.constantFrom('digits', 'bytes'), fc.constantFrom(1, 1, 15)).map(
    ([form, prefix, counts, times]) => {
      const hidesOdd = form.packed && counts === 'bytes' && form.fill <= 9;
      const values = digitsOf(form.separator, 0, 19).map((text) =>
        text.repeat(times).slice(Number(hidesOdd && text.length % 2 === 1)),
      );
      return call('digits', [prefix, { ...form, counts }], values);
    },
  ),
  all(fc.constantFrom('left', 'right'), between(1, 12), fc.boolean()).map(([align, size, isAround]) => {
    const form = { packed: true, align, fill: 0xf, counts: 'bytes' };
    const values = digitsOf(false, 0, 2 * size);
    return isAround
      ? call('sized', [size, call('digits', [REST, form])], values, { fixed: true })
      : call('digits', [size, form], values, { fixed: true });
  }),
  fc.constant(simple('berLength', fc.oneof(fc.nat(300), fc.maxSafeNat()))),
  fc.constant(simple('berTag', fc.constantFrom(0, 0x5a, 0x9f02, 0xdf8101, 0x1f8080808001))),
);

/** By a function or on a class. `items` have `[number, layout, options]`. */
function numbered(name, decorator, items, options, values, onClass) {
  const fields = Object.fromEntries(items.map(([id, item, own], i) => [`f${i}`, [id, item.codec, own]]));
  const shown = Object.fromEntries(Object.entries(options).map(([key, option]) => [key, option?.source ?? option]));
  const source = `${name}({ ${items.map(([id, item, own]) => `[${id}, ${item.source}, ${JSON.stringify(own)}]`).join(', ')} }, ${JSON.stringify(shown)})`;
  const settings = Object.fromEntries(
    Object.entries(options).map(([key, option]) => [key, option?.codec ?? option]),
  );
  if (!onClass) return layout(source, bp[name](fields, settings), values);
  class Generated {}
  for (const [key, entry] of Object.entries(fields)) bp.ByteProperty(...entry)(Generated.prototype, key);
  decorator(settings)(Generated);
  return layout(
    `class ${source}`,
    bp.lazy(() => Generated),
    values,
  );
}

const valuesOf = (items, more = {}) =>
  record({
    ...Object.fromEntries(
      items.map(([, item, own], i) => [`f${i}`, maybe(own?.repeats ? few(item.values, 1, 3) : item.values)]),
    ),
    ...more,
  });

function bitmaps(inner) {
  return all(
    few(inner, 0, 4),
    fc.constantFrom(1, 2, 3, 8),
    fc.constantFrom(false, true, 'always'),
    fc.boolean(),
    fc.boolean(),
  ).chain(([types, bytes, extend, hex, onClass]) =>
    fc
      .uniqueArray(
        between(extend ? 2 : 1, bytes * (extend ? 24 : 8)).filter((bit) => bit !== bytes * 8 + 1),
        {
          minLength: types.length,
          maxLength: types.length,
        },
      )
      .map((numbers) => {
        const items = types.map((item, i) => [numbers[i], item]);
        return numbered('bitmapped', bp.Bitmapped, items, { bytes, extend, hex }, valuesOf(items), onClass);
      }),
  );
}

const tagForms = fc.constantFrom(
  [simple('berTag'), [0x5a, 0x9f02, 0xdf8101, 0x70, 0x5f2a]],
  [simple('u8'), [9, 3, 200, 1, 7]],
  [call('string', [2, { charset: 'ascii' }]), ['NM', 'ID', '01', 'x ', 'ZZ']],
  [simple('u16'), [0x0101, 0x0201, 0x0102, 0x7ffe, 0x0303]],
  [simple('uvarint'), [1, 300, 127, 70_000, 128]],
  [call('text', [{ value: 2, charset: 'ascii' }, Number]), [0, 63, 99, 1, 26]],
);

function taggedLists(inner) {
  const toEnd = fc.constantFrom(
    call('bytes', [REST], fc.uint8Array()),
    call('digits', [REST, { packed: true, align: 'left', fill: 0xf }], digitsOf(false, 0, 19)),
  );
  const lengths = fc.oneof(fc.constant(simple('berLength')), prefixes);
  const choices = fc.record({
    inclusive: fc.boolean(),
    lengthFirst: fc.boolean(),
    filler: fc.constantFrom(undefined, 0, [0, 0xff]),
    unknown: maybe(fc.constant('others')),
  });
  return all(
    few(all(fc.oneof(inner, toEnd), fc.boolean()), 0, 4),
    tagForms,
    lengths,
    choices,
    prefixes,
    fc.boolean(),
  ).map(([types, [tag, tags], length, options, size, onClass]) => {
    const items = types.map(([item, repeats], i) => [tags[i], item, { repeats }]);
    const others = options.unknown && {
      others: maybe(few(record({ tag: fc.constant(tags[4]), value: fc.uint8Array() }), 1, 2)),
    };
    const list = numbered(
      'tlv',
      bp.Tlv,
      items,
      // A length may start with any byte.
      { tag, length, ...options, ...(options.lengthFirst && { filler: undefined }) },
      valuesOf(items, others),
      onClass,
    );
    return call('sized', [size, list], list.values);
  });
}

export function cardLayouts(inner) {
  // A value of `undefined` would be an absent field.
  const present = inner.map((item) =>
    layout(`struct({ item: ${item.source} })`, bp.struct({ item: item.codec }), record({ item: item.values })),
  );
  const fields = fc.oneof(present, cardLeaves);
  return fc.oneof(
    bitmaps(fields),
    taggedLists(fields),
    all(prefixes, fc.constantFrom('utf-8', 'utf-16le'), fc.boolean()).map(([size, charset, lengthFirst]) => {
      const items = [[1, call('string', [REST], fc.string({ unit: fc.constantFrom(...'a最é😀'), maxLength: 8 }))]];
      const options = { tag: simple('u8'), length: simple('uvarint'), counts: 'chars', charset, lengthFirst };
      const list = numbered('tlv', bp.Tlv, items, options, valuesOf(items), false);
      return call('sized', [size, list], list.values);
    }),
    all(prefixes, inner).map(([prefix, item]) => call('hexed', [prefix, item], item.values)),
  );
}
