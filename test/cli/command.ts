import { OWN_MODULE_NAMES } from '../../src/cli/layouts/own-modules.js';
import { ownPackage } from '../../src/cli/own-package.js';
import { run } from '../../src/cli/program.js';
import { onTerminal } from './terminal.js';

// A layout must get the source that the command here runs on, not the built package.
const modules = new Map(
  await Promise.all(OWN_MODULE_NAMES.map(async (name) => [name, await import(name)] as const)),
);
ownPackage.load = (name) => modules.get(name);

/** Runs the command in this process. */
export const byteplan = (args, input?, settings?) => onTerminal((terminal) => run(args, terminal), input, settings);
