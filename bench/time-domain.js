// Immutable classes beside plain ones, `crc` beside hand-written tables, and `typedArray` beside a copy. Prints nanoseconds.
import assert from 'node:assert/strict';
import { crc, decode, encode, f32, i16, rest, typedArray } from 'byteplan';
import { CLASSES } from '../build/bench/immutable.js';
import { timeJobs } from './measure.js';
import { PAYLOADS, word } from './workloads.js';

const payloads = (make) => Array.from({ length: PAYLOADS }, (_, n) => make(n));
const noise = (length, seed) => Uint8Array.from({ length }, (_, i) => Math.imul(i + seed, 0x9e3779b1) >>> 24);

const VALUES = {
  transfer: (n) => ({
    id: 7919 * n,
    from: word(10),
    to: word(10),
    holder: word(20),
    amount: n * 1857.25,
    memo: word(30),
  }),
  telemetry: (n) => ({ id: n, x: n / 2, y: n / 4, z: n / 8, heading: -n, time: 1_700_000_000_000n + BigInt(n) }),
};

function classJobs() {
  return Object.entries(CLASSES).flatMap(([workload, forms]) => {
    const inputs = payloads((n) => encode(forms.plain, VALUES[workload](n)));
    const { plain, frozen: Frozen } = forms;
    const copied = {
      name: `${workload}, plain and then copied`,
      run: (bytes) => new Frozen(decode(plain, bytes)),
      inputs,
    };
    const jobs = Object.entries(forms).map(([form, Class]) => {
      assert.deepEqual({ ...decode(Class, inputs[1]) }, { ...decode(forms.plain, inputs[1]) });
      return { name: `${workload}, ${form}`, run: (bytes) => decode(Class, bytes), inputs };
    });
    return [...jobs, copied];
  });
}

function tableOf(Table, start, step) {
  return Table.from({ length: 256 }, (_, byte) => {
    let entry = start(byte);
    for (let bit = 0; bit < 8; bit++) entry = step(entry);
    return entry;
  });
}

const XMODEM = tableOf(
  Uint16Array,
  (byte) => byte << 8,
  (entry) => (entry << 1) ^ (entry & 0x8000 ? 0x1021 : 0),
);
const CASTAGNOLI = tableOf(
  Int32Array,
  (byte) => byte,
  (entry) => (entry >>> 1) ^ (entry & 1 ? 0x82f63b78 : 0),
);

function xmodemByHand(bytes) {
  let sum = 0;
  for (let i = 0; i < bytes.length; i++) sum = ((sum << 8) & 0xffff) ^ XMODEM[(sum >>> 8) ^ bytes[i]];
  return sum;
}

function castagnoliByHand(bytes) {
  let sum = -1;
  for (let i = 0; i < bytes.length; i++) sum = (sum >>> 8) ^ CASTAGNOLI[(sum ^ bytes[i]) & 0xff];
  return ~sum >>> 0;
}

const CRCS = {
  'CRC-16/XMODEM': [crc({ width: 16, poly: 0x1021 }), xmodemByHand],
  'CRC-32C': [
    crc({ width: 32, poly: 0x1edc6f41, init: 0xffffffff, reflect: true, xorOut: 0xffffffff }),
    castagnoliByHand,
  ],
};

function crcJobs() {
  return Object.entries(CRCS).flatMap(([algorithm, [ours, byHand]]) =>
    [16, 64, 4096].flatMap((length) => {
      const inputs = payloads((n) => noise(length, n));
      assert.deepEqual(
        inputs.map((bytes) => ours(bytes)),
        inputs.map(byHand),
      );
      const name = `${algorithm} of ${length} bytes`;
      return [
        { name, run: ours, inputs },
        { name: `${name}, table`, run: byHand, inputs },
      ];
    }),
  );
}

const SAMPLES = 1_000_000;
const ARRAYS = {
  'i16.le': [i16.le, 2, (bytes, at) => bytes.readInt16LE(at)],
  'i16.be': [i16.be, 2, (bytes, at) => bytes.readInt16BE(at)],
  'f32.le': [f32.le, 4, (bytes, at) => bytes.readFloatLE(at)],
  'f32.be': [f32.be, 4, (bytes, at) => bytes.readFloatBE(at)],
};

function arrayJobs() {
  return Object.entries(ARRAYS).flatMap(([name, [number, width, readAt]]) => {
    const type = typedArray(number, rest);
    const bytes = noise(SAMPLES * width, 1).map((byte) => byte & 0xbf);
    const samples = decode(type, bytes);
    assert.equal(samples[SAMPLES - 1], readAt(Buffer.from(bytes), (SAMPLES - 1) * width));
    assert.deepEqual(encode(type, samples), bytes);
    return [
      { name: `${name} decode`, run: (input) => decode(type, input), inputs: payloads(() => bytes) },
      { name: `${name} encode`, run: (input) => encode(type, input), inputs: payloads(() => samples) },
      { name: `${name} copy`, run: (input) => input.slice(), inputs: payloads(() => bytes) },
    ];
  });
}

const JOBS = { classes: classJobs, crc: crcJobs, arrays: arrayJobs };
console.log(JSON.stringify(timeJobs(JOBS[process.argv[2]]())));
