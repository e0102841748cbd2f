// Writes the fixtures of a release: npx tsx test/stored/write.ts FOLDER > test/stored/version-N.json
// FOLDER is a built checkout of that release, and all that is recorded comes from its code.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { Temporal } from 'temporal-polyfill';
import { codecCases, streamCases } from './cases.js';
import { snapshotOf } from './snapshot.js';
import { BINDINGS, XML_CASES } from './xml-cases.js';

const folder = resolve(process.argv[2]);
const load = createRequire(resolve(folder, 'package.json'));
const entries = Object.keys(load('./package.json').exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `byteplan${path.slice(1)}`);
const exported = Object.fromEntries(entries.map((entry) => [entry, Object.keys(load(entry)).toSorted()]));
const [bp, json, stream, xml] = ['', '/json', '/stream', '/xml'].map((path) => load(`byteplan${path}`));
const library = { bp, json, Temporal, transformer: load('class-transformer') };

const each = (cases, record) =>
  Object.fromEntries(Object.entries(cases).map(([name, parts]) => [name, record(...parts)]));
const toHex = (bytes) => Buffer.from(bytes).toString('hex');

function message(type, given, options?) {
  const bytes = bp.encode(type, given, options);
  const value = bp.decode(type, bytes, options);
  return { hex: toHex(bytes), json: JSON.stringify(json.toPlain(type, value, options)), value: snapshotOf(value) };
}

function file(type, records, options) {
  const bytes = stream.encodeAll(type, records, options);
  return { hex: toHex(bytes), value: snapshotOf(stream.decodeAll(type, bytes, options)) };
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
};
console.log(JSON.stringify(fixtures, null, 1));
