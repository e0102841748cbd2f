import { createRequire } from 'node:module';
import { dirname } from 'node:path';

/** This file is two folders deep, both as source and when it is built. */
const MANIFEST = '../../package.json';

const manifestPath = (): string => createRequire(import.meta.url).resolve(MANIFEST);

/** Tests of the source replace `load`, which gives the built package. */
export const ownPackage = { load: (name: string): object => createRequire(manifestPath())(name) };

export function ownVersion(): string {
  return createRequire(import.meta.url)(MANIFEST).version;
}

export function ownFolder(): string {
  return dirname(manifestPath());
}
