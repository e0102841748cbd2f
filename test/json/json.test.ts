import {
  ByteEntity,
  ByteProperty,
  ConvertData,
  DecodeError,
  Embeddable,
  EncodeError,
  Iteration,
  array,
  bytes,
  constant,
  custom,
  decode,
  either,
  encode,
  f64,
  lazy,
  map,
  oneOf,
  rest,
  string,
  struct,
  switchOn,
  text,
  u16,
  u64,
  u8,
  unit,
} from 'byteplan';
import { fromPlain, json, toPlain } from 'byteplan/json';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, test } from 'vitest';
import { expectBadBytes, expectBadValue, expectBothWays, expectFailure, hex, utf8 } from '../support/helpers.js';

const day = text({ value: 8, format: 'yyyyMMdd' }, Date);
const boxed = (tag, codec) =>
  struct({ tag: constant(tag, u8), value: codec }).map(
    ({ value }) => value,
    (value) => ({ value }),
  );
const url = { parse: (href) => new URL(href), format: (value) => value.href };

test.for([
  [u64, 2n ** 63n, '9223372036854775808'],
  [bytes(2), hex('0aff'), '0aff'],
  [day, new Date('2024-02-29'), '2024-02-29T00:00:00.000Z'],
  [array(f64, 4), [NaN, -Infinity, -0, 1.5], ['NaN', '-Infinity', '-0', 1.5]],
  [map(u64, u8), new Map([[1n, 2]]), [['1', 2]]],
  [either(u8, u64), { right: 1n }, { right: '1' }],
  [array(u8.optional(), 1), [undefined], [null]],
  [array(u8.nullable().optional(), 2), [undefined, null], [{ $undefined: true }, null]],
  [struct({ t: u8, v: switchOn('t', { 1: u64 }, string(1)) }), { t: 1, v: 5n }, { t: 1, v: '5' }],
  [
    oneOf(struct({ t: constant([1]), v: u64 }), struct({ t: constant([2]), v: string(1) })),
    { t: hex('02'), v: '5' },
    { t: '02', v: '5' },
  ],
  [oneOf(boxed(1, u64), boxed(2, string(1))), 5n, { $case: 0, value: { $raw: { tag: 1, value: '5' } } }],
  [oneOf(boxed(1, u64), boxed(2, string(1))), '5', '5'],
  [
    u8.map(
      (n) => new Date(n),
      (date) => date.getTime(),
    ),
    new Date(7),
    '1970-01-01T00:00:00.007Z',
  ],
  [
    u8.map(
      (n) => new Set([n]),
      ([n]) => n,
    ),
    new Set([7]),
    { $raw: 7 },
  ],
  [text(9, url), new URL('a://b/'), { $raw: 'a://b/' }],
  [
    custom({ read: (buf) => [buf.readLong()], write: (buf, [n]) => buf.writeLong(n) }),
    [1n],
    { $raw: '0000000000000001' },
  ],
  [text(10, Temporal.PlainDate), Temporal.PlainDate.from('2024-02-29'), '2024-02-29'],
  [unit(() => 1n), 1n, null],
  [json(rest), { a: [1] }, { a: [1] }],
])('case %#: $2', ([type, value, plain]) => {
  expect(toPlain(type, value)).toStrictEqual(plain);
  expect(fromPlain(type, JSON.parse(JSON.stringify(plain)))).toStrictEqual(value);
});

class Line {
  @ByteProperty(u64) id;
}

describe('classes', () => {
  class Invoice {
    @ConvertData(2) @Expose({ name: 'customer_code' }) customer: string;
    @ConvertData(2) @Exclude({ toPlainOnly: true }) pin: string = '00';
    @ByteProperty(u8)
    @Transform(({ value }) => `#${value}`, { toPlainOnly: true })
    @Transform(({ value }) => Number(value.slice(1)), { toClassOnly: true })
    number;
    @Embeddable(Line) first;
    @Iteration(1, Line) lines;

    @Expose({ toPlainOnly: true })
    get label() {
      return `${this.customer}/${this.number}`;
    }
  }
  const plain = { customer_code: 'AB', number: '#7', first: { id: '1' }, lines: [{ id: '2' }], label: 'AB/7' };

  test("class-transformer's decorators apply, and nested classes need no @Type", () => {
    const written = hex('4142 3030 07 0000000000000001 0000000000000002');
    expect(toPlain(Invoice, decode(Invoice, written))).toStrictEqual(plain);
    expect(fromPlain(Invoice, plain)).toStrictEqual(decode(Invoice, written));
  });

  test('an entity of a subclass says which', () => {
    @ByteEntity(1)
    class Shape {
      @ByteProperty(1, u8) size;
    }
    @ByteEntity(2)
    class Square extends Shape {}
    const square = Object.assign(new Square(), { size: 0 });
    expect(toPlain(Shape, square)).toEqual({ $entity: 2, size: 0 });
    expect(fromPlain(Shape, { $entity: 2 })).toStrictEqual(square);
    expectFailure(DecodeError, () => fromPlain(Shape, { $entity: 3 }), 'no-case');
  });

  test('an absent field does not come back as its initial value', () => {
    class Sometimes {
      @ByteProperty(u8, { ignorable: true }) level = 5;
    }
    expect(encode(Sometimes, fromPlain(Sometimes, toPlain(Sometimes, decode(Sometimes, hex('')))))).toHaveLength(0);
  });

  test('no key reaches a prototype', () => {
    const hostile = JSON.parse(
      '{ "__proto__": { "polluted": 1 }, "constructor": { "prototype": { "polluted": 1 } } }',
    );
    class Loose {}
    const payload = utf8(JSON.stringify(hostile));
    for (const value of [
      fromPlain(Invoice, { ...plain, ...hostile }),
      fromPlain(struct({}), hostile),
      decode(json(rest), payload),
      decode(json(rest, Loose), payload),
    ]) {
      expect([value.polluted, {}.polluted]).toEqual([undefined, undefined]);
    }
  });
});

test.for([
  [
    struct({ lines: array(Line, 1) }),
    { lines: [{ id: 'x' }] },
    { path: 'lines[0].id', message: 'lines[0].id: expected an integer as a decimal string, found "x"' },
  ],
  [Line, {}, { code: 'missing-value', path: 'id' }],
  [Line, { id: 2 ** 60 }, { path: 'id' }],
  [Line, [], { message: 'expected an object' }],
  [bytes(1), 'f', { message: 'bytes as hex' }],
  [day, '2023-02-29', { message: 'an ISO date' }],
  [map(u8, u8), [[1]], { path: '[0]' }],
  [oneOf(boxed(1, u8), boxed(2, u8)), { $case: 2 }, 'no-case'],
])('JSON of the wrong shape, case %#', ([type, plain, expected]) =>
  expectFailure(DecodeError, () => fromPlain(type, plain), expected),
);

test('a value of the wrong shape, or a cycle', () => {
  expectFailure(EncodeError, () => toPlain(Line, { id: 1 }), { path: 'id' });
  const list = struct({ next: lazy(() => list).nullable() });
  const loop = {};
  loop.next = loop;
  expectFailure(EncodeError, () => toPlain(list, loop), 'limit');
  expectBadValue(json(rest), loop, 'limit');
});

describe('the json codec', () => {
  test('any JSON, after a prefix or filled to a size', () => {
    expectBothWays(json(u16), { a: 'é' }, '000a 7b2261223a22c3a9227d');
    expectBothWays(json(6), [1], utf8('[1]   '));
  });

  test('a decorated class, or one that only class-transformer knows', () => {
    class Note {
      @Type(() => Date) at;
    }
    expectBothWays(json(rest, Line), { id: 5n }, utf8('{"id":"5"}'));
    const note = Object.assign(new Note(), { at: new Date(0) });
    expectBothWays(
      json(rest, () => Note),
      note,
      utf8('{"at":"1970-01-01T00:00:00.000Z"}'),
    );
  });

  test('nothing is rounded or dropped', () => {
    const type = struct({ n: u8, body: json(rest, Line) });
    expectBadBytes(type, utf8('1{"id":true}'), { path: 'body.id', offset: 1 });
    expectBadBytes(type, utf8('1{'), { code: 'invalid-value', path: 'body' });
    expectBadBytes(json(rest), utf8('[9007199254740993]'), { message: 'cannot hold' });
    for (const value of [NaN, 1n, new Map(), hex('00'), () => {}])
      expectBadValue(json(rest), { list: [value] }, { path: 'list[0]' });
  });
});
