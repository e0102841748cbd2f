import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

const { FORCE_COLOR: _, ...inherited } = process.env;
export const plainEnv = { ...inherited, NO_COLOR: '1' };

/**
 * The output of Node, run in the project, where `byteplan` is the built package. It throws on failure, on a hang,
 * and on a warning of byteplan's.
 */
export function runNode(args, options?) {
  const settings = { encoding: 'utf8', timeout: 60_000, env: plainEnv, ...options };
  const { status, stdout, stderr, error } = spawnSync(process.execPath, args, settings);
  if (status === 0 && !/^byteplan: /m.test(stderr)) return stdout;
  throw Object.assign(new Error(`node ${args.join(' ')}\n${stderr}`, { cause: error }), { status, stdout, stderr });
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
