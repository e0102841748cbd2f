// Lists what each entry point exports, with the declaration of each name and of every type that those mention.
// `--write` saves the list as api.txt; without it, a difference from that file is an error.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from './tools.mjs';

const modules = new Map();

/** tsc starts each statement of a declaration file in the first column. */
function moduleAt(file) {
  if (modules.has(file)) return modules.get(file);
  const module = { declarations: new Map(), links: new Map(), exports: [] };
  const source = readFileSync(file, 'utf8')
    .replace(/\s*\/\*\*[^]*?\*\//g, '')
    .replace(/^\s+(private .*|#private;)\n/gm, '');
  for (const statement of source.split(/^(?=[a-z])/m).map((text) => text.trim())) {
    const link = /^(import|export)(?: type)? \{([^}]*)\} from '(\..+)\.js';/.exec(statement);
    const name = /^(?:export )?(?:declare )?(?:abstract )?(?:class|interface|type|function|const) (\w+)/.exec(
      statement,
    )?.[1];
    if (name)
      module.declarations.set(name, [
        ...(module.declarations.get(name) ?? []),
        statement.replace(/^(export )?(declare )?/, ''),
      ]);
    for (const [linked] of link?.[2].replaceAll('type ', '').matchAll(/\w+/g) ?? []) {
      module.links.set(linked, join(dirname(file), `${link[3]}.d.ts`));
      if (link[1] === 'export') module.exports.push(linked);
    }
  }
  return modules.set(file, module).get(file);
}

const listed = new Set();

function list(file, name) {
  const { declarations, links } = moduleAt(file);
  if (links.has(name)) return list(links.get(name), name);
  const text = declarations.get(name)?.join('\n');
  if (text === undefined || listed.has(text)) return;
  listed.add(text);
  // A name before a colon or a bracket is a member or a parameter.
  for (const [mentioned] of text.matchAll(/(?<=typeof )\w+|\b[A-Z]\w*\b(?!\??[:(])/g)) list(file, mentioned);
}

const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entries = [];
for (const [path, { require: target }] of Object.entries(exports)) {
  if (target === undefined) continue;
  const entry = `byteplan${path.slice(1)}`;
  const values = await import(entry);
  const names = moduleAt(join(root, target.types)).exports.toSorted();
  names.forEach((name) => list(join(root, target.types), name));
  entries.push(`# ${entry}\n${names.map((name) => `${name in values ? '' : 'type '}${name}\n`).join('')}`);
}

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
