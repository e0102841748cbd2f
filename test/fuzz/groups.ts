// Fields that depend on each other. One whose name starts with `_` is worked out on encoding, so its value is not compared.
import * as bp from 'byteplan';
import fc from 'fast-check';
import {
  all,
  between,
  bitFields,
  call,
  charsets,
  fills,
  layout,
  leaves,
  maybe,
  shifted,
  simple,
  wordsIn,
} from './leaves.js';
import { few, layoutOptions, record, structOf } from './records.js';

const countFields = fc.constantFrom(
  simple('u32'),
  simple('varint'),
  simple('u64'),
  call('bits', [19]),
  call('text', [12, Number]),
  call('packed', [{ digits: 7 }]),
  shifted('uvarint'),
  call('aligned', [4, simple('varint')]),
);
const formulas = fc.constantFrom('#', '# - 4', '(# - 3) / 2', '100000 - #');

const group = (parts, make) => all(...parts).map((drawn) => (name) => make(name, ...drawn));

function switchOn(tag, key, one, other) {
  return layout(
    `switchOn('${tag}', { ${key}: ${one.source} }, ${other.source})`,
    bp.switchOn(tag, { [key]: one.codec }, other.codec),
  );
}

/** Wrappers that leave a type's fields where a size can name them. */
const placings = fc.oneof(
  fc.constant((item) => item),
  between(1, 4).map((multiple) => (item) => call('aligned', [multiple, item])),
  fc.constant((item) => call('sized', [simple('u16'), item])),
);

/** Generated code has a struct in line up to a weight of 64, and a wrapper adds 1. */
const moreBytes = fc.oneof(between(0, 3), between(59, 62));

/** One struct in several places, and a size that names its count in one of them. */
const sharedHeaders = group([moreBytes, few(placings, 2, 3), fc.nat()], (name, width, places, pick) => {
  const more = Array.from({ length: width }, (_, i) => `b${i}`);
  const header = structOf({ n: simple('u8'), ...Object.fromEntries(more.map((key) => [key, simple('u8')])) });
  const named = pick % places.length;
  const fields = {
    // Under `pack`, the gap between these two is known only at run time, and the struct then stays one function.
    [`${name}s`]: call('cstring', []),
    [`${name}k`]: simple('u16'),
    ...Object.fromEntries(places.map((place, i) => [`${name}h${i}`, place(header)])),
    [name]: call('bytes', [`${name}h${named}.n`]),
  };
  const valuesFor = (counts) => ({
    [`${name}s`]: 'a',
    [`${name}k`]: 1,
    ...Object.fromEntries(
      counts.map((n, i) => [`${name}h${i}`, { n, ...Object.fromEntries(more.map((key) => [key, n])) }]),
    ),
    [name]: new Uint8Array(counts[named]),
  });
  return [fields, few(fc.nat(5), places.length, places.length).map(valuesFor)];
});

/** A count that is worked out, and that a choice or a condition reads as well. */
function countsThatChoose(inner) {
  const nonEmpty = fc.uint8Array({ minLength: 1 });
  return fc.oneof(
    group([countFields, inner], (name, count, item) => [
      { [`_${name}`]: count, [name]: switchOn(`_${name}`, 0, item, call('bytes', [`_${name}`])) },
      fc.oneof(
        record({ [name]: nonEmpty }),
        record({ [`_${name}`]: fc.constant(count.source === 'u64' ? 0n : 0), [name]: item.values }),
      ),
    ]),
    group([countFields, inner, fc.boolean()], (name, count, item, byFunction) => [
      {
        [`_${name}`]: count,
        [name]: call('bytes', [`_${name}`]),
        [`${name}b`]: byFunction
          ? call('when', [(seen) => seen[`_${name}`] > 0, item])
          : switchOn(`_${name}`, 0, call('unit', [() => undefined]), item),
      },
      fc.oneof(
        record({ [name]: fc.constant(new Uint8Array(0)) }),
        record({ [name]: nonEmpty, [`${name}b`]: item.values }),
      ),
    ]),
  );
}

/** One or more fields that belong together, as a function of a name to build theirs from. */
export function groups(inner) {
  const measured = fc.oneof(
    inner.map((item) => (size) => call('array', [item, size], few(item.values))),
    inner.map((item) => (size) => call('sized', [size, item], item.values)),
    fc.constant((size) => call('bytes', [size], fc.uint8Array())),
    charsets.map((charset) => (size) => call('string', [size, { charset }], wordsIn(charset, 9))),
    fc.constant((size) => call('text', [{ lengthField: size, charset: 'ascii' }, Number], fc.integer())),
  );
  return fc.oneof(
    { weight: 5, arbitrary: group([inner], (name, item) => [{ [name]: item }, record({ [name]: item.values })]) },
    group([bitFields, bitFields], (name, a, b) => [
      { [name]: a, [`${name}b`]: b },
      record({ [name]: a.values, [`${name}b`]: b.values }),
    ]),
    group([between(0, 20), fills], (name, size, fill) => [{ [name]: call('padding', [size, fill]) }, record({})]),
    sharedHeaders,
    countsThatChoose(inner),
    group([inner, layoutOptions, layoutOptions], (name, item, first, second) => [
      {
        [name]: structOf({ item }, undefined, first),
        [`${name}b`]: structOf({ item }, undefined, second),
        [`${name}c`]: item,
      },
      record({
        [name]: record({ item: item.values }),
        [`${name}b`]: record({ item: item.values }),
        [`${name}c`]: item.values,
      }),
    ]),
    group([countFields, formulas, measured], (name, count, formula, make) => {
      const data = make(formula.replace('#', `_${name}`));
      return [
        { [`_${name}`]: count, [name]: data },
        record({
          [`_${name}`]: maybe(fc.nat(9)).map((n) => (n !== undefined && count.source === 'u64' ? BigInt(n) : n)),
          [name]: data.values,
        }),
      ];
    }),
    group([countFields, measured], (name, count, make) => {
      const data = make(`${name}h._n`);
      return [
        { [`${name}h`]: structOf({ _n: count }), [name]: data },
        record({ [`${name}h`]: record({}), [name]: data.values }),
      ];
    }),
    group([countFields, leaves], (name, count, item) => {
      const twin = call('array', [item, `_${name}`]);
      return [
        { [`_${name}`]: count, [name]: twin, [`${name}b`]: twin },
        few(item.values).map((items) => ({ [name]: items, [`${name}b`]: items })),
      ];
    }),
    group([inner], (name, item) => [
      { [`${name}f`]: simple('bool'), [name]: call('when', [(seen) => seen[`${name}f`], item]) },
      fc.oneof(
        record({ [`${name}f`]: fc.constant(false) }),
        record({ [`${name}f`]: fc.constant(true), [name]: item.values }),
      ),
    ]),
    group([], (name) => [
      { [`${name}n`]: simple('u8'), [name]: call('bytes', [(seen) => seen[`${name}n`] * 2]) },
      fc.nat(5).map((n) => ({ [`${name}n`]: n, [name]: new Uint8Array(n * 2).fill(n) })),
    ]),
    group([inner, inner], (name, one, other) => [
      {
        [`${name}t`]: simple('u8'),
        [name]: switchOn(`${name}t`, 1, one, other),
      },
      fc.oneof(
        record({ [`${name}t`]: fc.constant(1), [name]: one.values }),
        record({ [`${name}t`]: between(2, 9), [name]: other.values }),
      ),
    ]),
    group([inner, fc.boolean(), fc.constantFrom(0, 0x20)], (name, item, coversItself, self) => [
      {
        [`_${name}`]: call('checksum', [
          simple('u32'),
          bp.internetChecksum,
          { from: coversItself ? `_${name}` : name, to: name, self },
        ]),
        [name]: item,
      },
      record({ [name]: item.values }),
    ]),
    group([inner], (name, item) => [
      { [`_${name}`]: simple('flag'), [name]: call('when', [`_${name}`, structOf({ item })]) },
      record({ [name]: maybe(record({ item: item.values })) }),
    ]),
    group([inner], (name, item) => [
      { [`${name}v`]: simple('u8'), [name]: call('when', [`${name}v & 2 && ${name}v < 6`, item]) },
      fc.oneof(
        record({ [`${name}v`]: fc.constantFrom(0, 4, 6) }),
        record({ [`${name}v`]: fc.constantFrom(2, 3), [name]: item.values }),
      ),
    ]),
    group([inner, fc.boolean()], (name, item, byFunction) => {
      const size = byFunction ? bp.scoped((_, { index }) => index % 3) : '$index % 3';
      const element = structOf({
        _place: call('computed', [simple('u8'), '$index + 1']),
        data: call('bytes', [size]),
        item,
      });
      return [
        {
          [`_${name}`]: call('computed', [simple('varint'), `${name}.length * 100`]),
          [name]: call('array', [element, simple('u8')]),
        },
        few(item.values).map((items) => ({
          [name]: items.map((value, i) => ({ data: new Uint8Array(i % 3), item: value })),
        })),
      ];
    }),
    group([inner, countFields, fc.constantFrom('whole', 'range', 'outer')], (name, item, count, reach) => {
      const length = call('lengthOf', [count, reach === 'whole' ? {} : { from: name, to: name }]);
      const head = reach === 'outer' ? { [`${name}h`]: structOf({ _length: length }) } : { [`_${name}`]: length };
      return [
        { ...head, [name]: item },
        record({ ...(reach === 'outer' && { [`${name}h`]: record({}) }), [name]: item.values }),
      ];
    }),
    group([inner, inner], (name, ...items) => {
      const types = items.map(({ codec }) => {
        class Case {}
        bp.ByteProperty(codec)(Case.prototype, 'item');
        return Case;
      });
      const source = `switchOn('_${name}', classes of ${items.map((item) => item.source)})`;
      const instances = items.map(({ values }, i) => values.map((item) => Object.assign(new types[i](), { item })));
      return [
        {
          [`_${name}`]: simple('u8'),
          [name]: layout(source, bp.switchOn(`_${name}`, { 3: types[0], 4: types[1] })),
        },
        record({ [name]: fc.oneof(...instances) }),
      ];
    }),
    group([inner, fc.constantFrom(bp.crc32, bp.crc16Ccitt, bp.sum8)], (name, item, algorithm) => [
      { [name]: item, [`_${name}`]: call('checksum', [simple('u32'), algorithm]) },
      record({ [name]: item.values }),
    ]),
  );
}
