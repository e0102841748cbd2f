import { readFile, realpath } from 'node:fs/promises';
import { extname, resolve } from 'node:path';
import { show } from '../errors/show.js';
import { declarationOf, isCodec, isDecorated } from '../plan/declaration.js';
import { type Bag, isRecord } from '../plan/property.js';
import type { Type } from '../plan/types.js';
import { loadXml } from '../xml/load.js';
import { fieldDecorators } from './field-decorators.js';
import type { Flags } from './flags.js';
import { OWN_MODULES } from './own-modules.js';
import { UsageError, cannot } from './terminal.js';

export async function readLayoutFile(file: string): Promise<Buffer> {
  return readFile(file).catch((error: unknown) => {
    throw cannot(`read the layout ${file}`, error);
  });
}

async function runModule(source: string, filename: string): Promise<Bag> {
  const { createJiti } = await import('jiti');
  const options = {
    fsCache: false,
    moduleCache: false,
    interopDefault: false,
    virtualModules: OWN_MODULES,
    transformOptions: { babel: { plugins: [fieldDecorators] } },
  };
  let jiti;
  try {
    jiti = createJiti(filename, { ...options, tsconfigPaths: true });
  } catch {
    // A layout needs no tsconfig, so one that cannot be read must not stop it.
    jiti = createJiti(filename, options);
  }
  return Object(await jiti.evalModule(source, { filename, async: true, forceTranspile: true }));
}

async function loadModule(file: string): Promise<Bag> {
  const source = new TextDecoder().decode(await readLayoutFile(file));
  const given = resolve(file);
  const real = await realpath(file).catch(() => given);
  try {
    // A link's imports are looked for beside the real file, as Node does, and then beside the link.
    return await runModule(source, real).catch((error: NodeJS.ErrnoException) =>
      real !== given && error?.code?.endsWith('MODULE_NOT_FOUND')
        ? runModule(source, given)
        : Promise.reject(error),
    );
  } catch (error) {
    throw cannot(`load the layout ${file}`, error);
  }
}

function isType(value: unknown): value is Type {
  return isCodec(value) || isDecorated(value);
}

/** The types among a module's exports, and in an exported object such as `loadXml` gives. */
function typesIn(exports: Bag): Map<string, Type> {
  const entries = Object.entries(isType(exports) ? { default: exports } : exports);
  const nested = entries.flatMap(([, value]) => (isRecord(value) && !isType(value) ? Object.entries(value) : []));
  return new Map([...nested, ...entries].filter((entry): entry is [string, Type] => isType(entry[1])));
}

export async function loadLayout(file: string, { type: name, javaResults }: Flags): Promise<Type> {
  const extension = extname(file).toLowerCase();
  if (!/^\.(xml|[cm]?[jt]s)$/.test(extension))
    throw new UsageError(`the layout ${file} must be an .xml, .js or .ts file`);
  if (javaResults !== undefined && extension !== '.xml')
    throw new UsageError('--java-results is for an .xml layout; in a module, pass javaResults to loadXml');
  const types = typesIn(
    extension === '.xml' ? loadXml(await readLayoutFile(file), { javaResults }) : await loadModule(file),
  );
  if (types.size === 0) throw new UsageError(`${file} has no message, and exports no codec or decorated class`);

  const distinct = [...new Set(types.values())];
  const titled = distinct.find((type) => declarationOf(type).title === name);
  const type =
    name === undefined
      ? (types.get('default') ?? (distinct.length === 1 ? distinct[0] : undefined))
      : (types.get(name) ?? titled);
  if (type !== undefined) return type;
  const problem = name === undefined ? 'has several types' : `has no type ${show(name)}`;
  throw new UsageError(`${file} ${problem}; give --type with one of: ${[...types.keys()].join(', ')}`);
}
