import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { format } from 'prettier';
import { expect } from 'vitest';
import { byteplan } from '../cli/command.js';
import { runTsc } from './processes.js';

/**
 * Runs `byteplan import` with each list of arguments, and gives the modules. They must compile under `strict` in both
 * modes of decorators, and be as Prettier would leave them.
 */
export async function importedModules(scratch, argumentLists) {
  const files = argumentLists.map((_, i) => scratch.path(`imported-${i}.ts`));
  for (const [i, args] of argumentLists.entries()) {
    const { code, err } = await byteplan(['import', ...args, '--output', files[i]]);
    expect(code, err).toBe(0);
    const source = readFileSync(files[i], 'utf8');
    expect(source).toBe(
      await format(source, { parser: 'typescript', printWidth: 116, singleQuote: true, quoteProps: 'preserve' }),
    );
  }
  const strictest = [
    '--noUnusedLocals',
    '--noUncheckedIndexedAccess',
    '--noImplicitOverride',
    '--verbatimModuleSyntax',
  ];
  expect(runTsc([...strictest, '--noEmit', '--experimentalDecorators', ...files])).toBe('');
  expect(
    runTsc([...strictest, '--declaration', '--rootDir', scratch.folder, '--outDir', scratch.path('out'), ...files]),
  ).toBe('');
  return Promise.all(files.map((_, i) => import(pathToFileURL(scratch.path(`out/imported-${i}.js`)).href)));
}

/** Plain objects without the keys that hold `undefined`, so that instances compare with them. */
export function plainOf(value) {
  if (Array.isArray(value)) return value.map(plainOf);
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return value;
  return Object.fromEntries(
    Object.entries(value)
      .filter(([, item]) => item !== undefined)
      .map(([key, item]) => [key, plainOf(item)]),
  );
}
