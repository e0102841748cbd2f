// `--salvage`, `--rejects` and `edit`, beside `decode` of the clean file.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from '../scripts/tools.mjs';
import { median } from './measure.js';
import { word } from './workloads.js';

const RECORDS = 400_000;
const cli = join(root, 'dist/esm/cli.js');
const layoutOf = (name) => ['--layout', join(root, 'bench/command', name)];

const accountOf = (_, id) => ({
  acctId: 40_000_000_000 + id,
  holder: word(20),
  statusCode: 'AC'[id % 2],
  balance: ((id * 7919) % 1e8) / 100 - 2000,
  creditLimit: 500 * (id % 40),
  opened: 20_200_101 + (id % 28),
  addressOf: { street: word(24), zip: id % 99_999 },
  payments: [1, 2, 3, 4].map((month) => ((id * month) % 1e6) / 4),
});

/** `badAt` is a byte of a number in the middle of a record. */
export function dirtyFilesIn(path, run) {
  const files = {
    lines: {
      clean: path('payments.txt'),
      flags: [...layoutOf('payment.ts'), '--framing', 'lines'],
      badAt: 45,
      set: 'amount=0',
    },
    EBCDIC: {
      clean: path('accounts.dat'),
      flags: [...layoutOf('account.cpy'), '--charset', 'ibm037'],
      badAt: 45,
      set: 'holder=MASKED',
    },
  };
  const accounts = Array.from({ length: RECORDS }, accountOf);
  writeFileSync(
    path('accounts.jsonl'),
    accounts.map((one) => `${JSON.stringify({ ...one, balance: Number(one.balance.toFixed(2)) })}\n`).join(''),
  );
  run([cli, 'encode', path('accounts.jsonl'), ...files.EBCDIC.flags], 0, files.EBCDIC.clean);
  for (const file of Object.values(files)) {
    const bytes = readFileSync(file.clean);
    const size = bytes.length / RECORDS;
    for (let record = 5; record < RECORDS; record += 10) bytes[record * size + file.badAt] = 0x6f;
    file.dirty = `${file.clean}.dirty`;
    file.rejects = path('rejects');
    writeFileSync(file.dirty, bytes);
  }
  return files;
}

/** Each with its exit code. */
const commandsOn = ({ flags, set, rejects }, clean, dirty) => [
  [[cli, 'decode', clean, ...flags], 0],
  [[cli, 'decode', dirty, ...flags, '--salvage'], 1],
  [[cli, 'decode', dirty, ...flags, '--rejects', rejects], 1],
  [[cli, 'edit', clean, ...flags, '--set', set], 0],
];

export function dirtyRows(files, run, rounds) {
  return Object.entries(files).map(([name, file]) => {
    const commands = commandsOn(file, file.clean, file.dirty);
    run(...commands[0]);
    const samples = Array.from({ length: rounds }, () => commands.map((command) => run(...command).ms));
    const ratios = [1, 2, 3].map((i) => median(samples.map((round) => round[i] / round[0])).toFixed(2));
    return [name, median(samples.map(([clean]) => clean)).toFixed(0), ...ratios];
  });
}

export function dirtyPeaks(file, gigabyteOf, peakOf) {
  const large = gigabyteOf(basename(file.dirty));
  const [, salvage, rejects, edit] = commandsOn(file, large, large);
  const rows = [
    ['decode --salvage', peakOf(...salvage)],
    ['decode --rejects', peakOf(...rejects)],
  ];
  gigabyteOf(basename(file.clean));
  return [...rows, ['edit', peakOf(...edit)]];
}
