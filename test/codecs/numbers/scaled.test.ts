import { bits, bool, bytes, f32, i16, i32, i64, scaled, struct, text, u16, u64, u8, uvarint } from 'byteplan';
import { explain, layoutOf } from 'byteplan/inspect';
import { fromPlain, toPlain } from 'byteplan/json';
import { expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectEncodes,
  expectWarning,
  hex,
  utf8,
} from '../../support/helpers.js';

test.for([
  [scaled(i16, 1), -21.5, 'ff29'],
  [scaled(u16.le, 2), 0.07, '0700'],
  [scaled(i32, 7), 52.5200066, '1f4deac2'],
  [scaled(u8, 0), 7, '07'],
  [scaled(u8, -3), 12_000, '0c'],
  [scaled(u8, -3), 0, '00'],
  [scaled(i16, -2, { as: String }), '-300', 'fffd'],
  [scaled(i16, 3, { as: String }), '-0.005', 'fffb'],
  [scaled(i64, 2), 12.5, '00000000000004e2'],
  [scaled(u64, 4, { as: String }), '1844674407370955.1615', 'ffffffffffffffff'],
  [scaled(u8, -20, { as: BigInt }), 3n * 10n ** 20n, '03'],
  [scaled(uvarint, 1), 100_000_000_000_000.1, '81809aa6eaafe301'],
  [
    scaled(
      u8.map(
        (n) => n - 40,
        (n) => n + 40,
      ),
      1,
    ),
    -0.5,
    '23',
  ],
  [struct({ volts: scaled(bits(12), 2), mode: bits(4) }), { volts: 3.3, mode: 5 }, '14a5'],
  [struct({ size: scaled(u8, -1), data: bytes('size / 10') }), { size: 20, data: hex('0102') }, '02 0102'],
])('%#: $1', ([type, value, written]) => expectBothWays(type, value, written));

test('floating-point noise is forgiven, and zeros after the last decimal', () => {
  expectEncodes(scaled(u8, 1), 0.1 + 0.2, '03');
  expectEncodes(scaled(u8, 1, { as: String }), '1.500', '0f');
  expectEncodes(scaled(u8, -1, { as: String }), '-0.0', '00');
});

test.for([
  [scaled(u16, 1), 0.25, 'invalid-value', '0.25 has more than 1 decimals'],
  [scaled(u16, -3), 1500, 'invalid-value', '1500 is not a multiple of 1000'],
  [scaled(u16, -3), 10, 'invalid-value', '10 is not a multiple of 1000'],
  [scaled(u16, 2), 700, 'overflow', '700 is stored as 70000, but 70000 is outside the range 0 to 65535'],
  [scaled(u16, 2), -0.01, 'overflow', 'stored as -1'],
  [scaled(uvarint, 2, { as: String }), '90071992547409.93', 'overflow', 'too large for the field'],
  [scaled(u16, 2), '1.5', 'invalid-value', 'expected a finite number'],
  [scaled(u16, 2), NaN, 'invalid-value', 'expected a finite number'],
  [scaled(u16, 2, { as: String }), 1.5, 'invalid-value', 'expected a decimal string'],
  [scaled(u16, 0, { as: BigInt }), 1, 'invalid-value', 'expected a bigint'],
  [scaled(u16, 2), undefined, 'missing-value', 'found undefined'],
])('%#: $1 is not rounded or cut', ([price, value, code, message]) => {
  expectBadValue(struct({ id: u8, price }), { id: 1, price: value }, { code, message, path: 'price', offset: 1 });
});

test('what cannot be read exactly is an error', () => {
  const message = 'a Number cannot hold "184467440737095516.15" exactly';
  expectBadBytes(struct({ id: u8, sum: scaled(u64, 2) }), '01 ffffffffffffffff', {
    message,
    path: 'sum',
    offset: 1,
  });
  expectBadBytes(scaled(text(3, Number), 1), utf8('1.5'), { message: 'expected an integer to scale, found 1.5' });
});

test('a wrong declaration says what is wrong', () => {
  expectBadLayout(scaled(f32, 2), 'takes the codec of an integer, not f32');
  expectBadLayout(scaled(bool, 2), 'takes the codec of an integer, not bool');
  expectBadLayout(scaled(u8, 0.1), 'scale must be a whole number from -63 to 63, not 0.1');
  expectBadLayout(scaled(u8, 2, { as: BigInt }), 'a BigInt has no decimals');
  expectWarning(() => layoutOf(scaled(u8, 2, { az: String })), 'did you mean as?');
});

test('it shows in the layout, the explanation and JSON', () => {
  const type = struct({ degrees: scaled(i16, 1), watts: scaled(u8, -3, { as: BigInt }) });
  expect(layoutOf(type).map(({ kind, offset, size }) => [kind, offset, size])).toEqual([
    ['scaled(i16, 1)', 0, 2],
    ['scaled(u8, -3)', 2, 1],
  ]);
  expect(String(explain(type, hex('00d7 02')))).toMatch(/degrees +scaled\(i16, 1\) +21\.5/);
  expect(toPlain(type, { degrees: 21.5, watts: 2000n })).toEqual({ degrees: 21.5, watts: '2000' });
  expect(fromPlain(type, { degrees: 21.5, watts: '2000' })).toEqual({ degrees: 21.5, watts: 2000n });
});
