import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import webpack from 'webpack';
import { beforeAll, describe, expect, test } from 'vitest';
import { outsideFolder, packInto, repositoryIn, run } from './installing.js';
import { followGuide, runCommands } from './manual.js';

const work = outsideFolder();
const example = /```ts\n([^]*?)```/.exec(readFileSync('README.md', 'utf8'))[1];
const tool = (name) => resolve('node_modules/.bin', name);
let tarball;

beforeAll(() => void (tarball = packInto(work)));

test('publint finds nothing', () =>
  expect(run('.', tool('publint'), 'run', tarball, '--strict')).toContain('All good'));

test('the types resolve as the code does', () =>
  expect(run('.', tool('attw'), tarball)).toContain('No problems found'));

describe.each(['npm pack', 'a git URL'])('installed from %s', (source) => {
  const app = join(work, source.replaceAll(' ', '-'));

  beforeAll(() => {
    mkdirSync(app);
    writeFileSync(join(app, 'package.json'), '{}');
    run(
      app,
      'npm',
      'install',
      '--no-audit',
      '--prefer-offline',
      source === 'npm pack' ? tarball : repositoryIn(join(work, 'checkout')),
    );
    for (const name of ['example.mts', 'example.cts']) writeFileSync(join(app, name), example);
  });

  function expectExampleOutput(output) {
    expect(output).toBe("Payment { id: 42, payee: 'Ada', amount: 19.9 }\n000042Ada     0000500\n");
  }

  test.for([[[]], [['--experimentalDecorators']], [['--experimentalDecorators', '--emitDecoratorMetadata']]])(
    "the README's example runs through import and require with tsc %j",
    ([flags]) => {
      run(
        app,
        tool('tsc'),
        'example.mts',
        'example.cts',
        '--strict',
        '--target',
        'es2022',
        '--module',
        'nodenext',
        ...flags,
      );
      expectExampleOutput(run(app, 'node', 'example.mjs'));
      expectExampleOutput(run(app, 'node', 'example.cjs'));
      expectExampleOutput(run(app, 'node', '--no-experimental-require-module', 'example.cjs'));
    },
  );

  test('it runs with tsx', () => {
    for (const name of ['example.mts', 'example.cts']) expectExampleOutput(run(app, tool('tsx'), name));
  });

  test('every entry point loads both ways, and its types compile', () => {
    const entries = [
      'charsets',
      'stream',
      'xml',
      'cobol',
      'json',
      'buffer',
      'inspect',
      'schema',
      'arrow',
      'deflate',
    ];
    const script = `${entries.map((entry) => `import * as ${entry} from 'byteplan/${entry}';`).join('\n')}
      import 'byteplan/charsets/ebcdic-cjk';
      import { sizeOf, text } from 'byteplan';
      sizeOf(text(2), { charset: 'ibm930' });
      console.log([${entries}].length, json.toPlain(text(2), stream.decodeAll(text(2), Uint8Array.of(0x8c, 0x63), { charset: 'cp949' })[0]));`;
    for (const name of ['all.mts', 'all.cts']) writeFileSync(join(app, name), script);
    run(app, tool('tsc'), 'all.mts', 'all.cts', '--strict', '--target', 'es2022', '--module', 'nodenext');
    for (const args of [['all.mjs'], ['all.cjs'], ['--no-experimental-require-module', 'all.cjs']])
      expect(run(app, 'node', ...args)).toBe(`${entries.length} 똠\n`);
    for (const name of ['all.mts', 'all.cts']) expect(run(app, tool('tsx'), name)).toBe(`${entries.length} 똠\n`);
  });

  test('the oldest TypeScript that is supported reads the types', () => {
    run(app, 'npm', 'install', '--no-audit', '--prefer-offline', 'typescript@5.2');
    const tsc = join(app, 'node_modules/.bin/tsc');
    run(app, tsc, 'example.mts', 'all.mts', '--strict', '--target', 'es2022', '--module', 'nodenext');
    expectExampleOutput(run(app, 'node', 'example.mjs'));
  });

  test("class-transformer's decorators apply with the program's own version of it, under Node and webpack", async () => {
    run(
      app,
      'npm',
      'install',
      '--no-audit',
      '--prefer-offline',
      `class-transformer@${source === 'npm pack' ? '0.3.1' : '0.4.0'}`,
    );
    writeFileSync(
      join(app, 'card.mjs'),
      `import { ByteProperty, u8 } from 'byteplan';
    import { fromPlain, toPlain } from 'byteplan/json';
    import { Exclude, Expose } from 'class-transformer';
    class Card { pin = 1; n = 2; note = 'x'; }
    for (const name of ['pin', 'n']) ByteProperty(u8)(Card.prototype, name);
    Exclude()(Card.prototype, 'pin');
    Expose({ name: 'm' })(Card.prototype, 'n');
    console.log(JSON.stringify(toPlain(Card, fromPlain(Card, { m: 3, note: 'y' }))));`,
    );
    const stats = await promisify(webpack)({
      mode: 'production',
      target: 'node',
      context: app,
      entry: './card.mjs',
      output: { path: app, filename: 'bundle.cjs' },
    });
    expect(stats.toJson().errors).toEqual([]);
    for (const file of ['card.mjs', 'bundle.cjs']) expect(run(app, 'node', file)).toBe('{"m":3,"note":"y"}\n');
  });

  test('a copybook and a header need no code, and what import writes compiles', () => {
    const command = join(app, 'node_modules/.bin/byteplan');
    writeFileSync(
      join(app, 'accounts.cpy'),
      '01 ACCOUNT. 05 ID PIC 99. 88 IS-LOW VALUE 1 THRU 9. 05 RATE PIC Z9. 88 IS-BLANK VALUE SPACES.',
    );
    writeFileSync(
      join(app, 'sensor.h'),
      '#include <stdint.h>\nstruct reading { uint8_t id; uint16_t level : 9; };',
    );
    writeFileSync(join(app, 'four.dat'), Uint8Array.of(0xf0, 0xf7, 0x40, 0xf1));
    expect(run(app, command, 'decode', 'four.dat', '--layout', 'accounts.cpy', '--charset', 'ibm037')).toBe(
      '{"id":7,"rate":1}\n',
    );
    expect(run(app, command, 'decode', 'four.dat', '--layout', 'sensor.h', '--type', 'reading')).toBe(
      '{"id":240,"level":320}\n',
    );
    run(app, command, 'import', 'accounts.cpy', '--charset', 'ibm037', '--output', 'accounts.mts');
    run(app, command, 'import', 'sensor.h', '--output', 'sensor.mts');
    run(
      app,
      join(app, 'node_modules/.bin/tsc'),
      'accounts.mts',
      'sensor.mts',
      '--strict',
      '--target',
      'es2022',
      '--module',
      'nodenext',
    );
    expect(run(app, command, 'decode', 'four.dat', '--layout', 'accounts.mts')).toBe('{"id":7,"rate":1}\n');
    // The grammar's own package would run an install script.
    expect(existsSync(join(app, 'node_modules/tree-sitter-c'))).toBe(false);
  });

  test("the manual's commands run as they are written", () => runCommands(app));

  test('the guide runs from start to end', () => followGuide(app));
});
