import { mkdirSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { expect } from 'vitest';

const FOLDER = resolve('build/precompiled');

/** Where the precompiled module of the running test file is. */
export function modulePath() {
  mkdirSync(FOLDER, { recursive: true });
  const name = relative('test/conformance', expect.getState().testPath).replace(/\W/g, '-');
  return resolve(FOLDER, `${name}.cjs`);
}
