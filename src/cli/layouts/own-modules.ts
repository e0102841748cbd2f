import Module, { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ownFolder, ownPackage } from '../own-package.js';

const ENTRY_POINTS = [
  'arrow',
  'buffer',
  'charsets',
  'charsets/ebcdic-cjk',
  'cobol',
  'deflate',
  'inspect',
  'json',
  'schema',
  'stream',
  'xml',
];

export const OWN_MODULE_NAMES = [
  'byteplan',
  ...ENTRY_POINTS.map((entry) => `byteplan/${entry}`),
  'class-transformer',
];

const OWN_PACKAGES = /^(byteplan|class-transformer)(\/|$)/;

type Resolve = (request: string, parent: unknown, ...rest: unknown[]) => string;

let isShared = false;

/** Gives the command's copies also to the modules that Node loads by itself, such as a layout's `.mjs` or `.cjs` helper. */
export function shareOwnModules(): void {
  if (isShared) return;
  isShared = true;
  const manifest = join(ownFolder(), 'package.json');
  const hook = `export const resolve = (name, context, next) =>
    next(name, ${OWN_PACKAGES}.test(name) ? { ...context, parentURL: ${JSON.stringify(pathToFileURL(manifest))} } : context);`;
  Module.register(`data:text/javascript,${encodeURIComponent(hook)}`);

  // Node 20 has no public hook for `require`.
  const loader = Module as unknown as Record<string, Resolve>;
  const resolve = loader['_resolveFilename'];
  const parent = Object.assign(new Module(manifest), {
    filename: manifest,
    paths: createRequire(manifest).resolve.paths('jiti'),
  });
  loader['_resolveFilename'] = (request, given, ...rest) =>
    resolve.call(loader, request, OWN_PACKAGES.test(request) ? parent : given, ...rest);
}

/** What a layout's imports get: the command's own copies, which need not be installed beside the layout. Each loads on first use. */
export const OWN_MODULES: Record<string, object> = Object.defineProperties(
  {},
  Object.fromEntries(
    OWN_MODULE_NAMES.map((name) => [name, { enumerable: true, get: () => ownPackage.load(name) }]),
  ),
);
