import 'byteplan/charsets';
import { DecodeError, javaUtf, text, zoned } from 'byteplan';
import { decodeAll } from 'byteplan/stream';
import { expect, test } from 'vitest';
import {
  MODES,
  expectBadBytes,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectFailure,
  utf8,
} from '../../support/helpers.js';

test('a field of zeros that is padded with zeros is a zero, not a blank', () => {
  const zeroPadded = { value: 7, align: 'right', pad: '0' };
  const octal = { parse: (digits) => parseInt(digits, 8), format: (value) => value.toString(8) };
  for (const optional of [false, true]) {
    expectBothWays(text({ ...zeroPadded, optional }, octal), 0, utf8('0000000'));
    expectBothWays(text({ ...zeroPadded, optional, format: '1/0' }, Boolean), false, utf8('0000000'));
    expectBothWays(text({ ...zeroPadded, optional }, { None: '0', Some: 'A' }), '0', utf8('0000000'));
  }
  expectBothWays(text({ ...zeroPadded, optional: true }, octal), undefined, utf8('       '));
  expectDecodes(text({ ...zeroPadded, optional: true }, { Some: 'A' }), utf8('0000000'), undefined);
});

test('blanks after the digits of a number are padding, but a line that ends before them is cut short', () => {
  const amount = text({ value: 6, scale: 2 }, Number);
  for (const mode of MODES) {
    const read = (line) => decodeAll(amount, utf8(line), { framing: 'lines', ...mode });
    expect(read('0012  \n')).toEqual([0.12]);
    expectFailure(DecodeError, () => read('0012\n'), 'short-input');
  }
});

test("a number that is read without its format's point is not written without it", () => {
  const amount = text({ value: 9, format: '0.00' }, Number);
  expectDecodes(amount, utf8('-36100000'), -36_100_000);
  expectBadValue(amount, -36_100_000, 'overflow');
});

test('an unsigned zoned number may have a plus on its last digit, and nowhere else', () => {
  const unsigned = zoned({ digits: 3, charset: 'ibm037' });
  expectBothWays(unsigned, 123, 'f1f2f3');
  expectDecodes(unsigned, 'f1f2c3', 123);
  expectDecodes(zoned({ digits: 3 }), utf8('12C'), 123);
  for (const written of ['f1f2d3', 'f1c2f3', 'f1f240']) expectBadBytes(unsigned, written, 'invalid-value');
});

test('javaUtf reads a zero in one byte, as Java does', () => expectDecodes(javaUtf, '0001 00', '\0'));
