// Fields that host files have, each beside the plainest field that does the same job. Prints nanoseconds a record.
import assert from 'node:assert/strict';
import { decode, encode, packed, redefines, struct, text, timestamp, u32 } from 'byteplan';
import { toPlain } from 'byteplan/json';
import { timeJobs } from './measure.js';
import { PAYLOADS, word } from './workloads.js';

const payloads = (make) => Array.from({ length: PAYLOADS }, (_, n) => make(n));
const moment = (n) => new Date(Date.UTC(2024, n % 12, 1 + n, n, 3 * n, 2 * n));
const jobs = [];

function addBothWays(name, type, valueOf) {
  const messages = payloads((n) => encode(type, valueOf(n)));
  const values = messages.map((bytes) => decode(type, bytes, { compile: false }));
  assert.deepEqual(
    messages.map((bytes) => decode(type, bytes)),
    values,
  );
  jobs.push(
    { name: `decode ${name}`, run: (bytes) => decode(type, bytes), inputs: messages },
    { name: `encode ${name}`, run: (value) => encode(type, value), inputs: values },
  );
}

const PATTERNS = [
  'yyyyMMdd',
  'yyyyDDD',
  'dd-MM-yyyy',
  'dd-MMM-yyyy',
  'yyyy-MM-dd-HH.mm.ss.SSS',
  'yyyy-MM-dd-HH.mm.ss.SSSSSS',
];
const dated = (value, format) => struct({ date: text({ value, format }, Date) });
for (const format of PATTERNS) addBothWays(format, dated(format.length, format), (n) => ({ date: moment(n) }));
addBothWays('yyyyMMdd in 10 bytes', dated(10, 'yyyyMMdd'), (n) => ({ date: moment(n) }));

const Person = struct({ name: text(12), city: text(8) });
const Account = struct({ number: text(12, Number), balance: text({ value: 8, scale: 2 }, Number) });
const Totals = struct({ count: packed({ digits: 15 }), sum: packed({ digits: 15, scale: 2 }), code: text(4) });
const person = () => ({ name: `A${word(11)}`, city: `B${word(7)}` });
addBothWays(
  'views',
  struct({
    id: text(4, Number),
    person: Person,
    account: redefines('person', Account),
    totals: redefines('person', Totals),
  }),
  (n) => ({ id: n, person: person() }),
);
addBothWays(
  'side by side',
  struct({ id: text(4, Number), person: Person, account: Account, totals: Totals }),
  (n) => ({
    id: n,
    person: person(),
    account: { number: 7919 * n, balance: n / 4 },
    totals: { count: n, sum: n / 2, code: word(4) },
  }),
);

const unixTime = u32.map(
  (seconds) => new Date(seconds * 1000),
  (date) => date.getTime() / 1000,
);
for (const [name, time] of Object.entries({ 'four times by .map': unixTime, 'four timestamps': timestamp(u32) })) {
  const type = struct({ a: time, b: time, c: time, d: time });
  const inputs = payloads((n) => ({ a: moment(n), b: moment(n + 1), c: moment(n + 2), d: moment(n + 3) }));
  assert.deepEqual(toPlain(type, inputs[1]), JSON.parse(JSON.stringify(inputs[1])));
  jobs.push({ name: `toPlain of ${name}`, run: (value) => toPlain(type, value), inputs });
}

console.log(JSON.stringify(timeJobs(jobs, 9, { warmUpMs: 80, sampleMs: 4 })));
