// A generated module beside the library.
import * as bp from 'byteplan';
import fc from 'fast-check';
import { besideLibrary, isCovered } from '../../support/generated.js';
import { groups } from '../groups.js';
import { cobolLayouts } from '../imports.js';
import { leaves as allLeaves } from '../layouts.js';
import { all, between, bitFields, call, fills, integers, layout, maybe, prefixes, simple } from '../leaves.js';
import { damage, edits, spoil, wrongValues } from '../outcomes.js';
import { few, record, recordOf, sourceOf, structOf } from '../records.js';

const verdicts = new Map();
const isLayoutCovered = ({ source, codec }) =>
  verdicts.get(source) ?? verdicts.set(source, isCovered(codec)).get(source);
const covered = (arbitrary) => arbitrary.filter(isLayoutCovered);
const leaves = covered(allLeaves);
const sizes = covered(prefixes);
const REST = layout('rest', bp.rest, undefined);

const options = fc.record(
  {
    endian: fc.constantFrom('big', 'little'),
    bitOrder: fc.constantFrom('msb', 'lsb'),
    pack: fc.constantFrom(1, 2, 4, 'natural'),
    charset: fc.constantFrom('utf-8', 'latin1', 'ibm037'),
  },
  { requiredKeys: [] },
);

const group = (parts, make) => all(...parts).map((drawn) => (name) => make(name, ...drawn));

function switchOn(tag, cases, fallback?) {
  const codecs = Object.fromEntries(Object.entries(cases).map(([key, { codec }]) => [key, codec]));
  return layout(
    `switchOn('${tag}', ${sourceOf(cases)}, ${fallback?.source})`,
    bp.switchOn(tag, codecs, fallback?.codec),
  );
}

/** Each with the values of its keys. */
const tags = fc.constantFrom(
  [simple('u8'), [1, 2]],
  [simple('u64'), [1n, 2n]],
  [simple('bool'), [true, false]],
  [call('bits', [3]), [0, 5]],
  [call('text', [3]), ['A', 'BC']],
  [call('text', [2, Number]), [7, 12]],
  [call('enumeration', [simple('u8'), { A: 1, B: 2, C: 3 }]), [1, 3]],
);

/** The groups that only a module has a way of its own for. */
function ownGroups(inner) {
  const counts = fc.constantFrom(
    simple('u8'),
    simple('i8'),
    simple('varint'),
    call('bits', [2]),
    call('text', [1, Number]),
  );
  return fc.oneof(
    group([tags, inner, inner, fc.boolean()], (name, [tag, keys], one, other, hasFallback) => [
      {
        [`${name}t`]: tag,
        [name]: switchOn(`${name}t`, { [keys[0]]: one, [keys[1]]: other }, hasFallback ? simple('u16') : undefined),
      },
      fc.oneof(
        ...[one, other].map(({ values }, i) => record({ [`${name}t`]: fc.constant(keys[i]), [name]: values })),
      ),
    ]),
    group([inner, inner], (name, one, other) => [
      { [`${name}t`]: simple('u8'), [name]: switchOn(`(${name}t >> 4)`, { 0: one, 3: other }) },
      fc.oneof(
        ...[one, other].map(({ values }, i) => record({ [`${name}t`]: fc.constant(i * 0x31), [name]: values })),
      ),
    ]),
    group([bitFields, bitFields, fc.boolean()], (name, item, after, isNested) => {
      const sometimes = call('when', [`_${name}`, item]);
      return [
        {
          [`_${name}`]: simple('flag'),
          [name]: isNested ? call('when', ['true', sometimes]) : sometimes,
          [`${name}b`]: after,
        },
        record({ [name]: maybe(item.values), [`${name}b`]: after.values }),
      ];
    }),
    group([counts, bitFields, bitFields], (name, count, item, after) => [
      { [`_${name}`]: count, [name]: call('array', [item, `_${name}`]), [`${name}b`]: after },
      record({ [name]: few(item.values, 0, 3), [`${name}b`]: after.values }),
    ]),
    group(
      [counts, fc.constantFrom('#', '2 * #', '# + 1', '(# + 7) / 8', '# > 1 ? # : 0'), fills],
      (name, count, formula, fill) => [
        { [`_${name}`]: count, [name]: call('padding', [formula.replaceAll('#', `_${name}`), fill]) },
        record({ [`_${name}`]: fc.nat(3) }),
      ],
    ),
    group([counts, leaves], (name, count, item) => [
      { [`${name}w`]: simple('u8'), [`_${name}`]: count, [name]: call('array', [item, `${name}w * _${name}`]) },
      record({ [`${name}w`]: fc.constant(1), [name]: few(item.values, 0, 3) }),
    ]),
    group([counts, fc.constantFrom('cstring', 'string')], (name, count, kind) => [
      { [`_${name}`]: count, [name]: call(kind, [kind === 'string' ? `_${name}` : { size: `_${name}` }]) },
      record({ [name]: fc.constantFrom('', 'a', 'ab') }),
    ]),
    group(
      [fc.constantFrom('constructor', '__proto__', 'a.b "c"\n*/ ${d}', '\0\u0001'), leaves],
      (name, key, item) => [
        { [name]: structOf({ [key]: item }) },
        item.values.map((value) => ({ [name]: { [key]: value } })),
      ],
    ),
  );
}

function structs(inner, fewest = 1) {
  const isGroupCovered = (make) => isLayoutCovered(structOf(make('f')[0]));
  const parts = fc.oneof({ weight: 2, arbitrary: groups(inner).filter(isGroupCovered) }, ownGroups(inner));
  return all(few(parts, fewest, fewest + 3), options, fc.boolean()).map(([makers, own, isClass]) => {
    const made = makers.map((make, i) => make(`f${i}`));
    const fields = Object.assign({}, ...made.map(([some]) => some));
    const values = all(...made.map(([, some]) => some)).map((pieces) => Object.assign({}, ...pieces));
    if (!isClass) return structOf(fields, values, own);
    class Drawn {}
    for (const [name, { codec }] of Object.entries(fields)) bp.ByteProperty(codec)(Drawn.prototype, name);
    bp.Layout(own)(Drawn);
    return layout(
      `class ${sourceOf(fields)} ${JSON.stringify(own)}`,
      bp.lazy(() => Drawn),
      values,
    );
  });
}

function unions(inner) {
  const constant = (value, codec?) => call('constant', codec ? [value, codec] : [value], maybe(fc.constant(value)));
  const marks = fc.constantFrom(
    (i) => constant(`A${i}`),
    (i) => constant(i + 1, simple('u16')),
    (i) => constant(i * 100, simple('varint')),
    (i) => constant(i, call('bits', [3])),
    (i) => constant(i, call('text', [2, Number])),
  );
  const packed = (fields) => recordOf(fields, { pack: 1 });
  const fallbacks = fc.constantFrom(
    undefined,
    simple('u16', fc.nat(3)),
    packed({ other: simple('u16', fc.nat(3)) }),
  );
  const leads = fc.constantFrom({}, { lead: constant('L') }, { lead: call('bits', [2], fc.nat(3)) });
  return all(few(inner, 1, 3), marks, leads, fallbacks, fc.boolean()).map(
    ([bodies, markOf, lead, fallback, hasEnd]) => {
      const cases = [
        ...bodies.map((body, i) =>
          packed({ ...lead, tag: markOf(i), [`body${i}`]: body, ...(hasEnd && { end: constant('.') }) }),
        ),
        ...(fallback ? [fallback] : []),
      ];
      return call('oneOf', cases, fc.oneof(...cases.map(({ values }) => values)));
    },
  );
}

function wrappers(inner) {
  const tail = fc.oneof(
    fc.constant(call('bytes', [REST], fc.uint8Array())),
    fc.constant(call('string', [REST], fc.string())),
    fc.constant(call('text', [-1, Number], fc.integer())),
    covered(inner.map((item) => call('array', [item, REST], few(item.values)))),
    inner.map((item) =>
      structOf(
        { item, more: call('ignorable', [simple('u16')]) },
        record({ item: item.values, more: maybe(fc.nat(9)) }),
      ),
    ),
  );
  return fc.oneof(
    all(inner, between(0, 3)).map(([item, count]) => call('array', [item, count], few(item.values, count, count))),
    all(inner, sizes).map(([item, size]) => call('array', [item, size], few(item.values))),
    all(leaves, sizes).map(([item, size]) =>
      call('array', [item, size], fc.array(item.values, { maxLength: 300, size: 'max' })),
    ),
    all(few(integers, 1, 4), options, sizes).map(([parts, own, size]) => {
      const item = recordOf(Object.fromEntries(parts.map((part, i) => [`n${i}`, part])), own);
      return call('array', [item, size], few(item.values));
    }),
    leaves.map((item) =>
      call(
        'array',
        [item, 260],
        item.values.map((value) => Array(260).fill(value)),
      ),
    ),
    all(
      leaves.filter((item) => item.fixed),
      between(0, 3),
    ).map(([item, slots]) => call('array', [item, simple('u8'), { slots }], few(item.values, 0, slots))),
    all(sizes, tail, fc.constantFrom(bp.crc16Modbus, bp.xor8)).map(([size, body, algorithm]) =>
      call(
        'sized',
        [size, structOf({ body, _sum: call('checksum', [simple('u16'), algorithm]) }, undefined, { pack: 1 })],
        record({ body: body.values }),
      ),
    ),
    all(sizes, fc.oneof(inner, tail)).map(([size, item]) => call('sized', [size, item], item.values)),
    all(inner, fills).map(([item, fill]) =>
      call('sized', [40, structOf({ item, spare: call('padding', [REST, fill]) })], record({ item: item.values })),
    ),
    all(inner, between(1, 8)).map(([item, multiple]) => call('aligned', [multiple, item], item.values)),
    inner.map((item) => layout(`${item.source}.optional()`, item.codec.optional(), maybe(item.values))),
    inner.map((item) => layout(`${item.source}.nullable()`, item.codec.nullable(), fc.option(item.values))),
  );
}

function nested(depth) {
  if (depth === 0) return leaves;
  const inner = nested(depth - 1);
  return fc.oneof(
    { weight: 3, arbitrary: leaves },
    { weight: 5, arbitrary: structs(inner) },
    { weight: 3, arbitrary: wrappers(inner) },
    covered(unions(inner)),
    covered(cobolLayouts(leaves)),
  );
}

/** Its gaps are known, so it is compiled in pieces. */
const aligned = all(
  few(
    leaves.filter((item) => item.fixed),
    70,
    70,
  ),
  options,
).map(([items, own]) =>
  recordOf(Object.fromEntries(items.map((item, i) => [`f${i}`, item])), { ...own, pack: 'natural' }),
);

export const coveredLayouts = fc.oneof({ weight: 20, arbitrary: nested(2) }, structs(leaves, 25), aligned);

const nearMisses = fc.constantFrom(
  0,
  1,
  2,
  3,
  255,
  256,
  70_000,
  0.125,
  1e15,
  1n,
  false,
  'A',
  'BC ',
  '1.5',
  '한',
  [0],
  [0, 0, 0, 0, 0],
);
const mistakes = few(
  all(fc.array(fc.nat(), { maxLength: 5, size: 'max' }), fc.oneof(wrongValues, nearMisses)),
  1,
  2,
);

const numbers = fc.oneof(
  fc.double(),
  all(fc.maxSafeInteger(), fc.nat(18), fc.nat(16)).map(
    ([units, cut, scale]) => Math.trunc(units / 10 ** cut) / 10 ** scale,
  ),
);
const texts = fc.string({ unit: fc.constantFrom(...'0019 .-+e*\0é😀'), maxLength: 20, size: 'max' });

export const generatedProperties = {
  'a generated module and the library agree on any value or text in one field': fc.property(
    leaves.chain((drawn) => all(fc.constant(drawn), drawn.values)),
    few(fc.oneof(wrongValues, nearMisses, numbers, numbers, texts, fc.bigInt(), fc.date()), 40, 40),
    few(edits, 40, 40),
    ([{ codec }, value], wrongs, damages) => {
      const both = besideLibrary(codec);
      const bytes = both.encode(value).value;
      for (const wrong of wrongs) both.encode(wrong);
      for (const changes of damages) both.decode(damage(bytes, changes));
    },
  ),

  'a generated module and the library agree on every value, byte, code, path and offset': fc.property(
    coveredLayouts.chain((drawn) => all(fc.constant(drawn), drawn.values)),
    few(edits, 8, 8),
    few(mistakes, 8, 8),
    ([{ codec }, drawn], damages, spoilings) => {
      // A module knows no classes.
      const value = structuredClone(drawn);
      const both = besideLibrary(codec);
      const bytes = both.encode(value).value ?? new Uint8Array(8);
      both.decode(bytes);
      for (let end = 0; end < bytes.length; end += 1 + (end >> 3)) both.decode(bytes.subarray(0, end));
      for (const changes of damages) {
        const damaged = damage(bytes, changes);
        if (!both.decode(damaged).code) both.encode(structuredClone(bp.decode(codec, damaged)));
      }
      for (const some of spoilings)
        both.encode(some.reduce((spoiled, [route, wrong]) => spoil(spoiled, route, wrong), value));
    },
  ),
};
