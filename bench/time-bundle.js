// What `without-eval.js` bundles. It prints nanoseconds a call.
import assert from 'node:assert/strict';
import { configure, decode, encode } from 'byteplan';
import { TYPES } from '../build/bench/classes.js';
import { timeJobs } from './measure.js';
import { CORE, valuesOf } from './workloads.js';

// A layout that is missing from a precompiled module gives one.
configure({ onWarning: assert.fail });

const jobs = CORE.flatMap((name) => {
  const type = TYPES[name];
  const values = valuesOf(name);
  const payloads = values.map((value) => encode(type, value));
  assert.deepEqual(structuredClone(decode(type, payloads[0])), values[0]);
  return [
    { name: `${name} decode`, run: (bytes) => decode(type, bytes), inputs: payloads },
    { name: `${name} encode`, run: (value) => encode(type, value), inputs: values },
  ];
});

console.log(JSON.stringify(timeJobs(jobs)));
