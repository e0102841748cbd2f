import { execFileSync } from 'node:child_process';
import { decode, encode } from 'byteplan';
import { loadCopybook } from 'byteplan/cobol';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copybooks, inColumns } from '../../fuzz/copybooks.js';
import { MODES, toHex } from '../../support/helpers.js';
import { scratchFolder } from '../../support/processes.js';

const scratch = scratchFolder();
const SEEDS = (process.env.SEEDS ?? '1,2').split(',').map(Number);

/** The bytes of each record, once a COBOL program has moved the values into it. */
function recordsByCobol(cases, { signs, decimalComma, fixedTables }) {
  const program = [
    'IDENTIFICATION DIVISION.',
    'PROGRAM-ID. PROBE.',
    ...(decimalComma
      ? ['ENVIRONMENT DIVISION.', 'CONFIGURATION SECTION.', 'SPECIAL-NAMES. DECIMAL-POINT IS COMMA.']
      : []),
    'DATA DIVISION.',
    'WORKING-STORAGE SECTION.',
    '01 SIZE-OF PIC 9(6).',
    ...cases.map(({ name }) => `COPY ${name}.`),
    // GnuCOBOL's length leaves out spare room, so a twin whose tables are full is measured.
    ...(fixedTables ? cases.map(({ name }) => `COPY FULL-${name}.`) : []),
    'PROCEDURE DIVISION.',
    ...cases.flatMap(({ name, moves }) => [
      ...moves.map((move) => move.replaceAll('@', name)),
      `MOVE FUNCTION LENGTH(${fixedTables ? 'FULL-' : ''}${name}) TO SIZE-OF`,
      `DISPLAY SIZE-OF ${name}${fixedTables ? '(1:SIZE-OF)' : ''} WITH NO ADVANCING`,
    ]),
    'STOP RUN.',
  ];
  for (const { name, text, twin } of cases) {
    scratch.write(`${name}.cpy`, text);
    scratch.write(`FULL-${name}.cpy`, twin);
  }
  const source = scratch.write(
    'probe.cob',
    inColumns(program).replace(
      /^(.{7})    (?=.*(DIVISION|SECTION|PROGRAM-ID|SPECIAL-NAMES))(.*)(CARDS)/gm,
      '$1$3    $4',
    ),
  );
  execFileSync('cobc', [
    '-x',
    '-w',
    '-std=ibm',
    ...(fixedTables ? [] : ['-fodoslide']),
    signs === 'ascii' ? '-fsign=ASCII' : '-fsign=EBCDIC',
    '-I',
    scratch.folder,
    '-o',
    scratch.path('probe'),
    source,
  ]);
  let output = execFileSync(scratch.path('probe'), { maxBuffer: 2 ** 26, timeout: 10_000, killSignal: 'SIGKILL' });
  return cases.map(() => {
    const end = 6 + Number(output.subarray(0, 6).toString());
    const record = new Uint8Array(output.subarray(6, end));
    output = output.subarray(end);
    return record;
  });
}

const swapped = (word) => word.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
const withDecimalComma = (line) => line.replace(/(?<=PIC )\S*[^.\s]|(?<=(?:MOVE|VALUE) )-?\d+\.\d+/g, swapped);

function expectSameButForBlanks(written, record) {
  expect(toHex(written)).toBe(toHex(record.map((byte, i) => (written[i] === 0x20 ? 0x20 : byte))));
}

// GnuCOBOL 3.1.2 gives a group too little room for such a table inside it, so that later items overlap it.
const withOuterTables = copybooks.filter(({ lines }) => {
  const tables = lines.filter((line) => line.includes('DEPENDING'));
  return tables.length > 0 && tables.every((line) => line.startsWith('5 '));
});

const DIALECTS = [
  {},
  { signs: 'ascii' },
  { decimalComma: true },
  { fixedTables: true },
  { signs: 'ascii', decimalComma: true, fixedTables: true },
];
const runs = SEEDS.flatMap((seed) => DIALECTS.map((dialect, i) => [dialect, seed + 100 * i]));

test.for(runs)('random copybooks read and write as under GnuCOBOL: %o, from the seed %i', ([dialect, seed]) => {
  const spelt = dialect.decimalComma ? withDecimalComma : String;
  const cases = fc
    .sample(dialect.fixedTables ? withOuterTables : copybooks, {
      seed,
      numRuns: Object.keys(dialect).length > 0 ? 60 : 150,
    })
    .map((one, i) => {
      const { lines } = one;
      const full = lines.map((line) => line.replace(/0 TO (\d+) DEPENDING ON N\d+ OF @/, '$1'));
      return {
        name: `REC${i}`,
        text: inColumns(lines.map((line) => spelt(line).replaceAll('@', `REC${i}`))),
        moves: one.moves.map((move) => spelt(move)),
        value: one.value,
        twin: inColumns(full.map((line) => spelt(line).replaceAll('@', `FULL-REC${i}`))),
        hasSpareRoom: dialect.fixedTables && full.join() !== lines.join(),
        isExact: one.isExact,
      };
    });
  const records = recordsByCobol(cases, dialect);
  cases.forEach(({ text, value, isExact, hasSpareRoom }, i) => {
    const [plain, kept] = [false, true].map(
      (keepFillers) => loadCopybook(text, { float: 'ieee', keepFillers, ...dialect })[`rec${i}`],
    );
    for (const mode of MODES) {
      // COMP-5 and the floats are as this machine has them.
      const options = { charset: 'latin1', endian: 'little', ...mode };
      const about = `${text}${Buffer.from(records[i]).toString('latin1')}`;
      expect
        .soft(() => {
          expect(decode(plain, records[i], options)).toMatchObject(value);
          // The spare room is written blank, where the program has left what it began with.
          if (hasSpareRoom)
            return expectSameButForBlanks(encode(kept, decode(kept, records[i], options), options), records[i]);
          expect(toHex(encode(kept, decode(kept, records[i], options), options))).toBe(toHex(records[i]));
          if (isExact) expect(toHex(encode(plain, value, options))).toBe(toHex(records[i]));
        }, about)
        .not.toThrow();
    }
  });
});
