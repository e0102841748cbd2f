import {
  array,
  atMost,
  bcd,
  bytes,
  digits,
  rest,
  sizeOf,
  sized,
  string,
  struct,
  text,
  u16,
  u64,
  u8,
  varint,
} from 'byteplan';
import 'byteplan/charsets';
import { describe, expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectEncodes,
  expectWarning,
  toHex,
  utf8,
} from '../../support/helpers.js';

const packed = { packed: true };
const trailingF = { packed: true, align: 'left', fill: 0xf };

describe('digits', () => {
  test.for([
    ['text', digits(4), '0042', '30303432'],
    ['EBCDIC', digits(2, { charset: 'ibm037' }), '07', 'f0f7'],
    ['UTF-16', digits(u8, { charset: 'utf-16le' }), '07', '02 30003700'],
    ['UTF-16 by bytes', digits(u8, { charset: 'utf-16be', counts: 'bytes' }), '07', '04 00300037'],
    ['no digits', digits(u8), '', '00'],
    ['a separator', digits(3, { separator: true }), '1=2', '313d32'],
    ['packed', digits(4, packed), '0042', '0042'],
    ['an odd count', digits(3, packed), '978', '0978'],
    ['an odd count on the left', digits(3, { packed: true, align: 'left' }), '970', '9700'],
    ['a fill before', digits(3, { packed: true, fill: 0xf }), '012', 'f012'],
    ['a prefix of digits', digits(bcd(1), trailingF), '123', '03 123f'],
    ['a prefix of bytes', digits(u8, { ...trailingF, counts: 'bytes' }), '123', '02 123f'],
    ['a prefix of bytes, even', digits(u8, { ...trailingF, counts: 'bytes' }), '1230', '02 1230'],
    ['bytes with the fill first', digits(2, { packed: true, fill: 0xa, counts: 'bytes' }), '012', 'a012'],
    ['the rest', digits(rest, { ...trailingF, separator: true }), '41=25', '41d25f'],
    ['no bytes', digits(rest, trailingF), '', ''],
    ['a long text', digits(u16), '7'.repeat(300), `012c ${'37'.repeat(300)}`],
    ['a long packed one', digits(u16, packed), '7'.repeat(301), `012d 07 ${'77'.repeat(150)}`],
  ])('%s', ([, type, value, bytesOfValue]) => expectBothWays(type, value, bytesOfValue));

  test('a named size is worked out, and a fixed one is known', () => {
    expectEncodes(struct({ n: u8, pan: digits('n', trailingF) }), { pan: '123' }, '03 123f');
    expect(
      [digits(3), digits(3, packed), digits(3, { ...packed, counts: 'bytes' })].map((type) => sizeOf(type)),
    ).toEqual([3, 2, 3]);
  });

  test.for([
    [digits(2), toHex(utf8(' 1')), 'expected digits, found " 1"'],
    [digits(3), toHex(utf8('1=2')), 'expected digits'],
    [digits(2, packed), '1a', 'expected packed digits, found 1a'],
    [digits(2, packed), '1d', 'expected packed digits'],
    [digits(3, packed), '1978', 'expected 0 as the first half-byte'],
    [digits(3, trailingF), '9780', 'expected f as the last half-byte'],
    [digits(4, trailingF), '978f', 'expected packed digits'],
    [digits(rest, trailingF), '9f7f', 'expected packed digits'],
    [digits(u16), `012c ${'37'.repeat(299)}78`, 'expected digits'],
  ])('a bad digit or filling is refused (%#)', ([type, input, message]) => {
    expectBadBytes(struct({ id: u8, n: type }), `01${input}`, {
      code: 'invalid-value',
      path: 'n',
      offset: 1,
      message,
    });
  });

  test('a value is never padded, cut or converted', () => {
    for (const options of [{}, packed]) {
      expectBadValue(digits(4, options), '123', {
        code: 'invalid-value',
        message: 'has 3 digits, but the field has 4',
      });
      expectBadValue(digits(4, options), '12345', 'overflow');
      for (const wrong of [1234, '12 4', '12=4', '１２３４', '123\n'])
        expectBadValue(digits(4, options), wrong, 'invalid-value');
      expectBadValue(digits(4, options), undefined, 'missing-value');
    }
    expectBadValue(digits(u8, { packed: true, counts: 'bytes' }), '123', {
      code: 'invalid-value',
      message: 'odd number of digits',
    });
  });

  test('mistakes', () => {
    expectBadLayout(digits(2, { packed: true, fill: 16 }), 'fill must be');
    expectBadLayout(digits(2, { counts: 'nibbles' }), 'counts must be');
    expectBadLayout(digits(rest, { packed: true, fill: 0xd, separator: true }), 'taken for the separator');
    expectWarning(() => sizeOf(digits(2, { fill: 0xf })), 'set packed: true');
  });
});

describe('atMost', () => {
  test.for([
    [string(atMost(2, u8)), 'ab', '02 6162', 'abc', '03 616263'],
    [digits(atMost(2, text(2, Number))), '12', '3032 3132', '123', '3033 313233'],
    [array(u8, atMost(1, u64)), [7], '0000000000000001 07', [7, 7], '0000000000000002'],
    [sized(atMost(1, varint), bytes(rest)), Uint8Array.of(7), '01 07', new Uint8Array(2), '02 0000'],
  ])('bounds a prefix both ways (%#)', ([type, value, input, tooLong, tooLongInput]) => {
    const record = struct({ id: u8, v: type });
    expectBothWays(record, { id: 1, v: value }, `01${input}`);
    expectBadBytes(record, `01${tooLongInput}`, {
      code: 'invalid-value',
      path: 'v',
      offset: 1,
      message: 'at most',
    });
    expectBadValue(record, { id: 1, v: tooLong }, { code: 'overflow', path: 'v', offset: 1, message: 'at most' });
  });

  test('mistakes', () => {
    expectBadLayout(atMost(-1, u8), 'the bound of atMost()');
    expectBadLayout(atMost(9, digits(2)), 'must be a number');
  });
});
