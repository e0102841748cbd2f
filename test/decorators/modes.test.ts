// @module-tag process
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runNode, runTsc, scratchFolder } from '../support/processes.js';

const MODES = {
  standard: [],
  experimental: ['--experimentalDecorators'],
  metadata: ['--experimentalDecorators', '--emitDecoratorMetadata'],
};
const scratch = scratchFolder();

function compileAndRun(name, mode, flags = []) {
  const outDir = scratch.path(mode + flags.length);
  expect(
    runTsc([
      `test/decorators/${name}.ts`,
      '--rootDir',
      'test/decorators',
      '--outDir',
      outDir,
      ...MODES[mode],
      ...flags,
    ]),
  ).toBe('');
  expect(runNode([`${outDir}/${name}.js`, mode])).toBe('passed\n');
}

test.for(Object.keys(MODES))('the same classes work under %s decorators', (mode) => {
  compileAndRun('classes', mode);
  compileAndRun('classes', mode, ['--useDefineForClassFields', 'false']);
});

test('private fields and accessors work under standard decorators', () =>
  compileAndRun('standard-only', 'standard'));

test('the same classes work under tsx', () => {
  const file = scratch.write('classes.ts', readFileSync('test/decorators/classes.ts'));
  expect(runNode(['--import', 'tsx', file, 'standard'])).toBe('passed\n');
});

test.for(['standard', 'experimental'])(
  'types are inferred, and misuses do not compile, under %s decorators',
  (mode) => {
    expect(
      runTsc([
        'test/types/inference.ts',
        'test/types/host-data.ts',
        'test/types/offsets.ts',
        'test/types/cards.ts',
        'test/types/formats.ts',
        'test/types/classes.ts',
        'test/types/domain.ts',
        'test/types/cobol.ts',
        'test/types/decorators.ts',
        '--noEmit',
        ...MODES[mode],
      ]),
    ).toBe('');
  },
);
