import { configure } from 'byteplan';
import fc from 'fast-check';
import { test } from 'vitest';
import { properties } from './properties.js';

test.for(Object.keys(properties))('%s', async (name) => {
  // Some random layouts are mistakes, and must run all the same.
  configure({ onWarning() {} });
  await fc.assert(properties[name], { seed: 20261221, numRuns: import.meta.env.MODE === 'quick' ? 100 : 400 });
});
