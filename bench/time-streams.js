// One measurement of streams or of growth, named by the arguments. Prints milliseconds and peak megabytes.
import assert from 'node:assert/strict';
import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { array, decode, encode, string, struct, text, u32, u8 } from 'byteplan';
import { createDecoder, decodeAll, decodeStream, encodeAll } from 'byteplan/stream';
import { kept, timeInTurns } from './measure.js';
import { peakMemory } from './peak.cjs';

const Payment = struct({
  id: text(10, Number),
  name: text(30),
  account: text(20),
  amount: text({ value: 12, scale: 2 }, Number),
  day: text({ value: 8, format: 'yyyyMMdd' }, Date),
  memo: text(19),
});
const LINE = 100;
const lines = { framing: 'lines' };

function paymentFile(count) {
  const payment = (_, i) => ({
    id: i,
    name: `Customer ${i * 7}`,
    account: `DE${i * 7919}`,
    amount: i / 4,
    day: new Date((i * 864e5) % 1e12),
    memo: 'invoice',
  });
  return encodeAll(Payment, Array.from({ length: count }, payment), lines);
}

function* chunksOf(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function count(records) {
  let total = 0;
  for await (const record of records) kept[total++ & 63] = record;
  return total;
}

const Large = array(struct({ n: u32, s: string(u8) }), u32);
const largeRecord = (length) =>
  encode(
    Large,
    Array.from({ length }, (_, n) => ({ n, s: 'x'.repeat(60 + (n % 9)) })),
  );

/** Each gives the number of the record's elements. */
const WAYS = {
  chunked(bytes) {
    const decoder = createDecoder(Large);
    for (const chunk of chunksOf(bytes, 64)) kept[0] = decoder.push(chunk)[0];
    return kept[0].length;
  },
  whole(bytes) {
    const items = decode(Large, bytes);
    assert.equal(encode(Large, items).length, bytes.length);
    return items.length;
  },
};

const MEASUREMENTS = {
  async file(path, records) {
    return timeInTurns(
      { ms: () => count(decodeStream(Payment, createReadStream(path), lines)) },
      Number(records),
      1,
    );
  },
  async write(path, records) {
    await writeFile(path, new Array(records / 10_000).fill(paymentFile(10_000)));
    return {};
  },
  overhead() {
    const file = paymentFile(20_000);
    const views = Array.from(chunksOf(file, LINE), (line) => line.subarray(0, LINE - 1));
    const works = {
      'decode in map': () => views.map((view) => decode(Payment, view)).length,
      'decode loop with push'() {
        const records = [];
        for (const view of views) records.push(decode(Payment, view));
        return records.length;
      },
      decodeAll: () => decodeAll(Payment, file, lines).length,
      'decode loop': () =>
        views.reduce((total, view) => ((kept[total & 63] = decode(Payment, view)), total + 1), 0),
      decodeStream: () => count(decodeStream(Payment, chunksOf(file, 65_536), lines)),
    };
    return timeInTurns(works, 20_000, 41);
  },
  /** Ten small records take turns with one large one, so that both meet the same spells of the machine. */
  async growth(way, length) {
    const [small, large] = [1, 10].map((factor) => largeRecord(length * factor));
    const tenSmall = () => Array.from({ length: 10 }, () => WAYS[way](small)).reduce((sum, items) => sum + items);
    const times = await timeInTurns({ tenSmall, large: () => WAYS[way](large) }, length * 10, 9);
    return { small: times.tenSmall / 10, large: times.large };
  },
  once: (way, length) => timeInTurns({ ms: () => WAYS[way](largeRecord(Number(length))) }, Number(length), 1),
};

const [name, ...args] = process.argv.slice(2);
console.log(JSON.stringify({ ...(await MEASUREMENTS[name](...args)), peak: peakMemory() }));
