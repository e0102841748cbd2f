import { realpath } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { JitiOptions } from 'jiti';
import type { Bag } from '../../plan/property.js';
import { refuseToReplace } from '../output.js';
import { ownVersion } from '../own-package.js';
import { cannot } from '../terminal.js';
import { cachedCode } from './compile-cache.js';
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

async function runModule(source: string, filename: string, output: string | undefined): Promise<Bag> {
  // `import` would first scan all of jiti for its exports.
  const require = createRequire(import.meta.url);
  const { createJiti } = require('jiti') as typeof import('jiti');
  const babel = createJiti(filename, { fsCache: false }).options.transform!;
  const versions = [ownVersion(), String(fieldDecorators), require('jiti/package.json').version];
  const options: JitiOptions = {
    transform(job) {
      if (job.filename) refuseToReplace(job.filename, output);
      const code = cachedCode([versions, job], () => babel(job).code);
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
