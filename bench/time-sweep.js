// Each case of `sweep-fields.js` between two bytes, beside its plain field. Prints the ratios.
import assert from 'node:assert/strict';
import { decode, encode, struct, u8 } from 'byteplan';
import { sample } from 'byteplan/schema';
import { timeJobs } from './measure.js';
import { CASES } from './sweep-fields.js';
import { PAYLOADS } from './workloads.js';

const isFields = (field) => Object.getPrototypeOf(field) === Object.prototype;

function jobsFor(side, field, valueOf) {
  const type = struct({ before: u8, ...(isFields(field) ? field : { field }), ...(!field.after && { after: u8 }) });
  const made = (n) => (valueOf ? { before: 1, field: valueOf(n), after: 2 } : sample(type, { seed: n }));
  const messages = Array.from({ length: PAYLOADS }, (_, n) => encode(type, made(n)));
  const values = messages.map((bytes) => decode(type, bytes));
  assert.deepEqual(
    values.map((value) => encode(type, value, { compile: false })),
    messages,
  );
  return [
    { name: `${side} decode`, run: (bytes) => decode(type, bytes), inputs: messages },
    { name: `${side} encode`, run: (value) => encode(type, value), inputs: values },
  ];
}

const only = new RegExp(process.argv[2] ?? '');
const ratios = {};
for (const { name, field, plain, value, plainValue } of CASES.filter((one) => only.test(one.name))) {
  const times = timeJobs([...jobsFor('own', field, value), ...jobsFor('plain', plain, plainValue)], 5, {
    warmUpMs: 30,
    sampleMs: 2,
  });
  for (const way of ['decode', 'encode']) ratios[`${name}|${way}`] = times[`own ${way}`] / times[`plain ${way}`];
}
console.log(JSON.stringify(ratios));
