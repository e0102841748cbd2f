// Each `ts` block of the manual is a whole program. A comment after a `console.log` is what it prints.
// The guide's blocks import one another, and `test/checks/manual.ts` runs them, with the manual's commands.
// @module-tag process
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, posix, sep } from 'node:path';
import { array, rest, struct, u16, u8 } from 'byteplan';
import { beforeAll, expect, test } from 'vitest';
import { define } from '../src/codecs/codec.js';
import { FIELD_STEPS } from '../src/codecs/fields/field-steps.js';
import { planStruct } from '../src/codecs/fields/plan-struct.js';
import { planOf } from '../src/engine/plan-cache.js';
import { Property } from '../src/plan/property.js';
import { expectBadValue, expectBothWays, hex } from './support/helpers.js';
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
  // The build for bundlers has shorter names inside.
  expect(runNode(['--conditions=module', scratch.path(`${name}.js`)])).toBe(output);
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

/** The example under a heading of the developers' page, type-checked as if it stood in that folder of `src/codecs`. */
function workedExample(heading, folder) {
  const [, section] = readFileSync('docs/development.md', 'utf8').split(`## ${heading}\n`);
  const [, source] = /```typescript\n([^]*?)```/.exec(section);
  const moved = source.replace(
    /from '(\..*)'/g,
    (_, path) => `from '${posix.join('../../src/codecs', folder, path)}'`,
  );
  const file = scratch.write(`worked-${folder}.ts`, moved);
  expect(runTsc([file, '--noEmit', '--noImplicitOverride', '--useDefineForClassFields', 'false'])).toBe('');
  return import(file);
}

test('the worked example of a sink compiles, and gathers a column', async () => {
  const { columnOf } = await workedExample('Adding a sink', 'pick');
  const { node } = planOf(
    struct({ n: u8, items: array(struct({ id: u8, price: u16 }), 'n'), price: u8 }),
    undefined,
  );
  expect(columnOf(node, 'price', hex('02 01 0100 02 0003 09'))).toEqual([256, 3, 9]);
  expect(columnOf(node, 'price', hex('02 01 0100 02 00'))).toBeUndefined();
});

test('the worked example of a field option compiles, and runs both ways', async () => {
  const { SINCE } = await workedExample('Adding a field option', 'fields');
  const members = [
    { property: new Property('version'), type: u8, options: {} },
    { property: new Property('flags'), type: u16, options: { since: 2 } },
  ];
  const type = define((planner) => planStruct(planner, members, undefined, [SINCE, ...FIELD_STEPS]));
  expectBothWays(type, { version: 1 }, '01');
  expectBothWays(type, { version: 2, flags: 5 }, '02 0005');
});

test('the worked example of a node compiles, and runs both ways', async () => {
  const { gray } = await workedExample('Adding a node', 'numbers');
  expectBothWays(array(gray, rest), [0, 1, 2, 3, 4, 5, 6, 7, 255], '00 01 03 02 06 07 05 04 80');
  expectBadValue(struct({ angle: gray }), { angle: 256 }, { code: 'overflow', path: 'angle' });
});
