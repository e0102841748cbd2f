import { readFileSync, readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const CORE = ['errors', 'text', 'buffer', 'runtime', 'compile', 'plan', 'codecs', 'decorators', 'engine'];
const MAY_IMPORT = {
  ...Object.fromEntries(CORE.map((folder, i) => [folder, CORE.slice(0, i)])),
  engine: CORE.slice(0, CORE.indexOf('codecs')),
  ...Object.fromEntries(
    ['converters', 'stream', 'xml', 'json', 'inspect', 'imported', 'patch', 'deflate'].map((folder) => [
      folder,
      [...CORE, 'charsets.ts'],
    ]),
  ),
  schema: [...CORE, 'json'],
  table: [...CORE, 'imported', 'cobol'],
  generate: [...CORE, 'imported', 'cobol', 'xml', 'schema'],
  rows: [...CORE, 'json'],
  arrow: [...CORE, 'json', 'stream', 'rows'],
  ...Object.fromEntries(['cobol', 'c'].map((folder) => [folder, [...CORE, 'charsets.ts', 'imported']])),
};

/** The folders of `codecs/`, lowest first. `Codec` and its methods, at the top of it, stand on `ground`. */
const FLOORS = [
  'ground',
  '',
  'numbers',
  'strings',
  'struct',
  'fields',
  'collections',
  'checks',
  'choices',
  'regions',
  'trailer',
  'pick',
  'tagged',
  'salvage',
];

const files = readdirSync('src', { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts'));
const specifiersOf = (file) =>
  Array.from(
    readFileSync(`src/${file}`, 'utf8').matchAll(/^(?:import|export|\})(?:.* from)? '(.+)';$/gm),
    (match) => match[1],
  );
const imports = new Map(
  files.map((file) => [
    file,
    specifiersOf(file)
      .filter((name) => name[0] === '.')
      .map((name) => posix.join(posix.dirname(file), name.replace(/js$/, 'ts'))),
  ]),
);
const folderOf = (file) => file.split('/')[0];

function reachableFrom(file, edges = imports) {
  const reached = new Set(edges.get(file));
  for (const next of reached) for (const target of edges.get(next)) reached.add(target);
  return reached;
}

test('there is no import cycle, but for types inside plan/', () => {
  const edges = new Map(
    files.map((file) => {
      const source = readFileSync(`src/${file}`, 'utf8');
      const isForValue = (target) =>
        new RegExp(`^import \\{[^}]*\\} from '[^']*/${posix.basename(target, '.ts')}\\.js'`, 'm').test(source);
      return [file, imports.get(file).filter((target) => folderOf(file) !== 'plan' || isForValue(target))];
    }),
  );
  expect(files.filter((file) => reachableFrom(file, edges).has(file))).toEqual([]);
});

test('a folder imports only those below it', () => {
  const upward = files.flatMap((file) => {
    const allowed = MAY_IMPORT[folderOf(file)];
    return imports
      .get(file)
      .filter((target) => allowed && ![folderOf(file), ...allowed].includes(folderOf(target)))
      .map((target) => `${file} → ${target}`);
  });
  expect(upward).toEqual([]);
});

test('a folder of codecs/ imports only the floors below it', () => {
  const floorOf = (file) => FLOORS.indexOf(/^codecs\/(?:([^/]+)\/)?/.exec(file)[1] ?? '');
  const inCodecs = (file) => folderOf(file) === 'codecs';
  const codecs = files.filter(inCodecs);
  expect(codecs.filter((file) => floorOf(file) < 0)).toEqual([]);
  const upward = codecs.flatMap((file) =>
    imports
      .get(file)
      .filter((target) => inCodecs(target) && floorOf(target) > floorOf(file))
      .map((target) => `${file} → ${target}`),
  );
  expect(upward).toEqual([]);
});

test.for(['src', 'test'])('no folder of %s has more than twenty files', (root) => {
  const folders = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => entry.parentPath);
  expect([...new Set(folders)].filter((folder) => folders.filter((other) => other === folder).length > 20)).toEqual(
    [],
  );
});

test('every folder has its place in the order, and codecs/ has only Codec and its methods at the top', () => {
  const folders = new Set(files.filter((file) => file.includes('/')).map(folderOf));
  expect([...folders].filter((folder) => !(folder in MAY_IMPORT))).toEqual(['cli']);
  expect(files.filter((file) => posix.dirname(file) === 'codecs').toSorted()).toEqual([
    'codecs/codec.ts',
    'codecs/flagged.ts',
    'codecs/mapped.ts',
  ]);
});

test("only the command imports Node's modules and its own libraries", () => {
  const users = files.filter((file) => specifiersOf(file).some((name) => /^(node:|commander|jiti)/.test(name)));
  expect([...new Set(users.map(folderOf))]).toEqual(['cli']);
});

test("no entry point of the library leads to C's grammar", () => {
  const entries = files.filter((file) => !file.includes('/') || /^\w+\/index\.ts$/.test(file));
  const reached = entries.flatMap((file) => [...reachableFrom(file)]);
  expect(reached).toContain('cobol/load.ts');
  expect(reached.filter((file) => specifiersOf(file).includes('web-tree-sitter'))).toEqual([]);
});

test('the core entry leaves out the pool, the composite and the legacy charsets', () => {
  const core = [...reachableFrom('index.ts')];
  expect(core).toContain('buffer/byte-buf.ts');
  expect(core.filter((file) => /pool|composite|legacy/.test(file))).toEqual([]);
});

const filesWith = (pattern, folders) =>
  files.filter((file) => folders.test(file) && pattern.test(readFileSync(`src/${file}`, 'utf8')));

test('JSON, inspection and the command ask a node what it is, and never test its class', () => {
  expect(filesWith(/instanceof \w*Node\b/, /^(json|inspect|rows|arrow|cli)\//)).toEqual([]);
});

test("nothing depends on the spelling of a node's kind", () => {
  const comparison =
    /\.kind\s*[!=]==|\.kind\.(startsWith|endsWith|includes|match)|(test|has|includes)\([\w.]+\.kind\)/;
  // Frames, XML blocks and decorator contexts have a `kind` of their own.
  expect(filesWith(comparison, /^(runtime|compile|plan|codecs|engine|converters|json|inspect|schema)\//)).toEqual(
    [],
  );
});

test('a hint about speed is read only by codecs, so it cannot decide what a stream or the command reads', () => {
  expect(filesWith(/\.(hasWideNumbers|weight)\b/, /^(engine|stream|json|inspect|cli)\//)).toEqual([]);
});

test("the benchmark's sweep has every public codec", async () => {
  const entries = await Promise.all(['byteplan', 'byteplan/cobol'].map((name) => import(name)));
  const others = /^([A-Z]|configure$|decode$|encode|sizeOf$|pick$|salvage$|patch$|loadCopybook$)/;
  const swept = new Set(readFileSync('bench/sweep-fields.js', 'utf8').match(/\w+/g));
  expect(entries.flatMap(Object.keys).filter((name) => !others.test(name) && !swept.has(name))).toEqual([]);
});
