import {
  array,
  bits,
  byteOrder,
  decode,
  encode,
  f32,
  flags,
  i16,
  i32,
  i64,
  linear,
  scaled,
  sentinel,
  struct,
  text,
  timestamp,
  u16,
  u32,
  u48,
  u64,
  u8,
  varint,
  when,
} from 'byteplan';
import { explain } from 'byteplan/inspect';
import { fromPlain, toPlain } from 'byteplan/json';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  hex,
} from '../../support/helpers.js';

describe('timestamp', () => {
  test.for([
    [u32, undefined, '2038-01-19T03:14:08Z', '80000000'],
    [i32, {}, '1969-12-31T23:59:59Z', 'ffffffff'],
    [u64, { unit: 'ms' }, '2019-06-10T10:04:46Z', '0000016b40d8ea30'],
    [u16, { unit: 'days', epoch: '1858-11-17' }, '2000-01-01', 'c958'],
    [u32, { epoch: '1900-01-01T00:00:00Z' }, '1970-01-01', '83aa7e80'],
    [u8, { epoch: '2000-01-01T09:00+09:00' }, '2000-01-01T00:00:05Z', '05'],
  ])('%#', ([integer, options, date, written]) =>
    expectBothWays(timestamp(integer, options), new Date(date), written),
  );

  test('a part of its unit is dropped, also before the epoch', () => {
    expectEncodes(timestamp(i16), new Date(1999), '0001');
    expectEncodes(timestamp(i16, { unit: 'days' }), new Date(-1), 'ffff');
  });

  test('what does not fit is refused', () => {
    const message = 'outside the range 1970-01-01T00:00:00.000Z to 2106-02-07T06:28:15.000Z';
    expectBadValue(timestamp(u32), new Date(-1), { code: 'overflow', message });
    for (const value of [new Date(NaN), 5, '2020-01-01']) expectBadValue(timestamp(u32), value, 'invalid-value');
    expectBadBytes(timestamp(u48), 'ffffffffffff', { code: 'invalid-value', message: 'a Date cannot hold' });
    expectBadBytes(timestamp(i64, { unit: 'ms' }), '7fffffffffffffff', 'invalid-value');
    for (const epoch of ['2023-02-30', 'Jan 1 2000', 0])
      expectBadLayout(timestamp(u32, { epoch }), 'epoch must be an ISO date');
    expectBadLayout(timestamp(u32, { unit: 'us' }), 'unit must be');
    expectBadLayout(timestamp(f32), 'takes the codec of an integer');
  });

  test('its JSON is ISO', () => {
    expect(toPlain(timestamp(u32), new Date(1000))).toBe('1970-01-01T00:00:01.000Z');
    expect(fromPlain(timestamp(u32), '1970-01-02')).toEqual(new Date(86_400_000));
  });
});

describe('linear', () => {
  test.for([
    [u8, { factor: 0.1 }, 0.3, '03'],
    [u16, { factor: 0.03125, offset: -273 }, 20.5, '24b0'],
    [u16, { factor: 0.01, offset: -273.15 }, 21.35, '730a'],
    [i32, { factor: 1e-7 }, 25.3032016, '0f14f650'],
    [u8, { factor: 100 / 255 }, 100, 'ff'],
    [u8, { factor: 1 / 49 }, 1, '31'],
    [i32, { factor: 180 / 2 ** 31 }, -180, '80000000'],
    [u8, { factor: -0.5 }, 0, '00'],
    [u64, { offset: -40 }, 1, '0000000000000029'],
  ])('%#', ([integer, options, value, written]) => expectBothWays(linear(integer, options), value, written));

  test('each value is the exact decimal, as decimal.js has it, and is written back as it came', () => {
    const decimals = fc
      .tuple(fc.integer({ min: -99_999, max: 99_999 }), fc.nat(9))
      .map(([units, scale]) => Number(`${units}e-${scale}`));
    const Exact = Decimal.clone({ precision: 60 });
    const property = fc.property(decimals.filter(Boolean), decimals, fc.nat(), (factor, offset, raw) => {
      const type = linear(u32, { factor, offset });
      const value = decode(type, encode(u32, raw));
      expect(value).toBe(new Exact(factor).times(raw).plus(offset).toNumber() + 0);
      expect(decode(u32, encode(type, value))).toBe(raw);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('a value is written as the nearest step, and one beyond the range is an overflow', () => {
    const celsius = linear(u8, { factor: 0.5, offset: -40 });
    expectEncodes(celsius, 20.3, '79');
    expectEncodes(celsius, -40.2, '00');
    for (const value of [-40.3, 87.8, Infinity])
      expectBadValue(celsius, value, { code: 'overflow', message: '-40 to 87.5' });
    for (const value of [NaN, '1', 1n]) expectBadValue(celsius, value, 'invalid-value');
    expectBadBytes(linear(u64, {}), 'ffffffffffffffff', 'invalid-value');
    expectBadLayout(linear(u8, { factor: 0 }), 'other than 0');
  });
});

describe('sentinel', () => {
  test.for([
    [u16, 0xffff, 'ffff', 5, '0005'],
    [u64, 0, '0000000000000000', 5n, '0000000000000005'],
    [varint, -1, 'ffffffff0f', 5, '05'],
    [bits(4), 15, 'f0', 5, '50'],
    [scaled(i16, 1), -3276.8, '8000', 0.5, '0005'],
    [f32, -999.9, 'c479f99a', 1, '3f800000'],
    [f32, NaN, '7fc00000', 1, '3f800000'],
    [text(3), 'N/A', '4e2f41', 'a', '612020'],
    [timestamp(u8), new Date(0), '00', new Date(5000), '05'],
  ])('%#', ([inner, mark, marked, value, written]) => {
    const type = struct({ v: sentinel(inner, mark) });
    expectBothWays(type, { v: undefined }, marked);
    expectEncodes(type, { v: null }, marked);
    expectBothWays(type, { v: value }, written);
    expectBadValue(
      type,
      { v: inner === u64 ? 0n : mark },
      { code: 'invalid-value', path: 'v', message: 'sentinel' },
    );
    expect(toPlain(type, {})).toEqual({});
  });

  test('a value that would be rounded to it is refused', () => {
    expectBadValue(sentinel(linear(u8, { factor: 2 }), 510), 509.5, { message: 'sentinel' });
    expectBadValue(sentinel(timestamp(varint), new Date(0)), new Date(5), { message: 'sentinel' });
  });

  test('it may stand inside linear and timestamp, and after a mark of byte order', () => {
    const type = struct({
      order: byteOrder({ little: 'I', big: 'M' }),
      speed: linear(sentinel(u16, 0xff00), { factor: 0.1 }),
      seen: timestamp(sentinel(u8, 0)),
      level: sentinel(scaled(u16, 1), 0.1),
    });
    expectBothWays(type, { order: 'little' }, '49 00ff 00 0100');
    expectBadValue(type, { order: 'little', level: 0.1 }, { path: 'level' });
    expectBothWays(type, { order: 'big', speed: 0.3, seen: new Date(1000), level: 25.6 }, '4d 0003 01 0100');
    expect(toPlain(array(timestamp(sentinel(u8, 0)), 1), [undefined])).toEqual([null]);
  });

  test('one that its type does not have is a mistake', () => {
    expectBadLayout(sentinel(u8, 0xffff), 'cannot be written');
    expectBadLayout(sentinel(linear(u8, { factor: 2 }), 255), 'put sentinel() around the integer');
  });
});

describe('flags', () => {
  const Status = flags(u8, { armed: 0x80, moving: 1 });

  test('each named bit is a boolean, and one that is left out is false', () => {
    expectBothWays(Status, { armed: true, moving: false }, '80');
    expectEncodes(Status, { moving: true, armed: null }, '01');
    expect(fromPlain(Status, { moving: true })).toEqual({ armed: false, moving: true });
    expect(explain(struct({ status: Status }), hex('81')).toString()).toContain('armed, moving');
  });

  test.for([
    [u32, 1 << 31, 1, '80000001'],
    [i16, 0x8000, 1, '8001'],
    [u48, 2 ** 47, 1, '800000000001'],
    [i64, 2n ** 63n, 1n, '8000000000000001'],
    [bits(4), 8, 1, '90'],
  ])('the top bit of a wide or signed integer, and the others: %#', ([integer, top, rest, written]) => {
    expectBothWays(flags(integer, { top }, { others: 'rest' }), { top: true, rest }, written);
  });

  test('nothing is lost or guessed', () => {
    expectBadBytes(struct({ s: Status }), '86', {
      code: 'invalid-value',
      path: 's',
      message: 'the bits 0x6 are set',
    });
    expectBadValue(
      struct({ n: u8, s: Status }),
      { n: 0, s: { armed: 1 } },
      { code: 'invalid-value', path: 's.armed', offset: 1 },
    );
    for (const rest of [0x80, 256, -1, 0.5])
      expectBadValue(flags(u8, { a: 0x80 }, { others: 'rest' }), { rest }, { path: 'rest' });
    expectBadLayout(flags(u8, { mode: 6 }), 'must be one bit');
    expectBadLayout(flags(u8, { a: 1, b: 1 }), 'the same bit');
    expectBadLayout(flags(u8, { a: 0x100 }), 'u8 cannot hold');
    expectBadLayout(flags(u8, { a: 1 }, { others: 'a' }), 'others must be');
  });

  test('a condition may name one', () => {
    const type = struct({ status: Status, speed: when('status.moving', u8) });
    expectEncodes(type, { status: { moving: true }, speed: 9 }, '01 09');
    expectEncodes(type, { status: {} }, '00');
    expectDecodes(type, '01 09', { status: { armed: false, moving: true }, speed: 9 });
  });
});
