// A Java class and a GIF, beside the JavaScript that Kaitai Struct's compiler makes. Prints microseconds a call.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decode, encode } from 'byteplan';
import { parse } from 'yaml';
import { Gif } from '../build/bench/examples/gif.js';
import { JavaClass } from '../build/bench/examples/java-class.js';
import { timeJobs } from './measure.js';

const require = createRequire(import.meta.url);
const { KaitaiStream } = require('kaitai-struct');

async function kaitaiReader(name) {
  const description = parse(readFileSync(new URL(`formats/${name}.ksy`, import.meta.url), 'utf8'));
  const [[file, source]] = Object.entries(
    await require('kaitai-struct-compiler').compile('javascript', description, null, false),
  );
  const exports = {};
  new Function('exports', 'require', 'module', source)(exports, require, { exports });
  const Type = exports[file.replace('.js', '')];
  return (bytes) => new Type(new KaitaiStream(bytes.buffer));
}

/** javac's class of 60 methods, with texts, longs and handlers. */
function javaClass() {
  const method = (_, i) => `
    long total${i};
    String describe${i}(java.util.List<String> names) {
      StringBuilder text = new StringBuilder("part ${i} of the report");
      for (String name : names)
        try { total${i} += Long.parseLong(name) * ${5_000_000_000 + i}L; }
        catch (NumberFormatException error) { text.append(name).append(${i}.5); }
      return text.toString();
    }`;
  const folder = mkdtempSync(join(tmpdir(), 'byteplan-'));
  try {
    writeFileSync(join(folder, 'Report.java'), `class Report { ${Array.from({ length: 60 }, method).join('')} }`);
    execFileSync('javac', [join(folder, 'Report.java')]);
    return new Uint8Array(readFileSync(join(folder, 'Report.class')));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** 30 frames of 2 KB, every third with a palette of its own. Neither side decodes the pixels. */
function animation() {
  const paletteOf = (length) => Array.from({ length }, (_, i) => ({ red: i, green: 255 - i, blue: 7 }));
  const flags = { isSorted: false, reserved: 0, isInterlaced: false };
  const control = {
    ...flags,
    disposal: 1,
    waitsForInput: false,
    isTransparent: true,
    hundredths: 4,
    transparentColor: 0,
  };
  const pixels = [...Array(8).fill(255), 17, 0].map((length) => new Uint8Array(length).fill(length));
  const frames = Array.from({ length: 30 }, (_, i) => [
    { kind: '!', label: 0xf9, content: control },
    {
      kind: ',',
      ...flags,
      left: i,
      top: 0,
      width: 90,
      height: 90,
      paletteExponent: 4,
      palette: i % 3 ? undefined : paletteOf(32),
      codeSize: 8,
      pixels,
    },
  ]);
  const screen = {
    version: '89a',
    screenWidth: 120,
    screenHeight: 90,
    storedDepth: 7,
    background: 0,
    aspectRatio: 0,
  };
  return encode(Gif, {
    ...screen,
    isSorted: false,
    paletteExponent: 7,
    palette: paletteOf(256),
    blocks: [...frames.flat(), { kind: ';' }],
  });
}

const FORMATS = [
  [
    'java-class',
    JavaClass,
    javaClass(),
    ({ pool, methods }) => [
      pool.map(({ tag }) => tag),
      methods.map(({ attributes }) => attributes[0].content.code),
    ],
  ],
  [
    'gif',
    Gif,
    animation(),
    ({ palette, blocks }) => [palette.map(({ green }) => green), blocks.map((block) => (block.body ?? block).left)],
  ],
];

const jobs = [];
for (const [name, type, bytes, gistOf] of FORMATS) {
  const kaitai = await kaitaiReader(name);
  assert.deepEqual(gistOf(decode(type, bytes)), gistOf(kaitai(bytes)));
  const inputs = Array.from({ length: 16 }, () => bytes.slice());
  jobs.push(
    { name, run: (input) => decode(type, input), inputs },
    { name: `${name}, Kaitai`, run: kaitai, inputs },
  );
}

console.log(
  JSON.stringify(Object.fromEntries(Object.entries(timeJobs(jobs)).map(([name, ns]) => [name, ns / 1000]))),
);
