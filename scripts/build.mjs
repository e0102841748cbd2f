// TypeScript 7 has no JavaScript API, so tsc emits and rollup bundles, each on its own.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { runTool } from './tools.mjs';

for (const folder of ['build/js', 'build/types', 'dist']) rmSync(folder, { recursive: true, force: true });
runTool('typescript', 'tsc', []);
runTool('rollup', 'rollup', ['--config', '--silent']);

for (const format of ['esm', 'cjs']) {
  cpSync('build/types', `dist/${format}/types`, { recursive: true, filter: (path) => !/[\\/]cli$/.test(path) });
}
const { imports } = JSON.parse(readFileSync('package.json', 'utf8'));
writeFileSync('dist/cjs/package.json', JSON.stringify({ type: 'commonjs', imports }));
