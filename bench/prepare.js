import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root, runTool } from '../scripts/tools.mjs';

/** Links the built package, compiles the decorated classes as tsc does for a user, and bundles binspector. */
export function prepare() {
  const link = join(root, 'bench/node_modules/byteplan');
  if (!existsSync(link)) symlinkSync(root, link, 'junction');
  runTool('typescript', 'tsc', ['--project', join(root, 'bench')]);
  runTool('typescript', 'tsc', [
    ...['ach', 'modbus', 'gif', 'java-class'].map((name) => join(root, `examples/${name}.ts`)),
    '--ignoreConfig',
    '--target',
    'es2023',
    '--module',
    'nodenext',
    '--rootDir',
    join(root, 'examples'),
    '--outDir',
    join(root, 'build/bench/examples'),
  ]);
  buildSync({
    absWorkingDir: join(root, 'bench'),
    entryPoints: { binspector: 'binspector' },
    bundle: true,
    format: 'esm',
    target: 'node20',
    outdir: '../build/bench',
  });
}
