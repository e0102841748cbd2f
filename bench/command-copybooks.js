// The command on 45 MB of three sample files, by byte of JSON. It needs ../shared.
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../scripts/tools.mjs';
import { median } from './measure.js';

const SAMPLES = join(root, '../shared/samples/copybooks');
const FLAGS = { transactions: [], entities: [], 'number-types': ['--float', 'ieee'] };
const SIZE = 45e6;

export const hasSamples = existsSync(SAMPLES);

/** `time(args, output)` gives the milliseconds of a run of the command. */
export function copybookRows(path, time, rounds) {
  const names = Object.keys(FLAGS);
  for (const name of names) {
    const piece = readFileSync(join(SAMPLES, `${name}.dat`));
    writeFileSync(path(`${name}.dat`), Buffer.concat(new Array(Math.round(SIZE / piece.length)).fill(piece)));
  }
  function perByte(name) {
    const flags = ['--layout', join(SAMPLES, `${name}.cpy`), '--charset', 'ibm037', ...FLAGS[name]];
    const decode = time(['decode', path(`${name}.dat`), ...flags], path('records.jsonl'));
    const encode = time(['encode', path('records.jsonl'), ...flags], path('output'));
    const { size } = statSync(path('records.jsonl'));
    return [decode, encode].map((ms) => (ms * 1e6) / size);
  }
  const samples = Array.from({ length: rounds }, () => names.map(perByte));
  return names.map((name, i) => [
    name,
    ...[0, 1].flatMap((way) => [
      median(samples.map((round) => round[i][way])).toFixed(1),
      median(samples.map((round) => round[i][way] / round[0][way])).toFixed(2),
    ]),
  ]);
}
