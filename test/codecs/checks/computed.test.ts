import {
  ByteProperty,
  Iteration,
  array,
  bits,
  bool,
  bytes,
  computed,
  constant,
  decode,
  encode,
  f32,
  lazy,
  string,
  struct,
  text,
  u16,
  u64,
  u8,
  varint,
  when,
} from 'byteplan';
import { fromPlain } from 'byteplan/json';
import { expect, test } from 'vitest';
import {
  MODES,
  classOf,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  expectWarning,
  hex,
  utf8,
} from '../../support/helpers.js';

const sum = (items) => items.reduce((total, item) => total + item, 0);

test('it is computed whatever is given, and verified', () => {
  const type = struct({ total: computed(u8, 'a + b'), a: u8, b: u8 });
  expectBothWays(type, { total: 3, a: 1, b: 2 }, '030102');
  for (const total of [undefined, 9, 'junk']) expectEncodes(type, { total, a: 1, b: 2 }, '030102');
  expectBadBytes(type, '040102', {
    code: 'checksum-mismatch',
    path: 'total',
    offset: 0,
    message: /expected 3, found 4/,
  });
  expectBadValue(type, { a: 200, b: 200 }, { code: 'overflow', path: 'total' });
  expectEncodes(type, fromPlain(type, { a: 1, b: 2 }), '030102');
});

test('with verify: false, what is stored is read', () => {
  const type = struct({ a: u8, twice: computed(u8, 'a * 2', { verify: false }) });
  expectDecodes(type, '0109', { a: 1, twice: 9 });
  expectEncodes(type, { a: 1, twice: 9 }, '0102');
  expectWarning(
    () => expectBadBytes(struct({ n: computed(u8, '1', { verify: 'no' }) }), '02', 'checksum-mismatch'),
    /verify must be/,
  );
});

test('a counter is asked once for each field', () => {
  let next = 0;
  const type = struct({ id: computed(u8, () => ++next, { verify: false }), copy: computed(u8, 'id') });
  expect(MODES.map((mode) => encode(type, {}, mode))).toEqual([hex('0101'), hex('0202')]);
});

test('an expression gives the type of the field, and may name an enclosing record or the index', () => {
  const item = struct({
    big: computed(u64, 'base + $index'),
    odd: computed(bool, '$index % 2'),
    late: computed(bits(8), '$index > 0'),
  });
  const items = [
    { big: 5n, odd: false, late: 0 },
    { big: 6n, odd: true, late: 1 },
  ];
  expectBothWays(
    struct({ base: u8, items: array(item, 2) }),
    { base: 5, items },
    '05 0000000000000005 0000 0000000000000006 0101',
  );
});

test('values are compared as they are stored', () => {
  const type = struct({
    total: computed(text({ value: 3, scale: 2 }, Number), '0.1 + 0.2'),
    third: computed(f32, '1 / 3'),
  });
  expectBothWays(type, { total: 0.3, third: Math.fround(1 / 3) }, '303330 3eaaaaab');
});

test('a size and a condition see the computed value', () => {
  const type = struct({ n: computed(u8, 'name.length'), name: string('n'), more: when('n > 1', constant('!')) });
  expectEncodes(type, { n: 9, name: 'ab' }, '02 6162 21');
  expectEncodes(type, { name: 'a' }, '01 61');
});

test('it sees later fields as they are written', () => {
  const type = struct({
    all: computed(varint, (record) => record.twice + record.n + record.version),
    twice: computed(u8, 'n * 2'),
    version: constant(120, u8),
    n: u8,
    data: bytes('n'),
  });
  expectEncodes(type, { data: hex('070707') }, '8101 06 78 03 070707');
  expectEncodes(type, { all: 0, twice: 0, n: 0, data: hex('070707') }, '8101 06 78 03 070707');
});

test('a total of totals sees the inner ones as they are written, and the value is not changed', () => {
  const group = struct({
    items: array(u8, u8),
    end: struct({ total: computed(u8, (_, { outer }) => sum(outer.items)) }),
  });
  const ofGroups = (_, { outer }) => sum(outer.groups.map(({ end }) => end.total));
  const file = struct({
    head: struct({ total: computed(u16, ofGroups, { verify: false }) }),
    groups: array(group, 2),
    end: struct({ total: computed(u16, ofGroups) }),
  });
  const stale = Object.freeze({ total: 0 });
  const value = Object.freeze({
    head: stale,
    groups: Object.freeze([
      { items: [1, 2], end: stale },
      { items: [4], end: {} },
    ]),
    end: stale,
  });
  expectEncodes(file, value, '0007 02010203 010404 0007');
  expectBadBytes(file, '0007 02010203 010405 0008', {
    code: 'checksum-mismatch',
    path: 'groups[1].end.total',
    offset: 8,
  });
});

test("a function gets an instance's getters and keys", () => {
  const type = classOf({
    n: ByteProperty(computed(u8, 'items.length')),
    items: Iteration({ countField: 'n' }, u8),
    check: ByteProperty(
      computed(u8, (record) => (record instanceof type ? record.first + Object.keys(record).length : 0)),
    ),
  });
  Object.defineProperty(type.prototype, 'first', {
    get() {
      return this.items[0];
    },
  });
  expectEncodes(type, Object.assign(new type(), { items: [7], check: 0 }), '01 07 0a');
  expectDecodes(type, '01 07 0a', { n: 1, items: [7], check: 10 });
});

test('in a recursive type, outer is the parent', () => {
  const tree = struct({
    depth: computed(u8, (_, { outer }) => (outer ? outer.depth + 1 : 0)),
    children: array(
      lazy(() => tree),
      u8,
    ),
  });
  expectEncodes(tree, { children: [{ children: [{ children: [] }] }, { children: [] }] }, '0002 0101 0200 0100');
  expectBadBytes(tree, '0001 0200', { path: 'children[0].depth', offset: 2 });
});

test('an element that is wrong is named', () => {
  expectBadBytes(struct({ ids: array(computed(u8, '$index'), 3) }), '000103', { path: 'ids[2]', offset: 2 });
});

test('what the function throws is the cause', () => {
  const cause = new Error('no rate');
  const type = struct({
    a: u8,
    n: computed(text(1, Number), () => {
      throw cause;
    }),
  });
  expectBadValue(type, { a: 1 }, { path: 'n', offset: 1, cause });
  expectBadBytes(type, utf8('11'), { path: 'n', offset: 1, cause });
});

test('wrong declarations', () => {
  expectBadLayout(computed(u8, '1'), /inside a struct/);
  expectBadLayout(struct({ n: computed(u8, 'n + 1') }), /from itself/);
  expectBadLayout(struct({ n: computed(u8, 'missing') }), /"missing" is no earlier field/);
  expectBadLayout(struct({ n: computed(u8, 1) }), /an expression or a function/);
});

test.for([-1, 1])(
  'a chain of 2,000 fields, each computed from its neighbour at %i, takes a few calls for each',
  (step) => {
    const length = 2000;
    const given = step < 0 ? 0 : length - 1;
    let calls = 0;
    const field = (i) => (i === given ? u16 : computed(u16, (record) => (calls++, record[`f${i + step}`] + 1)));
    const chain = struct(Object.fromEntries(Array.from({ length }, (_, i) => [`f${i}`, field(i)])));
    for (const mode of MODES) {
      calls = 0;
      const written = encode(chain, { [`f${given}`]: 0 }, mode);
      expect(calls).toBeLessThan(4 * length);
      expect(decode(array(u16, length), written)).toEqual(Array.from({ length }, (_, i) => Math.abs(i - given)));
    }
  },
);
