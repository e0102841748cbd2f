import { decode, encode, sizeOf } from 'byteplan';
import { loadCopybook } from 'byteplan/cobol';
import { decodeAll, encodeAll } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import {
  decodeInChunks,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectWarning,
  hex,
  MODES,
  toText,
  utf8,
} from '../support/helpers.js';
import { runScript } from '../support/processes.js';
import { recordOf } from './copybooks.js';

const fixed = (...lines) => lines.map((line) => (line[0] === '*' ? line : `000100 ${line}`)).join('\n');

describe('an asterisk in column 1', () => {
  const copy = (name) => (name === 'ADDR' ? '05 CITY PIC X(4).' : undefined);
  test.for([
    [['*CHG01 COPY ADDR.'], 5],
    [['*CHG01 COPY ADDR', 'REPLACING ==4== BY ==6==.'], 7],
    [['*CHG01 EXEC SQL INCLUDE ADDR END-EXEC.'], 5],
    [['*CHG01 05 B', '*CHG01 PIC XX', '*CHG01 OCCURS 2', '*CHG01 INDEXED BY I.'], 5],
    [['05 B PIC 9(3)', '*CHG01 PACKED-DECIMAL.'], 3],
    [['*      COPY OF THE MASTER RECORD.', '*      COPY BOOK', '*CHG01 05 B PIC X.'], 2],
    [["*      05 OF THE OWNER'S FIELDS ARE NEW.", '*      VALUE ADDED TAX FOLLOWS', '*CHG01 05 B PIC X.'], 2],
    [['*CHG01*05 B PIC X.'], 1],
  ])('%j', ([lines, size]) => {
    expect(sizeOf(loadCopybook(fixed('01 R.', '05 A PIC X.', ...lines), { copy }).r)).toBe(size);
  });
});

test('a member of the special names that is not found is named, where it could matter', () => {
  const program = (picture) => `ID DIVISION.\nSPECIAL-NAMES.\nCOPY NAMES.\nDATA DIVISION.\n01 R PIC ${picture}.`;
  expect(sizeOf(loadCopybook(program('99')).r)).toBe(2);
  expectWarning(() => loadCopybook(program('9,9')), 'line 3: the member "NAMES" is not found');
});

test.for([
  "-- the owner's name",
  "/* the owner's\nname */",
  '-- ===== END-EXEC is below',
  "B CHAR(2) DEFAULT '--', -- it's that",
])('a comment inside EXEC SQL: %j', (comment) => {
  const { r } = loadCopybook(`EXEC SQL DECLARE T TABLE (\n${comment}\nA CHAR(3) ) END-EXEC.\n01 R PIC X(3).`);
  expect(sizeOf(r)).toBe(3);
});

test('a value beyond its picture is refused, and is still read', () => {
  const record = recordOf('05 N PIC 999 COMP-6. 05 D PIC 99V9 COMP-6. 05 U PIC U(2).');
  const value = { n: 999, d: 99.9, u: '😀é' };
  expectBothWays(record, value, hex('0999 0999 f09f9880c3a92020'));
  for (const [path, item] of [
    ['n', 9999],
    ['d', 100],
    ['u', 'abcdefgh'],
  ])
    expectBadValue(record, { ...value, [path]: item }, { code: 'overflow', path });
  expectDecodes(record, hex('9999 9999 6162636465666768'), { n: 9999, d: 999.9, u: 'abcdefgh' });
  expectBothWays(recordOf('05 N PIC 999 COMP-6.', { absent: 0xff }), { n: undefined }, hex('ffff'));
});

describe('01 records of different lengths', () => {
  const text = '01 A. 05 K PIC X. 05 T PIC X(6).\n01 B. 05 K PIC X. 05 T PIC X(3).';
  const select = [{ field: 'K', cases: { a: 'A', b: 'B' } }];
  const records = [
    { k: 'b', b: { k: 'b', t: 'bxy' } },
    { k: 'a', a: { k: 'a', t: 'ahello' } },
  ];

  test.for(MODES)('stand back to back %j', (mode) => {
    const { record } = loadCopybook(text, { select, variableLength: true });
    expect(decodeAll(record, utf8('bbxyaahello'), mode)).toEqual(records);
    expect(decodeInChunks(record, utf8('bbxyaahello'), 1, mode)).toEqual(records);
    expect(toText(encodeAll(record, records, mode))).toBe('bbxyaahello');
  });

  test.for(MODES)('are lines without NULs, and lines with them still read %j', (mode) => {
    const { record } = loadCopybook(text, { select });
    const options = { ...mode, framing: 'lines' };
    expect(toText(encodeAll(record, records, options))).toBe('bbxy   \naahello\n');
    expect(decodeAll(record, utf8('bbxy\0\0\0\nbbxy   \n'), options)).toEqual([records[0], records[0]]);
    expect(toText(encode(record, records[0], mode))).toBe('bbxy\0\0\0');
  });

  test('may be selected one without the other', () => {
    const { record } = loadCopybook(text, { select: [{ field: 'K', cases: { b: 'B' } }] });
    expect(decode(record, utf8('bbxy'))).toEqual(records[0]);
  });
});

test.for([
  [
    "'01 R. COPY M0.', { copy: (name) => { const n = +name.slice(1); return n < 40 ? `COPY M${n + 1}.\\nCOPY M${n + 1}.` : '05 A PIC X.'; } }",
  ],
  [
    "'01 R. COPY M0.', { copy: (name) => { const n = +name.slice(1); return n < 40 ? `COPY M${n + 1} REPLACING A BY B.\\nCOPY M${n + 1} REPLACING A BY C.` : '05 A PIC X.\\n'.repeat(50); } }",
  ],
  ["'01 R.\\n' + 'Z\\n'.repeat(5000), { replacing: { Z: '05 A PIC X. '.repeat(1000) } }"],
])('a source that grows past the limit is refused in a small heap: %s', { tags: 'process' }, ([args]) => {
  const script = `import { loadCopybook } from 'byteplan/cobol'; try { loadCopybook(${args}); } catch (error) { console.log(error.message); }`;
  expect(runScript(script, ['--max-old-space-size=256'])).toContain('larger than 8 MiB');
});
