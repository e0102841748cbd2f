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
