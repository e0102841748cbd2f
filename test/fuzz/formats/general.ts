// Derived values, parameters, rules, terminators, transformed regions, trials and unaligned records, around any other layout.
// A field whose name starts with `_` is worked out on encoding, so its value is not compared.
import * as bp from 'byteplan';
import * as deflate from 'byteplan/deflate';
import fc from 'fast-check';
import { all, between, call, callIn, layout, maybe, ofBits, prefixes, simple } from '../leaves.js';
import { few, record, recordOf, structOf } from '../records.js';

const REST = layout('rest', bp.rest, undefined);
const PACKED = { pack: 1 };
const [u8, u16] = [simple('u8', fc.nat(255)), simple('u16', fc.nat(65535))];
const counts = fc.constantFrom(simple('u8'), simple('varint'), simple('u64'), call('bits', [7]));
const derived = (rule) => call('derived', [rule]);
const sizedAround = (prefix, item) => call('sized', [prefix, item], item.values);
const bitsOf = (width) => call('bits', [width], fc.nat(2 ** width - 1));

/** Ways from the field `_n` to a count of twice as many elements. */
const twice = fc.constantFrom(
  (count, items) => ({ _n: count, _m: derived('_n * 2'), items: items('_m') }),
  (count, items) => ({ _n: count, _m: derived('_n + 1'), _k: derived('2 * _m - 2'), items: items('_k') }),
  (count, items) => ({ _h: structOf({ n: count, m: derived('n << 1') }), items: items('_h.m') }),
  (count, items) => ({ _n: count, items: call('given', [{ m: '_n' }, items('2 * m')]) }),
  (count, items) => ({
    _n: count,
    items: call('given', [{ _n: '_n * 2' }, call('given', [{ m: '_n' }, items('m')])]),
  }),
);

const solvedThrough = (inner) =>
  all(inner, counts, twice).map(([item, count, fieldsOf]) => {
    const fields = fieldsOf(count, (size) => call('array', [item, size]));
    const items = few(item.values, 0, 2).map((some) => [...some, ...some]);
    return structOf(fields, record({ ...(fields._h && { _h: record({}) }), items }));
  });

const tagged = fc.constantFrom(
  (choice) => ({ _tag: derived('kind & 1'), body: choice('_tag') }),
  (choice) => ({ _tag: derived(({ kind }) => kind % 2), body: choice('_tag') }),
  (choice) => ({ body: call('given', [{ tag: 'kind % 2' }, choice('tag')]) }),
  (choice) => ({ body: call('given', [{ tag: ({ kind }) => kind % 2 }, choice('tag')]) }),
);

const chosenThrough = (inner) =>
  all(inner, inner, tagged).map(([even, odd, fieldsOf]) => {
    const cases = [recordOf({ even }), recordOf({ odd })];
    const choice = (tag) =>
      layout(
        `switchOn('${tag}', ${cases.map(({ source }) => source)})`,
        bp.switchOn(tag, { 0: cases[0].codec, 1: cases[1].codec }),
      );
    const values = fc.nat(255).chain((kind) => record({ kind: fc.constant(kind), body: cases[kind % 2].values }));
    return structOf({ kind: u8, ...fieldsOf(choice) }, values);
  });

function lookingAround(inner) {
  const lastSize = bp.scoped((_, { items }) => (items.at(-1)?.size ?? 0) % 3);
  const toEnd = bp.scoped((_, { end, position }) => end - position - 1);
  return fc.oneof(
    all(inner, prefixes, fc.constantFrom('$remaining > 0', '_left')).map(([item, prefix, condition]) =>
      sizedAround(
        prefix,
        structOf(
          { item, n: u8, _left: derived('$remaining > 0'), more: call('when', [condition, u16]) },
          record({ item: item.values, n: u8.values, more: maybe(u16.values) }),
          PACKED,
        ),
      ),
    ),
    all(inner, fc.constantFrom('$remaining - 1', toEnd)).map(([item, size]) =>
      sizedAround(
        simple('u32'),
        recordOf({ item, data: call('bytes', [size], fc.uint8Array()), last: u8 }, PACKED),
      ),
    ),
    prefixes.map((prefix) => {
      const [short, long] = [recordOf({ a: u8 }), recordOf({ b: u16 })];
      const choice = bp.switchOn('($remaining)', { 1: short.codec, 2: long.codec });
      return sizedAround(
        prefix,
        layout("switchOn('($remaining)', …)", choice, fc.oneof(short.values, long.values)),
      );
    }),
    inner.map((item) =>
      call(
        'array',
        [structOf({ size: u8, data: call('bytes', [lastSize]), item }), u8],
        few(all(u8.values, item.values)).map((pairs) =>
          pairs.map(([size, value], i) => ({ size, data: new Uint8Array(i && pairs[i - 1][0] % 3), item: value })),
        ),
      ),
    ),
    inner.map((item) =>
      structOf(
        {
          sizes: call('array', [recordOf({ n: u8 }), u8]),
          rows: call('array', [call('array', [item, 'sizes[$index].n']), 'sizes.length']),
        },
        few(few(item.values, 0, 2), 0, 3).map((rows) => ({
          sizes: rows.map(({ length }) => ({ n: length })),
          rows,
        })),
      ),
    ),
    all(
      inner,
      fc.constantFrom("order ? 'little' : 'big'", ({ order }) => (order % 2 ? 'big' : 'little')),
    ).map(([item, rule]) => recordOf({ order: u8, _order: call('byteOrder', [rule]), n: u16, item })),
    inner.map((item) => recordOf({ step: u8, item: call('aligned', ['step % 5 + 1', item], item.values) })),
  );
}

const validated = (inner) =>
  fc.oneof(
    fc.constant(call('valid', [u8, '$value < 200'], fc.nat(199))),
    inner.map((item) => call('valid', [item, (value) => typeof value !== 'symbol', 'no symbol'], item.values)),
    inner.map((item) =>
      call(
        'valid',
        [structOf({ _n: simple('u8'), items: call('array', [item, '_n']) }), '$value._n < 5'],
        record({ items: few(item.values) }),
      ),
    ),
    inner.map((item) =>
      structOf(
        { _n: call('valid', [simple('u8'), '$value <= 4']), items: call('array', [item, '_n']) },
        record({ items: few(item.values) }),
      ),
    ),
  );

/** No other layout holds it. A source is longer than that of any layout inside it. */
const markAround = ({ source }) => [0xde, 0xad, 0x13, 0x37, source.length >> 8, source.length & 255, 0xc0];
const words = fc.stringMatching(/^[a-z]{0,9}$/);
const word = (charset) => call('string', [REST, { charset }], words);

const terminatedLayouts = (inner) =>
  fc.oneof(
    inner.map((item) => call('terminated', [markAround(item), item], item.values)),
    all(fc.constantFrom('utf-8', 'utf-16le', 'shift_jis'), fc.constantFrom(';', '\r\n', '\0')).chain(
      ([charset, mark]) =>
        fc.constantFrom(
          call('terminated', [mark, word(charset)], words),
          call(
            'terminated',
            [mark, word(charset), { keep: true }],
            words.map((text) => text + mark),
          ),
          recordOf(
            {
              text: call('terminated', [mark, word(charset), { leave: true }], words),
              _mark: call('constant', [mark]),
            },
            { ...PACKED, charset },
          ),
          sizedAround(u8, call('terminated', [mark, word(charset), { required: false }], words)),
          sizedAround(
            u8,
            call(
              'terminated',
              [mark, word(charset), { keep: true, required: false }],
              all(words, fc.constantFrom('', mark)).map((parts) => parts.join('')),
            ),
          ),
        ),
    ),
  );

const masked = (bytes, { key }) => bytes.map((byte) => byte ^ key);
const reversed = (bytes) => bytes.toReversed();

const transformedLayouts = (inner) =>
  fc.oneof(
    all(inner, prefixes).map(([item, prefix]) =>
      call('transformed', [call('bytes', [prefix]), { decode: reversed, encode: reversed }, item], item.values),
    ),
    inner.map((item) =>
      recordOf({
        key: u8,
        _n: simple('varint'),
        item: call('transformed', [call('bytes', ['_n']), { decode: masked, encode: masked }, item], item.values),
      }),
    ),
    all(inner, prefixes, fc.constantFrom('zlib', 'raw', 'gzip')).map(([item, prefix, format]) =>
      callIn(deflate)('deflated', [prefix, item, { format }], item.values),
    ),
  );

const triedLayouts = (inner) =>
  fc.oneof(
    few(inner, 1, 3).map((items) => {
      const cases = items.map((item, i) =>
        recordOf({ tag: call('valid', [u8, `$value % 3 == ${i}`], fc.constantFrom(i, i + 3)), [`v${i}`]: item }),
      );
      return call('firstOf', cases, fc.oneof(...cases.map(({ values }) => values)));
    }),
    inner.map((item) => {
      const form = (mark, count) =>
        structOf(
          { _mark: call('constant', [mark, simple('u8')]), _n: count, items: call('array', [item, '_n']) },
          undefined,
          PACKED,
        );
      return call(
        'firstOf',
        [form(1, call('valid', [simple('u8'), '$value < 2'])), form(2, simple('u16'))],
        record({ items: few(item.values) }),
      );
    }),
    fc.constant(
      call(
        'firstOf',
        [call('valid', [u8, '$value < 128']), call('valid', [simple('u16.be'), '$value >= 0x8000'])],
        fc.oneof(fc.nat(127), between(0x8000, 0xffff)),
      ),
    ),
  );

const UNALIGNED = { unaligned: true };

const wideBits = all(between(54, 64), fc.boolean()).map(([width, signed]) =>
  call('bits', [width, { signed }], ofBits(width, signed)),
);

function unalignedLayouts(inner) {
  const small = between(1, 11).map(bitsOf);
  const parts = all(fc.oneof(small, wideBits), small, maybe(inner)).map(([a, b, item]) =>
    recordOf({ a, _sum: derived('1 + 1'), b, ...(item && { item: recordOf({ item }) }) }, UNALIGNED),
  );
  const tree = bp.struct(
    {
      isLeaf: bp.flag,
      value: bp.when('isLeaf', bp.bits(3)),
      kids: bp.when(
        '!isLeaf',
        bp.array(
          bp.lazy(() => tree),
          2,
        ),
      ),
    },
    UNALIGNED,
  );
  const leaf = record({ isLeaf: fc.constant(true), value: fc.nat(7) });
  const level = (depth) =>
    depth === 0 ? leaf : fc.oneof(leaf, record({ isLeaf: fc.constant(false), kids: few(level(depth - 1), 2, 2) }));
  const marked = (part, i) => recordOf({ mark: call('constant', [i, bitsOf(2)], fc.constant(i)), part }, UNALIGNED);
  const choices = fc.constantFrom('oneOf', 'firstOf');
  const middles = fc.oneof(
    parts,
    all(parts, between(0, 3)).map(([part, count]) => call('array', [part, count], few(part.values, count, count))),
    all(few(parts, 1, 3), choices).map(([some, choice]) =>
      call(choice, some.map(marked), fc.oneof(...some.map((part, i) => marked(part, i).values))),
    ),
    all(parts, small).map(([part, other]) => {
      const body = layout(
        `switchOn('kind', { 0: ${part.source}, 1: ${other.source} })`,
        bp.switchOn('kind', { 0: part.codec, 1: other.codec }),
      );
      const values = fc.oneof(
        record({ kind: fc.constant(0), body: part.values }),
        record({ kind: fc.constant(1), body: other.values }),
      );
      return structOf({ kind: bitsOf(1), body }, values, UNALIGNED);
    }),
    fc.constant(layout('a tree of bits', tree, level(2))),
  );
  return all(small, middles, small).map(([lead, middle, tail]) => recordOf({ lead, middle, tail }, PACKED));
}

/** A late target cannot stand inside a `.map`, or a class with `create`, so these are only drawn outermost. */
export function lateLayouts(inner) {
  const stored = simple('u32');
  const table = call('padding', [stored]);
  const within = (item, options = {}) =>
    call('at', [stored, item, { within: 'table', in: 'table', ...options }], item.values);
  return inner.chain((item) =>
    fc.constantFrom(
      recordOf({ table, item: within(item) }, PACKED),
      recordOf({ items: call('array', [within(item), u8], few(item.values)), table }, PACKED),
      recordOf(
        {
          item: call('at', ['_offset', call('sized', ['_size', item]), { late: true, in: 'table' }], item.values),
          _offset: stored,
          _size: simple('u64'),
          table,
        },
        PACKED,
      ),
      recordOf({ head: recordOf({ item: within(item, { late: true }) }), table }, PACKED),
    ),
  );
}

/** A target that only a search can place. */
const namesInTables = few(words, 1).map((names) => {
  const table = new TextEncoder().encode(names.map((name) => `${name}\0`).join(''));
  const name = call(
    'at',
    [simple('u8'), call('cstring', [{ charset: 'utf-8' }]), { within: 'table' }],
    fc.constantFrom(...names),
  );
  return recordOf(
    { table: callIn(deflate)('deflated', [simple('u8'), call('constant', [table])], fc.constant(table)), name },
    PACKED,
  );
});

export const generalLayouts = (inner) =>
  fc.oneof(
    solvedThrough(inner),
    chosenThrough(inner),
    { weight: 2, arbitrary: lookingAround(inner) },
    validated(inner),
    terminatedLayouts(inner),
    { weight: 2, arbitrary: transformedLayouts(inner) },
    { weight: 2, arbitrary: triedLayouts(inner) },
    unalignedLayouts(inner),
    fc.oneof(wideBits, namesInTables),
  );
