// The command, with its start, beside the short scripts that it replaces.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { devNull, tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../scripts/tools.mjs';
import { copybookRows, hasSamples } from './command-copybooks.js';
import { dirtyFilesIn, dirtyPeaks, dirtyRows } from './command-dirty.js';
import { median, printTable } from './measure.js';
import { word } from './workloads.js';

const LINES = 400_000;
const here = (path) => join(root, 'bench/command', path);
const byteplan = (command, file, ...flags) => [
  join(root, 'dist/esm/cli.js'),
  command,
  file,
  '--layout',
  here('payment.ts'),
  '--framing',
  'lines',
  ...flags,
];

const dayOf = (id) => new Date(Date.UTC(2020, 0, 1 + ((id * 31) % 2000))).toJSON().slice(0, 10).replaceAll('-', '');
const line = (_, id) =>
  `${String(id).padStart(8, '0')}${word(20).padEnd(20)}${word(12).padEnd(12)}${String((id * 7919) % 1e9).padStart(10, '0')}${dayOf(id)}\n`;

/** Runs Node with its output going to a file. Gives the milliseconds, and what it wrote to standard error. */
function timed(args, output, cache, code = 0) {
  const descriptor = openSync(output, 'w');
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, {
    stdio: ['ignore', descriptor, 'pipe'],
    env: { ...process.env, XDG_CACHE_HOME: cache },
    maxBuffer: Infinity,
  });
  const ms = performance.now() - start;
  closeSync(descriptor);
  assert.equal(status, code, String(stderr));
  return { ms, stderr: String(stderr) };
}

function timesIn(path, rounds) {
  const [text, json] = [path('payments.txt'), path('payments.jsonl')];
  timed([here('decode.cjs'), text], json, path('cache'));
  timed(byteplan('decode', text), path('output'), path('cache'));
  return [
    ['decode', text, json],
    ['encode', json, text],
  ].flatMap(([command, input, expected]) => {
    const time = (args, cache) => {
      const { ms } = timed(args, path('output'), path(cache));
      assert.ok(readFileSync(path('output')).equals(readFileSync(expected)), `${args.join(' ')} gave other output`);
      return ms;
    };
    const samples = Array.from({ length: rounds }, (_, round) => ({
      script: time([here(`${command}.cjs`), input], 'cache'),
      usual: time(byteplan(command, input), 'cache'),
      first: time(byteplan(command, input), `empty-${command}-${round}`),
    }));
    const of = (pick) => median(samples.map(pick));
    return Object.entries({ usual: command, first: `${command}, the first run of a layout` }).map(([key, name]) => [
      name,
      of((sample) => sample[key]).toFixed(0),
      of(({ script }) => script).toFixed(0),
      of((sample) => sample[key] / sample.script).toFixed(2),
    ]);
  });
}

const VARIANTS = {
  'a renamed key': ['Renamed'],
  switchOn: ['Switched'],
  'trimmed lines': ['Trimmed'],
  '@Transform': ['Transformed'],
  '--format csv': ['Plain', '--format', 'csv'],
};

function variantsIn(path, rounds) {
  function timesOf([type, ...flags]) {
    const args = (command, file) => byteplan(command, file, '--layout', here('variants.ts'), '--type', type);
    const decode = timed([...args('decode', path('payments.txt')), ...flags], path('variant'), path('cache')).ms;
    return [
      decode,
      flags.length > 0 ? NaN : timed(args('encode', path('variant')), path('output'), path('cache')).ms,
    ];
  }
  timesOf(['Plain']);
  const samples = Array.from({ length: rounds }, () => [['Plain'], ...Object.values(VARIANTS)].map(timesOf));
  return Object.keys(VARIANTS).map((name, i) => [
    name,
    ...[0, 1].map((way) =>
      median(samples.map((round) => round[i + 1][way] / round[0][way]))
        .toFixed(2)
        .replace('NaN', ''),
    ),
  ]);
}

function gigabyteIn(path, name) {
  const piece = readFileSync(path(name));
  writeFileSync(path('large'), '');
  for (let size = 0; size < 1e9; size += piece.length) appendFileSync(path('large'), piece);
  return path('large');
}

function peaksIn(path) {
  const gigabyteOf = (name) => gigabyteIn(path, name);
  const peakOf = (args) =>
    timed(['--require', here('print-peak.cjs'), ...args], devNull, path('cache')).stderr.trim();
  const text = gigabyteOf('payments.txt');
  return [
    ['decode', peakOf(byteplan('decode', text))],
    ['decode --format csv', peakOf(byteplan('decode', text, '--format', 'csv'))],
    ['encode', peakOf(byteplan('encode', gigabyteOf('payments.jsonl')))],
  ];
}

function inScratch(work) {
  const folder = mkdtempSync(join(tmpdir(), 'byteplan-'));
  const path = (name) => join(folder, name);
  try {
    writeFileSync(path('payments.txt'), Array.from({ length: LINES }, line).join(''));
    work(path);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function benchmarkDirtyFiles(runs) {
  inScratch((path) => {
    const run = (args, code, output = path('output')) => timed(args, output, path('cache'), code);
    const files = dirtyFilesIn(path, run);
    const head = ['file', 'clean, ms', '--salvage', '--rejects', 'edit'];
    printTable(
      'A bad field in one record of ten, and edit, beside decoding the clean file',
      head,
      dirtyRows(files, run, 2 * runs + 1),
    );
    const peakOf = (args, code) =>
      run(['--require', here('print-peak.cjs'), ...args], code, devNull)
        .stderr.trim()
        .split('\n')
        .at(-1);
    printTable(
      'The same on 1 GB',
      ['command', 'peak MB'],
      dirtyPeaks(files.lines, (name) => gigabyteIn(path, name), peakOf),
    );
  });
}

export function benchmarkCommand(runs) {
  inScratch((path) => {
    printTable(
      'The command on 400,000 lines',
      ['command', 'ms', 'script, ms', 'ratio'],
      timesIn(path, 2 * runs + 1),
    );
    printTable('Other layouts, beside that one', ['layout', 'decode', 'encode'], variantsIn(path, runs));
    const time = (args, output) => timed([join(root, 'dist/esm/cli.js'), ...args], output, path('cache')).ms;
    const head = ['file', 'decode, ns', 'beside transactions', 'encode, ns', 'beside transactions'];
    if (hasSamples)
      printTable('The command on 45 MB, by byte of JSON', head, copybookRows(path, time, Math.min(runs, 3)));
    printTable('The command on 1 GB', ['command', 'peak MB'], peaksIn(path));
  });
}
