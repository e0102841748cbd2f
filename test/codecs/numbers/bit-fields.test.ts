import {
  array,
  bits,
  bool,
  bytes,
  f32,
  i16,
  i64,
  i8,
  rest,
  sizeOf,
  struct,
  u16,
  u24,
  u32,
  u64,
  u8,
  when,
} from 'byteplan';
import { layoutOf } from 'byteplan/inspect';
import { describe, expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectWarning,
  hex,
} from '../../support/helpers.js';

describe('a width from the data', () => {
  const point = struct({ width: bits(5), x: bits('width', { signed: true }), y: bits('width', { signed: true }) });

  test('47b: two signed fields after their width', () => {
    expectBothWays(point, { width: 4, x: 3, y: -2 }, '21 f0');
    expectBothWays(point, { width: 0, x: 0, y: 0 }, '00');
    expectBadValue(point, { width: 4, x: 8, y: 0 }, { code: 'overflow', path: 'x' });
    expectBadValue(point, { width: 0, x: 0, y: 1 }, { code: 'overflow', path: 'y' });
    expectBadValue(point, { x: 3, y: 1 }, { code: 'missing-value', path: 'width' });
  });

  test('an expression, in an array', () => {
    const type = struct({ n: u8, all: array(bits('n + 1'), 3), last: u8 });
    expectBothWays(type, { n: 2, all: [7, 0, 5], last: 9 }, '02 e280 09');
    expectBadBytes(type, '35 00', { path: 'all[0]', offset: 1, message: /from 0 to 53, but n is 53/ });
  });

  test('a width that a later size works out', () => {
    const type = struct({ n: u8, value: bits('n'), data: bytes('n') });
    expectBothWays(type, { n: 2, value: 3, data: hex('0102') }, '02 c0 0102');
  });
});

// The bytes are gcc's, on x86-64. The conformance run compares random structs.
describe('C bit fields', () => {
  const C = { pack: 'natural', endian: 'little' };
  const status = struct({ id: u8, mode: bits(3, { unit: u32 }), level: bits(9, { unit: i16 }) });
  const value = { id: 1, mode: 5, level: -1 };

  test('one does not lie across two units, unless the struct is packed', () => {
    expectBothWays(status, value, '01 05 ff01', C);
    expectBothWays(status, value, '01 fd 0f', { ...C, pack: 1 });
    expectBothWays(status, value, '01 fd 0f 00', { ...C, pack: 2 });
    expect(layoutOf(status, C).at(-1)).toMatchObject({ offset: 2, bitOffset: 0, bitLength: 9 });
  });

  test('64-bit units, bool, and no width', () => {
    const type = struct({
      on: bits(1, { unit: bool }),
      big: bits(62, { unit: i64 }),
      all: bits(64, { unit: u64 }),
    });
    expectBothWays(type, { on: true, big: -2n, all: 2n ** 63n + 1n }, 'fdffffffffffff7f 0100000000000080', C);
    expectBadValue(type, { on: true, big: 2n ** 61n, all: 0n }, { code: 'overflow', path: 'big' }, C);
    const broken = struct({ a: bits(1, { unit: u8 }), next: bits(0, { unit: u32 }), b: bits(2, { unit: i8 }) });
    expectBothWays(broken, { a: 1, b: -1 }, '01000000 03', C);
  });

  test('a big-endian unit is filled from its high end', () => {
    expectBothWays(
      struct({ a: bits(4, { unit: u16 }), b: bits(36, { unit: u64 }) }),
      { a: 1, b: 0x234567891n },
      '1234567891',
    );
  });

  test('wrong declarations', () => {
    for (const unit of [u24, f32, bytes(rest)]) expectBadLayout(bits(3, { unit }), 'the unit of bits()');
    expectBadLayout(bits(9, { unit: u8 }), 'from 0 to 8');
    expectBadLayout(struct({ a: u8, b: when('a', u8), c: bits(3, { unit: u8 }) }), 'depends on the data', C);
    expectWarning(() => sizeOf(bits(3, { unit: 32 })), 'unit must be');
  });
});
