import 'byteplan/charsets';
import { encode, sizeOf, string } from 'byteplan';
import { loadCopybook } from 'byteplan/cobol';
import { layoutOf } from 'byteplan/inspect';
import { describe, expect, test } from 'vitest';
import { expectWarning, toText } from '../support/helpers.js';
import { expectRefused, recordOf } from './copybooks.js';

const shapeOf = (type) =>
  layoutOf(type)
    .map(({ path, size }) => `${path}:${size}`)
    .join(' ');
const USUAL = '       01  REC.\n           05  A  PIC X(3).\n           05  B  PIC S9(5) COMP-3.\n';
const cards = (text, tail = '') =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => line.padEnd(72) + tail);

test.for(
  Object.entries({
    'sequence numbers of two digits':
      '10     01  REC.\n20         05  A  PIC X(3).\n30         05  B  PIC S9(5) COMP-3.\n',
    'a short 01 that lies in the sequence area': '01 REC.\n        05 A PIC X(3).\n        05 B PIC S9(5) COMP-3.',
    'a clause past column 72': `${USUAL.replace(' COMP-3', `${' '.repeat(40)} COMP-3`)}`,
    'an entry past column 72': `       01 REC. 05 A PIC X(3).${' '.repeat(50)}05 B PIC S9(5) COMP-3.`,
    'numbered lines without a margin': `000100 01 REC.\n000200 05 A PIC X(3).\n000300 05 B PIC S9(5)${' '.repeat(60)}COMP-3.`,
    'no last period': USUAL.trimEnd().slice(0, -1),
    'comments from column 1': `* The record\n*\n${USUAL}**** the end\n`,
    'an asterisk as a change mark': USUAL.replace('           05  B', '*CHG1      05  B'),
    'a comment that has slipped': `        * a note\n${USUAL}`,
    'a level in column 7': USUAL.replace(' 01', '01'),
    'a directive': '       >>SOURCE FORMAT IS FREE\n01 REC. 05 A PIC X(3). 05 B PIC S9(5) COMP-3.',
    "Micro Focus's directive": '      $SET SOURCEFORMAT"FREE"\n01 REC. 05 A PIC X(3). 05 B PIC S9(5) COMP-3.',
    'spaces in a picture, and stray periods': '01 REC. .\n05 A PIC X (3).\n05 B PIC S9( 5 ) COMP-3.',
    'a constant': '78 WIDTH VALUE 3.\n01 REC. 05 A PIC X(WIDTH). 05 B PIC S9(5) COMP-3.',
    'the SQL of a DCLGEN': `           EXEC SQL DECLARE A.T TABLE\n           ( A CHAR(3), B DECIMAL(5, 0) ) END-EXEC.\n${USUAL}`,
    'a whole program': `       IDENTIFICATION DIVISION.\n       AUTHOR. O'NEIL.\n       DATA DIVISION.\n       FILE SECTION.\n       FD  IN-FILE RECORDING MODE F.\n${USUAL}       PROCEDURE DIVISION.\n           DISPLAY 'A'.`,
    'line ends of CR, and a page break': `\f${USUAL.replaceAll('\n', '\r')}\x1a`,
    'UTF-16 with a mark': Buffer.from(`\ufeff${USUAL}`, 'utf16le'),
    'a comment in Windows-1252': Buffer.from(`      * Gr\xf6\xdfe \x85 05 C\n${USUAL}`, 'latin1'),
    'EBCDIC cards without line ends': encode(string(240), cards(USUAL, '00010000').join(''), { charset: 'ibm037' }),
  }),
)('a copybook with %s', ([, source]) => {
  expect(Object.entries(loadCopybook(source)).map(([name, type]) => `${name} ${shapeOf(type)}`)).toEqual([
    'rec a:3 b:3',
  ]);
});

test('a continued literal keeps the spaces up to the margin, and a quote that is split there', () => {
  const head = "       01 R. 05 FILLER PIC X(50) VALUE 'A";
  expect(toText(encode(loadCopybook(`${head}\n      -  'B'.`).r, {}))).toBe(
    `A${' '.repeat(72 - head.length)}B`.padEnd(50),
  );
  const dashes = '-'.repeat(71 - head.length);
  expect(toText(encode(loadCopybook(`${head}${dashes}'\n      -  ''B'.`).r, {}))).toBe(`A${dashes}'B`.padEnd(50));
  expect(toText(encode(recordOf(`05 PIC X(4) VALUE "AB" & 'C'.`), {}))).toBe('ABC ');
});

test('a reserved word is a name where the entry cannot be read without one', () => {
  const entries =
    'SIGN PIC X. 05 VALUE PIC 9. 05 COMP PIC X(2). 05 INDEX PIC 9(3). 05 PICTURE PIC X. 05 DATE. 10 BINARY PIC X. 05 COMP-3 PIC 9(3). 05 VALUE "A" PIC X.';
  expect(shapeOf(recordOf(`05 ${entries}`))).toBe(
    'sign:1 value:1 comp:2 index:3 picture:1 date:1 date.binary:1 filler:2 filler_2:1',
  );
});

test('a name that is repeated in a group is numbered, also where it is lifted', () => {
  expect(shapeOf(recordOf('05 A-1 PIC X. 05 A1 PIC X. 05 FILLER. 10 A_1 PIC X. 05 氏名 PIC X.'))).toBe(
    'a1:1 a1_2:1 a1_3:1 氏名:1',
  );
});

describe('replacing', () => {
  test.for([
    [{ '==:T:==': '==OLD==' }, ':T:-A PIC X. 05 B-:t: PIC X.', 'oldA:1 bOld:1'],
    [{ '(T)': 'OLD' }, '(T)-A PIC X.', 'oldA:1'],
    [{ "'T'": 'OLD' }, "'T'-A PIC X.", 'oldA:1'],
    [{ '#T#': 'OLD' }, 'A-#T#-B PIC X.', 'aOldB:1'],
    [{ A: 'B' }, 'A PIC X. 05 A-1 PIC X.', 'b:1 a1:1'],
    [{ 'LEADING ==WS==': 'IN', 'TRAILING ==-X==': '' }, 'WS-A PIC X. 05 B-WS-X PIC X.', 'inA:1 bWs:1'],
    [{ 'PIC X(2)': 'PIC 9(7) COMP' }, 'A PIC\n X(2).', 'a:4'],
    [{ A: 'B', B: 'A' }, 'A PIC X. 05 B PIC XX.', 'b:1 a:2'],
  ])('%j', ([replacing, entries, shape]) => {
    expect(shapeOf(recordOf(`05 ${entries}`, { replacing }))).toBe(shape);
  });

  test('a tag that is left names the option', () => {
    expectRefused('01 :TAG:-REC PIC X.', /^line 1: .*":TAG:-REC".*option replacing/);
    expectRefused('01 R PIC X.', 'there is nothing to replace', { replacing: { '====': 'A' } });
  });
});

describe('COPY', () => {
  const members = {
    ADDR: '000100     05 :P:-CITY PIC X(:N:).\n000200     COPY "zip".',
    zip: '05 :P:-ZIP PIC 9(5).',
    BAD: '\n05 A PIC Q.',
    LOOP: 'COPY LOOP.',
  };
  const copy = (name) => members[name];

  test('brings in a member in its own format, with the replacements of every COPY that led to it', () => {
    const type = recordOf('COPY ADDR OF LIB REPLACING ==:P:== BY ==HOME==.\nEXEC SQL INCLUDE zip END-EXEC', {
      copy,
      replacing: { ':N:': '7', ':P:': 'WORK' },
    });
    expect(shapeOf(type)).toBe('homeCity:7 homeZip:5 workZip:5');
  });

  test('takes a member of comments or constants, and a statement whose column 7 holds a D', () => {
    const only = { NOTES: '000100* NOTHING HERE', ADDR: '000100 78 N VALUE 2.' };
    expect(
      shapeOf(
        loadCopybook('COPY NOTES.\nCOPY ADDR.\n       05 A PIC X(2).', { copy: (name) => only[name] }).record,
      ),
    ).toBe('a:2');
    expectRefused('000100 01 R.\nCOPY ADDR.\n000200 05 A PIC X.', 'column 7 holds "D"');
  });

  test('names a member that is missing or wrong', () => {
    expectRefused('01 R.\n  COPY CUSTREC.', /^line 2: the member "CUSTREC" of this COPY is not found/);
    expectRefused('01 R.\n\n  COPY BAD.', /^line 3: in BAD, line 2: the picture "Q"/, { copy });
    expectRefused('COPY LOOP.', 'copies itself', { copy });
  });

  test('is held to the limits', () => {
    expectRefused('COPY M.', 'deeper than 64 levels', { copy: (name) => `COPY ${name}M.` });
    const wide = `*> ${'-'.repeat(2 ** 20)}\n05 A PIC X.`;
    expectRefused('COPY M. '.repeat(9), 'larger than 8 MiB', { copy: () => wide });
  });
});

test('a source above 8 MiB is refused, also where replacing makes it so', () => {
  expectRefused(`01 A PIC X. *> ${'é'.repeat(2 ** 22)}`, 'larger than 8 MiB');
  expectRefused(`01 A PIC X VALUE ${'B & '.repeat(9)} B.`, 'larger than 8 MiB', {
    replacing: { B: `'${'-'.repeat(2 ** 20)}'` },
  });
});

test('a huge table costs nothing to load, and one beyond any record is refused', () => {
  expect(sizeOf(recordOf('05 A OCCURS 40000. 10 B PIC X OCCURS 50000.'))).toBe(2e9);
  expectRefused('01 R. 05 A OCCURS 99999. 10 B PIC X(99999).', /^line 1: A makes its record longer/);
});

test.for([
  ['', 1, 'has no record'],
  ['01 R.\n05 A PIC X\n05 B PIC X.', 3, 'expected a period to end the entry before, found "05"'],
  ["01 R.\n05 A PIC X VALUE 'B.", 2, 'no closing quote'],
  ['000100 01 R.\n000200X    05 A PIC X.', 2, 'column 7 holds "X"'],
  ['01 R.\n05 A PIC X PIC 9.', 2, 'repeats a clause'],
  ['01 R.\n05 A PIC X OCCURS 1 TO 3.', 2, 'needs DEPENDING ON'],
  ['01 R.\n05 A PIC X.\n05 B PIC X.\n05 C REDEFINES A PIC X.', 4, 'other items stand between'],
  ['01 R.\n05 A PIC X OCCURS 3 DEPENDING N.\n05 N PIC 9.', 2, 'must come before it'],
  ['01 R. 05 N PIC 9V9.\n05 A PIC X OCCURS 3 DEPENDING N.', 2, 'not one whole number'],
  ['01 R. 05 G. 10 N PIC 9. 05 H. 10 N PIC 9.\n05 A PIC X OCCURS 3 DEPENDING N.', 2, 'more than once'],
  ['01 R. 05 G OCCURS 2. 10 N PIC 9.\n05 A PIC X OCCURS 3 DEPENDING N.', 2, 'in another table'],
  ['01 R. 05 N PIC 9. 05 A PIC X OCCURS 3 DEPENDING N.\n05 B PIC 9 COMP SYNC.', 2, 'slack bytes are not known'],
  ['01 R. 05 A PIC X. 05 B PIC XX.\n05 C REDEFINES B PIC 9 COMP SYNC.', 2, 'does not start on its boundary'],
  ['01 R. 05 A PIC X.\n66 B RENAMES C.', 2, 'C is no item of R'],
  ['88 A VALUE 1.', 1, 'follows no item'],
  ['01 R.\n05 A PIC 9 COMP-1.', 2, 'takes no picture'],
  ['01 R.\n05 A PIC ZZ9 COMP-3.', 2, 'must be DISPLAY'],
  ['01 R.\n05 A PIC S9 COMP-3 SIGN LEADING.', 2, 'SIGN clause'],
  ['01 R.\n05 A PIC 9 JUST.', 2, 'is for text'],
  ['01 R.\n05 A PIC X BLANK ZERO.', 2, 'BLANK WHEN ZERO'],
  ['01 R.\n05 A PIC ZZ.ZZ9,99.', 2, 'leading zeros before its 9s'],
  ['01 R.\nREPLACE ==A== BY ==B==.', 2, 'found "REPLACE"'],
  [
    "ID DIVISION.\nSPECIAL-NAMES. CURRENCY\n'EUR' PICTURE SYMBOL '$'.\nDATA DIVISION.\n01 A PIC $9.",
    3,
    'CURRENCY SIGN',
  ],
  ["ID DIVISION.\nSPECIAL-NAMES. CURRENCY\nSIGN IS 'F'.\nDATA DIVISION.\n01 A PIC F9.", 5, 'no symbol'],
  ['01 R.\n05 A\x1b[2J PIC X.', 2, 'found "A\\u001b[2J"'],
])('%j is refused at line %i', ([source, line, cause]) => {
  expect(expectRefused(source, cause).message).toMatch(new RegExp(`^line ${line}: `));
});

test('options are checked', () => {
  expectRefused(7, 'expected a copybook as a string or bytes');
  expectRefused(USUAL, 'float must be "ibm" or "ieee"', { float: 'vax' });
  expectRefused(USUAL, 'select must be a list', { select: { field: 'A' } });
  expectWarning(() => loadCopybook(USUAL, { keepFiller: true }), 'keepFillers');
  expectWarning(() => loadCopybook(USUAL, { charset: 'ibm037' }), 'give it to decode()');
});
