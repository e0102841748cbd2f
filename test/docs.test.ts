// Each `ts` block of the manual is a whole program. A comment after a `console.log` is what it prints.
// The guide's blocks import one another, and `test/checks/manual.ts` runs them, with the manual's commands.
// @module-tag process
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, posix, sep } from 'node:path';
import { array, rest, struct } from 'byteplan';
import { beforeAll, expect, test } from 'vitest';
import { expectBadValue, expectBothWays } from './support/helpers.js';
import { blocksOf, pages } from './support/manual.js';
import { runNode, runTsc, scratchFolder } from './support/processes.js';

const scratch = scratchFolder();
const samples = pages.flatMap(([path, page]) =>
  blocksOf(page)
    .filter(({ language }) => language === 'ts')
    .map(({ text, file }, i) => [file?.replace('.ts', '') ?? `${path.replace(/\W/g, '-')}-${i + 1}`, text, file]),
);
let diagnostics;
beforeAll(() => {
  diagnostics = runTsc([
    ...samples.map(([name, source]) => scratch.write(`${name}.ts`, source)),
    '--rootDir',
    scratch.folder,
  ]);
}, 120_000);

test('the samples type-check', () => expect(diagnostics).toBe(''));

test.for(samples.filter(([, , file]) => file === undefined))('$0', ([name, source]) => {
  const output = runNode([scratch.path(`${name}.js`)]);
  const promised = Array.from(source.matchAll(/console\.log\(.*\); \/\/ (.*)/g), ([, line]) => `${line}\n`).join(
    '',
  );
  if (promised === '') expect(output).toMatch(/true\n$/);
  else expect(output).toBe(promised);
});

test("the README's error is the real one", () => {
  const [[, source]] = samples;
  const damaged = scratch.write('damaged.ts', source.replace('0001990', '0001O90'));
  const [, shown] = /```text\n([^]*?)```/.exec(pages[0][1]);
  expect(() => runNode(['--import', 'tsx', damaged])).toThrow(shown);
});

test('`npm start` runs the example of the README', () => {
  const code = (source) => source.replace(/ \/\/ .*/g, '');
  expect(code(readFileSync('examples/payment.ts', 'utf8'))).toBe(code(samples[0][1]));
});

test('every link leads to a heading or a file that the package has', () => {
  const published = ['README.md', ...JSON.parse(readFileSync('package.json', 'utf8')).files];
  const anchorsIn = (file) =>
    Array.from(readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const dead = pages.flatMap(([path, page]) =>
    Array.from(page.matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)).flatMap(([link, target, anchor]) => {
      const file = target === '' ? path : join(dirname(path), target);
      const isThere = published.includes(file.split(sep)[0]) && existsSync(file);
      return isThere && (anchor === undefined || anchorsIn(file).includes(anchor)) ? [] : [`${path}: ${link}`];
    }),
  );
  expect(dead).toEqual([]);
});

test('the reference has an example of every public name', () => {
  const [exported] = readFileSync('api.txt', 'utf8').split('# Declarations');
  const examples = samples.filter(([name]) => name.includes('reference')).map(([, source]) => source);
  const used = new Set(
    examples
      .join('\n')
      .replace(/^import .*|\/\/.*/gm, '')
      .match(/\w+/g),
  );
  expect(exported.match(/(?<=^(?:type )?)\w+$/gm).filter((name) => !used.has(name))).toEqual([]);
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
