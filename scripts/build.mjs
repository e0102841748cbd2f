// TypeScript 7 has no JavaScript API, so tsc emits and rollup bundles, each on its own.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { runTool } from './tools.mjs';

for (const folder of ['build/js', 'build/types', 'dist']) rmSync(folder, { recursive: true, force: true });
runTool('typescript', 'tsc', []);
runTool('rollup', 'rollup', ['--config', '--silent']);

for (const format of ['esm', 'cjs']) {
  cpSync('build/types', `dist/${format}/types`, { recursive: true, filter: (path) => !/[\\/]cli$/.test(path) });
}
writeFileSync('dist/cjs/package.json', JSON.stringify({ type: 'commonjs' }));

// @exodus/bytes is ESM only, and not every loader can require that, so the CommonJS build has its own copy.
buildSync({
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
});
