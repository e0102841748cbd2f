// Random nested layouts. A field whose name starts with `_` is worked out on encoding, so its value is not compared.
import * as bp from 'byteplan';
import fc from 'fast-check';
import {
  all,
  between,
  bitFields,
  call,
  charsets,
  layout,
  leaves,
  maybe,
  prefixes,
  simple,
  wordsIn,
} from './leaves.js';

const few = (values, minLength = 0, maxLength = 4) => fc.array(values, { minLength, maxLength });
const record = (shape) => fc.record(shape, { noNullPrototype: true });
const REST = layout('rest', bp.rest, undefined);

const layoutOptions = fc.record(
  {
    endian: fc.constantFrom('big', 'little'),
    bitOrder: fc.constantFrom('msb', 'lsb'),
    pack: fc.constantFrom(1, 2, 4, 8, 'natural'),
    charset: charsets,
  },
  { requiredKeys: [] },
);

function sourceOf(fields) {
  return `{ ${Object.entries(fields)
    .map(([name, { source }]) => `${name}: ${source}`)
    .join(', ')} }`;
}

export function structOf(fields, values, options?) {
  const codecs = Object.fromEntries(Object.entries(fields).map(([name, { codec }]) => [name, codec]));
  return layout(`struct(${sourceOf(fields)}, ${JSON.stringify(options)})`, bp.struct(codecs, options), values);
}

function classFrom(fields, decorate) {
  class Generated {}
  Object.entries(fields).forEach(([name, { codec }], i) => decorate(codec, i)(Generated.prototype, name));
  return Generated;
}

const countFields = fc.constantFrom(
  simple('u32'),
  simple('varint'),
  simple('u64'),
  call('bits', [19]),
  call('text', [12, Number]),
  call('packed', [{ digits: 7 }]),
);
const formulas = fc.constantFrom('#', '# - 4', '(# - 3) / 2', '100000 - #');

/** One or more fields that belong together, as a function of a name to build theirs from. */
function groups(inner) {
  const group = (parts, make) => all(...parts).map((drawn) => (name) => make(name, ...drawn));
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
    group([between(0, 20)], (name, size) => [{ [name]: call('padding', [size]) }, record({})]),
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
        [name]: layout(
          `switchOn('${name}t', { 1: ${one.source} }, ${other.source})`,
          bp.switchOn(`${name}t`, { 1: one.codec }, other.codec),
        ),
      },
      fc.oneof(
        record({ [`${name}t`]: fc.constant(1), [name]: one.values }),
        record({ [`${name}t`]: between(2, 9), [name]: other.values }),
      ),
    ]),
    group([inner, fc.constantFrom(bp.crc32, bp.crc16Ccitt, bp.sum8)], (name, item, algorithm) => [
      { [name]: item, [`_${name}`]: call('checksum', [simple('u32'), algorithm]) },
      record({ [name]: item.values }),
    ]),
  );
}

function structs(inner, fewest = 1) {
  return all(few(groups(inner), fewest, fewest + 4), layoutOptions, fc.boolean()).map(
    ([makers, options, decorated]) => {
      const parts = makers.map((make, i) => make(`f${i}`));
      const fields = Object.assign({}, ...parts.map(([own]) => own));
      const values = all(...parts.map(([, own]) => own)).map((pieces) => Object.assign({}, ...pieces));
      if (!decorated) return structOf(fields, values, options);
      const type = classFrom(fields, (codec) => bp.ByteProperty(codec));
      bp.Layout(options)(type);
      return layout(
        `class ${sourceOf(fields)} ${JSON.stringify(options)}`,
        bp.lazy(() => type),
        values,
      );
    },
  );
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
  const tags = fc.constantFrom(
    (i) => call('constant', ['ABCD'[i]], fc.constant('ABCD'[i])),
    (i) => call('constant', [`AB${i}`], fc.constant(`AB${i}`)),
    (i) => call('constant', [i * 100, simple('varint')], fc.constant(i * 100)),
    (i) => call('constant', [i, call('bits', [3])], fc.constant(i)),
    (i) => call('constant', [[7, i]], fc.constant(Uint8Array.of(7, i))),
  );
  return all(few(inner, 1, 4), tags, maybe(leaves)).map(([bodies, tagOf, lead]) => {
    const cases = bodies.map((body, i) => {
      const fields = { ...(lead && { lead }), tag: tagOf(i), body };
      return structOf(
        fields,
        record(Object.fromEntries(Object.entries(fields).map(([name, { values }]) => [name, values]))),
        { pack: 1 },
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
    all(inner, between(1, 8)).map(([item, multiple]) => call('aligned', [multiple, item], item.values)),
    all(inner, inner).map(([left, right]) =>
      call('either', [left, right], fc.oneof(record({ left: left.values }), record({ right: right.values }))),
    ),
    inner.map((item) =>
      call(
        'map',
        [simple('javaUtf'), item],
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
    fc.oneof(entities(inner), trees(inner)),
  );
}

/** A very wide struct is compiled in pieces. */
export const layouts = fc.oneof({ weight: 15, arbitrary: nested(3) }, structs(nested(1), 25));
