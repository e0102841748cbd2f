import { realpath } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Bag } from '../../plan/property.js';
import { cannot } from '../terminal.js';
import { fieldDecorators } from './field-decorators.js';
import { readLayoutFile } from './files.js';
import { OWN_MODULES } from './own-modules.js';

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

export async function loadModule(file: string): Promise<Bag> {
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
