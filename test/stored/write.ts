// Writes the fixtures of a release: npx tsx test/stored/write.ts FOLDER > test/stored/version-N.json
// FOLDER is a built checkout of that release, and all that is recorded comes from its code.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Temporal } from 'temporal-polyfill';
import { codecCases, streamCases } from './cases.js';
import { COMMAND_CASES } from './command-cases.js';
import { snapshotOf } from './snapshot.js';
import { BINDINGS, XML_CASES } from './xml-cases.js';

const folder = resolve(process.argv[2]);
const load = createRequire(resolve(folder, 'package.json'));
const entries = Object.keys(load('./package.json').exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `byteplan${path.slice(1)}`);
const exported = Object.fromEntries(entries.map((entry) => [entry, Object.keys(load(entry)).toSorted()]));
const [bp, cobol, json, stream, xml] = ['', '/cobol', '/json', '/stream', '/xml'].map((path) =>
  load(`byteplan${path}`),
);
const library = { bp, cobol, json, stream, Temporal, transformer: load('class-transformer') };

const each = (cases, record) =>
  Object.fromEntries(Object.entries(cases).map(([name, parts]) => [name, record(...parts)]));
const toHex = (bytes) => Buffer.from(bytes).toString('hex');

function message(type, given, options?) {
  const bytes = bp.encode(type, given, options);
  const value = bp.decode(type, bytes, options);
  const text = JSON.stringify(json.toPlain(type, value, options));
  const [decoded, fromJson] = [value, json.fromPlain(type, JSON.parse(text), options)].map(snapshotOf);
  // JSON has no key for a field that is undefined.
  return {
    hex: toHex(bytes),
    json: text,
    value: decoded,
    ...(!isDeepStrictEqual(decoded, fromJson) && { fromJson }),
  };
}

function file(type, records, options) {
  const bytes = stream.encodeAll(type, records, options);
  return { hex: toHex(bytes), value: snapshotOf(stream.decodeAll(type, bytes, options)) };
}

function command(name, source, flags, records) {
  const scratch = mkdtempSync(join(tmpdir(), 'byteplan-'));
  const run = (input, ...args) =>
    execFileSync(
      process.execPath,
      [join(folder, 'dist/esm/cli.js'), ...args, '--layout', join(scratch, name), ...flags.split(' ')],
      { input },
    );
  try {
    writeFileSync(join(scratch, name), source);
    const bytes = run(records.map((record) => JSON.stringify(record)).join('\n'), 'encode');
    return {
      name,
      source,
      flags,
      hex: toHex(bytes),
      json: String(run(bytes, 'decode')),
      csv: String(run(bytes, 'decode', '--format', 'csv')),
    };
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

const fixtures = {
  commit: execFileSync('git', ['rev-parse', '--short', 'HEAD'], { cwd: folder, encoding: 'utf8' }).trim(),
  exported,
  codecs: each(codecCases(library), message),
  streams: each(streamCases(library), file),
  layouts: each(XML_CASES, (source, value) => ({
    xml: source,
    ...message(xml.loadXml(source, BINDINGS).M, value),
  })),
  commands: each(COMMAND_CASES, command),
};
console.log(JSON.stringify(fixtures, null, 1));
