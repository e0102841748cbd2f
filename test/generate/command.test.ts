// @module-tag process
import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import 'byteplan/charsets';
import 'byteplan/charsets/ebcdic-cjk';
import { configure } from 'byteplan';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { check } from 'prettier';
import { describe, expect, test } from 'vitest';
import { byteplan } from '../cli/command.js';
import { coveredLayouts } from '../fuzz/layers/generated.js';
import { sourceOfModule } from '../support/generated.js';
import { runNode, runTsc, scratchFolder } from '../support/processes.js';

const scratch = scratchFolder();
const textOf = (path) => readFileSync(path, 'utf8');

async function generate(layout, name, ...flags) {
  const { code, err } = await byteplan(['generate', '--layout', layout, '--output', scratch.path(name), ...flags]);
  expect([code, err]).toEqual([0, '']);
  return scratch.path(name);
}

const MESSAGES = `
  import { ByteProperty, array, bytes, checksum, computed, constant, crc32, enumeration, oneOf, string, struct, switchOn, text, u16, u32, u64, u8, when } from 'byteplan';
  export class Ping { @ByteProperty(u64, { doc: 'Counts */ up' }) seq!: bigint; }
  export const Message = struct({
    magic: constant('BP'), kind: u8, n: u8,
    body: switchOn('kind', { 1: Ping, 2: struct({ text: string(u8) }) }),
    items: array(u16, 'n'), more: when('kind == 2', bytes(2)), sum: checksum(u32, crc32),
  });
  export const Record = oneOf(
    struct({ t: constant('A'), amount: text({ value: 3, optional: true }, Number) }),
    struct({ t: constant('B'), mode: enumeration(u8, { On: 1, Off: 2 }) }),
  );
  export const Reader = struct({ 'a-b': u8 });
  export const onlyAField = computed(u8, '1');`;

const USES = (module) => `
  import { type Message, type Record, decodeMessage, decodeReader, decodeRecord, encodeMessage, encodePing } from './${module}';
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  const same = <A, B>(_: Same<A, B>) => {};
  const message: Message = decodeMessage(new DataView(new ArrayBuffer(0)));
  if (message.kind === 1) same<typeof message.body.seq, bigint>(true);
  else same<typeof message.body, { text: string }>(true);
  same<Message['magic'], 'BP'>(true);
  same<Message['more'], Uint8Array | undefined>(true);
  same<ReturnType<typeof decodeRecord>, { t: 'A'; amount: number | undefined } | { t: 'B'; mode: 1 | 2 }>(true);
  same<ReturnType<typeof decodeReader>, { 'a-b': number }>(true);
  same<Record['t'], 'A' | 'B'>(true);
  new Blob([encodeMessage(message), encodeMessage({ kind: 1, body: { seq: 1n }, items: [1] as const })]);
  // @ts-expect-error The body is another case's.
  encodeMessage({ kind: 2, body: { seq: 1n }, items: [] });
  // @ts-expect-error It is a bigint.
  encodePing({ seq: 1 });`;

describe('the module', () => {
  test.for([
    ['messages.ts', 'messages.js'],
    ['typed.js', 'typed.js'],
    ['typed.mjs', 'typed.mjs'],
  ])('%s has exact types', async ([name, specifier]) => {
    await generate(scratch.write('layout.ts', MESSAGES), name);
    expect(runTsc(['--noEmit', scratch.write('uses.ts', USES(specifier))])).toBe('');
  });

  test('is formatted, imports nothing, and has the descriptions', async () => {
    const source = textOf(await generate(scratch.write('layout.ts', MESSAGES), 'formatted.ts'));
    expect(await check(source, { parser: 'typescript', printWidth: 116, singleQuote: true })).toBe(true);
    expect(source).not.toMatch(/^import |require\(|\beval\(|new Function|@ts-/m);
    expect(source).toContain('  /** Counts *\\/ up */\n  seq: bigint;');
  });

  test('of any covered layout passes tsc --strict, with syntax that Node can strip', () => {
    configure({ onWarning() {} });
    const layouts = fc.sample(coveredLayouts, { seed: 20270102, numRuns: 60 });
    const files = layouts.map(({ codec }, i) => scratch.write(`drawn${i}.ts`, sourceOfModule(codec)));
    const flags = ['--lib', 'es2022,dom', '--erasableSyntaxOnly', '--noUnusedParameters', '--noImplicitOverride'];
    expect(runTsc(['--noEmit', ...flags, ...files])).toBe('');
  });

  test.for([
    ['payment.ts', [], 'Payment', "Buffer.from('000042Ada     0001990')", { id: 42, payee: 'Ada', amount: 19.9 }],
    [
      'accounts.cpy',
      ['--charset', 'ibm037'],
      'Account',
      "readFileSync('examples/files/accounts.dat').subarray(0, 16)",
      { acctId: 7, holder: 'ADA', balance: -12.5 },
    ],
    [
      'meter.xml',
      [],
      'Reading',
      "Buffer.from('6d31202020200100e6', 'hex')",
      { device: 'm1', count: 1, volts: [230] },
    ],
  ])('of %s runs where eval is forbidden', async ([layout, flags, type, bytes, value]) => {
    const module = await generate(`examples/files/${layout}`, 'plain.mjs', ...flags);
    const script = `import { readFileSync } from 'node:fs'; import { decode${type} as decode, encode${type} as encode } from ${JSON.stringify(module)};
      const bytes = ${bytes}; console.log(JSON.stringify([decode(bytes), bytes.equals(encode(decode(bytes)))]));`;
    const output = runNode(['--disallow-code-generation-from-strings', '--input-type=module', '--eval', script]);
    expect(JSON.parse(output)).toEqual([value, true]);
  });
});

describe('minified and gzipped', () => {
  const bundleOf = (module, names) =>
    buildSync({
      stdin: { contents: `export ${names} from ${JSON.stringify(module)};`, resolveDir: '.' },
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
    }).outputFiles[0].text;

  test("the README's Payment is at most 4 KB, and its decoder has nothing of the encoder", async () => {
    const module = await generate('examples/files/payment.ts', 'payment.ts');
    const [whole, decoder] = ['*', '{ decodePayment }'].map((names) => bundleOf(module, names));
    expect(gzipSync(whole).length).toBeLessThanOrEqual(4000);
    for (const ofEncoder of ['EncodeError', 'missing-value', 'DataView', 'charCodeAt']) {
      expect(whole).toContain(ofEncoder);
      expect(decoder).not.toContain(ofEncoder);
    }
  });

  test('six binary fields are at most 2.5 KB', async () => {
    const layout = scratch.write(
      'six.ts',
      `import { f32, i16, i64, i8, struct } from 'byteplan';
      export const Six = struct({ id: i8, x: f32, y: f32, z: f32, heading: i16, time: i64 });`,
    );
    expect(gzipSync(bundleOf(await generate(layout, 'six.generated.ts'), '*')).length).toBeLessThanOrEqual(2500);
  });

  test('a decoder lacks the ledger that its encoder needs', async () => {
    const module = await generate(scratch.write('layout.ts', MESSAGES), 'both.ts');
    expect(bundleOf(module, '{ encodeMessage }')).toContain('ledger');
    expect(bundleOf(module, '{ decodeMessage }')).not.toContain('ledger');
  });
});

describe('the command', () => {
  const layoutOf = (codec) =>
    scratch.write('one.ts', `import * as bp from 'byteplan'; export const One = bp.struct({ a: ${codec} });`);
  const checked = async (layout, output) => {
    const { code, err } = await byteplan(['generate', layout, '--output', output, '--check']);
    return [code, err.replaceAll(scratch.folder, '')];
  };

  test('--check exits with 1 unless the output and its types are current, and writes nothing', async () => {
    const output = scratch.path('checked.js');
    const stale = (name) => `byteplan: /${name} is out of date; run this command without --check\n`;
    expect(await checked(layoutOf('bp.u8'), output)).toEqual([1, stale('checked.js') + stale('checked.d.ts')]);
    expect(existsSync(output)).toBe(false);
    const source = textOf(await generate(layoutOf('bp.u8'), 'checked.js'));
    expect(await checked(layoutOf('bp.u8'), output)).toEqual([0, '']);
    scratch.write('checked.js', source.replaceAll('\n', '\r\n'));
    expect(await checked(layoutOf('bp.u8'), output)).toEqual([0, '']);
    scratch.write('checked.d.ts', '');
    expect(await checked(layoutOf('bp.u8'), output)).toEqual([1, stale('checked.d.ts')]);
    const changed = scratch.write('changed.ts', textOf(layoutOf('bp.u16')));
    expect((await checked(changed, output))[0]).toBe(1);
  });

  test('writes TypeScript to standard output', async () => {
    expect((await byteplan(['generate', 'examples/files/sensor.h'])).out).toMatch(/^export function decode\w+\(/m);
  });

  test('leaves out a part that names a field of its parent, and says so', async () => {
    const layout = scratch.write(
      'parts.ts',
      `import { bytes, struct, u8 } from 'byteplan';
      export const Body = struct({ data: bytes('length') });
      export const Frame = struct({ length: u8, body: Body });`,
    );
    const { code, out, err } = await byteplan(['generate', layout]);
    expect([code, err]).toEqual([
      0,
      'byteplan: warning: Body is left out, since it names a field that it does not have\n',
    ]);
    expect(out.match(/(?<=^export function )\w+/gm)).toEqual(['decodeFrame', 'encodeFrame']);
  });

  test.for([
    [['-o', 'out.cjs'], '--output must end in .ts, .mts, .js or .mjs'],
    [['--check'], '--check needs the --output to compare with'],
    [
      ['--charset', 'cp949'],
      'Payment.id: a generated module cannot have text in cp949; use the library, or precompile',
    ],
  ])('refuses %s', async ([flags, message]) => {
    const { code, out, err } = await byteplan(['generate', 'examples/files/payment.ts', ...flags]);
    expect([code, out, err]).toEqual([2, '', `byteplan: ${message}\n`]);
  });
});
