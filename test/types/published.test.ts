// The types as a user gets them: from a copy of the package in node_modules, where only its entry points have names.
// @module-tag process
import { cpSync, readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { runTsc, scratchFolder } from '../support/processes.js';

const scratch = scratchFolder();
for (const name of ['dist', 'package.json']) {
  cpSync(name, scratch.path(`node_modules/byteplan/${name}`), { recursive: true });
}
scratch.write('package.json', '{ "type": "module" }');

/** Emits the declarations of a module, and checks those and the package's own. */
function declarationsOf(name, source) {
  const strictly = ['--skipLibCheck', 'false', '--types', ''];
  const outDir = scratch.path('out');
  const file = scratch.write(`${name}.ts`, source);
  const emit = ['--declaration', '--emitDeclarationOnly', '--rootDir', scratch.folder, '--outDir', outDir];
  expect(runTsc([file, ...emit, ...strictly])).toBe('');
  expect(runTsc([`${outDir}/${name}.d.ts`, '--noEmit', ...strictly])).toBe('');
  return readFileSync(`${outDir}/${name}.d.ts`, 'utf8');
}

test("with declaration: true, the inferred types of a user's library can be named", () => {
  const declarations = declarationsOf('library', readFileSync('test/types/library.ts'));
  expect(declarations).toContain('const Id: byteplan.EndianCodec<number,');
  expect(declarations).not.toMatch(/\bany\b|node_modules/);
});

test('so can each exported value, and the result of each function', () => {
  const lines = ['declare function resultOf<F>(value: F): F extends (...args: never) => infer R ? R : F;'];
  for (const path of ['', '/stream', '/xml', '/cobol', '/json', '/buffer', '/inspect', '/schema', '/arrow']) {
    const entry = `entry${path.slice(1)}`;
    lines.push(`import * as ${entry} from 'byteplan${path}';`);
    for (const name of Object.keys(createRequire(import.meta.url)(`byteplan${path}`))) {
      lines.push(`export const ${entry}_${name} = resultOf(${entry}.${name});`);
    }
  }
  expect(declarationsOf('results', lines.join('\n'))).toContain('const entry_Layout: entry.TypeDecorator');
});

test("they compile with neither the DOM's types nor Node's", () => {
  const file = scratch.write('bare.ts', "export * from 'byteplan';\nexport * from 'byteplan/stream';");
  expect(runTsc([file, '--noEmit', '--skipLibCheck', 'false', '--types', '', '--lib', 'es2023'])).toBe('');
});

test('the published types show no internals', () => {
  const files = readdirSync('dist', { recursive: true }).filter((file) => file.endsWith('.d.ts'));
  const internals = /\b(\w*Node|\w*Emitter|Reader|Writer|Cursor|Planner|Plan|Ledger|Fault)\b/;
  const codeOf = (file) => readFileSync(`dist/${file}`, 'utf8').replace(/\/\*\*[^]*?\*\//g, '');
  expect(files.filter((file) => /\bclass Codec\b/.test(codeOf(file)))).toHaveLength(1);
  expect(files.filter((file) => internals.test(codeOf(file)))).toEqual([]);
});
