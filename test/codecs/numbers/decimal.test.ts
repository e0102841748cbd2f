import 'byteplan/charsets';
import { bcd, packed, zoned } from 'byteplan';
import { test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  utf8,
} from '../../support/helpers.js';

const ebcdic = (options) => zoned({ ...options, charset: 'ibm037' });

test.for([
  [bcd(2), 1234, '1234'],
  [bcd(2).le, 1234, '3412'],
  [packed({ digits: 5, scale: 2 }), -123.45, '12345d'],
  [packed({ digits: 4 }), 12, '00012c'],
  [packed({ digits: 3, signed: false }), 7, '007f'],
  [packed({ digits: 31, as: BigInt }), 10n ** 31n - 1n, `${'9'.repeat(31)}c`],
  [packed({ digits: 19, scale: 2, as: String }), '-12345678901234567.80', '1234567890123456780d'],
  [ebcdic({ digits: 3 }), 42, 'f0f4f2'],
  [ebcdic({ digits: 3, sign: 'trailing' }), -42, 'f0f4d2'],
  [ebcdic({ digits: 3, sign: 'leading' }), 42, 'c0f4f2'],
  [ebcdic({ digits: 2, sign: 'leading-separate' }), -42, '60f4f2'],
  [zoned({ digits: 2, scale: 1, sign: 'trailing-separate' }), 4.2, utf8('42+')],
])('case %#: $1', ([codec, value, bytes]) => expectBothWays(codec, value, bytes));

test('reading takes the other signs', () => {
  for (const [sign, value] of Object.entries({ a: 12, b: -12, e: 12, f: 12 })) {
    expectDecodes(packed({ digits: 3 }), `012${sign}`, value);
    expectDecodes(ebcdic({ digits: 2, sign: 'trailing' }), `f1${sign}2`, value);
  }
  expectDecodes(zoned({ digits: 2, sign: 'trailing' }), utf8('1r'), -12);
  expectDecodes(packed({ digits: 1 }), '0d', 0);
});

test.for([
  [bcd(1), '1a', 'BCD digits'],
  [packed({ digits: 3 }), '0123', 'a sign'],
  [packed({ digits: 2 }), '123c', '2 digits'],
  [packed({ digits: 3, signed: false }), '012d', 'no sign'],
  [zoned({ digits: 2, sign: 'leading-separate' }), utf8(' 12'), 'sign in the first byte'],
])('bad bytes, case %#', ([codec, bytes, message]) =>
  expectBadBytes(codec, bytes, { code: 'invalid-value', message }),
);

test.for([
  [packed({ digits: 3 }), 1000, 'overflow'],
  [zoned({ digits: 3 }), -1, 'overflow'],
  [packed({ digits: 5, scale: 2 }), 1.234, 'invalid-value'],
  [packed({ digits: 20, as: BigInt }), 1, 'invalid-value'],
  [packed({ digits: 20, as: String }), '1e3', 'invalid-value'],
])('bad value, case %#', ([codec, value, code]) => expectBadValue(codec, value, code));

test('a wrong picture says how to mend it', () => {
  expectBadLayout(packed({ digits: 16 }), 'add as: BigInt');
  expectBadLayout(packed({ digits: 16, scale: 1, as: BigInt }), 'use as: String');
  expectBadLayout(packed({ digits: 1, as: Date }), 'as must be');
  expectBadLayout(zoned({ digits: 1, charset: 'utf-16le' }), 'EBCDIC or ASCII');
});
