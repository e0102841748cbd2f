// Stands in for the command's `layouts/module.ts`.
import * as classTransformer from 'class-transformer';
import * as decimal from 'decimal.js';
import { basename } from 'pathe';
import * as temporal from 'temporal-polyfill';
import * as arrow from '../../src/arrow/index.js';
import * as buffer from '../../src/buffer/index.js';
import * as charsets from '../../src/charsets.js';
import { isType } from '../../src/cli/layouts/choose.js';
import { UsageError } from '../../src/cli/terminal.js';
import * as cobol from '../../src/cobol/index.js';
import * as deflate from '../../src/deflate/index.js';
import * as ebcdicCjk from '../../src/ebcdic-cjk.js';
import * as core from '../../src/index.js';
import * as inspect from '../../src/inspect/index.js';
import * as json from '../../src/json/index.js';
import type { Bag } from '../../src/plan/property.js';
import * as schema from '../../src/schema/index.js';
import * as stream from '../../src/stream/index.js';
import * as xml from '../../src/xml/index.js';
import { LANGUAGES, stemOf } from '../language.js';
import { compile } from './compile.js';
import { Buffer, disk, readFile, readFileSync } from './node.js';
import { scriptUrlOf } from './problems.js';

const ownCharsets = new Map<string, string>();

/** A layout runs anew after each change, and would find the name of its own charset taken. */
function defineCharset(name: string, characters: string): void {
  if (ownCharsets.get(name) === characters) return;
  if (ownCharsets.has(name))
    throw new UsageError(`the charset ${name} has changed; rename it, or reload this page`);
  charsets.defineCharset(name, characters);
  ownCharsets.set(name, characters);
}

const ENTRY_POINTS = {
  arrow,
  buffer,
  charsets: { ...charsets, defineCharset },
  'charsets/ebcdic-cjk': ebcdicCjk,
  cobol,
  deflate,
  inspect,
  json,
  schema,
  stream,
  xml,
};

const PACKAGES = new Map<string, object>([
  ['byteplan', core],
  ...Object.entries(ENTRY_POINTS).map(([name, exports]) => [`byteplan/${name}`, exports] as const),
  ['class-transformer', classTransformer],
  ['decimal.js', decimal],
  ['temporal-polyfill', temporal],
  // byteplan supplies its functions.
  ['reflect-metadata', {}],
  ['fs', { readFileSync }],
  ['fs/promises', { readFile }],
]);

/** What a layout may use without importing it. */
export const NAMES: Bag = { ...xml, ...stream, ...json, ...deflate, ...cobol, ...core };

function packageNamed(name: string): object {
  const exports = PACKAGES.get(name.replace(/^node:/, ''));
  if (exports) return exports;
  throw new UsageError(
    `this page has no package ${name}; it has byteplan, class-transformer, decimal.js, temporal-polyfill and the files that you drop on it`,
  );
}

function fileNamed(path: string): string {
  const name = basename(path);
  const endings = LANGUAGES.module.endings;
  const found = [
    name,
    ...[name, stemOf(name)].flatMap((stem) => endings.map((ending) => `${stem}.${ending}`)),
  ].find((one) => disk.has(one));
  if (found === undefined) throw new UsageError(`${path} is not here; drop its file on this page`);
  return found;
}

interface Module {
  exports: Bag;
  /** In order. The expression that the script ends with has no name. */
  readonly declared: Map<string, unknown>;
}

/** `started` has the modules that are running too, so that files may import each other. */
async function run(file: string, started: Map<string, Module>): Promise<Module> {
  if (started.has(file)) return started.get(file)!;
  const module: Module = { exports: {}, declared: new Map() };
  started.set(file, module);
  const text = new TextDecoder().decode(disk.get(file));
  if (file.endsWith('.json')) return Object.assign(module, { exports: { default: JSON.parse(text) } });
  const code = await compile(file, text);
  const exportsOf = async (path: string): Promise<Bag> => (await run(fileNamed(path), started)).exports;
  for (const [, path] of code.matchAll(/\brequire\(["'](\.[^"']*)["']\)/g)) await exportsOf(path);
  const scope = {
    ...NAMES,
    Buffer,
    module,
    exports: module.exports,
    jitiImport: async (name: string) => (name[0] === '.' ? exportsOf(name) : packageNamed(name)),
    require: (name: string) => (name[0] === '.' ? started.get(fileNamed(name))?.exports : packageNamed(name)),
    $declare: (name: string, value: unknown) => module.declared.set(name, value),
  };
  // `new Function` would put lines before the first. A script may declare any of the names anew.
  const script = `(${Object.keys(scope)}) => async function () { ${code}\n}\n//# sourceURL=${scriptUrlOf(file)}`;
  // oxlint-disable-next-line no-eval
  await (0, eval)(script)(...Object.values(scope))();
  return module;
}

const loaded = new WeakMap<Uint8Array, Bag>();

/** Without a default export, the default is the type that the script ends with, or else declares last, since that holds the others. */
export async function loadModule(file: string): Promise<Bag> {
  const source = disk.get(file)!;
  if (loaded.has(source)) return loaded.get(source)!;
  const { exports, declared } = await run(file, new Map());
  const last = declared.get('');
  declared.delete('');
  const own: Bag = isType(exports) ? { default: exports } : exports;
  const all = { ...Object.fromEntries(declared), ...own };
  const holdsTypes = (value: unknown): boolean =>
    typeof value === 'object' && value !== null && Object.values(value).some(isType);
  const exported = [...declared].filter(([name]) => name in own).map(([, value]) => value);
  const chosen = [...declared.values(), ...Object.values(own), ...exported, last, own.default].findLast(
    (one) => isType(one) || holdsTypes(one),
  );
  if (chosen === undefined)
    throw new UsageError(
      'Write a class, or a codec such as struct({ id: u16, name: text(8) }). Or paste a copybook, a table or an XML layout.',
    );
  return loaded.set(source, { ...all, default: chosen }).get(source)!;
}
