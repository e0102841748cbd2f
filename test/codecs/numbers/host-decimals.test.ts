import 'byteplan/charsets';
import { bcd, packed, sizeOf, text, zoned } from 'byteplan';
import { expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectWarning,
  utf8,
} from '../../support/helpers.js';

test('40: a negative scale stands for zeros that are not stored', () => {
  const thousands = { digits: 3, scale: -3 };
  expectBothWays(packed(thousands), 123_000, '123c');
  expectBothWays(packed(thousands), 0, '000c');
  expectBothWays(packed({ ...thousands, as: BigInt }), -123_000n, '123d');
  expectBothWays(zoned({ ...thousands, as: String }), '12000', utf8('012'));
  for (const [type, value] of [
    [Number, -12_000],
    [BigInt, -12_000n],
    [String, '-12000'],
  ])
    expectBothWays(text({ value: 4, scale: -3 }, type), value, utf8('-012'));
  expectBadValue(packed(thousands), 123_400, { message: /not a multiple of 1000/ });
  expectBadValue(packed(thousands), 0.5, { message: /not a multiple of 1000/ });
  expectBadValue(packed(thousands), 1_000_000, 'overflow');
  expectBadLayout(packed({ digits: 13, scale: -3 }), 'cannot hold 16 digits');
});

test('zoned digits after blanks', () => {
  const type = zoned({ digits: 4, sign: 'trailing', pad: ' ', charset: 'ibm037' });
  expectBothWays(type, -102, '40 f1 f0 d2');
  expectBothWays(type, 0, '40 40 40 c0');
  expectDecodes(type, '40 f0 f4 c2', 42);
  for (const bytes of ['f1 40 f4 c2', '40 40 40 40']) expectBadBytes(type, bytes, 'invalid-value');
  expectBothWays(zoned({ digits: 3, sign: 'leading-separate', pad: ' ' }), -7, utf8('-  7'));
  expectBadBytes(zoned({ digits: 2 }), utf8(' 7'), 'invalid-value');
  expectBadLayout(zoned({ digits: 2, sign: 'leading', pad: ' ' }), 'a blank cannot carry a sign');
  expectWarning(() => sizeOf(zoned({ digits: 2, pad: true })), 'pad must be');
});

test('bcd as a bigint or a string', () => {
  expectBothWays(bcd(10, { as: BigInt }), 12_345_678_901_234_567_890n, '12345678901234567890');
  expectBothWays(bcd(2, { as: String }).le, '123', '2301');
  expect([1, 2].map(bcd).map((type) => sizeOf(type))).toEqual([1, 2]);
});
