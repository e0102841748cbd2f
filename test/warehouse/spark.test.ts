import 'byteplan/charsets';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { loadCopybook } from 'byteplan/cobol';
import { encodeAll } from 'byteplan/stream';
import { Decimal } from 'decimal.js';
import { expect, test } from 'vitest';
import { plainEnv, runNode, scratchFolder } from '../support/processes.js';
import { PYTHON } from '../support/warehouse.js';

const scratch = scratchFolder();
const COPYBOOK = `
       01  ENTRY-OF-DAY.
           05  SERIAL      PIC 9(18) COMP.
           05  POSTED      PIC 9(8).
           05  AMOUNT      PIC S9(16)V99 COMP-3.
           05  PART-COUNT  PIC 9.
           05  PARTS       OCCURS 0 TO 3 DEPENDING ON PART-COUNT.
               10  CENTS   PIC 9(18) COMP.
`;
const ROWS = 20_000;
const Exact = Decimal.clone({ precision: 50 });
const command = `${process.execPath} ${resolve('dist/esm/cli.js')}`;

const records = Array.from({ length: ROWS }, (_, i) => ({
  serial: String(10n ** 17n + BigInt(i)),
  posted: 20_240_101 + (i % 28),
  amount: `${i % 3 ? '' : '-'}${7919n ** BigInt(i % 5) + BigInt(i)}.${10 + (i % 90)}`,
  parts: Array.from({ length: i % 4 }, () => ({ cents: String(i) })),
}));

function jobOf(name, layoutOptions, framing, flags) {
  const [type] = Object.values(loadCopybook(COPYBOOK, layoutOptions));
  const path = scratch.write(name, encodeAll(type, records, { charset: 'ibm037', framing }));
  const options = {
    layout: scratch.write('entry.cpy', COPYBOOK),
    charset: 'ibm037',
    framing,
    as: 'POSTED=date:yyyyMMdd',
    ...flags,
  };
  return { path, options: { ...options, command, partitions: 3 }, sums: ['amount', 'serial'] };
}

/** The row count, the partitions and the sums, from the JSON of one process. */
function inOneProcess({ path, options: { command: _, partitions, ...options }, sums }) {
  const flags = Object.entries(options).map(([name, value]) =>
    value === true ? `--${name}` : `--${name}=${value}`,
  );
  const lines = runNode(['dist/esm/cli.js', 'decode', path, ...flags], { maxBuffer: Infinity })
    .trim()
    .split('\n');
  const rows = lines.map((line) => JSON.parse(line));
  const sumOf = (column) =>
    rows.reduce((sum, row) => sum.plus(row[column]), new Exact(0)).toFixed(column === 'amount' ? 2 : 0);
  return [rows.length, partitions, ...sums.map(sumOf)];
}

test("Spark's counts and exact sums are those of one process, and bad data fails the job", () => {
  const good = [
    jobOf('fixed', { fixedTables: true }, 'none', { 'fixed-tables': true }),
    jobOf('words', {}, 'rdw'),
    jobOf('blocks', {}, 'bdw'),
  ];
  const damaged = {
    ...good[0],
    path: scratch.write('damaged', readFileSync(good[0].path).fill(0x40, 500_008, 500_070)),
  };
  const printed = execFileSync(
    PYTHON,
    ['test/warehouse/spark_sums.py', 'examples/spark/byteplan_source.py', JSON.stringify([...good, damaged])],
    {
      env: { ...plainEnv, SPARK_LOCAL_IP: '127.0.0.1', PYSPARK_PYTHON: PYTHON, PYTHONDONTWRITEBYTECODE: '1' },
      stdio: 'pipe',
    },
  );
  const results = JSON.parse(String(printed).trim().split('\n').at(-1));
  expect(results.slice(0, -1)).toEqual(good.map(inOneProcess));
  expect(results[0][0]).toBe(ROWS);
  expect(results.at(-1)).toMatch(/entryOfDay\.\w+ at byte 5000\d\d \(record \d+\)/);
});
