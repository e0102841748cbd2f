import { realpath } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { runInThisContext } from 'node:vm';
import type { JitiOptions } from 'jiti';
import type { Bag } from '../../plan/property.js';
import { refuseToReplace } from '../output.js';
import { ownVersion } from '../own-package.js';
import { cannot } from '../terminal.js';
import { cacheEntry } from './compile-cache.js';
import { fieldDecorators } from './field-decorators.js';
import { readLayoutFile } from './files.js';
import { OWN_MODULE_NAMES, OWN_MODULES, shareOwnModules } from './own-modules.js';

/** An import in compiled code, with its name if that is a literal. */
const IMPORT = /\b(?:jitiImport|require|createRequire)\)?\((?:["']([^"']*)["']\))?/g;

/** Whether compiled code may load a module that jiti leaves to Node. */
function importsOthers(code: string): boolean {
  return [...code.matchAll(IMPORT)].some(
    ([, name = '']) => !OWN_MODULE_NAMES.includes(name) && !/^node:|\.[cm]?ts$/.test(name),
  );
}

/** Whether compiled code needs nothing of jiti but the command's own modules. */
function standsAlone(code: string): boolean {
  const rest = code.replace(/\bjitiImport\("([^"]*)"\)/g, (call, name) =>
    OWN_MODULE_NAMES.includes(name) ? '' : call,
  );
  return !/\b(?:jiti\w*|require|module|import|eval|__dirname|__filename)\b|^#!/.test(rest);
}

async function runAlone(code: string, filename: string): Promise<Bag> {
  const exports = {};
  await runInThisContext(`(async function (exports, jitiImport) { ${code}\n})`, { filename })(
    exports,
    (name: string) => OWN_MODULES[name],
  );
  return exports;
}

async function runModule(source: string, filename: string, output: string | undefined): Promise<Bag> {
  const require = createRequire(import.meta.url);
  const versions = [ownVersion(), String(fieldDecorators), require('jiti/package.json').version];
  const alone = cacheEntry([versions, filename, source]);
  refuseToReplace(filename, output);
  // Loading jiti takes a fifth of the command's start.
  if (alone.code !== undefined) return runAlone(alone.code, filename);
  // `import` would first scan all of jiti for its exports.
  const { createJiti } = require('jiti') as typeof import('jiti');
  const babel = createJiti(filename, { fsCache: false }).options.transform!;
  const options: JitiOptions = {
    transform(job) {
      if (job.filename) refuseToReplace(job.filename, output);
      const entry = cacheEntry([versions, job]);
      const code = entry.code ?? babel(job).code;
      if (entry.code === undefined) (job.filename === filename && standsAlone(code) ? alone : entry).keep(code);
      // It starts a thread, which most layouts can do without.
      if (importsOthers(code)) shareOwnModules();
      return { code };
    },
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

export async function loadModule(file: string, output: string | undefined): Promise<Bag> {
  const source = new TextDecoder().decode(await readLayoutFile(file));
  const given = resolve(file);
  const real = await realpath(file).catch(() => given);
  try {
    // A link's imports are looked for beside the real file, as Node does, and then beside the link.
    return await runModule(source, real, output).catch((error: NodeJS.ErrnoException) =>
      real !== given && error?.code?.endsWith('MODULE_NOT_FOUND')
        ? runModule(source, given, output)
        : Promise.reject(error),
    );
  } catch (error) {
    throw cannot(`load the layout ${file}`, error);
  }
}
