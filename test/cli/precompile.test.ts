// @module-tag process
import { readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { runNode, scratchFolder } from '../support/processes.js';
import { byteplan } from './command.js';

const scratch = scratchFolder();

const orders = (quantity = 'u16') => `
  import { ByteProperty, ConvertData, Iteration, computed, u8, u16 } from 'byteplan';
  export class Item {
    @ConvertData(4, String) code!: string;
    @ByteProperty(${quantity}) quantity!: number;
  }
  export class Order {
    @ByteProperty(u8) count?: number;
    @Iteration({ countField: 'count' }, () => Item) items!: Item[];
  }
  export const onlyAField = computed(u8, '1');`;

async function precompile(name, source, ...flags) {
  const output = scratch.path(`${name}.precompiled.js`);
  const { code, err } = await byteplan(['precompile', '-l', scratch.write(name, source), '-o', output, ...flags]);
  expect([code, err]).toEqual([0, '']);
  return `import './${name}.precompiled.js';`;
}

/** Bundles and minifies a program, and runs it. It gives what `report` was given, the warnings, and how often `Function` was tried. */
function runMinified(program, flags = ['--disallow-code-generation-from-strings']) {
  const contents = `
    import * as bp from 'byteplan';
    const outcome = { values: [], warnings: [], tries: 0 };
    globalThis.Function = new Proxy(Function, { construct: (target, args) => (outcome.tries++, new target(...args)) });
    bp.configure({ onWarning: (message) => outcome.warnings.push(message) });
    const report = (value) => outcome.values.push(value instanceof Uint8Array ? Buffer.from(value).toString('hex') : value);
    ${program}
    console.log(JSON.stringify(outcome));`;
  const outfile = scratch.path('bundle.mjs');
  const stdin = { contents, resolveDir: scratch.folder, loader: 'ts' } as const;
  buildSync({ stdin, outfile, bundle: true, minify: true, format: 'esm', target: 'es2022' });
  return JSON.parse(runNode([...flags, outfile]));
}

const usedWith = (options) => `
  report(bp.decode(Order, Buffer.from('01414220200102', 'hex'), ${options}));
  report(bp.encode(Order, { items: [{ code: 'C', quantity: 3 }] }, ${options}));`;
const USE = usedWith('{}');
const BIG = [{ count: 1, items: [{ code: 'AB', quantity: 0x102 }] }, '01432020200003'];
const LITTLE = [{ count: 1, items: [{ code: 'AB', quantity: 0x201 }] }, '01432020200300'];

test('the code is found in a minified bundle, and nothing is evaluated', async () => {
  const imported = await precompile('orders.ts', orders());
  const program = `${imported} import { Order } from './orders.ts'; ${USE}`;
  expect(runMinified(program)).toEqual({ values: BIG, warnings: [], tries: 0 });
  expect(runMinified(program, [])).toEqual({ values: BIG, warnings: [], tries: 0 });
});

test('it is the precompiled code that runs, unless a call says compile: false', async () => {
  const imported = await precompile('spied.ts', orders());
  const path = scratch.path('spied.ts.precompiled.js');
  scratch.write(
    'spied.ts.precompiled.js',
    readFileSync(path, 'utf8').replaceAll('let d;', 'let d; globalThis.ran = true;'),
  );
  const { values } = runMinified(`${imported} import { Order } from './spied.ts';
    bp.configure({ compile: false });
    for (const options of [{ compile: false }, {}]) {
      bp.decode(Order, Uint8Array.of(0), options);
      report(globalThis.ran === true);
    }`);
  expect(values).toEqual([false, true]);
});

test('a layout that has changed gets one warning, and its own values', async () => {
  const imported = await precompile('changed.ts', orders());
  scratch.write('changed.ts', orders('u16.le'));
  expect(runMinified(`${imported} import { Order } from './changed.ts'; ${USE} ${USE}`, [])).toEqual({
    values: [...LITTLE, ...LITTLE],
    warnings: [expect.stringMatching(/no precompiled code fits.*run byteplan precompile again/)],
    tries: 0,
  });
});

test("a changed function is no change of the code, and it is the program's that runs", async () => {
  const layout = (step) =>
    `import { u8 } from 'byteplan'; export default u8.map((n) => n + ${step}, (n) => n - ${step});`;
  const imported = await precompile('mapped.ts', layout(1));
  scratch.write('mapped.ts', layout(2));
  const program = `${imported} import type from './mapped.ts'; report(bp.decode(type, Uint8Array.of(5)));`;
  expect(runMinified(program)).toEqual({ values: [7], warnings: [], tries: 0 });
});

test('the flags say which options it is for, and several modules add up', async () => {
  const little = await precompile('little.ts', orders(), '--endian', 'little');
  const big = await precompile('big.ts', orders());
  const both = `import { Order } from './little.ts'; ${USE} ${usedWith("{ endian: 'little' }")}`;
  expect(runMinified(little + both)).toMatchObject({ values: [...BIG, ...LITTLE], warnings: [expect.any(String)] });
  expect(runMinified(little + big + both)).toEqual({ values: [...BIG, ...LITTLE], warnings: [], tries: 0 });
});

test('streams, frames, trimmed lines and converters need nothing more', async () => {
  const imported = await precompile(
    'lines.ts',
    `import { ByteEntity, ByteMapperContext, ByteProperty, ByteToObjectConverter, ConvertData, array, rest, u8 } from 'byteplan';
    import { framed } from 'byteplan/stream';
    export class Line { @ConvertData(2, Number) id!: number; @ConvertData(3, String) name!: string; }
    export const File = array(framed('lines', Line), rest);
    export const converter = new ByteToObjectConverter();
    @ByteEntity(7) export class Ping { @ByteProperty(1, u8) n = 5; }
    export const context = new ByteMapperContext().register(Ping);`,
  );
  const line = { id: 1, name: 'A' };
  const outcome = runMinified(`${imported}
    import { File, Line, Ping, context, converter } from './lines.ts';
    import { toPlain } from 'byteplan/json';
    import { decodeAll, encodeAll } from 'byteplan/stream';
    report(decodeAll(Line, Buffer.from('01A\\n'), { framing: 'lines' }));
    report(toPlain(File, bp.decode(File, Buffer.from('01A\\n'))));
    report(encodeAll(Line, [{ id: 1, name: 'A' }], { framing: 'rdw' }));
    report(decodeAll(Line, Buffer.from('ff000900003031412020', 'hex'), { framing: 'rdw', resync: true, onError() {} }));
    report(converter.deconvert(converter.convert(Buffer.from('01A  '), Line), 'RIGHT'));
    const buf = bp.ByteBuf.allocate();
    context.getByteMapper().write(buf, new Ping());
    report(context.getByteMapper().read(buf));`);
  expect(outcome).toEqual({
    values: [[line], [line], '000900003031412020', [line], '2031202041', { n: 5 }],
    warnings: [],
    tries: 0,
  });
});

test('a module that is imported late serves the layout that was refused', async () => {
  await precompile('late.ts', orders());
  const program = `import { Order } from './late.ts'; ${USE}
    await import('./late.ts.precompiled.js');
    const code = globalThis[Symbol.for('byteplan.precompiled.1')];
    code.get = (key) => (report(code.has(key)), Map.prototype.get.call(code, key));
    bp.decode(Order, Uint8Array.of(0));`;
  // It finds the two helpers for text, and the reader.
  expect(runMinified(program)).toEqual({ values: [...BIG, true, true, true], warnings: [], tries: 1 });
});

test('a copybook is precompiled for loadCopybook', async () => {
  const copybook = '       01 REC.\n          05 AMOUNT PIC S9(3) COMP-3.\n          05 NAME PIC X(2).\n';
  const imported = await precompile('rec.cpy', copybook, '--charset', 'ibm037');
  const program = `${imported} import { loadCopybook } from 'byteplan/cobol';
    report(bp.decode(loadCopybook(${JSON.stringify(copybook)}).rec, Buffer.from('123dc1c2', 'hex'), { charset: 'ibm037' }));`;
  expect(runMinified(program)).toEqual({ values: [{ amount: -123, name: 'AB' }], warnings: [], tries: 0 });
});

test('the command itself reads a layout that imports its module, under any flags', async () => {
  const imported = await precompile('own.ts', orders());
  const args = ['decode', '-l', scratch.write('own.ts', imported + orders()), '-t', 'Item', '--endian', 'little'];
  expect(runNode(['dist/esm/cli.js', ...args], { input: 'AB  \x01\x00' })).toBe('{"code":"AB","quantity":1}\n');
});

test('a bad layout, only fields, and the layout as the output are refused', async () => {
  const failure = async (source, ...flags) => {
    const { code, err } = await byteplan(['precompile', scratch.write('bad.ts', source), ...flags]);
    return `${code} ${err}`;
  };
  expect(await failure(`${orders()} export const Bad = u8.map(1, 2);`)).toMatch(/^2 .*must be a function/);
  expect(await failure("export const field = require('byteplan').when('a', 1);")).toMatch(/^2 .*only parts/);
  expect(await failure(orders(), '-o', scratch.path('bad.ts'))).toMatch(/^2 .*would replace the layout/);
});
