import {
  aligned,
  array,
  bits,
  bytes,
  checksum,
  constant,
  crc16Ccitt,
  crc16Modbus,
  crc32,
  cstring,
  custom,
  decode,
  either,
  encode,
  enumeration,
  f64,
  i32,
  ignorable,
  lazy,
  map,
  ordinal,
  padding,
  rest,
  sizeOf,
  sized,
  string,
  struct,
  sum8,
  u16,
  u32,
  u64,
  u8,
  unit,
  varint,
  when,
  xor8,
} from 'byteplan';
import { describe, expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  hex,
  utf8,
} from '../support/helpers.js';

test.for([
  [u8.list(), [1, 2], '02 0102'],
  [u8.nullable(), null, '00'],
  [u8.optional(), 7, '01 07'],
  [map(string(u8), u8), new Map([['a', 1]]), '01 0161 01'],
  [either(u8, u16), { right: 2 }, '01 0002'],
  [ordinal(['a', 'b']), 'b', '01'],
  [enumeration(u64, { A: 5 }), 5, '0000000000000005'],
  [unit(() => 'made'), 'made', ''],
  [constant({ at: [1] }, struct({ at: u8.list() })), { at: [1] }, '0101'],
  [aligned(4, string(u8)), 'a', '01610000'],
  [array(u8, { until: (item) => item === 0 }), [5, 0], '0500'],
  [array(u8, u8, { slots: 3 }), [9], '01 092020'],
  [sized(u8, array(u16, rest)), [1, 2], '04 00010002'],
  [sized(varint, bytes(rest)), new Uint8Array(200), `c801${'00'.repeat(200)}`],
  [struct({ a: u8, gap: padding(2), b: u8 }), { a: 1, b: 2 }, '01000002'],
  [struct({ a: u8, b: when(({ a }) => a > 0, u8) }), { a: 0 }, '00'],
  [struct({ a: u8, b: ignorable(u8), c: ignorable(u8) }), { a: 1, b: 2 }, '0102'],
])('case %#: $2', ([codec, value, written]) => expectBothWays(codec, value, written));

test.for([
  [u8.list(), '05 01', { code: 'short-input', message: 'a count of 5' }],
  [u8.nullable(), '02', 'invalid-value'],
  [map(u8, u8), '02 0101 0102', { code: 'invalid-value', message: 'stands twice' }],
  [either(u8, u16), '01 00', { code: 'short-input', path: 'right', offset: 1 }],
  [ordinal(['a']), '01', 'invalid-value'],
  [array(u16, 3), '0001 0002 00', { code: 'short-input', path: '[2]', offset: 4 }],
  [array(u8, u8, { slots: 1 }), '02 01', { code: 'invalid-value', message: '1 slots' }],
  [sized(u8, u8), '02 0102', { code: 'trailing-bytes', offset: 2 }],
  [struct({ n: u8, body: sized('n', u32), more: u32 }), '02 0000 00000000', { code: 'short-input', path: 'body' }],
  [
    struct({ magic: constant('PK') }),
    utf8('PQ'),
    { code: 'constant-mismatch', message: 'expected "PK", found "PQ"' },
  ],
])('bad bytes, case %#', ([codec, written, expected]) => expectBadBytes(codec, written, expected));

test.for([
  [array(u8, 2), [1, 2, 3], 'overflow'],
  [array(u8, 2), [1], 'invalid-value'],
  [array(u8, 2), [1, undefined], { code: 'missing-value', path: '[1]', offset: 1 }],
  [array(u8, u8, { slots: 1 }), [1, 2], 'overflow'],
  [array(u8, { until: (item) => item === 0 }), [0, 5], { path: '[0]' }],
  [array(u8, { until: (item) => item === 0 }), [5], { path: '[0]' }],
  [array(bits(4), rest), [1], { message: 'another element' }],
  [either(u8, u8), { left: 1, right: 2 }, 'invalid-value'],
  [map(u8, u8), {}, 'invalid-value'],
  [constant(1, u8), 2, 'constant-mismatch'],
  [constant({ at: [1] }, struct({ at: u8.list() })), { at: [2] }, 'constant-mismatch'],
  [u8.map(Boolean, (on) => (on ? 1 : 0)), undefined, 'missing-value'],
  [struct({ a: ignorable(u8), b: ignorable(u8) }), { b: 1 }, { code: 'missing-value', path: 'a' }],
])('bad value, case %#', ([codec, value, expected]) => expectBadValue(codec, value, expected));

test.for([
  [struct({ all: bytes(rest), late: string(u8) }), 'never reached'],
  [struct({ a: u8, 1: u8 }), 'moves the key 1'],
  [struct(null), 'an object of fields'],
  [struct({ a: undefined }), 'write () => Class'],
  [array(bytes(rest), 2), 'wrap the elements in sized()'],
  [array(varint, u8, { slots: 2 }), 'one fixed size'],
  [array(u8, rest, { slots: 2 }), 'need a count'],
  [array(ignorable(u8), 2), 'outermost'],
  [constant(1), 'needs a codec'],
  [constant(256, u8), 'cannot be written'],
  [ordinal(['a', 'a']), 'different values'],
  [enumeration(u8, { A: 'a' }), "of the codec's type"],
  [checksum(u8, sum8), 'inside a struct'],
  [struct({ sum: checksum(u8, sum8, { from: 'later' }) }), 'earlier fields'],
  [struct({ a: u8, b: u8, sum: checksum(u8, sum8, { from: 'b', to: 'a' }) }), 'swap from and to'],
  [struct({ a: bits(4), sum: checksum(bits(4), sum8) }), 'could share a byte'],
  [custom({}), 'needs read'],
  [lazy(() => missing), 'threw ReferenceError'],
])('a wrong declaration says: $1', ([codec, message]) => expectBadLayout(codec, message));

test('pack lays fields out as gcc does', () => {
  const type = struct({
    tag: u8,
    inner: struct({ a: u16, b: u8 }),
    name: cstring({ size: 3 }),
    wide: f64,
    last: u8,
  });
  expect([1, 2, 4, 8, 'natural'].map((pack) => sizeOf(type, { pack }))).toEqual([16, 20, 24, 32, 32]);
  const flexible = struct({ name: string(u8), n: u32 }, { pack: 'natural' });
  expectBothWays(flexible, { name: 'a', n: 1 }, '0161 0000 00000001');
  expect(sizeOf(flexible)).toBeUndefined();
});

test('a format can contain itself, up to maxDepth', () => {
  const list = struct({ value: u8, next: lazy(() => list).nullable() });
  expectBothWays(list, { value: 1, next: { value: 2, next: null } }, '01 01 02 00');
  expectBadBytes(list, `${'0001'.repeat(5)}0000`, 'limit', { limits: { maxDepth: 5 } });
  const loop = { value: 1 };
  loop.next = loop;
  expectBadValue(list, loop, 'limit');
  const endless = () => struct({ next: lazy(() => endless()) });
  expectBadLayout(endless(), 'never ends');
});

describe('checksums', () => {
  test('the algorithms give their check values', () => {
    expect([crc32, crc16Ccitt, crc16Modbus, sum8, xor8].map((algorithm) => algorithm(utf8('123456789')))).toEqual([
      0xcbf43926, 0x29b1, 0x4b37, 0xdd, 0x31,
    ]);
  });

  test('they cover worked-out sizes, and replace a stale value', () => {
    const frame = struct({ start: constant([2]), n: u8, data: bytes('n'), sum: checksum(u8, sum8, { from: 'n' }) });
    expectEncodes(frame, { n: 9, data: hex('1020'), sum: 0 }, '02 02 1020 32');
    expectBadBytes(frame, '02 02 1020 33', {
      code: 'checksum-mismatch',
      path: 'sum',
      offset: 4,
      message: 'expected 0x32 (50), found 0x33 (51)',
    });
  });

  test("a Java peer's signed int holds a CRC", () => {
    expectBothWays(
      struct({ data: string(9), crc: checksum(i32, crc32) }),
      { data: '123456789', crc: 0xcbf43926 | 0 },
      '313233343536373839 cbf43926',
    );
  });
});

describe("a user's functions", () => {
  test('a custom codec reads and writes through a ByteBuf', () => {
    const medium = custom({ read: (buf) => buf.readMedium(), write: (buf, value) => buf.writeMedium(value) });
    expectBothWays(struct({ a: u8, m: medium }), { a: 1, m: -2 }, '01 fffffe');
    expectBadBytes(struct({ a: u8, m: medium }), '01 ff', { code: 'short-input', path: 'm', offset: 1 });
    expectBadValue(medium, undefined, 'missing-value');
    expectBadBytes(custom({ read: (buf) => buf.getInt(0) }), '01', {
      code: 'short-input',
      message: 'needs 4 bytes',
    });
  });

  test('a one-way codec says so', () => {
    expectDecodes(custom({ read: (buf) => buf.readByte() }), '05', 5);
    expectBadLayout(custom({ write() {} }), 'can only encode');
    expect(() => encode(custom({ read: () => 1 }), 1)).toThrow('can only decode');
  });

  test('what they throw is the cause, with the path', () => {
    const cause = new TypeError('no\x1b');
    const fail = () => {
      throw cause;
    };
    for (const codec of [u8.map(fail, fail), custom({ read: fail, write: fail }), bytes(fail)]) {
      const type = struct({ list: array(struct({ a: u8, codec }), 1) });
      const expected = { code: 'invalid-value', path: 'list[0].codec', offset: 1, cause, message: 'no\\u001b' };
      expectBadBytes(type, '0102', expected);
      expectBadValue(type, { list: [{ a: 1, codec: hex('01') }] }, expected);
    }
  });

  test('they may decode and encode, even the same type, and may fail in doing so', () => {
    const nested = bytes(u8).map(
      (inner) => (inner.length > 0 ? decode(message, inner) : null),
      (value) => {
        expect(() => encode(message, { n: 'bad' })).toThrow();
        return value ? encode(message, value) : new Uint8Array(0);
      },
    );
    const message = struct({ n: u8, x: u16, nested, data: bytes('n') });
    const value = {
      n: 1,
      x: 0xaaaa,
      nested: { n: 2, x: 0xbbbb, nested: null, data: hex('0202') },
      data: hex('01'),
    };
    expectBothWays(message, value, '01 aaaa 06 02bbbb000202 01');
  });
});
