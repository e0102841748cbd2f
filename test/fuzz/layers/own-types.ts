// Types of a user's own, whose functions accept more than they should, as most do.
import assert from 'node:assert/strict';
import { DecodeError, array, custom, decode, encode, struct, text, u16, u32, u8 } from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { all, between, layout } from '../leaves.js';
import { agreedOutcome } from '../outcomes.js';
import { few } from '../records.js';

class Point {
  constructor(
    readonly x,
    readonly y,
  ) {}
}

const amounts = between(0, 99_999).map((cents) => new Decimal(cents).div(100));
const dates = fc.nat().map((seconds) => new Date(seconds * 1000));
const own = (name, codec, values, isOwn) => layout(name, codec, values, { isOwn });
const instanceOf = (type) => (value) => value instanceof type;

const plainTypes = fc.constantFrom(
  own(
    'money',
    text({ value: 8, scale: 2 }, String).map(
      (digits) => new Decimal(digits),
      (amount) => amount.toFixed(),
    ),
    amounts,
    instanceOf(Decimal),
  ),
  own(
    'cents',
    u32.map(
      (cents) => new Decimal(cents).div(100),
      (amount) => Math.round(amount * 100),
    ),
    amounts,
    instanceOf(Decimal),
  ),
  own('parsed', text(8, { parse: (digits) => new Decimal(digits), format: String }), amounts, instanceOf(Decimal)),
  own(
    'seconds',
    u32.map(
      (seconds) => new Date(seconds * 1000),
      (date) => Math.floor(date / 1000),
    ),
    dates,
    instanceOf(Date),
  ),
  own(
    'custom date',
    custom({
      read: (buf) => new Date(buf.readInt() * 1000),
      write: (buf, date) => buf.writeInt(Math.floor(date / 1000)),
    }),
    dates,
    instanceOf(Date),
  ),
  own(
    'set',
    array(u8, u8).map(
      (items) => new Set(items),
      (set) => [...set],
    ),
    few(fc.nat(255)).map((items) => new Set(items)),
    instanceOf(Set),
  ),
  own(
    'point',
    array(u8, 2).map(
      ([x, y]) => new Point(x, y),
      ({ x, y }) => [x, y],
    ),
    all(fc.nat(255), fc.nat(255)).map(([x, y]) => new Point(x, y)),
    instanceOf(Point),
  ),
  own('bigint', u16.map(BigInt, Number), fc.bigInt(0n, 65_535n), (value) => typeof value === 'bigint'),
  own('label', u16.map(String, Number), fc.nat(65_535).map(String), (value) => typeof value === 'string'),
  own(
    'yes',
    u8.map(Boolean, (yes) => (yes ? 1 : 0)),
    fc.boolean(),
    (value) => typeof value === 'boolean',
  ),
);
const boxed = plainTypes.map(({ source, codec, values, isOwn }) =>
  own(
    `${source}, boxed`,
    codec.map(
      (value) => ({ value }),
      (box) => box.value,
    ),
    values.map((value) => ({ value })),
    (box) => (box.value ?? undefined) === undefined || isOwn(box.value),
  ),
);

const scalars = fc.oneof(
  fc.constantFrom(null, true, '', '12.50', 'abc', '0aff', '2024-02-29T12:00:00.250Z'),
  fc.nat(300),
  amounts.map(Number),
  amounts.map(String),
);
const anyJson = fc.oneof(
  scalars,
  few(scalars),
  fc.record({ x: scalars, y: scalars }),
  fc.record({ value: scalars }),
);

export const ownTypeProperties = {
  'an own type goes to JSON and back, and JSON never gives another kind': fc.property(
    fc.oneof(plainTypes, boxed).chain((drawn) => all(fc.constant(drawn), drawn.values)),
    anyJson,
    ([{ codec, isOwn }, given], other) => {
      const type = struct({ v: codec });
      const value = decode(type, encode(type, { v: given }));
      assert.deepEqual(fromPlain(type, JSON.parse(JSON.stringify(toPlain(type, value)))), value);
      const { value: read } = agreedOutcome(DecodeError, (mode) => fromPlain(type, { v: other }, mode));
      assert.ok(read === undefined || isOwn(read.v));
      if (read?.v instanceof Decimal) assert.ok(read.v.equals(other), `${read.v} is another amount`);
    },
  ),
};
