// Lists what each entry point exports, with the declaration of each name and of every type that those mention.
// `--write` saves the list as api.txt; without it, a difference from that file is an error.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { reachableModules, withoutComments } from './declarations.mjs';
import { root } from './tools.mjs';

const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const typeFiles = Object.entries(exports)
  .filter(([, targets]) => targets.require)
  .map(([path, targets]) => [`byteplan${path.slice(1)}`, join(root, targets.require.types)]);
const modules = reachableModules(typeFiles.map(([, file]) => file));

const entries = [];
for (const [entry, file] of typeFiles) {
  const values = await import(entry);
  const names = modules
    .get(file)
    .links.map(({ name }) => name)
    .toSorted();
  entries.push(`# ${entry}\n${names.map((name) => `${name in values ? '' : 'type '}${name}\n`).join('')}`);
}

const shown = ({ text }) =>
  withoutComments(text)
    .replace(/^\s+(private .*|#private;)\n/gm, '')
    .replace(/^(export )?(declare )?/, '');
// The overloads of a function stay in their order.
const listed = new Set(
  [...modules.values()].flatMap(({ declarations }) =>
    declarations.map(({ name }) =>
      declarations
        .filter((other) => other.name === name)
        .map(shown)
        .join('\n'),
    ),
  ),
);

const current = [...entries, `# Declarations\n${[...listed].toSorted().join('\n')}\n`].join('\n');
const saved = join(root, 'api.txt');
if (process.argv.includes('--write')) {
  writeFileSync(saved, current);
} else if (readFileSync(saved, 'utf8') !== current) {
  const [before, after] = [readFileSync(saved, 'utf8'), current].map((text) => text.split('\n'));
  const only = (lines, others, sign) =>
    lines.filter((line) => !others.includes(line)).map((line) => `${sign} ${line}`);
  console.error([...only(before, after, '-'), ...only(after, before, '+')].join('\n'));
  console.error('The public API differs from api.txt. If every existing program still works, run `npm run api`.');
  process.exitCode = 1;
}
