// What a program says outside its entries, and what starts a record off, as GnuCOBOL has it.
import { execFileSync } from 'node:child_process';
import { decode, encode } from 'byteplan';
import { loadCopybook } from 'byteplan/cobol';
import { expect, test } from 'vitest';
import { MODES, toText } from '../../support/helpers.js';
import { scratchFolder } from '../../support/processes.js';

const scratch = scratchFolder();
const MEMBERS = {
  POINT: ['DECIMAL-POINT IS COMMA.'],
  ADDR: ['05 CITY PIC X(4).'],
  SWAP: ['REPLACE ==X(4)== BY ==X(6)==.'],
  DEBUG: ['05 A PIC X.', '      D05 B PIC XX.'],
};
const NAMES = ['ENVIRONMENT DIVISION.', 'CONFIGURATION SECTION.', 'SPECIAL-NAMES.'];
const DEBUGGING = ['ENVIRONMENT DIVISION.', 'CONFIGURATION SECTION.', 'SOURCE-COMPUTER. X WITH DEBUGGING', 'MODE.'];
const inColumns = (lines) => lines.map((line) => (/^[ *]/.test(line) ? `${line}\n` : `       ${line}\n`)).join('');

test.for([
  [
    'a decimal comma over two lines',
    [...NAMES, 'DECIMAL-POINT', 'IS COMMA.'],
    ['05 N PIC Z.ZZ9,99.'],
    { n: 1234.5 },
  ],
  [
    'a decimal comma in a member',
    [...NAMES, 'COPY POINT.'],
    ['05 N PIC Z9,99.', '05 FILLER PIC 9V9 VALUE 1,5.'],
    { n: 2.25 },
  ],
  ['a decimal comma that changes nothing', [...NAMES, 'DECIMAL-POINT IS COMMA.'], ['05 N PIC 9V9.'], { n: 1.5 }],
  ['a currency sign that changes nothing', [...NAMES, "CURRENCY SIGN IS 'F'."], ['05 N PIC Z9.9.'], { n: 1.5 }],
  ['REPLACE', ['REPLACE ==X(4)== BY ==X(2)==.'], ['05 A PIC X(4).', 'COPY ADDR.'], { a: 'a', city: 'b' }],
  ['REPLACE in a member', ['COPY SWAP.'], ['05 A PIC X(4).'], { a: 'a' }],
  ['REPLACE that is off again', ['REPLACE ==X(4)== BY ==X(2)==.', 'REPLACE OFF.'], ['05 A PIC X(4).'], { a: 'a' }],
  ['free text', ["AUTHOR. O'BRIEN, TO REPLACE A COPY OF THE OLD ONE."], ['05 A PIC X(4).'], { a: 'a' }],
  ['debugging lines', DEBUGGING, ['      D05 C PIC X.', 'COPY DEBUG.'], { c: 'c', a: 'a', b: 'b' }],
  ['debugging lines that are off', [], ['      D05 C PIC X.', 'COPY DEBUG.'], { a: 'a' }],
  [
    'change marks',
    [],
    ['*CHG01 COPY ADDR.', '05 N PIC 9', '*CHG02 OCCURS 2.', '05 J PIC XX', '*CHG03 JUSTIFIED.'],
    { city: 'a', n: [0, 0], j: 'j' },
  ],
  [
    'the VALUE of a group',
    [],
    ["05 FILLER VALUE 'HDR'.", '10 FILLER PIC XX.', '10 FILLER PIC 99.', '05 A PIC X.'],
    { a: 'a' },
  ],
  [
    'a FILLER in a group with a VALUE',
    [],
    ["05 G VALUE 'ABCD'.", '10 A PIC X.', '10 FILLER PIC XX.'],
    { g: { a: 'a' } },
  ],
  [
    'a repeated VALUE',
    [],
    ["05 FILLER VALUE ALL 'xyz'.", '10 FILLER PIC XX.', '10 FILLER PIC X(5).', '05 A PIC X.'],
    { a: 'a' },
  ],
  [
    'a table of FILLERs',
    [],
    [
      '05 FILLER OCCURS 2.',
      "10 FILLER PIC X VALUE 'q'.",
      '10 FILLER PIC 9.',
      "05 FILLER OCCURS 2 VALUE 'ab'.",
      '10 FILLER PIC XXX.',
      '05 A PIC X.',
    ],
    { a: 'a' },
  ],
])('%s', ([, head, entries, value]) => {
  const literalOf = (item) =>
    typeof item === 'string' ? `'${item}'` : String(item).replace('.', /POINT/.test(head) ? ',' : '.');
  const moves = Object.entries({ ...value, ...value.g }).filter(([, item]) => typeof item !== 'object');
  const program = inColumns([
    'IDENTIFICATION DIVISION.',
    'PROGRAM-ID. PROBE.',
    ...head,
    'DATA DIVISION.',
    'WORKING-STORAGE SECTION.',
    '01 R.',
    ...entries,
    'PROCEDURE DIVISION.',
    ...moves.map(([name, item]) => `MOVE ${literalOf(item)} TO ${name}`),
    'DISPLAY R WITH NO ADVANCING.',
  ]);
  for (const [name, lines] of Object.entries(MEMBERS)) scratch.write(`${name}.cpy`, inColumns(lines));
  execFileSync('cobc', [
    '-x',
    '-w',
    '-I',
    scratch.folder,
    '-o',
    scratch.path('probe'),
    scratch.write('probe.cob', program),
  ]);
  const bytes = execFileSync(scratch.path('probe'));
  const { r } = loadCopybook(program, { copy: (name) => MEMBERS[name] && inColumns(MEMBERS[name]) });
  for (const mode of MODES) {
    expect(decode(r, bytes, mode)).toEqual(value);
    expect(toText(encode(r, value, mode))).toBe(bytes.toString());
  }
});
