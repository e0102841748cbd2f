import { configure } from 'byteplan';
import fc from 'fast-check';
import { test } from 'vitest';
import { properties } from './properties.js';

test.for(Object.keys(properties))('%s', (name) => {
  // Some random layouts are mistakes, and must run all the same.
  configure({ onWarning() {} });
  fc.assert(properties[name], { seed: 20261221, numRuns: 400 });
});
