import { readdirSync, rmSync } from 'node:fs';
import { buildSync } from 'esbuild';

// For `npm test`. Node loads these files by itself in a fraction of the time that vitest takes to load the source anew for each test file.
export default function setup() {
  rmSync('.transpiled', { recursive: true, force: true });
  buildSync({
    entryPoints: readdirSync('src', { recursive: true })
      .filter((file) => /(?<!\.d)\.ts$/.test(file))
      .map((file) => `src/${file}`),
    outdir: '.transpiled',
    format: 'esm',
    sourcemap: true,
  });
}
