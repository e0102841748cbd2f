// Prints nanoseconds a call for one workload, by its generated module and by the library.
import assert from 'node:assert/strict';
import { decode, encode } from 'byteplan';
import { Payment, TYPES } from '../build/bench/classes.js';
import { timeJobs } from './measure.js';
import { valuesOf } from './workloads.js';

const name = process.argv[2];
const type = { ...TYPES, payment: Payment }[name];
const module = await import(`../build/bench/generated/${name}.js`);
const [ownDecode, ownEncode] = Object.values(module);
const values = valuesOf(name);
const payloads = values.map((value) => encode(type, value));
payloads.forEach((bytes, i) => {
  assert.deepEqual(ownDecode(bytes), structuredClone(decode(type, bytes)));
  assert.deepEqual(ownEncode(values[i]), bytes);
});

const decoding = timeJobs([
  { name: 'module decode', run: (bytes) => ownDecode(bytes), inputs: payloads },
  { name: 'library decode', run: (bytes) => decode(type, bytes), inputs: payloads },
]);
// These come apart, since the job after an encoder pays for freeing its buffers.
const encoding = timeJobs([
  { name: 'module encode', run: (value) => ownEncode(value), inputs: values },
  { name: 'library encode', run: (value) => encode(type, value), inputs: values },
]);
console.log(JSON.stringify({ ...decoding, ...encoding }));
