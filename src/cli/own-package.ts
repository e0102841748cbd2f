import { createRequire } from 'node:module';
import { dirname } from 'node:path';

/** This file is two folders deep, both as source and when it is built. */
const MANIFEST = '../../package.json';

export function ownVersion(): string {
  return createRequire(import.meta.url)(MANIFEST).version;
}

export function ownFolder(): string {
  return dirname(createRequire(import.meta.url).resolve(MANIFEST));
}
