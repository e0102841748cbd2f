// A minified bundle of the six workloads where eval is forbidden, beside one where it is allowed.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from '../scripts/tools.mjs';
import { geometricMean, printTable } from './measure.js';

const FORBIDDEN = '--disallow-code-generation-from-strings';
const built = (name) => join(root, 'build/bench', name);

function bundle(name, imports) {
  const contents = imports.map((path) => `import ${JSON.stringify(path)};`).join('\n');
  buildSync({
    stdin: { contents, resolveDir: root },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['node:*'],
    outfile: built(name),
  });
  return built(name);
}

export function benchmarkWithoutEval(runs) {
  const command = [
    join(root, 'dist/esm/cli.js'),
    'precompile',
    built('classes.js'),
    '--output',
    built('precompiled.js'),
  ];
  execFileSync(process.execPath, command);
  const timing = './bench/time-bundle.js';
  const plain = bundle('plain.mjs', [timing]);
  const ways = {
    allowed: [plain],
    precompiled: [FORBIDDEN, bundle('precompiled.mjs', [built('precompiled.js'), timing])],
    interpreted: [FORBIDDEN, plain],
  };
  const results = Array.from({ length: runs }, () =>
    Object.fromEntries(
      Object.entries(ways).map(([way, args]) => [
        way,
        JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })),
      ]),
    ),
  );
  const best = (way, row) => Math.min(...results.map((result) => result[way][row]));
  printTable(
    'A minified bundle where eval is forbidden, beside one where it is allowed',
    ['without eval', 'geometric mean', 'worst row'],
    ['precompiled', 'interpreted'].map((way) => {
      const ratios = Object.keys(results[0].allowed).map((row) => best(way, row) / best('allowed', row));
      return [way, geometricMean(ratios).toFixed(2), Math.max(...ratios).toFixed(2)];
    }),
  );
}
