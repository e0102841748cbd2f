// An ISO 8583 message of twenty fields, beside hand-written code and the package iso_8583. Prints nanoseconds.
import assert from 'node:assert/strict';
import { atMost, bitmapped, decode, digits, encode, string, struct, text } from 'byteplan';
import Iso8583 from 'iso_8583';
import { timeJobs } from './measure.js';

const ll = (max) => atMost(max, text(2, Number));
const FIELDS = {
  pan: [2, digits(ll(19))],
  processing: [3, digits(6)],
  amount: [4, digits(12)],
  sentAt: [7, digits(10)],
  trace: [11, digits(6)],
  time: [12, digits(6)],
  date: [13, digits(4)],
  expiry: [14, digits(4)],
  merchantType: [18, digits(4)],
  entryMode: [22, digits(3)],
  sequence: [23, digits(3)],
  condition: [25, digits(2)],
  acquirer: [32, digits(ll(11))],
  track2: [35, digits(ll(37), { separator: true })],
  reference: [37, text(12)],
  terminal: [41, text(8)],
  merchant: [42, text(15)],
  place: [43, text(40)],
  currency: [49, digits(3)],
  account: [102, string(ll(28))],
};
const Message = struct({ mti: digits(4), fields: bitmapped(FIELDS, { extend: true }) }, { charset: 'latin1' });

const values = Array.from({ length: 16 }, (_, i) => ({
  mti: '0100',
  fields: {
    pan: i % 2 ? '4111111111111111' : '378282246310005',
    processing: '000000',
    amount: String(1857 * (i + 1)).padStart(12, '0'),
    sentAt: `02221904${10 + i}`,
    trace: `0004${10 + i}`,
    time: '114355',
    date: '0518',
    expiry: '2804',
    merchantType: '5999',
    entryMode: '051',
    sequence: '001',
    condition: '00',
    acquirer: '590999',
    track2: `4111111111111111=280410159930345${10 + i}`,
    reference: `8X28LTDSBN${10 + i}`,
    terminal: 'S9X3SQJZ',
    merchant: 'CJYAMRB4ZF5WR71',
    place: 'DEMO FUEL 12             TESTVILLE    US',
    currency: '840',
    account: `ACCOUNT-${i * 977}`,
  },
}));

// The hand-written code makes the same checks: digits, lengths, and bits of fields that it does not know.
const DIGITS = /^\d*$/;
const TRACK = /^[\d=]*$/;

function decodeByHand(bytes) {
  const source = bytes.toString('latin1');
  const high = bytes.readInt32BE(4);
  const low = bytes.readInt32BE(8);
  const last = high < 0 ? bytes.readInt32BE(16) : 0;
  if (high & ~0xf23c4681 || low & ~0x28e08000 || last & ~0x04000000 || (high < 0 && bytes.readInt32BE(12)))
    throw new Error('unknown field');
  let p = high < 0 ? 20 : 12;
  const chars = (length) => source.slice(p, (p += length));
  const numeric = (length, form = DIGITS) => {
    const value = chars(length);
    if (!form.test(value)) throw new Error('not digits');
    return value;
  };
  const prefix = (max) => {
    const length = Number(numeric(2));
    if (length > max) throw new Error('too long');
    return length;
  };
  const fields = {};
  if (high & 0x40000000) fields.pan = numeric(prefix(19));
  if (high & 0x20000000) fields.processing = numeric(6);
  if (high & 0x10000000) fields.amount = numeric(12);
  if (high & 0x02000000) fields.sentAt = numeric(10);
  if (high & 0x00200000) fields.trace = numeric(6);
  if (high & 0x00100000) fields.time = numeric(6);
  if (high & 0x00080000) fields.date = numeric(4);
  if (high & 0x00040000) fields.expiry = numeric(4);
  if (high & 0x00004000) fields.merchantType = numeric(4);
  if (high & 0x00000400) fields.entryMode = numeric(3);
  if (high & 0x00000200) fields.sequence = numeric(3);
  if (high & 0x00000080) fields.condition = numeric(2);
  if (high & 0x00000001) fields.acquirer = numeric(prefix(11));
  if (low & 0x20000000) fields.track2 = numeric(prefix(37), TRACK);
  if (low & 0x08000000) fields.reference = chars(12).trimEnd();
  if (low & 0x00800000) fields.terminal = chars(8).trimEnd();
  if (low & 0x00400000) fields.merchant = chars(15).trimEnd();
  if (low & 0x00200000) fields.place = chars(40).trimEnd();
  if (low & 0x00008000) fields.currency = numeric(3);
  if (last & 0x04000000) fields.account = chars(prefix(28));
  if (p !== bytes.length) throw new Error('wrong length');
  p = 0;
  return { mti: numeric(4), fields };
}

function numeric(value, length) {
  if (value.length !== length || !DIGITS.test(value)) throw new Error('not digits');
  return value;
}

function padded(value, length) {
  if (value.length > length) throw new Error('too long');
  return value.padEnd(length);
}

function prefixed(value, max, form) {
  if (value.length > max || form?.test(value) === false) throw new Error('too long, or not digits');
  return (value.length < 10 ? '0' : '') + value.length + value;
}

function encodeByHand({ mti, fields: f }) {
  const words = [0, 0, 0, 0];
  let body = '';
  const add = (word, mask, written) => {
    words[word] |= mask;
    body += written;
  };
  if (f.pan !== undefined) add(0, 0x40000000, prefixed(f.pan, 19, DIGITS));
  if (f.processing !== undefined) add(0, 0x20000000, numeric(f.processing, 6));
  if (f.amount !== undefined) add(0, 0x10000000, numeric(f.amount, 12));
  if (f.sentAt !== undefined) add(0, 0x02000000, numeric(f.sentAt, 10));
  if (f.trace !== undefined) add(0, 0x00200000, numeric(f.trace, 6));
  if (f.time !== undefined) add(0, 0x00100000, numeric(f.time, 6));
  if (f.date !== undefined) add(0, 0x00080000, numeric(f.date, 4));
  if (f.expiry !== undefined) add(0, 0x00040000, numeric(f.expiry, 4));
  if (f.merchantType !== undefined) add(0, 0x00004000, numeric(f.merchantType, 4));
  if (f.entryMode !== undefined) add(0, 0x00000400, numeric(f.entryMode, 3));
  if (f.sequence !== undefined) add(0, 0x00000200, numeric(f.sequence, 3));
  if (f.condition !== undefined) add(0, 0x00000080, numeric(f.condition, 2));
  if (f.acquirer !== undefined) add(0, 0x00000001, prefixed(f.acquirer, 11, DIGITS));
  if (f.track2 !== undefined) add(1, 0x20000000, prefixed(f.track2, 37, TRACK));
  if (f.reference !== undefined) add(1, 0x08000000, padded(f.reference, 12));
  if (f.terminal !== undefined) add(1, 0x00800000, padded(f.terminal, 8));
  if (f.merchant !== undefined) add(1, 0x00400000, padded(f.merchant, 15));
  if (f.place !== undefined) add(1, 0x00200000, padded(f.place, 40));
  if (f.currency !== undefined) add(1, 0x00008000, numeric(f.currency, 3));
  if (f.account !== undefined) add(3, 0x04000000, prefixed(f.account, 28));
  const count = words[3] === 0 ? 2 : 4;
  if (count === 4) words[0] |= 1 << 31;
  const bytes = Buffer.allocUnsafe(4 + 4 * count + body.length);
  bytes.write(numeric(mti, 4), 0, 'latin1');
  for (let i = 0; i < count; i++) bytes.writeInt32BE(words[i], 4 + 4 * i);
  bytes.write(body, 4 + 4 * count, 'latin1');
  return bytes;
}

const byNumber = ({ mti, fields }) => ({
  0: mti,
  ...Object.fromEntries(Object.entries(fields).map(([name, value]) => [FIELDS[name][0], value])),
});
const messages = values.map(encodeByHand);
const numbered = values.map(byNumber);

const SIDES = {
  byteplan: [(bytes) => decode(Message, bytes), (value) => encode(Message, value), values],
  hand: [decodeByHand, encodeByHand, values],
  iso_8583: [
    (bytes) => new Iso8583().getIsoJSON(bytes, { lenHeader: false }),
    (value) => new Iso8583(value).getRawMessage(),
    numbered,
  ],
};

const jobs = Object.entries(SIDES).flatMap(([side, [read, write, inputs]]) => {
  assert.deepEqual(messages.map(read), inputs);
  assert.deepEqual(
    inputs.map((input) => Buffer.from(write(input))),
    messages,
  );
  return [
    { name: `${side} decode`, run: read, inputs: messages },
    { name: `${side} encode`, run: write, inputs },
  ];
});
console.log(JSON.stringify(timeJobs(jobs)));
