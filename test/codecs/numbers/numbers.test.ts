import {
  array,
  bits,
  bool,
  char,
  f16,
  f32,
  f64,
  flag,
  i16,
  i24,
  i32,
  i48,
  i64,
  i8,
  struct,
  u16,
  u24,
  u32,
  u48,
  u64,
  u8,
  uvarint,
  varint,
  varlong,
  zigzag,
} from 'byteplan';
import { expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectEncodes,
} from '../../support/helpers.js';

test.for([
  [u8, 255, 'ff'],
  [i8, -128, '80'],
  [u16, 0x1234, '1234'],
  [u16.le, 0x1234, '3412'],
  [i16, -2, 'fffe'],
  [u24, 0xfedcba, 'fedcba'],
  [i24.le, -8388608, '000080'],
  [u32, 0xffffffff, 'ffffffff'],
  [i32, -(2 ** 31), '80000000'],
  [u48, 2 ** 48 - 1, 'ffffffffffff'],
  [i48.le, -2, 'feffffffffff'],
  [u64, 2n ** 64n - 1n, 'ffffffffffffffff'],
  [i64.le, -2n, 'feffffffffffffff'],
  [f16, 65504, '7bff'],
  [f16, 2 ** -24, '0001'],
  [f16, -Infinity, 'fc00'],
  [f16, NaN, '7e00'],
  [f32, -0, '80000000'],
  [f64.le, 1.5, '000000000000f83f'],
  [varint, 300, 'ac02'],
  [varint, -1, 'ffffffff0f'],
  [varlong, -1n, 'ffffffffffffffffff01'],
  [uvarint, Number.MAX_SAFE_INTEGER, 'ffffffffffffff0f'],
  [zigzag, -1, '01'],
  [zigzag, 2 ** 31, '8080808010'],
  [bool, true, '01'],
  [char, '한', 'd55c'],
  [char.varint, 'A', '41'],
  [bits(3), 5, 'a0'],
  [bits(12, { signed: true }), -1, 'fff0'],
])('case %#: $1 is $2', ([codec, value, bytes]) => expectBothWays(codec, value, bytes));

test('the nearest byte order wins', () => {
  const type = struct({
    a: u16,
    b: u16.be,
    inner: struct({ c: u16 }, { endian: 'big' }),
    inherits: struct({ d: u16 }),
  });
  expectBothWays(type, { a: 1, b: 2, inner: { c: 3 }, inherits: { d: 4 } }, '0100 0002 0003 0400', {
    endian: 'little',
  });
});

test('bit fields share bytes in either order, and a run ends on a byte boundary', () => {
  const type = struct({ a: bits(3), b: bits(7), c: flag, d: u8 });
  const value = { a: 5, b: 0x41, c: true, d: 9 };
  expectBothWays(type, value, 'b0 60 09');
  expectBothWays(type, value, '0d 06 09', { bitOrder: 'lsb' });
  expectBothWays(array(bits(4), 3), [1, 2, 3], '1230');
});

test('a half float is the nearest, ties to even', () => {
  expectEncodes(f16, 2049, '6800');
  expectEncodes(f16, 2051, '6802');
});

test.for([
  [u8, -1, 'overflow'],
  [i16, 32768, 'overflow'],
  [u48, 2 ** 48, 'overflow'],
  [u64, -1n, 'overflow'],
  [u64, 1, 'invalid-value'],
  [u8, '1', 'invalid-value'],
  [u8, NaN, 'invalid-value'],
  [u8, null, 'missing-value'],
  [f16, 65520, 'overflow'],
  [f32, 1e39, 'overflow'],
  [varint, 2 ** 31, 'overflow'],
  [uvarint, -1, 'overflow'],
  [bits(3), 8, 'overflow'],
  [bool, 1, 'invalid-value'],
  [char, 'ab', 'invalid-value'],
])('case %#: $1 is refused as $2', ([codec, value, code]) => expectBadValue(codec, value, code));

test.for([
  [u32, '0102', 'short-input'],
  [u8, '0102', 'trailing-bytes'],
  [bool, '02', 'invalid-value'],
  [varint, '80', 'short-input'],
  [varint, '8000', 'invalid-value'],
  [varint, 'ffffffff1f', 'invalid-value'],
  [varint, 'ffffffffff01', 'invalid-value'],
  [varlong, 'ffffffffffffffffff02', 'invalid-value'],
  [uvarint, 'ffffffffffffff1f', 'invalid-value'],
  [zigzag, 'ffffffffffffff1f', 'invalid-value'],
  [char.varint, '808004', 'invalid-value'],
])('case %#: $1 is refused as $2', ([codec, bytes, code]) => expectBadBytes(codec, bytes, code));

test('a bit field has 1 to 64 bits', () => {
  expect(expectBadLayout(struct({ wide: bits(65) }), 'from 1 to 64').message).toMatch(/^wide: /);
});
