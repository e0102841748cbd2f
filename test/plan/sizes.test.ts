import { array, bytes, encode, sized, string, struct, text, u16, u64, u8, varint, when } from 'byteplan';
import { expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectEncodes,
  hex,
  warningsOf,
} from '../support/helpers.js';

test.for([
  ['n', 2],
  ['n - 4', 6],
  ['2 * n', 1],
  ['(n + 7) / 8', 9],
  ['10 - n', 8],
  ['-n + 2 ^ 3', 6],
])('a field is worked out from $0', ([size, n]) => {
  const type = struct({ n: u8, data: bytes(size) });
  const written = Uint8Array.of(n, 1, 2);
  expectBothWays(type, { n, data: hex('0102') }, written);
  const warnings = warningsOf(() => {
    for (const stale of [undefined, 200])
      expectEncodes(type, Object.freeze({ n: stale, data: hex('0102') }), written);
  });
  expect(warnings).toHaveLength(size.includes('/') ? 1 : 0);
});

test('a given field is kept if it agrees', () => {
  expectEncodes(struct({ n: u8, data: bytes('(n + 7) / 8') }), { n: 15, data: hex('0102') }, '0f 0102');
});

test('names reach nested records, enclosing ones and the context', () => {
  const type = struct({
    head: struct({ rows: u8 }),
    width: u64,
    rows: array(struct({ cells: bytes('width') }), 'head.rows'),
    tail: bytes('extra'),
  });
  const value = { head: {}, rows: [{ cells: hex('01') }, { cells: hex('02') }], tail: hex('ff') };
  expectEncodes(type, value, '02 0000000000000001 01 02 ff', { context: { extra: 1 } });
  expectBadValue(
    type,
    { ...value, tail: hex('ffff') },
    { code: 'overflow', path: 'tail' },
    { context: new Map([['extra', 1]]) },
  );
});

test('lengths nest, and may change their own width', () => {
  const type = struct({ outer: varint, body: sized('outer', struct({ inner: varint, data: string('inner') })) });
  expectEncodes(type, { body: { data: 'a'.repeat(127) } }, `8001 7f ${'61'.repeat(127)}`);
});

test('a function of the record sees what was worked out', () => {
  const type = struct({
    n: u8,
    items: array(u8, 'n'),
    extra: when(({ n }) => n > 1, u8),
    twice: bytes(({ n }) => 2 * n),
  });
  expectEncodes(type, { items: [1, 2], extra: 9, twice: new Uint8Array(4) }, '02 0102 09 00000000');
  expectBadValue(type, { items: [1], twice: hex('00') }, { path: 'twice', message: 'size function gives 2' });
});

test('one of two fields is worked out from the other', () => {
  const grid = struct({ w: u8, h: u8, cells: bytes('w * h') });
  expectEncodes(grid, { w: 2, cells: new Uint8Array(6) }, '0203 000000000000');
  expectBadValue(grid, { cells: new Uint8Array(6) }, 'missing-value');
});

test('sizes that cannot be met', () => {
  expectBadValue(
    struct({ n: u8, a: bytes('n'), b: bytes('n') }),
    { a: hex('01'), b: hex('0102') },
    { path: 'b', message: 'another field relies on' },
  );
  expectBadValue(
    struct({ n: u8, a: bytes('2 * n') }),
    { n: 1, a: hex('01') },
    { path: 'a', message: 'cannot be worked out' },
  );
  expectBadValue(
    struct({ n: text(1, Number), a: array(u8, 'n') }),
    { a: Array(10).fill(0) },
    { code: 'overflow', path: 'n' },
  );
  expectBadBytes(struct({ n: u8, a: bytes('n - 4') }), '01', {
    code: 'invalid-value',
    path: 'a',
    message: 'is -3, since n is 1',
  });
  expectBadBytes(bytes(varint), 'ffffffff0f', 'invalid-value');
});

test.for([
  [struct({ a: bytes('typo') }), '"typo" is no earlier field'],
  [struct({ a: bytes('n'), n: u8 }), 'declare it before'],
  [struct({ h: struct({ n: u8 }), a: bytes('h.m') }), 'it has n'],
  [struct({ n: text(2), a: bytes('n') }), 'must be a number'],
  [struct({ n: u16, a: bytes('n +') }), 'found the end'],
  [struct({ n: u16, a: bytes('(n') }), 'closing bracket'],
  [bytes(1.5), 'whole number'],
])('a wrong size says: $1', ([type, message]) => expectBadLayout(type, message));

test('nothing worked out for one message stays for the next', () => {
  const type = struct({ n: u8, body: sized('n', string(u8)) });
  expect(['abc', '', 'a'].map((body) => encode(type, { body })[0])).toEqual([4, 1, 2]);
});

test('thousands of sizes in one message are each worked out, and dropped where a later pass does not confirm them', () => {
  // The first pass writes `note`, since `n` is given as 0, and so works out `m`. The second does neither.
  const item = struct({ n: u8, name: string('n'), m: u8, note: when(({ n }) => n === 0, string('m')) });
  const given = Array.from({ length: 3000 }, (_, i) => ({ n: 0, name: i % 2 ? 'ab' : '', m: 7, note: 'x' }));
  expectEncodes(array(item, 3000), given, '000178 02616207'.repeat(1500));
});
