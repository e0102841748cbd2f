// `pick` of 3 fields out of 100, beside the whole record. Prints nanoseconds a call.
import assert from 'node:assert/strict';
import { ByteProperty, decode, encode, pick, text, u16, u32 } from 'byteplan';
import { timeJobs } from './measure.js';
import { PAYLOADS, word } from './workloads.js';

const NAMES = ['f3', 'f50', 'f97'];
const KINDS = {
  text: [
    [text(12), () => word(12)],
    [text({ value: 9, scale: 2 }, Number), (n) => n / 4],
  ],
  integers: [
    [u32, (n) => n],
    [u16, (n) => n % 65536],
  ],
};

const jobs = Object.entries(KINDS).flatMap(([kind, parts]) => {
  const fields = Array.from({ length: 100 }, (_, i) => [`f${i}`, ...parts[i % 2]]);
  const Wide = new Function(`return class Wide { ${fields.map(([name]) => `${name};`).join(' ')} }`)();
  for (const [name, codec] of fields) ByteProperty(codec)(Wide.prototype, name);
  const values = Array.from({ length: PAYLOADS }, (_, n) =>
    Object.fromEntries(fields.map(([name, , make], i) => [name, make(n * 7919 + i)])),
  );
  const inputs = values.map((value) => encode(Wide, value));
  const picked = pick(Wide, NAMES);
  assert.deepEqual(decode(picked, inputs[1]), Object.fromEntries(NAMES.map((name) => [name, values[1][name]])));
  return [
    { name: `3 of ${kind}`, run: (bytes) => decode(picked, bytes), inputs },
    { name: `100 of ${kind}`, run: (bytes) => decode(Wide, bytes), inputs },
  ];
});

console.log(JSON.stringify(timeJobs(jobs)));
