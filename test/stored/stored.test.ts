// The two promises: what a release exported is still there, and what it wrote opens to the same values.
import 'byteplan/charsets';
import 'byteplan/charsets/ebcdic-cjk';
import { readFileSync, readdirSync } from 'node:fs';
import * as bp from 'byteplan';
import * as cobol from 'byteplan/cobol';
import * as json from 'byteplan/json';
import * as stream from 'byteplan/stream';
import { loadXml } from 'byteplan/xml';
import * as transformer from 'class-transformer';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, test } from 'vitest';
import { byteplan } from '../cli/command.js';
import { decodeInChunks, expectEncodes, hex, MODES, toHex, warningsOf } from '../support/helpers.js';
import { runScript, scratchFolder } from '../support/processes.js';
import { codecCases, streamCases } from './cases.js';
import { snapshotOf } from './snapshot.js';
import { BINDINGS } from './xml-cases.js';

const library = { bp, cobol, json, stream, Temporal, transformer };
const scratch = scratchFolder();
const [messages, files] = [codecCases(library), streamCases(library)];
const versions = readdirSync('test/stored')
  .filter((name) => /^version-\d+\.json$/.test(name))
  .map((name) => [name, JSON.parse(readFileSync(`test/stored/${name}`, 'utf8'))]);

/** What is written otherwise now, as `docs/upgrading.md` says. The stored bytes still open. */
const CORRECTED_BYTES = { 'selected records, as lines': (stored) => stored.replace(/00000a$/, '20200a') };

function expectOpens(type, stored, options?) {
  for (const mode of MODES) {
    const value = bp.decode(type, hex(stored.hex), { ...options, ...mode });
    expect(snapshotOf(value)).toEqual(stored.value);
    expect(JSON.stringify(json.toPlain(type, value, options))).toBe(stored.json);
    expectEncodes(type, value, stored.hex, options);
  }
  expect(snapshotOf(json.fromPlain(type, JSON.parse(stored.json), options))).toEqual(
    stored.fromJson ?? stored.value,
  );
}

test('each version has its fixtures', () =>
  expect(versions.map(([, { commit }]) => commit)).toEqual(['3072bb4', '3029e8e']));

describe.each(versions)('%s', (_, { exported, codecs, streams, layouts, commands = {} }) => {
  test.for(Object.entries(exported))('the exports of $0', { tags: 'process' }, ([entry, names]) => {
    const now = runScript(`console.log(JSON.stringify(Object.keys(await import('${entry}'))))`);
    expect(JSON.parse(now)).toEqual(expect.arrayContaining(names));
  });

  test.for(Object.entries(codecs))('bytes and JSON: $0', ([name, stored]) => {
    const [type, , options] = messages[name];
    expectOpens(type, stored, options);
  });

  test.for(Object.entries(streams))('framing: $0', ([name, stored]) => {
    const [type, , framing] = files[name];
    for (const mode of MODES) {
      const options = { ...framing, ...mode };
      const records = stream.decodeAll(type, hex(stored.hex), options);
      expect(snapshotOf(records)).toEqual(stored.value);
      expect(decodeInChunks(type, hex(stored.hex), 1, options)).toEqual(records);
      expect(toHex(stream.encodeAll(type, records, options))).toBe(stored.hex);
    }
  });

  test.for(Object.entries(commands))('the command: $0', { tags: 'process' }, async ([title, stored]) => {
    const flags = ['--layout', scratch.write(stored.name, stored.source), ...stored.flags.split(' ')];
    const decoded = (input, ...more) => byteplan(['decode', ...flags, ...more], input);
    expect(await decoded(hex(stored.hex))).toMatchObject({ code: 0, out: stored.json });
    expect((await decoded(hex(stored.hex), '--format', 'csv')).out).toBe(stored.csv);
    const { bytes } = await byteplan(['encode', ...flags], stored.json);
    expect(toHex(bytes)).toBe(CORRECTED_BYTES[title]?.(stored.hex) ?? stored.hex);
    expect((await byteplan(['encode', ...flags, '--format', 'csv'], stored.csv)).bytes).toEqual(bytes);
  });

  test.for(Object.entries(layouts))('each field of an XML layout can be picked: $0', ([, stored]) => {
    const { M } = loadXml(stored.xml, { ...BINDINGS, javaResults: false });
    for (const [name, value] of Object.entries(bp.decode(M, hex(stored.hex))))
      for (const mode of MODES)
        expect(bp.decode(bp.pick(M, [name]), hex(stored.hex), mode)).toEqual({ [name]: value });
  });

  test.for(Object.entries(layouts))('XML layout: $0', ([, stored]) => {
    expectOpens(loadXml(stored.xml, { ...BINDINGS, javaResults: false }).M, stored);
    // A program that has not chosen gets the same, and may be told that Java differs.
    for (const warning of warningsOf(() => expectOpens(loadXml(stored.xml, BINDINGS).M, stored)))
      expect(warning).toContain('javaResults');
  });
});
