import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

const { FORCE_COLOR: _, ...inherited } = process.env;
export const plainEnv = { ...inherited, NO_COLOR: '1' };

/** The output of Node, run in the project, where `byteplan` is the built package. It throws on failure or a hang. */
export function runNode(args, options?) {
  return execFileSync(process.execPath, args, {
    encoding: 'utf8',
    timeout: 60_000,
    env: plainEnv,
    stdio: 'pipe',
    ...options,
  });
}

export const runScript = (source, flags = []) => runNode([...flags, '--input-type=module', '--eval', source]);

export function runTsc(args) {
  try {
    runNode([
      'node_modules/typescript/bin/tsc',
      '--ignoreConfig',
      '--pretty',
      'false',
      '--target',
      'es2022',
      '--module',
      'nodenext',
      '--strict',
      '--types',
      'node',
      '--lib',
      'esnext,dom',
      '--skipLibCheck',
      ...args,
    ]);
    return '';
  } catch (error) {
    return error.stdout || error.message;
  }
}

/** A folder inside the project, so that its files can import `byteplan`. It goes when the test file ends. */
export function scratchFolder() {
  mkdirSync('build', { recursive: true });
  const folder = resolve(mkdtempSync('build/test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  return { folder, path, write: (name, content) => (writeFileSync(path(name), content), path(name)) };
}
