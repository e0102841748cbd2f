import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll } from 'vitest';
import { plainEnv } from '../support/processes.js';

// A tool that is run from inside vitest must not take itself for a part of that run.
const env = Object.fromEntries(
  Object.entries(plainEnv).filter(([name]) => !/^(VITEST|NODE_ENV|TEST$|MODE$)/.test(name)),
);

/** A command's output. It throws all that the command has printed if that fails. */
export function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, {
      cwd,
      encoding: 'utf8',
      env: { ...env, NEXT_TELEMETRY_DISABLED: '1' },
      stdio: 'pipe',
    });
  } catch (error) {
    throw new Error(`${command} ${args.join(' ')}\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

/** A folder outside the checkout, which goes when the test file ends. */
export function outsideFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'byteplan-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Returns the path of the tarball. */
export function packInto(folder) {
  run('.', 'npm', 'pack', '--pack-destination', folder);
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
}

/** A repository of the files as they are now, committed or not. Returns its URL. */
export function repositoryIn(folder) {
  const files = run('.', 'git', 'ls-files', '--cached', '--others', '--exclude-standard').split('\n');
  for (const file of files.filter(existsSync)) cpSync(file, join(folder, file));
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(
    folder,
    'git',
    '-c',
    'user.name=check',
    '-c',
    'user.email=check@example.invalid',
    'commit',
    '--no-gpg-sign',
    '-m',
    'Check',
  );
  return `git+${pathToFileURL(folder)}`;
}
