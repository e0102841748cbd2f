import { ByteProperty, bytes, decode, encode, text, u16, u64, u8 } from 'byteplan';
import { fromPlain, json, toPlain } from 'byteplan/json';
import { Exclude, Expose, Transform } from 'class-transformer';
import { expect, test } from 'vitest';
import { expectBadValue, toText } from '../support/helpers.js';

const payloadOf = (type, value) => toText(encode(json(u8, type), value).subarray(1));

test("a subclass's @Exclude hides its parent's field", () => {
  class Base {
    @ByteProperty(text(4)) pin = '1234';
    @ByteProperty(u8) n = 1;
  }
  class Sub extends Base {
    @Exclude() override pin = '1234';
  }
  expect(toPlain(Base, new Sub())).toEqual({ n: 1 });
  expect(payloadOf(Base, new Sub())).toBe('{"n":1}');
  expect(toPlain(Base, new Base())).toEqual({ pin: '1234', n: 1 });
});

test('a plain object is written as an instance would be, without its defaults', () => {
  class C {
    @Exclude() pin?: string;
    @Expose({ name: 'zz' }) z?: number;
    other = 5;
  }
  expect(payloadOf(C, { pin: '1234', z: 2 })).toBe('{"zz":2}');
});

test("class-transformer never walks the plan's own fields, so a large one costs no more than its hex", () => {
  class Blob {
    @ByteProperty(bytes(u16)) data!: Uint8Array;
    @Expose() note = 'x';
  }
  let looks = 0;
  const data = Object.defineProperty(new Uint8Array(40_000), 'watched', { enumerable: true, get: () => looks++ });
  expect(toPlain(Blob, Object.assign(new Blob(), { data }))).toEqual({ data: '00'.repeat(40_000), note: 'x' });
  expect(looks).toBe(0);
});

test("a getter may be exposed under an excluded field's name", () => {
  class Card {
    @Exclude() @ByteProperty(text(4)) pin = '1234';
    #mask = '**';
    @Expose({ name: 'pin' }) get masked() {
      return this.#mask + this.pin.slice(2);
    }
  }
  expect(toPlain(Card, new Card())).toEqual({ pin: '**34' });
});

test('a name for one direction gives one key, and an inactive @Transform leaves the field to the plan', () => {
  class Row {
    @Expose({ name: 'y', toClassOnly: true }) @ByteProperty(u8) b = 1;
    @Transform(() => 'admin', { groups: ['admin'] }) @ByteProperty(u64) big = 5n;
    @Expose() note = 'x';
  }
  expect(toPlain(Row, new Row())).toEqual({ y: 1, big: '5', note: 'x' });
  expect(fromPlain(Row, { y: 2, big: '6', note: 'z' })).toStrictEqual(
    Object.assign(new Row(), { b: 2, big: 6n, note: 'z' }),
  );
});

test('a payload may have a Map that is excluded, or a bigint that is transformed, but no other', () => {
  class Session {
    @Exclude() cache = new Map([[1, 2]]);
    @Transform(({ value }) => String(value), { toPlainOnly: true })
    @Transform(({ value }) => BigInt(value), { toClassOnly: true })
    id = 5n;
  }
  expect(payloadOf(Session, new Session())).toBe('{"id":"5"}');
  expect(decode(json(u8, Session), encode(json(u8, Session), { id: 7n })).id).toBe(7n);
  expectBadValue(json(u8, Session), Object.assign(new Session(), { more: new Map() }), { path: 'more' });
});
