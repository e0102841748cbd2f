import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** Results stay reachable for a while, so that the engine can neither skip the work nor free it at once. */
export const kept = new Array(64).fill(null);

function sample({ run, inputs }, calls) {
  const start = performance.now();
  for (let i = 0; i < calls; i++) kept[i & 63] = run(inputs[i & 15]);
  return performance.now() - start;
}

/** Nanoseconds a call for each job: the median of samples that are taken in turns, once all jobs are warm. */
export function timeJobs(jobs, rounds = 15, { warmUpMs = 150, sampleMs = 8 } = {}) {
  const calls = jobs.map((job) => {
    let count = 16;
    for (let spent = 0, last; spent < warmUpMs; spent += last) {
      last = sample(job, count);
      if (last < sampleMs) count *= 2;
    }
    return count;
  });
  const samples = jobs.map(() => []);
  for (let round = 0; round < rounds; round++)
    jobs.forEach((job, i) => samples[i].push((sample(job, calls[i]) * 1e6) / calls[i]));
  return Object.fromEntries(jobs.map(({ name }, i) => [name, median(samples[i])]));
}

/** Runs a script of this folder in a process of its own, and gives the JSON that it prints. */
export function inProcess(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', path, ...args], {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    }),
  );
}

export function printTable(title, head, rows) {
  const table = [head, head.map(() => '---'), ...rows].map((row) => row.map(String));
  const widths = head.map((_, column) => Math.max(...table.map((row) => row[column].length)));
  console.log(`\n${title}\n`);
  for (const row of table) console.log(`| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`);
}

/** The median milliseconds of each, run in turns. Each must give `expected`. */
export async function timeInTurns(works, expected, rounds) {
  const samples = Object.fromEntries(Object.keys(works).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, work] of Object.entries(works)) {
      // Otherwise one of them pays for the garbage of another, and always the same one.
      globalThis.gc();
      const start = performance.now();
      assert.equal(await work(), expected);
      samples[name].push(performance.now() - start);
    }
  }
  return Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, median(values)]));
}
