// Checks one implementation on all its workloads, then times it. Prints nanoseconds a call.
import assert from 'node:assert/strict';
import reference from './implementations/hand-buffer.js';
import { timeJobs } from './measure.js';
import { valuesOf } from './workloads.js';

const [file, variant, only = ''] = process.argv.slice(2);
const exported = (await import(file)).default;
const implementation = typeof exported === 'function' ? exported(variant) : exported;

const jobs = Object.entries(implementation).flatMap(
  ([workload, { decode, encode, prepare = (value) => value, padsWithSpaces }]) => {
    const values = valuesOf(workload);
    const payloads = values.map((value) => Buffer.from(Uint8Array.from(reference[workload].encode(value)).buffer));
    const prepared = values.map(prepare);
    values.forEach((value, i) => {
      assert.deepEqual(structuredClone(decode(payloads[i])), value, `${workload}: decode`);
      if (padsWithSpaces)
        assert.deepEqual(structuredClone(decode(encode(prepared[i]))), value, `${workload}: encode`);
      else if (encode) assert.deepEqual(Buffer.from(encode(prepared[i])), payloads[i], `${workload}: encode`);
    });
    return [
      { name: `${workload} decode`, run: decode, inputs: payloads },
      { name: `${workload} encode`, run: encode, inputs: prepared },
    ].filter(({ name, run }) => run && name.includes(only));
  },
);

console.log(JSON.stringify(timeJobs(jobs)));
