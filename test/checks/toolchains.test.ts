// The table of toolchains in docs/setup.md: each works with its setting, and without it fails as the table says.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { outsideFolder, packInto, repositoryIn, run } from './installing.js';

const root = outsideFolder();

const LAYOUT = `
  import { ByteProperty, ConvertData, Embeddable, Iteration, Layout, decode, encode, u16 } from 'byteplan';
  import { toPlain } from 'byteplan/json';

  class Item {
    @ConvertData(70, String) note!: string;
    @ConvertData({ value: 4, scale: 2 }, Number) price!: number;
  }
  class Message {
    @ByteProperty(u16) version = 1;
  }
  @Layout({ endian: 'little' })
  class Order extends Message {
    @Embeddable(() => Item) gift!: Item;
    @ConvertData(1, Number) count?: number;
    @Iteration({ countField: 'count' }, () => Item) items!: Item[];
  }

  export function result(): string {
    const item = { note: 'é'.repeat(2) + 'x'.repeat(65), price: 1.5 };
    const bytes = encode(Order, { version: 258, gift: item, items: [item] });
    const order = decode(Order, bytes);
    const plain = toPlain(Order, order) as { gift: { note: string } };
    return ['result', bytes[0], bytes.length, order.items[0] instanceof Item, order.items[0].price, plain.gift.note === item.note].join(' ');
  }`;
const RESULT = 'result 2 151 true 1.5 true';
const PROGRAM = `${LAYOUT}\nconsole.log(result());`;
const TEST =
  "import { result } from './layout'; test('it', () => expect(result()).toBe('result 2 151 true 1.5 true'));";
const LEGACY = { experimentalDecorators: true };
const tsconfig = (options) => ({
  compilerOptions: {
    target: 'es2022',
    module: 'esnext',
    moduleResolution: 'bundler',
    strict: true,
    skipLibCheck: true,
    types: [],
    ...options,
  },
});

let projects = 0;

/** A project of these files. `tool` runs a program of the toolchains in it. */
function projectOf(files) {
  const folder = join(root, `project-${projects++}`);
  for (const [name, content] of Object.entries({ 'package.json': { type: 'module' }, ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return {
    folder,
    tool: (name, ...args) => run(folder, join(root, 'node_modules/.bin', name), ...args),
    node: (...args) => run(folder, 'node', ...args).trim(),
  };
}

beforeAll(() => {
  cpSync('test/checks/toolchains', root, { recursive: true });
  run(root, 'npm', 'ci', '--no-audit', '--prefer-offline');
  run(root, 'npm', 'install', '--no-audit', '--no-save', '--prefer-offline', packInto(root));
});

describe('Vite', () => {
  const built = (options) => {
    const { tool, node } = projectOf({
      'main.ts': PROGRAM,
      'tsconfig.json': tsconfig(options),
      'vite.config.js':
        "export default { build: { rolldownOptions: { input: 'main.ts', output: { entryFileNames: 'main.js' } } } };",
    });
    tool('vite', 'build');
    return node('dist/main.js');
  };
  test('with experimentalDecorators', () => expect(built(LEGACY)).toBe(RESULT));
  test('without it, the bundle has a syntax error', () => expect(() => built({})).toThrow('SyntaxError'));
});

describe('vitest', () => {
  const tested = (options) =>
    projectOf({ 'layout.ts': LAYOUT, 'a.test.ts': TEST, 'tsconfig.json': tsconfig(options) }).tool(
      'vitest',
      'run',
      '--globals',
    );
  test('with experimentalDecorators', () => expect(tested(LEGACY)).toContain('1 passed'));
  test('without it, the file has a syntax error', () => expect(() => tested({})).toThrow('SyntaxError'));
});

test.for([
  ['no setting', {}, []],
  ['experimentalDecorators', LEGACY, []],
  ['experimentalDecorators and webpack', LEGACY, ['--webpack']],
])('Next.js with $0', ([, options, flags]) => {
  const { tool, folder } = projectOf({
    'layout.ts': LAYOUT,
    'app/layout.tsx':
      'export default function Root({ children }: { children: React.ReactNode }) { return <html><body>{children}</body></html>; }',
    'app/page.tsx':
      "'use client'; import { result } from '../layout'; export default function Page() { return <p>{result()}</p>; }",
    'next.config.js': `export default { turbopack: { root: ${JSON.stringify(root)} }, outputFileTracingRoot: ${JSON.stringify(root)} };`,
    'tsconfig.json': tsconfig({ jsx: 'react-jsx', types: ['react'], ...options }),
  });
  tool('next', 'build', ...flags);
  expect(readFileSync(join(folder, '.next/server/app/index.html'), 'utf8')).toContain(RESULT);
});

/** Compiles the program with a package's `transformSync`, and runs it. */
function transformedBy(name, options) {
  const { node } = projectOf({
    'main.ts': PROGRAM,
    'compile.cjs': `const fs = require('fs');
      const { code } = require('${name}').transformSync(fs.readFileSync('main.ts', 'utf8'), ${JSON.stringify({ filename: 'main.ts', ...options })});
      fs.writeFileSync('main.js', code);`,
  });
  node('compile.cjs');
  return node('main.js');
}

describe('SWC', () => {
  const swc = (decorators, transform?) =>
    transformedBy('@swc/core', {
      jsc: { target: 'es2022', parser: { syntax: 'typescript', decorators }, transform },
    });
  test.for([[undefined], [{ legacyDecorator: true, decoratorMetadata: true }], [{ decoratorVersion: '2023-11' }]])(
    'with decorators and the transform %j',
    ([transform]) => expect(swc(true, transform)).toBe(RESULT),
  );
  test('without decorators, it does not compile', () => expect(() => swc(false)).toThrow(/Syntax Error/));
});

describe('Babel', () => {
  const TYPESCRIPT = '@babel/plugin-transform-typescript';
  const PROPERTIES = '@babel/plugin-transform-class-properties';
  const decorators = (version) => ['@babel/plugin-proposal-decorators', { version }];
  const babel = (plugins, presets = []) => transformedBy('@babel/core', { plugins, presets });
  test('with standard decorators', () => expect(babel([TYPESCRIPT, decorators('2023-11')])).toBe(RESULT));
  test('with legacy decorators', () => expect(babel([TYPESCRIPT, decorators('legacy'), PROPERTIES])).toBe(RESULT));
  test('with TypeScript last, it does not compile', () =>
    expect(() => babel([decorators('2023-11')], ['@babel/preset-typescript'])).toThrow(
      'Definitely assigned fields',
    ));
  test("without class properties, Babel's error names them", () =>
    expect(() => babel([TYPESCRIPT, decorators('legacy')])).toThrow('transform-class-properties'));
  test("with a version that has no metadata, byteplan's error names the right one", () =>
    expect(() => babel([TYPESCRIPT, decorators('2022-03')])).toThrow("version '2023-11'"));
});

test.for([[{}], [LEGACY]])('webpack with ts-loader and %j', ([options]) => {
  const { node } = projectOf({
    'main.ts': PROGRAM,
    'tsconfig.json': tsconfig(options),
    'build.cjs': `require('webpack')(
      { mode: 'production', entry: './main.ts', output: { filename: 'main.cjs' }, module: { rules: [{ test: /\\.ts$/, loader: 'ts-loader' }] } },
      (error, stats) => { if (error || stats.hasErrors()) throw error ?? new Error(String(stats)); });`,
  });
  node('build.cjs');
  expect(node('dist/main.cjs')).toBe(RESULT);
});

test('jest with jsdom, which has no TextDecoder', () => {
  const { tool } = projectOf({
    'package.json': { jest: { preset: 'ts-jest', testEnvironment: 'jsdom' } },
    'tsconfig.json': tsconfig({ module: 'nodenext', moduleResolution: 'nodenext', isolatedModules: true }),
    'layout.ts': LAYOUT,
    'a.test.ts': `${TEST}
      import { decode, encode, rest, string } from 'byteplan';
      import { loadCopybook } from 'byteplan/cobol';
      import { explain } from 'byteplan/inspect';
      import { decodeAll } from 'byteplan/stream';
      import { loadXml } from 'byteplan/xml';
      test('every entry point', () => {
        expect(typeof TextDecoder).toBe('undefined');
        const long = '한😀'.repeat(3000);
        expect(decodeAll(string(rest), encode(string(rest), long), { framing: 'lines' })).toEqual([long]);
        for (const charset of ['cp949', 'shift_jis', 'windows-1252', 'iso-2022-jp'])
          expect(decode(string(rest), encode(string(rest), '§'.repeat(99), { charset }), { charset })).toHaveLength(99);
        expect(explain(loadCopybook('01 A. 05 B PIC 9.').a, Uint8Array.of(0xf7), { charset: 'ibm037' }).value).toEqual({ b: 7 });
        expect(loadXml('<DataEx><MessageSpace/></DataEx>')).toEqual({});
      });`,
  });
  expect(tool('jest', '--json')).toContain('"numPassedTests":2');
});

test('pnpm builds the package from a git URL once that is allowed', async () => {
  const url = repositoryIn(join(root, 'checkout'));
  const { tool, node, folder } = projectOf({ 'pnpm-workspace.yaml': '{}' });
  const [allowed] = /"byteplan@git[^"]*"/.exec(await (async () => tool('pnpm', 'add', url))().catch(String));
  writeFileSync(join(folder, 'pnpm-workspace.yaml'), `allowBuilds:\n  ${allowed}: true\n`);
  tool('pnpm', 'add', url);
  expect(node('--print', "typeof require('byteplan').decode")).toBe('function');
});
