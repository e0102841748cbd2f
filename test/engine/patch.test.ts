import {
  DecodeError,
  EncodeError,
  array,
  bits,
  bytes as rawBytes,
  checksum,
  decode,
  hexed,
  packed,
  padding,
  patch,
  redefines,
  sized,
  string,
  struct,
  sum8,
  text,
  u8,
  uvarint,
} from 'byteplan';
import { expect, test } from 'vitest';
import { expectFailure, hex, toHex, toText, utf8 } from '../support/helpers.js';

const patched = (type, bytes, change, options?) => toHex(patch(type, hex(bytes), change, options));
const Account = struct({
  id: u8,
  gap: padding(2),
  balance: packed({ digits: 3 }),
  name: text({ value: 3, trim: '\0' }),
});

test('padding, a sign and low-values that encoding would write otherwise all stay', () => {
  expect(patched(Account, '01 aabb 123f 410000', (record) => void (record.id = 2))).toBe('02aabb123f410000');
  expect(patched(Account, '01 aabb 123f 410000', (record) => (record.balance = -5))).toBe('01aabb005d410000');
});

test('a change may return another record, unless it has altered the first', () => {
  expect(patched(Account, '01 aabb 123f 410000', (record) => ({ ...record, id: 3 }))).toBe('03aabb123f410000');
  const both = (record) => ((record.id = 4), { ...record, id: 5 });
  expect(patched(Account, '01 aabb 123f 410000', both)).toBe('04aabb123f410000');
});

test('sizes and checksums follow', () => {
  const type = struct({ length: u8, name: string('length'), gap: padding(1), sum: checksum(u8, sum8) });
  expect(patched(type, '01 41 10 52', (record) => void (record.name = 'AB'))).toBe('0241421095');
});

test('an element that moves keeps its bytes', () => {
  const type = array(struct({ n: packed({ digits: 1 }) }), u8);
  expect(patched(type, '03 1c 2f 3a', (items) => void items.shift())).toBe('022f3a');
});

test('the bits beside a bit field stay', () => {
  expect(patched(struct({ mode: bits(3), next: u8 }), 'ff 01', (record) => void (record.mode = 0))).toBe('1f01');
});

test('changing one view is enough, and two that disagree are refused', () => {
  const type = struct({
    date: text(4),
    parts: redefines('date', struct({ month: text(2, Number), day: text(2, Number) })),
  });
  expect(toText(patch(type, utf8('1231'), (record) => void (record.parts.day = 5)))).toBe('1205');
  expect(toText(patch(type, utf8('1231'), (record) => void (record.date = 'NONE')))).toBe('NONE');
  const both = (record) => void Object.assign(record, { date: '0101', parts: { month: 2, day: 31 } });
  expectFailure(EncodeError, () => patch(type, utf8('1231'), both), { message: 'disagree' });
});

test('bytes that allowTrailing lets follow stay, and the input is not touched', () => {
  const input = hex('01ffff');
  expect(toHex(patch(struct({ n: u8 }), input, (record) => void record.n++, { allowTrailing: true }))).toBe(
    '02ffff',
  );
  expect(toHex(input)).toBe('01ffff');
});

test('bad bytes and a bad value are errors with their place', () => {
  expectFailure(DecodeError, () => patched(Account, '01 aabb 1a3f 410000', () => {}), {
    path: 'balance',
    offset: 3,
  });
  const tooLong = (record) => void (record.name = 'GRACE');
  expectFailure(EncodeError, () => patched(Account, '01 aabb 123f 410000', tooLong), {
    path: 'name',
    code: 'overflow',
  });
});

test('spare bits are not put back over a change inside hexed', () => {
  const type = hexed(2, struct({ id: u8, mode: bits(3) }));
  expect(
    decode(
      type,
      patch(type, utf8('01BF'), (record) => void (record.id = 2)),
    ),
  ).toEqual({ id: 2, mode: 5 });
});

test('spare bits are not put back over data that a longer prefix has moved', () => {
  const type = sized(uvarint, struct({ data: rawBytes(u8), mode: bits(3) }));
  const data = new Uint8Array(200);
  expect(
    decode(
      type,
      patch(type, hex('03 01 00 bf'), (record) => void (record.data = data)),
    ),
  ).toEqual({ data, mode: 5 });
});
