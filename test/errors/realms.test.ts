import { runInNewContext } from 'node:vm';
import {
  ByteBuf,
  DecodeError,
  bytes,
  constant,
  cstring,
  decode,
  map,
  packed,
  rest,
  struct,
  text,
  u8,
} from 'byteplan';
import { explain } from 'byteplan/inspect';
import { toPlain } from 'byteplan/json';
import { decodeAll } from 'byteplan/stream';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  MODES,
  expectBadValue,
  expectBothWays,
  expectEncodes,
  expectFailure,
  hex,
  utf8,
} from '../support/helpers.js';
import { block, messageOf } from '../xml/documents.js';

const day = (type) => text({ value: 8, format: 'yyyyMMdd' }, type);
const LEAP_DAY = Date.UTC(2024, 1, 29);

describe('values of another realm', () => {
  test('a Buffer, which is a subclass of its Uint8Array', () => {
    const buffer = runInNewContext('class Buffer extends Uint8Array {}; Buffer.of(1, 2)');
    expectEncodes(bytes(2), buffer, '0102');
    expectEncodes(constant(buffer), buffer, '0102');
    expect(decode(bytes(2), buffer)).toEqual(hex('0102'));
    expect(toPlain(bytes(2), buffer)).toBe('0102');
    expectBadValue(bytes(2), runInNewContext('Int8Array.of(1, 2)'), 'invalid-value');
  });

  test('a Date', () => {
    const date = runInNewContext(`new Date(${LEAP_DAY})`);
    expectEncodes(day(Date), date, utf8('20240229'));
    expectEncodes(
      messageOf(block('at', 'DateTime', 'size="8"')),
      { at: runInNewContext('new Date(1)') },
      '0000000000000001',
    );
    expect(toPlain(day(Date), date)).toBe('2024-02-29T00:00:00.000Z');
    expectBadValue(day(Date), { [Symbol.toStringTag]: 'Date' }, 'invalid-value');
  });

  test('a Map, as a value and as the context', () => {
    expectEncodes(map(u8, u8), runInNewContext('new Map([[1, 2]])'), '01 01 02');
    expectBothWays(bytes('n'), hex('07'), '07', { context: runInNewContext('new Map([["n", 1]])') });
  });

  test('the built-in classes as types', () => {
    const other = runInNewContext('({ Date, Number, BigInt, Uint8Array })');
    const type = struct({
      d: day(other.Date),
      n: text(1, other.Number),
      b: text(1, other.Uint8Array),
      p: packed({ digits: 1, as: other.BigInt }),
    });
    expectBothWays(type, { d: new Date(LEAP_DAY), n: 7, b: hex('41'), p: 2n }, utf8('202402297A,'));
  });
});

test('under fake timers, the real Date and the fake one are the same type', () => {
  const [realType, realValue] = [day(Date), new Date(LEAP_DAY)];
  onTestFinished(() => void vi.useRealTimers());
  vi.useFakeTimers();
  const [fakeType, fakeValue] = [day(Date), new Date(LEAP_DAY)];
  expectBothWays(realType, realValue, utf8('20240229'));
  vi.useRealTimers();
  expectBothWays(fakeType, fakeValue, utf8('20240229'));
});

describe('detached memory', () => {
  const array = new Uint8Array(4);
  const inputs = [array, array.buffer, new DataView(array.buffer)];
  const buf = ByteBuf.wrap(array);
  structuredClone(array.buffer, { transfer: [array.buffer] });

  test('is no input', () => {
    const expected = { code: 'invalid-value', message: 'detached' };
    for (const input of inputs) {
      for (const mode of MODES) expectFailure(DecodeError, () => decode(bytes(rest), input, mode), expected);
      expectFailure(DecodeError, () => decodeAll(cstring(), input), expected);
      expectFailure(DecodeError, () => explain(u8, input), expected);
    }
    expectFailure(DecodeError, () => decode(u8, buf), expected);
  });

  test('is no value, though an empty array is', () => {
    expectBadValue(struct({ data: bytes(u8) }), { data: array }, { path: 'data', message: 'detached' });
    expectBothWays(bytes(rest), new Uint8Array(0), '');
  });
});
