import 'byteplan/charsets/ebcdic-cjk';
import { decode, encode, sizeOf, struct } from 'byteplan';
import { binary, dbcs, edited, filler, loadCopybook, occurs } from 'byteplan/cobol';
import { decodeAll } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  hex,
  toText,
  utf8,
} from '../support/helpers.js';
import { expectRefused, recordOf } from './copybooks.js';

const EBCDIC = { charset: 'ibm037' };

test.for([
  ['PIC N(3)', '山A', '5c71 0041 0020'],
  ['PIC U(1)', 'é', 'c3a9 2020'],
  ['PIC XBX/X', 'A B/C', '41 20 42 2f 43'],
  ['PIC S99 NATIONAL SIGN LEADING SEPARATE', -7, '002d 0030 0037'],
  ['PIC 9(4) COMP-6', 1234, '1234'],
  ['PIC 99V9 COMP-6', 12.3, '0123'],
  ['PIC 9(5) COMP-X', 70_000, '011170'],
  ['PIC X(5) COMP-X', 2 ** 32, '0100000000'],
  ['PIC S9(20) BINARY', '-2', 'fffffffffffffffffe'],
  ['PIC 9(4) COMP', 32_760, '7ff8'],
  ['PIC 9 COMP-5', 7, '0007'],
  ['PIC S9(3)PP COMP-3', -12_300, '123d'],
  ['BINARY-CHAR UNSIGNED', 200, 'c8'],
  ['BINARY-DOUBLE', '-1', 'ffffffffffffffff'],
  ['FLOAT-SHORT', 1.5, '3fc00000'],
  ['USAGE POINTER', 16, '00000010'],
  ['USAGE OBJECT REFERENCE', 0, '00000000'],
  ['PROCEDURE-POINTER', new Uint8Array(8), '0000000000000000'],
  ['PIC +9.99E+99', -0.0125, utf8('-1.25E-02')],
  ['PIC -V99E-99', 120, utf8(' 12E 03')],
])('%s', ([clauses, a, bytes]) => expectBothWays(recordOf(`05 A ${clauses}.`), { a }, bytes));

test('only COMP-5 follows the byte order of the call', () => {
  expectBothWays(recordOf('05 A PIC 9(4) COMP. 05 B PIC 9(4) COMP-5.'), { a: 1, b: 1 }, '0001 0100', {
    endian: 'little',
  });
});

test('text is trimmed of spaces and low-values', () => {
  expectDecodes(recordOf('05 A PIC X(4). 05 B PIC X(3) JUST.'), 'c1004000 0040c2', { a: 'A', b: 'B' }, EBCDIC);
});

test("SYNC follows IBM's rules where GnuCOBOL has others", () => {
  expect(sizeOf(recordOf('05 A PIC X. 05 B PIC 9(18) COMP SYNC.'))).toBe(12);
  expect(sizeOf(recordOf('05 A PIC X. 05 B COMP-2 SYNC.'))).toBe(16);
  expectBothWays(
    recordOf('05 T OCCURS 2. 10 B PIC 9 COMP SYNC. 10 C PIC X.'),
    {
      t: [
        { b: 1, c: 'A' },
        { b: 2, c: 'B' },
      ],
    },
    '0001 41 00 0002 42 00',
  );
  expect(sizeOf(loadCopybook('01 R SYNC. 05 A PIC X. 05 B PIC 9(5) COMP.').r)).toBe(8);
});

describe('OCCURS DEPENDING ON', () => {
  const type = recordOf('05 1ST. 10 N PIC 9. 05 A PIC X OCCURS 1 TO 3 DEPENDING ON N. 05 Z PIC X.');

  test('works its count out', () => {
    expectEncodes(type, { '1st': {}, a: ['x', 'y'], z: '.' }, utf8('2xy.'));
    expectEncodes(type, { '1st': { n: 3 }, a: ['x'], z: '.' }, utf8('1x.'));
  });

  test('keeps to its bounds', () => {
    expectBadBytes(type, utf8('4wxyz.'), {
      path: 'a',
      offset: 1,
      message: '1st.n is 4, but the table occurs 1 to 3 times',
    });
    expectBadBytes(type, utf8('0.'), 'invalid-value');
    expectBadValue(type, { '1st': {}, a: [...'wxyz'], z: '' }, { code: 'overflow', path: 'a' });
    expectBadValue(type, { '1st': {}, a: [], z: '' }, 'invalid-value');
  });

  test('takes a long count, no bound, and a count from outside the record', () => {
    expectBothWays(
      recordOf('05 N PIC 9(18) COMP. 05 A PIC X OCCURS UNBOUNDED DEPENDING N.'),
      { n: '1', a: ['A'] },
      '0000000000000001 41',
    );
    expectBothWays(
      loadCopybook('77 WS-N PIC 9. 01 R. 05 A PIC X OCCURS 5 DEPENDING WS-N.').r,
      { a: ['A', 'B'] },
      '4142',
      { context: { wsN: 2 } },
    );
    expectBadLayout(occurs(edited('9'), 3), 'the name of a field');
  });
});

test('an unnamed table keeps its items, under the name filler', () => {
  expectBothWays(
    recordOf('05 FILLER OCCURS 2. 10 A PIC 9. 10 PIC X. 05 FILLER OCCURS 2. 10 PIC X.'),
    { filler: [{ a: 1 }, { a: 2 }] },
    utf8('1 2   '),
  );
});

test('the items of an unnamed REDEFINES stand beside what they redefine', () => {
  const type = recordOf(
    '05 DAY PIC 9(6). 05 FILLER REDEFINES DAY. 10 YY PIC 99. 10 PIC XX. 10 DD PIC 99. 10 PIC XX. 05 Z PIC X.',
  );
  expectBothWays(type, { day: 240229, yy: 24, dd: 29, z: '.' }, utf8('240229  .'));
  expectBothWays(
    recordOf('05 FILLER PIC X(3). 05 FILLER REDEFINES FILLER. 10 PIC X. 10 A PIC 9.'),
    { a: 7 },
    '00 37 20',
  );
});

test('a FILLER is written as its VALUE', () => {
  const type = recordOf(
    "05 PIC X(3) VALUE X'0102'. 05 PIC X(2) VALUE LOW-VALUES. 05 PIC 99 VALUE 7 OCCURS 2. 05 PIC Z9 VALUE ZERO. 05 PIC N VALUE SPACE. 05 PIC X(2) VALUE 'ABC'.",
  );
  expectBothWays(type, {}, '010220 0000 30373037 2030 0020 4142');
  expectDecodes(type, new Uint8Array(15).fill(0xff), {});
  expectBadLayout(filler(edited('9').list(), []), 'a fixed size');
});

describe('absent', () => {
  const type = recordOf(
    '05 A PIC 9(3). 05 B PIC S9(3) COMP-3. 05 C PIC ZZ9. 05 D PIC S9(4) COMP. 05 E PIC 9(8). 05 F PIC X.',
    { absent: [' ', 0, '99991231'] },
  );

  test('is given to every number that it fits', () => {
    expectBothWays(type, { f: '' }, '40'.repeat(19), EBCDIC);
    expectDecodes(type, '000000 0000 000000 0000 f9f9f9f9f1f2f3f1 00', { d: 0, f: '' }, EBCDIC);
  });

  test('takes no value away from a binary number', () => {
    expectBothWays(binary({ digits: 4, absent: ' ' }), 0x2020, '2020');
  });
});

describe('select', () => {
  const ENTRIES =
    '05 KIND PIC X. 05 RAW PIC X(5). 05 FIRM REDEFINES RAW. 10 ID PIC 9(4). 05 NAME REDEFINES RAW PIC XX.';
  const select = [{ field: 'KIND', cases: { F: 'FIRM', N: 'name', "'": 'NAME' } }];

  test('reads one view, which must be valid', () => {
    const type = recordOf(ENTRIES, { select });
    expect(sizeOf(type)).toBe(6);
    expectBothWays(type, { kind: 'F', firm: { id: 1234 } }, utf8('F1234 '));
    expectDecodes(type, utf8("'12345"), { kind: "'", name: '12' });
    expectBadBytes(type, utf8('FAB   '), { path: 'firm.id', offset: 1 });
    expectBadBytes(type, utf8('X1234 '), { path: 'kind', offset: 0, message: 'expected one of "F", "N"' });
    expectBadValue(type, { kind: 'F', name: 'AB' }, { path: 'name' });
    expect(sizeOf(recordOf(ENTRIES, { select: [{ field: 'KIND', cases: { F: 'FIRM' } }] }))).toBe(6);
  });

  test('with keepFillers, keeps what a short view leaves', () => {
    const type = recordOf(ENTRIES, { select, keepFillers: true });
    for (const text of ['F1234x', 'NABxyz']) expect(toText(encode(type, decode(type, utf8(text))))).toBe(text);
  });

  test('with variableLength, only the outermost set at the end is short', () => {
    const entries =
      '05 KIND PIC 9. 05 A. 10 FORM PIC X. 10 LONG PIC XX. 10 SHORT REDEFINES LONG PIC 9. 05 B REDEFINES A PIC X.';
    const both = [
      { field: 'KIND', cases: { '01': 'A', 2: 'B' } },
      { field: 'a.form', cases: { L: 'LONG', S: 'SHORT OF A' } },
    ];
    expect(decodeAll(recordOf(entries, { select: both, variableLength: true }), utf8('1S7 2x1Lab'))).toEqual([
      { kind: 1, a: { form: 'S', short: 7 } },
      { kind: 2, b: 'x' },
      { kind: 1, a: { form: 'L', long: 'ab' } },
    ]);
    expectRefused(`01 R. ${entries}`, 'variableLength needs a select', {
      select: both.slice(1),
      variableLength: true,
    });
  });

  const RECORDS =
    '01 HEAD. 05 PIC X. 05 KIND PIC X. 05 DAY PIC 9(4). 01 ROW. 05 PIC X. 05 KIND PIC X. 05 QTY PIC 9.';
  const byKind = [{ field: 'KIND', cases: { H: 'HEAD', R: 'ROW' } }];

  test('chooses among 01 records by a field inside them', () => {
    const { record, row } = loadCopybook(RECORDS, { select: byKind });
    expectBothWays(record, { kind: 'H', head: { kind: 'H', day: 1224 } }, utf8(' H1224'));
    expectDecodes(record, utf8(' R7   '), { kind: 'R', row: { kind: 'R', qty: 7 } });
    expectBadBytes(record, utf8(' X7   '), { path: 'kind', offset: 1 });
    expect(sizeOf(row)).toBe(3);
    const short = loadCopybook(RECORDS, { select: byKind, variableLength: true }).record;
    expect(decodeAll(short, utf8(' H1224\n R7\n'), { framing: 'lines' }).map(({ kind }) => kind)).toEqual([
      'H',
      'R',
    ]);
    expectBothWays(short, { kind: 'R', row: { kind: 'R', qty: 7 } }, utf8(' R7'));
  });

  test.for([
    [ENTRIES, 'KIND', { F: 'FORM' }, 'select names "FORM"'],
    [ENTRIES, 'SORT', { F: 'FIRM' }, 'select names "SORT"'],
    [ENTRIES, 'KIND', { F: 'ID' }, 'neither redefines nor is redefined'],
    [ENTRIES, 'FIRM', { F: 'NAME' }, 'is a group or a table'],
    [ENTRIES.replace('KIND PIC X', 'KIND PIC 9'), 'KIND', { F: 'FIRM' }, 'is a number'],
    [`${ENTRIES} 05 LATE PIC X.`, 'LATE', { F: 'FIRM' }, 'must come before it'],
    ['05 A. 10 K PIC X. 05 B REDEFINES A. 10 PIC X. 10 K PIC X.', 'K', { 1: 'A', 2: 'B' }, 'different offsets'],
  ])('is refused: %#', ([entries, field, cases, message]) => {
    expectRefused(`01 R. ${entries}`, message, { select: [{ field, cases }] });
  });
});

describe('edited', () => {
  // By the rules of editing in IBM's Enterprise COBOL Language Reference, where GnuCOBOL cannot be the judge.
  test.for([
    ['-$$,$$9.99', -12.5, '-   $12.50'],
    ['+$ZZ9', 7, '+$  7'],
    ['$$$-', -2, ' $2-'],
    ['$$$.$$', 0, '      '],
    ['$$$.$$', 0.05, '  $.05'],
    ['**,***.**CR', 0, '******.****'],
    ['ZZ9PP', 1200, ' 12'],
    ['£ZZ9', 5, '£  5'],
    ['S9(3).99', -305.03, '305.0L'],
  ])('%s shows %d as %j', ([picture, value, text]) => {
    expectBothWays(edited(picture), value, Buffer.from(text, 'latin1'), { charset: 'latin1' });
  });

  test('reads a plus for a blank, leading zeros, and a number from the left if it has its point', () => {
    expectDecodes(edited('ZZ,ZZ9.99-'), utf8('00,012.50+'), 12.5);
    expectDecodes(edited('9(8).99'), utf8('789.09     '), 789.09);
  });

  test.for([' 1 2.50 ', ' 1,2.50 ', '  12.5  ', '  12,50 ', ' 12     ', '  1x.50 ', '  12.50*', '12345.50'])(
    'refuses %j',
    (text) => {
      expectBadBytes(struct({ a: edited('ZZZ9.99-') }), utf8(text), {
        code: 'invalid-value',
        path: 'a',
        message: 'as ZZZ9.99-',
      });
    },
  );

  test('cuts and rounds nothing', () => {
    expectBadValue(edited('Z9.9'), 100, 'overflow');
    expectBadValue(edited('Z9.9'), -1, 'overflow');
    expectBadValue(edited('Z9.9'), 1.25, 'invalid-value');
    expectBadValue(edited('+9.9E+99'), 1e120, 'overflow');
    expectBadValue(edited('+9.9E+99'), NaN, 'invalid-value');
    expectBothWays(edited('Z(18)9', { as: BigInt }), 10n ** 18n, utf8(`1${'0'.repeat(18)}`));
  });

  test('is read from a line that has lost its trailing blanks', () => {
    expect(decodeAll(edited('Z9CR'), utf8(' 5\n 6CR\n'), { framing: 'lines' })).toEqual([5, -6]);
  });

  test.for([
    ['Z(16)9', 'add as: BigInt'],
    ['+9-', 'more than one sign'],
    ['Z*9', 'in two ways'],
    ['9.9.9', 'one point at most'],
    ['X9', 'cannot stand there'],
    ['9(300).9', 'more than 255'],
    ['9E9', 'then E'],
    ['€9', 'one unit of the charset'],
    [9, 'takes a picture'],
  ])('%j is no picture', ([picture, message]) => void expectBadLayout(edited(picture), message));
});

describe('PIC G', () => {
  const type = recordOf('05 A PIC G(3) DISPLAY-1.');

  // The codes of 山田 are those that iconv gives between the shifts of IBM930.
  test('has no shifts, and wide spaces', () => {
    expectBothWays(type, { a: '山田' }, '4565 4563 4040', { charset: 'ibm930' });
    expectBothWays(dbcs(2, { align: 'right' }), '山', '8140 8e52', { charset: 'shift_jis' });
  });

  test('holds only characters of two bytes', () => {
    expectBadValue(type, { a: '山A山' }, 'invalid-value', { charset: 'ibm930' });
    expectBadValue(type, { a: '山山山山' }, 'overflow', { charset: 'ibm930' });
    expectBadValue(type, {}, 'missing-value', { charset: 'ibm930' });
    expectBadBytes(type, hex('4565 4563 4040'), { message: 'two bytes in the charset ibm037' }, EBCDIC);
  });
});
