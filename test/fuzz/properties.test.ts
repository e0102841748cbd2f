import fc from 'fast-check';
import { test } from 'vitest';
import { properties } from './properties.js';

test.for(Object.keys(properties))('%s', (name) => {
  fc.assert(properties[name], { seed: 20261221, numRuns: 400 });
});
