// Each `ts` block of the manual is a whole program. A comment after a `console.log` is what it prints.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { array, rest, struct } from 'byteplan';
import { expect, test } from 'vitest';
import { expectBadValue, expectBothWays } from './support/helpers.js';
import { runNode, runTsc, scratchFolder } from './support/processes.js';

const scratch = scratchFolder();
const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].map((path) => [
  path,
  readFileSync(path, 'utf8'),
]);
const samples = pages.flatMap(([path, page]) =>
  Array.from(page.matchAll(/```ts\n([^]*?)```/g), ([, source], i) => [
    `${path.replace(/\W/g, '-')}-${i + 1}`,
    source,
  ]),
);
const diagnostics = runTsc([
  ...samples.map(([name, source]) => scratch.write(`${name}.ts`, source)),
  '--rootDir',
  scratch.folder,
]);

test('the samples type-check', () => expect(diagnostics).toBe(''));

test.for(samples)('$0', ([name, source]) => {
  const output = runNode([scratch.path(`${name}.js`)]);
  const promised = Array.from(source.matchAll(/console\.log\(.*\); \/\/ (.*)/g), ([, line]) => `${line}\n`).join(
    '',
  );
  if (promised === '') expect(output).toMatch(/true\n$/);
  else expect(output).toBe(promised);
});

test("the README's error is the real one", () => {
  const [[, source]] = samples;
  const damaged = scratch.write('damaged.ts', source.replace('000001250', '0000O1250'));
  const [, shown] = /```text\n([^]*?)```/.exec(pages[0][1]);
  expect(() => runNode(['--import', 'tsx', damaged])).toThrow(shown);
});

test('every link leads to a file', () => {
  const links = pages.flatMap(([path, page]) =>
    Array.from(page.matchAll(/\]\(([^)#]+)/g), ([, target]) => join(dirname(path), target)),
  );
  expect(links.filter((link) => !existsSync(link))).toEqual([]);
});

test('the worked example of a node compiles, and runs both ways', async () => {
  const [, source] = /```typescript\n([^]*?)```/.exec(readFileSync('docs/development.md', 'utf8'));
  const moved = source.replace(
    /from '(\..*)'/g,
    (_, path) => `from '${posix.join('../../src/codecs/numbers', path)}'`,
  );
  const file = scratch.write('gray.ts', moved);
  expect(runTsc([file, '--noEmit', '--noImplicitOverride', '--useDefineForClassFields', 'false'])).toBe('');
  const { gray } = await import(file);
  expectBothWays(array(gray, rest), [0, 1, 2, 3, 4, 5, 6, 7, 255], '00 01 03 02 06 07 05 04 80');
  expectBadValue(struct({ angle: gray }), { angle: 256 }, { code: 'overflow', path: 'angle' });
});
