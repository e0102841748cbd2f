import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { assertRows } from './tables.js';

/** One that has pyarrow, duckdb and pyspark. */
export const PYTHON = process.env.PYTHON ?? 'python3';

/** Each of `runs` gives the command's result in a format. pyarrow and DuckDB must read both binary ones to the values of the JSON. */
export async function assertWarehouseAgrees(runs) {
  const folder = mkdtempSync(join(tmpdir(), 'byteplan-'));
  try {
    const expected = [];
    for (const [i, run] of runs.entries()) {
      const json = await run('jsonl');
      expected.push(json.out);
      for (const format of ['arrow', 'parquet']) {
        const { bytes, code, err } = await run(format);
        assert.deepEqual([code, err], [json.code, json.err]);
        writeFileSync(join(folder, `${i}.${format}`), bytes);
      }
    }
    const names = runs.map((_, i) => join(folder, String(i)));
    const printed = execFileSync(PYTHON, ['test/warehouse/read_tables.py', ...names], { maxBuffer: Infinity });
    JSON.parse(String(printed)).forEach((readings, i) => {
      for (const [reader, rows] of Object.entries(readings))
        assertRows(rows, expected[i], `${runs[i].label ?? i}, ${reader},`);
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
