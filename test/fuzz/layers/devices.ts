// What devices send.
import assert from 'node:assert/strict';
import { isIPv4, isIPv6 } from 'node:net';
import * as bp from 'byteplan';
import fc from 'fast-check';
import { all, between, call, fixed, maybe, ofBits, prefixes, simple } from '../leaves.js';
import { agreedOutcome } from '../outcomes.js';

const counters = fc.constantFrom(
  simple('u16'),
  simple('i24.le'),
  simple('u64'),
  simple('varint'),
  call('bits', [17]),
  call('bcd', [3]),
);
const counts = fc.nat(65_534);
const STEPS = { s: 1000, ms: 1, days: 86_400_000 };

const timestamps = all(
  counters,
  fc.constantFrom('s', 'ms', 'days'),
  fc.constantFrom('1970-01-01', '1980-01-06'),
).map(([integer, unit, epoch]) =>
  call(
    'timestamp',
    [integer, { unit, epoch }],
    counts.map((count) => new Date(Date.parse(epoch) + count * STEPS[unit])),
  ),
);

const lines = all(counters, fc.constantFrom([1, 10], [-1, 4], [100, 255], [3, 1]), between(-40, 0)).map(
  ([integer, [above, below], offset]) =>
    call(
      'linear',
      [integer, { factor: above / below, offset }],
      counts.map((count) => (count * above + offset * below) / below + 0),
    ),
);

const sentinels = fc.constantFrom(
  call('sentinel', [simple('u16'), 0xffff], maybe(counts), fixed),
  call('sentinel', [call('bits', [17]), 70_000], maybe(counts)),
  call('sentinel', [simple('f32'), -999.9], maybe(counts), fixed),
  call('sentinel', [call('scaled', [simple('zigzag'), 1]), -0.1], maybe(counts)),
  call(
    'linear',
    [call('sentinel', [simple('u16.le'), 0xffff]), { factor: 2 }],
    maybe(counts.map((count) => count * 2)),
    fixed,
  ),
);

const flagSets = all(fc.constantFrom('u8', 'i8', 'u32.le', 'u48', 'u64', 'varint'), fc.boolean()).map(
  ([name, keepsOthers]) => {
    const rest = fc.nat(63).map((bits) => (name === 'u64' ? BigInt : Number)(bits * 2));
    const values = fc.record(
      { low: fc.boolean(), high: fc.boolean(), ...(keepsOthers && { rest }) },
      { noNullPrototype: true },
    );
    return call('flags', [simple(name), { low: 1, high: 0x80 }, keepsOthers ? { others: 'rest' } : {}], values);
  },
);

const groups = fc.array(fc.oneof(fc.constant(0), fc.nat(0xfffe)), { minLength: 8, maxLength: 8 });
/** The URL standard shortens an address by the rules of RFC 5952. */
const shortened = (address) => new URL(`http://[${address}]`).hostname.slice(1, -1);
const hexPairs = fc.array(
  fc.nat(255).map((byte) => byte.toString(16).padStart(2, '0')),
  { minLength: 6, maxLength: 6 },
);

const addresses = fc.constantFrom(
  simple('ipv4', fc.ipV4(), fixed),
  simple(
    'ipv6',
    groups.map((all) => shortened(all.map((group) => group.toString(16)).join(':'))),
    fixed,
  ),
  simple(
    'mac',
    hexPairs.map((pairs) => pairs.join(':')),
    fixed,
  ),
);

const typedArrays = all(
  fc.constantFrom(
    ['i16', fc.int16Array()],
    ['u32.le', fc.uint32Array()],
    ['f64', fc.float64Array({ noNaN: true })],
    ['i64', fc.array(ofBits(64, true)).map((items) => BigInt64Array.from(items))],
  ),
  prefixes,
).map(([[name, values], prefix]) => call('typedArray', [simple(name), prefix], values));

export const deviceLeaves = fc.oneof(timestamps, lines, sentinels, flagSets, addresses, typedArrays);

const nearlyAddresses = fc.oneof(
  fc.string({
    unit: fc.constantFrom(':', ':', '::', '.', '0', '1', 'f', 'A', '255', '256', '1.2.3.4', '1:2:3:', 'g', ' '),
  }),
  all(fc.oneof(fc.ipV4(), fc.ipV6()), fc.nat(), fc.constantFrom('', '', ':', '.', '0')).map(
    ([address, place, extra]) => {
      const at = place % address.length;
      return address.slice(0, at) + extra + address.slice(at + (place & 1));
    },
  ),
);

export const deviceProperties = {
  'an address is taken exactly where Node takes it, and means the same': fc.property(nearlyAddresses, (address) => {
    const [four, six] = [bp.ipv4, bp.ipv6].map(
      (type) => agreedOutcome(bp.EncodeError, (mode) => bp.encode(type, address, mode)).value,
    );
    assert.deepEqual([Boolean(four), Boolean(six)], [isIPv4(address), isIPv6(address)]);
    if (four) assert.equal(four.join('.'), address);
    if (six) assert.equal(shortened(bp.decode(bp.ipv6, six)), shortened(address));
  }),

  'a CRC is that of long division, bit by bit': fc.property(
    between(8, 32).chain((width) => {
      const word = fc.bigInt(0n, 2n ** BigInt(width) - 1n).map(Number);
      return fc.record({
        width: fc.constant(width),
        poly: word.filter(Boolean),
        init: word,
        reflect: fc.boolean(),
        xorOut: word,
      });
    }),
    fc.uint8Array(),
    (parameters, data) => {
      const { width, poly, init, reflect, xorOut } = parameters;
      const digits = (value, length) => [...value.toString(2).padStart(length, '0')].map(Number);
      const turned = (bits) => (reflect ? bits.toReversed() : bits);
      let rest = digits(init, width);
      for (const bit of [...data].flatMap((byte) => turned(digits(byte, 8)))) {
        const divides = rest[0] ^ bit;
        rest = digits(poly, width).map((term, i) => (rest[i + 1] ?? 0) ^ (divides & term));
      }
      assert.equal(bp.crc(parameters)(data), (parseInt(turned(rest).join(''), 2) ^ xorOut) >>> 0);
    },
  ),
};
