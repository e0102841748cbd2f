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
function recordsByCobol(cases) {
  const program = [
    'IDENTIFICATION DIVISION.',
    'PROGRAM-ID. PROBE.',
    'DATA DIVISION.',
    'WORKING-STORAGE SECTION.',
    '01 SIZE-OF PIC 9(6).',
    ...cases.map(({ name }) => `COPY ${name}.`),
    'PROCEDURE DIVISION.',
    ...cases.flatMap(({ name, moves }) => [
      ...moves.map((move) => move.replaceAll('@', name)),
      `MOVE FUNCTION LENGTH(${name}) TO SIZE-OF`,
      `DISPLAY SIZE-OF ${name} WITH NO ADVANCING`,
    ]),
    'STOP RUN.',
  ];
  for (const { name, text } of cases) scratch.write(`${name}.cpy`, text);
  const source = scratch.write(
    'probe.cob',
    inColumns(program).replace(/^(.{7})    (?=.*(DIVISION|SECTION|PROGRAM-ID))(.*)(CARDS)/gm, '$1$3    $4'),
  );
  execFileSync('cobc', [
    '-x',
    '-w',
    '-std=ibm',
    '-fodoslide',
    '-fsign=EBCDIC',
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

test.for(SEEDS)('random copybooks read and write as under GnuCOBOL, from the seed %i', (seed) => {
  const cases = fc.sample(copybooks, { seed, numRuns: 150 }).map((one, i) => ({
    ...one,
    name: `REC${i}`,
    text: inColumns(one.lines.map((line) => line.replaceAll('@', `REC${i}`))),
  }));
  const records = recordsByCobol(cases);
  cases.forEach(({ text, value, isExact }, i) => {
    const [plain, kept] = [false, true].map(
      (keepFillers) => loadCopybook(text, { float: 'ieee', keepFillers })[`rec${i}`],
    );
    for (const mode of MODES) {
      // COMP-5 and the floats are as this machine has them.
      const options = { charset: 'latin1', endian: 'little', ...mode };
      const about = `${text}${Buffer.from(records[i]).toString('latin1')}`;
      expect
        .soft(() => {
          expect(decode(plain, records[i], options)).toMatchObject(value);
          expect(toHex(encode(kept, decode(kept, records[i], options), options))).toBe(toHex(records[i]));
          if (isExact) expect(toHex(encode(plain, value, options))).toBe(toHex(records[i]));
        }, about)
        .not.toThrow();
    }
  });
});
