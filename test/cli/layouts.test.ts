import { chmodSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { plainEnv, runNode, scratchFolder } from '../support/processes.js';
import { byteplan } from './command.js';

const scratch = scratchFolder();
const decodeWith = (layout, ...flags) =>
  runNode(['dist/esm/cli.js', 'decode', '-l', layout, ...flags], { input: 'ab' });
const PAIR = "import { u16 } from 'byteplan'; export const Pair = u16;";
const importing = (path) => `import { Pair } from '${path}'; export default Pair;`;

test('a linked layout finds its imports beside the real file, or else beside the link', { tags: 'process' }, () => {
  mkdirSync(scratch.path('real'));
  scratch.write('real/near-file.ts', PAIR);
  scratch.write('near-link.ts', PAIR);
  for (const helper of ['near-file', 'near-link']) {
    const link = scratch.path(`uses-${helper}.ts`);
    symlinkSync(scratch.write(`real/uses-${helper}.ts`, importing(`./${helper}.js`)), link);
    expect(decodeWith(link)).toBe('24930\n');
  }
});

test("the paths of the layout's tsconfig apply, but not to byteplan", { tags: 'process' }, () => {
  mkdirSync(scratch.path('app/parts'), { recursive: true });
  const paths = { '@parts/*': ['./parts/*'], byteplan: ['./parts/other.ts'] };
  scratch.write('app/tsconfig.json', `// a comment\n${JSON.stringify({ compilerOptions: { paths } })}`);
  scratch.write('app/parts/pair.ts', PAIR);
  scratch.write('app/parts/other.ts', 'export {};');
  expect(decodeWith(scratch.write('app/layout.ts', importing('@parts/pair')))).toBe('24930\n');
});

test('a tsconfig that cannot be read does not stop a layout', { tags: 'process' }, () => {
  mkdirSync(scratch.path('broken'));
  scratch.write('broken/tsconfig.json', '{ "extends": "@not/installed" }');
  expect(decodeWith(scratch.write('broken/layout.ts', PAIR))).toBe('24930\n');
});

test.for([
  ['helper.js', PAIR],
  ['helper.mjs', PAIR],
  ['helper.cjs', "exports.Pair = require('byteplan').u16;"],
])('a layout may import its codecs from $0', { tags: 'process' }, ([name, source]) => {
  scratch.write(name, source);
  const layout = `import { array, rest } from 'byteplan'; import { Pair } from './${name}'; export default array(Pair, rest);`;
  expect(decodeWith(scratch.write(`uses-${name}.ts`, layout))).toBe('[24930]\n');
});

test('the command ends though the layout has left a timer running', { tags: 'process' }, () => {
  expect(decodeWith(scratch.write('timer.ts', `setInterval(() => {}, 1000); ${PAIR}`))).toBe('24930\n');
});

test('--context n=02 is 2 for a size, and stays text for a choice', async () => {
  const layout = scratch.write(
    'sized.ts',
    `import { bytes, struct, switchOn, u16, u8 } from 'byteplan';
    export default struct({ d: bytes('n'), v: switchOn('n', { '02': u8, 2: u16 }) });`,
  );
  const flags = ['-l', layout, '--context', 'n=02'];
  expect((await byteplan(['decode', ...flags], 'abc')).out).toBe('{"d":"6162","v":99}\n');
  expect((await byteplan(['encode', ...flags], '{"d":"6162","v":99}')).out).toBe('abc');
  expect((await byteplan(['decode', '-l', layout, '--context', 'n='], 'abc')).err).toContain('since n is ""');
});

test(
  'a compiled layout is kept until it changes, but not in a folder that others can write to',
  { tags: 'process' },
  () => {
    const folder = scratch.path('cache/byteplan');
    const env = { ...plainEnv, XDG_CACHE_HOME: scratch.path('cache') };
    const run = () => runNode(['dist/esm/cli.js', 'decode', '-l', scratch.path('cached.ts')], { input: 'ab', env });
    scratch.write('cached.ts', PAIR);
    expect(run()).toBe('24930\n');
    const kept = join(folder, readdirSync(folder)[0]);
    writeFileSync(kept, readFileSync(kept, 'utf8').replace('.u16', '.u16.le'));
    expect(run()).toBe('25185\n');
    chmodSync(folder, 0o777);
    expect(run()).toBe('24930\n');
    chmodSync(folder, 0o700);
    scratch.write('cached.ts', PAIR.replaceAll('u16', 'u8'));
    expect(run()).toBe('97\n98\n');
  },
);
