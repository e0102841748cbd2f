import 'byteplan/charsets';
import { readFileSync, readdirSync } from 'node:fs';
import { encode } from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { decodeAll, decodeStream, encodeAll } from 'byteplan/stream';
import { expect } from 'vitest';
import { decodeBy } from '../../src/cli/convert/decode.js';
import { encodeCsv } from '../../src/cli/csv/encode-csv.js';
import { onTerminal } from '../cli/terminal.js';
import { assertWarehouseAgrees } from '../support/warehouse.js';
import { MODES, decodeInChunks, hex, toHex } from '../support/helpers.js';

const SHARED = new URL('../../../shared/', import.meta.url);

export const bytesAt = (path) => new Uint8Array(readFileSync(new URL(path, SHARED)));
export const textAt = (path) => readFileSync(new URL(path, SHARED), 'utf8');

const TAGS = {
  $bigint: BigInt,
  $hex: hex,
  $number: Number,
  $date: (text) => new Date(text),
  $map: (pairs) => new Map(pairs),
  $undefined: () => undefined,
};

function untag(json) {
  if (typeof json !== 'object' || json === null) return json;
  if (Array.isArray(json)) return json.map(untag);
  const entries = Object.entries(json).map(([key, value]) => [key, untag(value)]);
  return Object.hasOwn(TAGS, entries[0]?.[0] ?? '')
    ? TAGS[entries[0][0]](entries[0][1])
    : Object.fromEntries(entries);
}

export const jsonAt = (path) => untag(JSON.parse(textAt(path)));

/** Each data file of a sample folder: its name, bytes and expected values. */
export function samplesIn(folder) {
  return readdirSync(new URL(`samples/${folder}`, SHARED))
    .filter((name) => name.endsWith('.expected.json'))
    .map((name) => name.replace('.expected.json', ''))
    .map((name) => [name, bytesAt(`samples/${folder}/${name}`), jsonAt(`samples/${folder}/${name}.expected.json`)]);
}

/** The rows of the tables in a sample folder's README, as their cells, that list fields such as "`amount` N10". */
export function fieldTablesOf(folder) {
  return textAt(`samples/${folder}/README.md`)
    .split('\n')
    .filter((line) => line.startsWith('|'))
    .map((line) => ({
      cells: line
        .split('|')
        .map((cell) => cell.replaceAll('`', '').trim())
        .slice(1),
      fields: fieldsIn(line),
    }))
    .filter(({ fields }) => fields.length > 0);
}

export function fieldsIn(text) {
  return Array.from(text.matchAll(/`(\w+)` ([ANSDU])(\d+)/g), ([, name, kind, width]) => ({
    name,
    kind,
    width: Number(width),
  }));
}

export function expectSurvivesJson(type, value, bytes, options?) {
  const json = JSON.stringify(toPlain(type, value, options));
  expect(toHex(encode(type, fromPlain(type, JSON.parse(json), options), options)), json).toBe(bytes);
}

/** pyarrow and DuckDB must read the command's Arrow and Parquet to its JSON, and its CSV must come back. `run` gets a command, flags and input. */
export async function expectAsTables(run, input, encoded = input) {
  // The sinks' code is never precompiled.
  if (import.meta.env.MODE === 'precompiled') return;
  await assertWarehouseAgrees([(format) => run('decode', { format }, input)]);
  const [json, csv] = [await run('decode', {}, encoded), await run('decode', { format: 'csv' }, input)];
  const back = await run('encode', { format: 'csv' }, csv.bytes);
  expect([back.code, back.err]).toEqual([0, '']);
  expect((await run('decode', {}, back.bytes)).out).toBe(json.out);
}

/** The same for a type and the options of a stream. */
export function expectTypeAsTables(type, bytes, options?) {
  const run = (command, flags, input) =>
    onTerminal(
      (terminal) =>
        (command === 'decode' ? decodeBy : encodeCsv)(type, terminal, undefined, { ...options, ...flags }),
      input,
    );
  // Encoding may add what a file lacks, such as the fillers of ACH.
  const records = options?.allowTrailing ? undefined : decodeAll(type, bytes, options);
  return expectAsTables(run, bytes, records && encodeAll(type, records, options));
}

/** The records of a file, having checked that every way of reading it gives the same. */
export async function recordsOf(type, bytes, options?) {
  const whole = decodeAll(type, bytes, options);
  for (const mode of MODES) {
    const settings = { ...options, ...mode };
    expect(decodeAll(type, bytes, settings)).toStrictEqual(whole);
    for (const size of [1, 7, 4096]) expect(decodeInChunks(type, bytes, size, settings)).toStrictEqual(whole);
    const streamed = [];
    for await (const record of decodeStream(type, new Blob([bytes]).stream(), settings)) streamed.push(record);
    expect(streamed).toStrictEqual(whole);
  }
  await expectTypeAsTables(type, bytes, options);
  return whole;
}
