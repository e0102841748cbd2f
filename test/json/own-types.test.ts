import {
  DecodeError,
  EncodeError,
  array,
  constant,
  custom,
  decode,
  encode,
  oneOf,
  struct,
  text,
  u32,
  u8,
  when,
} from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { Decimal } from 'decimal.js';
import { describe, expect, test } from 'vitest';
import { MODES, expectFailure, hex, toText } from '../support/helpers.js';

const money = text({ value: 8, scale: 2 }, String).map(
  (digits) => new Decimal(digits),
  (amount) => amount.toFixed(),
);
const cents = u32.map(
  (units) => new Decimal(units).div(100),
  (amount) => amount.times(100).toNumber(),
);
const members = array(u8, u8).map(
  (items) => new Set(items),
  (set) => [...set],
);
const seconds = u32.map(
  (count) => new Date(count * 1000),
  (date) => Math.floor(date.getTime() / 1000),
);

function expectReads(type, plain, value) {
  for (const mode of MODES) expect(fromPlain(struct({ v: type }), { v: plain }, mode).v).toStrictEqual(value);
}
function expectRefuses(type, plain, message = '') {
  for (const mode of MODES)
    expectFailure(DecodeError, () => fromPlain(struct({ v: type }), { v: plain }, mode), { path: 'v', message });
}

describe('JSON of another kind than decoding gives', () => {
  test.for([12.5, '12.50', '12.5', { $raw: '12.50' }])('%j is the amount', (plain) => {
    expectReads(money, plain, new Decimal('12.5'));
    expect(toText(encode(money, fromPlain(money, plain)))).toBe('00001250');
  });

  test.for([[null], [true], ['twelve'], [[12.5]], [{}]])('%j is no amount', ([plain]) =>
    expectRefuses(money, plain, 'an instance of Decimal'),
  );

  test('an object that has nothing in common with it is no amount', () => {
    const lenient = u32.map(
      (units) => new Decimal(units).div(100),
      (amount) => Math.round(amount * 100),
    );
    expectRefuses(lenient, { value: null }, 'an instance of Decimal');
  });

  test('is never taken for the raw value', () => expectRefuses(cents, 12, '$raw'));

  test('an array is a Set, unless that would lose a member', () => {
    expectReads(members, [1, 2], new Set([1, 2]));
    expectRefuses(members, [1, 1]);
    expectRefuses(members, 'ab');
  });

  test('a time with milliseconds is a Date', () =>
    expectReads(seconds, '2024-02-29T12:00:00.250Z', new Date('2024-02-29T12:00:00.250Z')));

  test('an object is an instance', () => {
    class Point {
      constructor(
        readonly x,
        readonly y,
      ) {}
    }
    const point = array(u8, 2).map(
      ([x, y]) => new Point(x, y),
      ({ x, y }) => [x, y],
    );
    expectReads(point, { x: 1, y: 2 }, new Point(1, 2));
    expectRefuses(point, { x: 1 });
  });

  test('is found inside a value, and behind a second map', () => {
    const boxed = money.map(
      (amount) => ({ amount }),
      ({ amount }) => amount,
    );
    expectRefuses(boxed, { amount: 12.5 });
    expectReads(boxed, { amount: 12 }, { amount: new Decimal(12) });
  });

  test('in a case of a oneOf', () => {
    const never = constant('99999999').map(
      () => 'never',
      () => '99999999',
    );
    const expiry = oneOf(never, text({ value: 8, format: 'yyyyMMdd' }, Date));
    expectReads(expiry, 'never', 'never');
    expectReads(expiry, '2024-02-29', new Date('2024-02-29'));
    expectRefuses(expiry, 'soon', 'no case');
  });
});

describe('JSON passes as it is', () => {
  test('where it is of the right kind, though it will be rounded or refused', () => {
    const tenths = u8.map(
      (raw) => raw / 10,
      (value) => Math.round(value * 10),
    );
    expectReads(tenths, 1.23, 1.23);
    expectReads(
      u8.map(
        (raw) => 'AB'[raw],
        (name) => 'AB'.indexOf(name),
      ),
      'Z',
      'Z',
    );
  });

  test('where the type has several kinds', () => {
    const count = u8.map(
      (raw) => raw || null,
      (value) => value ?? 0,
    );
    for (const value of [null, 0, 5]) expectReads(count, value, value);
  });

  test('where the kind cannot be learned', () =>
    expectReads(custom({ write: (buf, value) => buf.writeByte(value.length) }), 'abc', 'abc'));
});

test('null leaves out a field of an own type', () =>
  expect(fromPlain(struct({ n: u8, v: when('n', money) }), { n: 0, v: null })).toStrictEqual({ n: 0 }));

describe('a type that only decodes has the usual JSON', () => {
  test.for([
    [(raw) => new Date(raw * 1000), '1970-01-01T00:00:05.000Z', true],
    [BigInt, '5', true],
    [(raw) => Uint8Array.of(raw, 255), '05ff', true],
    [(raw) => ({ id: BigInt(raw), all: new Set([raw]) }), { id: '5', all: [5] }, false],
    [(raw) => new Decimal(raw).div(2), '2.5', false],
  ])('%#', ([make, plain, comesBack]) => {
    const mapped = u8.map(make, () => expect.unreachable('it only decodes'));
    for (const type of [custom({ read: (buf) => make(buf.readByte()) }), mapped]) {
      const value = decode(type, hex('05'));
      expect(toPlain(type, value)).toEqual(plain);
      if (comesBack) expect(fromPlain(type, plain)).toEqual(value);
    }
  });

  test('a wrong value of a type that encodes is still refused', () =>
    expectFailure(EncodeError, () => toPlain(money, new Date(0)), 'invalid-value'));
});
