// Modules of `byteplan generate`: their size, their speed beside the library, and their start.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { root } from '../scripts/tools.mjs';
import { geometricMean, inProcess, median, printTable } from './measure.js';

/** The workloads that a module can have. */
const WORKLOADS = 'payment telemetry points netflow telegram profile packed zoned oneOf chars decimals xml'.split(
  ' ',
);

const SIX_FIELDS = {
  'binary-parser': `import { Parser } from 'binary-parser';
    const parser = new Parser().int8('id').floatbe('x').floatbe('y').floatbe('z').int16('heading').int64('time');
    export const decode = (bytes) => parser.parse(bytes);`,
  restructure: `import { Struct, floatbe, int16be, int32be, int8 } from 'restructure';
    const struct = new Struct({ id: int8, x: floatbe, y: floatbe, z: floatbe, heading: int16be, time: int32be });
    export const decode = (bytes) => struct.fromBuffer(bytes), encode = (value) => struct.toBuffer(value);`,
  'typed-binary': `import { BufferReader, BufferWriter, f32, i16, i32, i8, object } from 'typed-binary';
    const type = object({ id: i8, x: f32, y: f32, z: f32, heading: i16, time: i32 });
    export const decode = (buffer) => type.read(new BufferReader(buffer));
    export const encode = (value, buffer) => type.write(new BufferWriter(buffer), value);`,
  'byteplan, the library': `import { f32, i16, i64, i8, struct } from 'byteplan';
    export { decode, encode } from 'byteplan';
    export const type = struct({ id: i8, x: f32, y: f32, z: f32, heading: i16, time: i64 });`,
};

const moduleOf = (name) => join(root, `build/bench/generated/${name}.js`);

function gzippedSize(contents) {
  const stdin = { contents, resolveDir: join(root, 'bench') };
  const options = { stdin, bundle: true, minify: true, format: 'esm', target: 'es2022', write: false };
  return gzipSync(buildSync(options).outputFiles[0].contents).length;
}

function printSizes() {
  const ofModule = (name, type) => {
    const sizeOf = (names) => gzippedSize(`export { ${names} } from ${JSON.stringify(moduleOf(name))};`);
    return [sizeOf(`decode${type}, encode${type}`), sizeOf(`decode${type}`)];
  };
  printTable(
    'Bytes in a bundle, minified and gzipped',
    ['code', 'all', 'the decoder alone'],
    [
      ["the README's Payment, generated", ...ofModule('payment', 'Payment')],
      ['six binary fields, generated', ...ofModule('telemetry', 'Telemetry')],
      ...Object.entries(SIX_FIELDS).map(([name, source]) => [
        `six binary fields, ${name}`,
        gzippedSize(source),
        '',
      ]),
    ],
  );
}

function printSpeed(runs, only) {
  const rows = WORKLOADS.filter((name) => name.includes(only)).map((name) => {
    const results = Array.from({ length: runs }, () => inProcess('time-generated.js', name));
    const ratioOf = (way) => median(results.map((times) => times[`module ${way}`] / times[`library ${way}`]));
    return [name, ratioOf('decode'), ratioOf('encode')];
  });
  rows.push(['geometric mean', ...[1, 2].map((column) => geometricMean(rows.map((row) => row[column])))]);
  printTable(
    "A generated module's time, beside the library's",
    ['workload', 'decode', 'encode'],
    rows.map(([name, ...ratios]) => [name, ...ratios.map((ratio) => ratio.toFixed(2))]),
  );
}

function printStart() {
  const rounds = Array.from({ length: 31 }, () =>
    ['module', 'library'].map((side) => inProcess('time-first-call.js', side).ms),
  );
  const [module, library] = [0, 1].map((i) => median(rounds.map((round) => round[i])));
  printTable(
    'Importing, and decoding one Payment',
    ['module, ms', 'library, ms', 'ratio'],
    [[module.toFixed(2), library.toFixed(2), (module / library).toFixed(3)]],
  );
}

export function benchmarkGenerated({ runs, only }) {
  mkdirSync(join(root, 'build/bench/generated'), { recursive: true });
  for (const name of WORKLOADS) {
    const layout = ['--layout', join(root, 'build/bench/classes.js'), '--type', name, '--output', moduleOf(name)];
    execFileSync(process.execPath, [join(root, 'dist/esm/cli.js'), 'generate', ...layout]);
  }
  printSizes();
  printSpeed(runs, only);
  printStart();
}
