import {
  array,
  bytes,
  constant,
  f32,
  f64,
  hfp32,
  hfp64,
  struct,
  swapWords,
  u16,
  u24,
  u32,
  u64,
  u8,
  varint,
} from 'byteplan';
import { explain } from 'byteplan/inspect';
import { expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  hex,
} from '../../support/helpers.js';

// From the table of hexadecimal floating-point numbers in IBM's Principles of Operation, and by hand.
test.for([
  [25.5, '42198000'],
  [1, '41100000'],
  [0.5, '40800000'],
  [1 / 64, '3f400000'],
  [0, '00000000'],
  [-0, '80000000'],
  [-15, 'c1f00000'],
  [-118.625, 'c276a000'],
  [16 ** -65, '00100000'],
  [16 ** -70, '00000001'],
  [(1 - 16 ** -6) * 16 ** 63, '7fffffff'],
])('42: the IBM float %d', ([value, stored]) => {
  expectBothWays(hfp32, value, stored);
  expectBothWays(hfp32.le, value, hex(stored).toReversed());
  expectBothWays(hfp64, value, `${stored}00000000`);
});

test('IBM floats are rounded to the nearest, and never become infinite', () => {
  expectEncodes(hfp32, 0.1, '4019999a');
  expectBothWays(hfp64, 0.1, '401999999999999a');
  expectEncodes(hfp32, 16 - 2 ** -30, '42100000');
  expectDecodes(hfp32, '43019800', 25.5);
  expectDecodes(hfp64, '41ffffffffffffff', 16);
  expectBothWays(hfp64, -(16 ** 63), 'ffffffffffffffff');
  expectBadValue(hfp32, 16 ** 63, 'overflow');
  expectBadValue(hfp64, 1e76, 'overflow');
  for (const value of [NaN, Infinity, '1']) expectBadValue(hfp32, value, 'invalid-value');
});

test('42: swapped words', () => {
  expectBothWays(swapWords(f32), 230.5, '8000 4366');
  expectBothWays(swapWords(f32.le), 230.5, '6643 0080');
  expectBothWays(swapWords(u64), 0x1122334455667788n, '7788 5566 3344 1122');
  expectBothWays(array(swapWords(f64), 100), Array(100).fill(1), '0000 0000 0000 3ff0'.repeat(100));
  expectBothWays(swapWords(bytes(6)), hex('010203040506'), '0506 0304 0102');
  for (const type of [u24, varint]) expectBadLayout(swapWords(type), 'fixed, even size');
});

test('a fault among swapped words is placed where they start', () => {
  const type = struct({
    id: u8,
    pair: swapWords(struct({ n: u16, mark: constant(1, u16) })),
    last: swapWords(u32),
  });
  expectBadBytes(type, '07 0002 0005 00000000', { path: 'pair.mark', offset: 1 });
  expect(explain(type, hex('07 0001 0005 00010000')).spans.map(({ path, offset }) => [path, offset])).toEqual([
    ['id', 0],
    ['pair', 1],
    ['last', 5],
  ]);
});
