// Arrow, Parquet and --jobs, on sample files that are repeated to a size. It needs ../shared, cc and DuckDB's command.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { devNull, tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../scripts/tools.mjs';
import { inProcess, median, printTable } from './measure.js';

const SAMPLES = join(root, '../shared/samples/copybooks');
const NAMES = ['transactions', 'number-types'];
const FORMATS = ['jsonl', 'arrow', 'parquet'];
const cli = join(root, 'dist/esm/cli.js');
const copybookOf = (name) => join(SAMPLES, `${name}.cpy`);

class Scratch {
  folder = mkdtempSync(join(tmpdir(), 'byteplan-'));
  path = (name) => join(this.folder, name);

  /** The one input, until the next call. */
  fill(name, size) {
    const sample = readFileSync(join(SAMPLES, `${name}.dat`));
    const piece = Buffer.concat(new Array(Math.round(45e6 / sample.length)).fill(sample));
    writeFileSync(this.path('input'), '');
    for (let i = 0; i < Math.round(size / 45e6); i++) appendFileSync(this.path('input'), piece);
    this.flags = ['--layout', copybookOf(name), '--charset', 'ibm037', '--float', 'ieee'];
  }

  decode(format, output, ...more) {
    return [
      process.execPath,
      cli,
      'decode',
      this.path('input'),
      ...this.flags,
      '--format',
      format,
      '--output',
      output,
      ...more,
    ];
  }

  /** The milliseconds of commands that run side by side. Replacing a large file takes time, so these outputs are removed first. */
  time(outputs, ...commands) {
    for (const output of outputs) rmSync(output, { force: true });
    const quoted = commands.map((args) => args.map((arg) => `'${arg.replaceAll("'", "'\\''")}'`).join(' '));
    const start = performance.now();
    execFileSync('sh', ['-ec', quoted.length === 1 ? `exec ${quoted[0]}` : `${quoted[0]} & ${quoted[1]}; wait $!`]);
    return performance.now() - start;
  }
}

/** `measure` gives some milliseconds, and `ratiosOf` the cells of a row from those. */
function rowOf(rounds, measure, ratiosOf) {
  const samples = Array.from({ length: rounds }, () => ratiosOf(measure()));
  return samples[0]
    .map((_, i) => median(samples.map((sample) => sample[i])))
    .map((value) => value.toFixed(value > 20 ? 0 : 2));
}

function libraryRow(scratch, name, rounds) {
  const { path } = scratch;
  function inC() {
    const { ms, cents } = JSON.parse(execFileSync(path('transactions'), [path('input'), '7']));
    execFileSync(process.execPath, scratch.decode('parquet', path('check.parquet')).slice(1));
    const sum = execFileSync('duckdb', [
      '-csv',
      '-noheader',
      '-c',
      `select sum(amount) from '${path('check.parquet')}'`,
    ]);
    assert.equal(String(sum).trim().replace('.', ''), cents);
    return ms;
  }
  const measure = () => ({
    ...inProcess('time-arrow.js', copybookOf(name), path('input'), '{ "float": "ieee" }'),
    c: name === 'transactions' ? inC() : NaN,
  });
  return rowOf(rounds, measure, ({ toArrow, objects, c }) => [toArrow, toArrow / objects, toArrow / c]).map(
    (cell) => cell.replace('NaN', ''),
  );
}

function commandRow(scratch, rounds) {
  const outputs = FORMATS.map((format) => scratch.path(`output.${format}`));
  const byDuckDb = scratch.path('duckdb.parquet');
  const measure = () => [
    ...FORMATS.map((format, i) => scratch.time([outputs[i]], scratch.decode(format, outputs[i]))),
    scratch.time([byDuckDb], ['duckdb', '-c', `copy (from '${outputs[0]}') to '${byDuckDb}'`]),
  ];
  return rowOf(rounds, measure, ([json, arrow, parquet, duckDb]) => [
    json,
    arrow / json,
    parquet,
    parquet / (json + duckDb),
  ]);
}

function jobsRow(scratch, format, rounds) {
  const outputs = ['first', 'second'].map(scratch.path);
  const measure = () => [
    scratch.time(outputs, scratch.decode(format, outputs[0], '--jobs', '2')),
    scratch.time(outputs, scratch.decode(format, outputs[0])),
    scratch.time(outputs, ...outputs.map((output, i) => scratch.decode(format, output, '--part', `${i + 1}/2`))),
  ];
  return rowOf(rounds, measure, ([jobs, one, parts]) => [jobs, jobs / one, jobs / parts]);
}

function peakOf(scratch, ...flags) {
  const [node, ...args] = scratch.decode(flags[0], devNull, ...flags.slice(1));
  const { stderr, status } = spawnSync(node, ['--require', join(root, 'bench/command/print-peak.cjs'), ...args], {
    encoding: 'utf8',
  });
  assert.equal(status, 0, stderr);
  return stderr.trim().split('\n').at(-1);
}

function inScratch(work) {
  const scratch = new Scratch();
  try {
    work(scratch);
  } finally {
    rmSync(scratch.folder, { recursive: true });
  }
}

export function benchmarkTables(runs) {
  inScratch((scratch) => {
    execFileSync('cc', ['-O2', join(root, 'bench/command/transactions.c'), '-o', scratch.path('transactions')]);
    const rows = NAMES.map((name) => {
      scratch.fill(name, 45e6);
      return [libraryRow(scratch, name, runs), commandRow(scratch, runs)].map((cells) => [name, ...cells]);
    });
    printTable(
      'toArrow on 45 MB',
      ['file', 'ms', 'beside objects', 'beside C'],
      rows.map(([library]) => library),
    );
    printTable(
      'The command on 45 MB',
      ['file', 'JSON Lines, ms', 'Arrow, beside that', 'Parquet, ms', 'beside JSON Lines and DuckDB'],
      rows.map(([, command]) => command),
    );
  });
}

export function benchmarkJobs(runs) {
  inScratch((scratch) => {
    const rows = [45e6, 450e6].flatMap((size) =>
      NAMES.flatMap((name) => {
        scratch.fill(name, size);
        return FORMATS.map((format) => [
          `${name}, ${size / 1e6} MB`,
          format,
          ...jobsRow(scratch, format, size > 45e6 ? Math.min(runs, 3) : runs),
        ]);
      }),
    );
    printTable('--jobs 2', ['file', 'format', 'ms', 'beside one job', 'beside two parts'], rows);
  });
}

export function benchmarkTableMemory() {
  const ways = [['arrow'], ['parquet'], ...FORMATS.map((format) => [format, '--jobs', '2'])];
  inScratch((scratch) => {
    const rows = NAMES.flatMap((name) =>
      [1e9, 3e9].map((size) => {
        scratch.fill(name, size);
        return [`${name}, ${size / 1e9} GB`, ...ways.map((flags) => peakOf(scratch, ...flags))];
      }),
    );
    printTable('Peak memory, MB', ['file', ...ways.map((flags) => flags.join(' '))], rows);
  });
}
