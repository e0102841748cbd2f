import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command of one of the project's packages, without a shell, and throws if it fails. */
export function runTool(packageName, command, args, options = { stdio: 'inherit' }) {
  const folder = join(root, 'node_modules', packageName);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return execFileSync(process.execPath, [join(folder, bin[command] ?? bin), ...args], options);
}
