// Reads the declaration files that tsc emits, and finds the part of them that the entry points lead to.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const LINK = /^(import|export)(?: type)? \{([^}]*)\} from '(\..+)\.js';/;
const DECLARATION =
  /^(?:export )?(?:declare )?(?:abstract )?(?:class|interface|namespace|type|function|const) (\w+)/;
// A name before a colon or a bracket is a member or a parameter.
const MENTION = /(?<=typeof )\w+|\b[A-Z]\w*\b(?!\??[:(])/g;

export const withoutComments = (text) => text.replace(/\s*\/\*\*[^]*?\*\//g, '').trim();

/** The statements of a file, each with its comment. tsc starts both in the first column. */
function statementsIn(file) {
  const source = readFileSync(file, 'utf8');
  return Array.from(source.matchAll(/^(?:\/\*\*[^]*?\*\/\s*)?[a-z].*\n(?:[^a-z/].*\n)*/gm), ([text]) => text);
}

function readModule(file) {
  const module = { declarations: [], links: [], used: new Set() };
  for (const text of statementsIn(file)) {
    const code = withoutComments(text);
    const [, name] = DECLARATION.exec(code) ?? [];
    const [, keyword, names, path] = LINK.exec(code) ?? [];
    if (name) module.declarations.push({ name, text, code });
    for (const [linked] of names?.replaceAll('type ', '').matchAll(/\w+/g) ?? []) {
      module.links.push({
        name: linked,
        keyword,
        path,
        statement: text,
        file: join(dirname(file), `${path}.d.ts`),
      });
    }
  }
  return module;
}

/** For each file that the entry files lead to, only the `declarations` and the `links` to others that they need. */
export function reachableModules(entryFiles) {
  const modules = new Map();
  const moduleAt = (file) => modules.get(file) ?? modules.set(file, readModule(file)).get(file);

  function use(file, name) {
    const { declarations, links, used } = moduleAt(file);
    if (used.has(name)) return;
    used.add(name);
    for (const link of links) if (link.name === name) use(link.file, name);
    for (const { code } of declarations.filter((declaration) => declaration.name === name)) {
      for (const [mentioned] of code.matchAll(MENTION)) use(file, mentioned);
    }
  }

  for (const file of entryFiles) for (const { name } of moduleAt(file).links) use(file, name);
  return new Map(
    Array.from(modules, ([file, { declarations, links, used }]) => [
      file,
      {
        declarations: declarations.filter(({ name }) => used.has(name)),
        links: links.filter(({ name }) => used.has(name)),
      },
    ]),
  );
}

/** The text of a declaration file that has only these. */
export function printModule({ declarations, links }) {
  // An export stays as written, since it says which names are only types.
  const heads = links.map(({ keyword, name, path, statement }) =>
    keyword === 'export' ? statement : `import type { ${name} } from '${path}.js';\n`,
  );
  // Without the last line, what is not marked as exported would be exported too.
  return [...new Set(heads), ...declarations.map(({ text }) => text), 'export {};\n'].join('');
}
