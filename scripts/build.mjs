// TypeScript 7 has no JavaScript API, so tsc emits and rollup bundles, each on its own.
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, posix, relative } from 'node:path';
import { build } from 'esbuild';
import { printModule, reachableModules } from './declarations.mjs';
import { shortenMemberNames } from './short-names.mjs';
import { runTool } from './tools.mjs';

for (const folder of ['build/js', 'build/types', 'dist']) rmSync(folder, { recursive: true, force: true });
runTool('typescript', 'tsc', []);
runTool('rollup', 'rollup', ['--config', '--silent']);

const require = createRequire(import.meta.url);
const entryPoints = Object.values(require('../package.json').exports).filter((targets) => targets.import);

// Only the types that a user can reach are published.
const emitted = entryPoints.map(({ require: { types } }) => join('build/types', relative('dist/cjs/types', types)));
for (const [file, module] of reachableModules(emitted)) {
  const published = join('dist/cjs/types', relative('build/types', file));
  mkdirSync(dirname(published), { recursive: true });
  writeFileSync(published, printModule(module));
}
shortenMemberNames('dist/esm', 'dist/cjs/types');
writeFileSync('dist/cjs/package.json', JSON.stringify({ type: 'commonjs' }));

// @exodus/bytes is ESM only, and not every loader can require that, so the CommonJS build has its own copy.
await build({
  stdin: {
    contents: `export { normalizeEncoding } from '@exodus/bytes/encoding-lite.js';
      export { createMultibyteDecoder, createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
      export { createSinglebyteDecoder } from '@exodus/bytes/single-byte.js';`,
    resolveDir: '.',
  },
  banner: { js: `/*! @exodus/bytes\n\n${readFileSync('node_modules/@exodus/bytes/LICENSE', 'utf8')}*/` },
  bundle: true,
  format: 'cjs',
  platform: 'neutral',
  outfile: 'dist/cjs/exodus-bytes.js',
  plugins: [
    {
      name: 'tables-apart',
      setup: ({ onResolve }) =>
        onResolve({ filter: /encodings\.json$/ }, () => ({ path: './exodus-tables.js', external: true })),
    },
  ],
});
// The East Asian tables are loaded only when needed, and parse faster as JSON. They are no .json file, since tsx misreads that one.
const tables = JSON.stringify(
  readFileSync('node_modules/@exodus/bytes/fallback/multi-byte.encodings.json', 'utf8'),
);
const escaped = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync('dist/cjs/exodus-tables.js', `module.exports = JSON.parse(${tables.replace(/[^ -~]/g, escaped)});\n`);

// class-transformer is many files, and only JSON of a class needs it.
writeFileSync(
  'dist/cjs/class-transformer.js',
  `let loaded;
for (const name of ['Exclude', 'Expose', 'Transform', 'Type', 'classToPlain', 'plainToClass'])
  Object.defineProperty(exports, name, { get: () => (loaded ??= require('class-transformer'))[name] });
`,
);

// tree-sitter-c has an install script for native code, so the command gets a copy of its grammar and not the package.
copyFileSync('node_modules/tree-sitter-c/tree-sitter-c.wasm', 'dist/tree-sitter-c.wasm');
copyFileSync('node_modules/tree-sitter-c/LICENSE', 'dist/tree-sitter-c.LICENSE');

// Under Node, `import` gets a wrapper of the CommonJS build, so that a program has one copy however it loads it.
// (`module-sync` would do the same the other way round, but crashes Node 20 when an import and a require race.)
// The types are one copy too, or a codec from `require` would not fit a call from `import`.
for (const folder of ['dist/node', 'dist/esm/types']) mkdirSync(folder);
for (const { import: imported, require: required } of entryPoints) {
  const from = (file, target) => posix.relative(posix.dirname(file), target).replace(/\.d\.ts$/, '.js');
  const names = Object.keys(require(`../${required.default}`));
  writeFileSync(imported.node, `export { ${names.join(', ')} } from '${from(imported.node, required.default)}';\n`);
  writeFileSync(imported.types, `export * from '${from(imported.types, required.types)}';\n`);
}
// `import` would first scan the command for exports, which takes time.
const launcher = "import { createRequire } from 'node:module';\ncreateRequire(import.meta.url)('../cjs/cli.js');\n";
writeFileSync('dist/esm/cli.js', `#!/usr/bin/env node\n${launcher}`, { mode: 0o755 });
