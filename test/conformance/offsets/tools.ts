import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { decode, encode } from 'byteplan';
import { expect } from 'vitest';
import { MODES, expectDecodes, expectEncodes } from '../../support/helpers.js';

/** A tool's output. It must succeed, and warn of nothing. */
export function run(command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  });
  expect({ status, stderr, error }, `${command} ${args.join(' ').slice(0, 200)}`).toEqual({
    status: 0,
    stderr: '',
    error: undefined,
  });
  return stdout;
}

/** Debian's modules are seen only by Debian's Python, which need not be the first on the path. */
export function pythonWith(module) {
  const python = ['python3', '/usr/bin/python3'].find(
    (name) => spawnSync(name, ['-c', `import ${module}`]).status === 0,
  );
  if (python === undefined) throw new Error(`no python3 has the module ${module}`);
  return (script, ...args) =>
    JSON.parse(execFileSync(python, ['-c', script, ...args], { encoding: 'utf8', maxBuffer: 2 ** 26 }) || 'null');
}

/** A file's value, on which generated code and the walker agree. */
export function read(type, path) {
  const bytes = new Uint8Array(readFileSync(path));
  const value = decode(type, bytes, MODES[1]);
  expectDecodes(type, bytes, value);
  return value;
}

/** A value's bytes, on which generated code and the walker agree. */
export function written(type, value) {
  const bytes = encode(type, value, MODES[1]);
  expectEncodes(type, value, bytes);
  return bytes;
}
