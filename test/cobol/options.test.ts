import { decode } from 'byteplan';
import { loadCopybook } from 'byteplan/cobol';
import { describe, expect, test } from 'vitest';
import {
  MODES,
  expectBadBytes,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  utf8,
} from '../support/helpers.js';
import { expectRefused, recordOf } from './copybooks.js';

const expectReads = (type, input, value) =>
  MODES.forEach((mode) => expect(decode(type, utf8(input), mode)).toEqual(value));

describe('as', () => {
  const entries = '05 ZIP PIC 9(5). 05 NAME PIC X(3). 05 AMOUNT PIC S9V9. 05 DAY-OF PIC 9(7) COMP-3.';

  test('digits, exact, bytes and a date', () => {
    const type = recordOf(entries, {
      as: { ZIP: 'digits', name: 'exact', AMOUNT: 'bytes', 'DAY-OF': 'date:yyyyDDD' },
    });
    const value = { zip: '00501', name: 'A  ', amount: utf8('1}'), dayOf: new Date('2024-02-29') };
    expectBothWays(type, value, '3030353031 412020 317d 2024060f');
    expectBadBytes(type, '3030353031 412020 317d 2023366f', { path: 'dayOf', offset: 10 });
    expectBadValue(type, { ...value, zip: '123456' }, { path: 'zip' });
  });

  test('* stands for each field that the reading fits', () => {
    const value = { zip: '00501', name: 'A', amount: -1, dayOf: '0000060' };
    expectBothWays(recordOf(entries, { as: { '*': 'digits' } }), value, '3030353031 412020 317d 0000060f');
  });

  test('a view that is required must be valid', () => {
    const views = '05 A PIC XX. 05 B REDEFINES A PIC 99.';
    expectReads(recordOf(views), 'xx', { a: 'xx' });
    expectBadBytes(recordOf(views, { as: { B: 'required' } }), utf8('xx'), { path: 'b' });
  });

  test('a name or a reading that does not fit is refused', () => {
    expectRefused(`01 R. ${entries}`, 'no field', { as: { ZIPP: 'digits' } });
    expectRefused(`01 R. ${entries}`, 'cannot be read as digits', { as: { AMOUNT: 'digits' } });
    expectRefused(`01 R. ${entries}`, 'digits, exact', { as: { ZIP: 'text' } });
  });
});

test.for([
  ['9(4)', '  12', 12],
  ['9(4)', '12  ', 12],
  ['9(3)', '33\0', 33],
  ['S9(4)', '1K  ', -12],
  ['-9(3)', '0012', 12],
])('lenient reads PIC %s from %j', ([picture, input, n]) => {
  expectBadBytes(recordOf(`05 N PIC ${picture}.`), utf8(input), { path: 'n' });
  expectReads(recordOf(`05 N PIC ${picture}.`, { lenient: true }), input, { n });
});

test.for(['1 2 ', '    ', '12x '])('lenient still refuses %j', (input) => {
  expectBadBytes(recordOf('05 N PIC 9(4).', { lenient: true }), utf8(input), { path: 'n' });
});

test.for([
  ['overpunch', '1B1K'],
  ['ascii', '121r'],
  ['fujitsu', '1B1R'],
])('signs: %s', ([signs, written]) => {
  expectBothWays(recordOf('05 A PIC S99. 05 B PIC S99.', { signs }), { a: 12, b: -12 }, utf8(written));
});

test('decimalComma, which a program may also say itself', () => {
  expectBothWays(recordOf('05 N PIC Z.ZZ9,99.', { decimalComma: true }), { n: 1234.5 }, utf8('1.234,50'));
  const program =
    'IDENTIFICATION DIVISION. PROGRAM-ID. P.\nENVIRONMENT DIVISION. CONFIGURATION SECTION. SPECIAL-NAMES. DECIMAL-POINT IS COMMA.\nDATA DIVISION. WORKING-STORAGE SECTION.\n01 R. 05 N PIC 9,9.';
  expectBothWays(loadCopybook(program).r, { n: 1.5 }, utf8('1,5'));
});

test('fixedTables keeps the room of the maximum, whatever stands in it', () => {
  const type = recordOf('05 N PIC 9. 05 T PIC 99 OCCURS 0 TO 3 DEPENDING ON N. 05 Z PIC X.', { fixedTables: true });
  expectDecodes(type, utf8('107junk!'), { n: 1, t: [7], z: '!' });
  expectEncodes(type, { t: [7], z: '!' }, utf8('107    !'));
});

test('shortRecords reads text as far as it goes, and leaves out what is later', () => {
  const type = recordOf('05 ID PIC 99. 05 NAME PIC X(4). 05 AGE PIC 99.', { shortRecords: true });
  expectReads(type, '01ADA 36', { id: 1, name: 'ADA', age: 36 });
  expectReads(type, '01AD', { id: 1, name: 'AD' });
  expectReads(type, '01', { id: 1 });
  expectBadBytes(type, utf8('01ADA 3'), { path: 'age' });
  expectEncodes(type, { id: 1, name: 'AD' }, utf8('01AD  '));
  expectBadValue(type, { id: 1, age: 36 }, { path: 'age' });
});

test.for([
  ['camel', 'custRec', 'custId'],
  ['snake', 'cust_rec', 'cust_id'],
  ['original', 'CUST-REC', 'CUST-ID'],
])('names: %s', ([names, record, field]) => {
  const type = loadCopybook('01 CUST-REC. 05 CUST-ID PIC 9. 05 T PIC X OCCURS 0 TO 2 DEPENDING ON CUST-ID.', {
    names,
  })[record];
  expect(decode(type, utf8('1A'))[field]).toBe(1);
});

test('otherwise is the case for all other values', () => {
  const entries = '05 K PIC X. 05 HEAD PIC XX. 05 BODY REDEFINES HEAD PIC 99.';
  const type = recordOf(entries, { select: [{ field: 'K', cases: { H: 'HEAD' }, otherwise: 'BODY' }] });
  expectBothWays(type, { k: 'H', head: '12' }, utf8('H12'));
  expectBothWays(type, { k: '7', body: 12 }, utf8('712'));
});
