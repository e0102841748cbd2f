import {
  ByteProperty,
  array,
  at,
  bitmapped,
  bool,
  bytes,
  checksum,
  constant,
  custom,
  ignorable,
  packed,
  redefines,
  string,
  struct,
  sum8,
  text,
  tlv,
  u8,
  u16,
  when,
} from 'byteplan';
import { json } from 'byteplan/json';
import { expect, test } from 'vitest';
import { classOf, expectBadValue, expectEncodes } from '../../support/helpers.js';

const shouted = string(1).map(
  (letter) => letter.toUpperCase(),
  (letter) => letter.toLowerCase(),
);
const zeroIsNull = u8.map(
  (number) => number || null,
  (number) => number ?? 0,
);

test.for([
  ['.optional()', { v: u8.optional() }, '00'],
  ['an own type that refuses it', { v: shouted.optional() }, '00'],
  ['optional text', { v: text({ value: 2, optional: true }, Number) }, '2020'],
  ['an absent form', { v: packed({ digits: 3, absent: 0x40 }) }, '4040'],
  ['ignorable', { v: ignorable(u8) }, ''],
  ['a condition that is false', { k: constant(0, u8), v: when('k > 0', u8) }, '00'],
  ['a flag that is worked out', { has: bool, v: when('has', u8) }, '00'],
  ['a constant', { v: constant('A') }, '41'],
  ['a view', { k: constant('A'), v: redefines('k', u8) }, '41'],
  ['an offset of none', { v: at(u8, u8, { none: 0xff }) }, 'ff'],
])('null is absent for %s', ([, fields, written]) => {
  expectEncodes(struct(fields), { v: null }, written);
});

test('null is absent in a bitmap, among tags, in an array, for a size and at the top', () => {
  expectEncodes(bitmapped({ a: [1, u8], b: [2, u8] }, { bytes: 1 }), { a: null, b: 7 }, '40 07');
  expectEncodes(tlv({ a: [1, u8], b: [2, u8] }, { tag: u8, length: u8 }), { a: null, b: 7 }, '02 01 07');
  expectEncodes(array(u8.optional(), 2), [null, 5], '00 0105');
  expectEncodes(struct({ n: u8, name: string('n') }), { n: null, name: 'ab' }, '02 6162');
  expectEncodes(u16.optional(), null, '00');
});

test('a getter may give null', () => {
  const Row = classOf({});
  Object.defineProperty(Row.prototype, 'v', { get: () => null });
  ByteProperty(u8.optional())(Row.prototype, 'v');
  expectEncodes(Row, new Row(), '00');
});

test.for([
  ['.nullable()', u8.nullable(), '00'],
  ['a .map that has it as a value', zeroIsNull, '00'],
  ['a custom codec that writes it', custom({ write: (buf, value) => buf.writeByte(value ?? 9) }), '09'],
  ['JSON', json(4), '6e756c6c'],
])('null stays a value of %s', ([, type, written]) => {
  expectEncodes(struct({ has: bool, v: when('has', type) }), { v: null }, `01 ${written}`);
  expectEncodes(struct({ v: type.optional() }), { v: null }, `01 ${written}`);
});

test('a checksum is written whatever is given, as before', () => {
  expectEncodes(struct({ a: u8, v: ignorable(checksum(u8, sum8)) }), { a: 3, v: null }, '03 03');
});

test('where undefined is refused, so is null', () => {
  const error = expectBadValue(struct({ v: bytes(1) }), { v: null }, { code: 'missing-value', path: 'v' });
  expect(error.message).toContain('found null');
  expectBadValue(struct({ k: u8, v: when('k', u8) }), { k: 1, v: null }, { code: 'missing-value', path: 'v' });
});
