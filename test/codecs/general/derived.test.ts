import {
  ByteProperty,
  Layout,
  aligned,
  array,
  at,
  bits,
  bool,
  byteOrder,
  bytes,
  computed,
  constant,
  decode,
  derived,
  encode,
  f32,
  flag,
  given,
  lazy,
  matching,
  padding,
  pick,
  rest,
  scoped,
  sized,
  string,
  struct,
  switchOn,
  u16,
  u32,
  u64,
  u8,
  when,
} from 'byteplan';
import { explain } from 'byteplan/inspect';
import { fromPlain, toPlain } from 'byteplan/json';
import { jsonSchemaOf, sample, specOf } from 'byteplan/schema';
import { describe, expect, test } from 'vitest';
import {
  classOf,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  hex,
} from '../../support/helpers.js';

describe('derived', () => {
  const Packet = struct({ words: u8, size: derived('words * 2'), data: bytes('size') });

  test('is in the record, and a size is solved through it', () => {
    expectBothWays(Packet, { words: 1, size: 2, data: hex('aabb') }, '01 aabb');
    expectEncodes(Packet, { data: hex('aabbccdd') }, '02 aabbccdd');
    expectEncodes(Packet, { words: 9, size: 77, data: hex('') }, '00');
    expectBadValue(
      Packet,
      { words: 1, data: hex('aabbcc') },
      { code: 'invalid-value', path: 'data', message: 'size must be 3, but is "words * 2"' },
    );
  });

  test('two uses that disagree are refused at the second', () => {
    const type = struct({ n: u8, twice: derived('2 * n'), a: bytes('twice'), b: bytes('n') });
    expectEncodes(type, { a: hex('0102'), b: hex('03') }, '01 0102 03');
    expectBadValue(type, { a: hex('0102'), b: hex('0304') }, { path: 'b', message: 'another field relies on' });
  });

  test('a masked field must be given, and the value is checked against it', () => {
    const type = struct({ head: u8, n: derived('head & 15'), data: bytes('n') });
    expectEncodes(type, { head: 0x41, data: hex('aa') }, '41 aa');
    expectBadValue(type, { head: 0x42, data: hex('aa') }, { path: 'data' });
    expectBadValue(type, { data: hex('aa') }, { code: 'missing-value', path: 'head' });
  });

  test('a choice, a condition and an offset may name it', () => {
    const type = struct({
      head: u8,
      kind: derived('head >> 4'),
      hasMore: derived('(head & 1) == 1'),
      body: switchOn('kind', { 1: u8, 2: bytes(2) }),
      more: when('hasMore', u8),
    });
    expectBothWays(type, { head: 0x21, kind: 2, hasMore: true, body: hex('aabb'), more: 7 }, '21 aabb 07');
    expect(fromPlain(type, { head: 0x20, body: 'aabb' }).body).toEqual(hex('aabb'));
    expect(fromPlain(type, { head: 0x10, kind: 2, body: 5 }).body).toBe(5);
    expectBadValue(type, { head: 0x10, hasMore: true, body: 1, more: 7 }, { path: 'more' });

    const file = struct({
      sector: u8,
      offset: derived('sector * 4'),
      item: at('offset', u8, { in: 'body', align: 4 }),
      body: padding(rest),
    });
    expectEncodes(file, { item: 9 }, '01 000000 09');
    expectDecodes(file, '01 000000 09', { sector: 1, offset: 4, item: 9 });
  });

  test('does not end a run of bits', () => {
    const type = struct({
      a: bits(3),
      next: derived('a + 1'),
      twice: derived(({ a }) => 2 * a),
      b: bits('next'),
      c: bits(2),
    });
    expectBothWays(type, { a: 2, next: 3, twice: 4, b: 5, c: 1 }, '55');
  });

  test('functions and names outside its struct see it on encoding', () => {
    const Head = struct({ n: u8, size: derived(({ n }) => n + 1) });
    expectEncodes(
      struct({ head: Head, data: bytes(({ head }) => head.size) }),
      { head: { n: 0 }, data: hex('aa') },
      '00 aa',
    );
    expectEncodes(struct({ head: Head, copy: computed(u8, 'head.size') }), { head: { n: 4, size: 0 } }, '04 05');
    expectEncodes(
      struct({ heads: array(Head, 1), data: bytes('heads[0].size') }),
      { heads: [{ n: 0 }], data: hex('aa') },
      '00 aa',
    );
    expectEncodes(
      struct({ n: constant(1, u8), size: derived(({ n }) => n), data: bytes('size') }),
      { data: hex('aa') },
      '01 aa',
    );
    const inCase = struct({
      kind: u8,
      size: switchOn('kind', { 1: derived('kind + 1'), 2: u8 }),
      data: bytes('size'),
    });
    expectEncodes(inCase, { kind: 1, data: hex('aabb') }, '01 aabb');
  });

  test('on a class, and picked', () => {
    const Box = classOf({
      width: ByteProperty(u8),
      height: ByteProperty(u8),
      area: ByteProperty(derived('width * height')),
    });
    expect({ ...decode(Box, hex('0304')) }).toEqual({ width: 3, height: 4, area: 12 });
    expectEncodes(Box, { width: 3, height: 4 }, '0304');
    expectDecodes(pick(Box, ['area']), '0304', { area: 12 });
  });

  test('what a function throws has its path, in both directions', () => {
    const type = struct({ n: u8, name: derived(({ n }) => ['a'][n].toUpperCase()) });
    expectBadBytes(type, '01', { code: 'invalid-value', path: 'name', offset: 1 });
    expectBadValue(type, { n: 1 }, { code: 'invalid-value', path: 'name' });
  });

  test('JSON and schemas know its type where the expression shows that', () => {
    const type = struct({
      n: u8,
      big: u64,
      x: f32,
      sum: derived('n + 1'),
      half: derived('x / 2'),
      odd: derived('n % 2 == 1'),
      word: derived("n ? 'yes' : 'no'"),
      next: derived('big + 1'),
      list: derived(({ n }) => [n, 2n]),
    });
    const bytes = hex('01 ffffffffffffff00 40400000');
    expect(toPlain(type, decode(type, bytes))).toMatchObject({
      sum: 2,
      half: 1.5,
      odd: true,
      word: 'yes',
      next: '18446744073709551361',
      list: [1, '2'],
    });
    expect(fromPlain(type, toPlain(type, decode(type, bytes)))).toEqual(decode(type, bytes));
    const { properties, required } = jsonSchemaOf(type);
    expect(required).toEqual(['n', 'big', 'x']);
    expect(properties).toMatchObject({
      sum: { type: 'integer', readOnly: true },
      odd: { type: 'boolean' },
      word: { type: 'string' },
    });
    expect(specOf(type).fields[3]).toMatchObject({ size: 0, formats: [{ type: 'derived', formula: 'n + 1' }] });
    expect(explain(type, bytes).spans[3]).toEqual({ path: 'sum', offset: 13, length: 0, value: 2 });
  });

  test('a wrong declaration', () => {
    expectBadLayout(derived(5), 'derived() takes an expression or a function, not 5');
    expectBadLayout(struct({ a: derived('b'), b: u8 }), 'has not been read yet');
  });
});

describe('given', () => {
  const Row = array(u8, 'n');

  test('is nearer than a field, and a size is solved through it', () => {
    const type = struct({
      n: u8,
      m: u8,
      first: given({ n: 'm + 1' }, Row),
      second: Row,
      third: given({ n: 1 }, Row),
    });
    expectDecodes(type, '01 01 0a0b 0c 0d', { n: 1, m: 1, first: [10, 11], second: [12], third: [13] });
    expectEncodes(type, { first: [1, 2, 3], second: [], third: [4] }, '00 02 010203 04');
  });

  test('parameters do not see each other, and a nearer field wins', () => {
    const inner = struct({ x: bytes('a'), y: bytes('b'), own: struct({ a: u8, z: bytes('a') }) });
    expectBothWays(
      given({ a: 1, b: 2 }, given({ a: 'b', b: 'a' }, inner)),
      { x: hex('0102'), y: hex('03'), own: { a: 0, z: hex('') } },
      '0102 03 00',
    );
  });

  test('is bound anew at each level of a recursive type', () => {
    const Tree = struct({
      depth: derived('level'),
      kids: when(
        'level < 2',
        array(
          given(
            { level: 'level + 1' },
            lazy(() => Tree),
          ),
          u8,
        ),
      ),
      mark: switchOn('level', { 0: u8, 1: string(1) }, bytes(1)),
    });
    const type = given({ level: 0 }, Tree);
    const leaf = { depth: 2, mark: hex('ff') };
    const value = {
      depth: 0,
      kids: [
        { depth: 1, kids: [leaf, leaf], mark: 'a' },
        { depth: 1, kids: [], mark: 'b' },
      ],
      mark: 7,
    };
    expectBothWays(type, value, '02 02 ff ff 61 00 62 07');
    expect(fromPlain(type, toPlain(type, value))).toEqual(value);
    expect(decode(type, encode(type, sample(type))).depth).toBe(0);
  });

  test('functions make parameters, and find them in given', () => {
    const inner = given(
      { extra: 1 },
      bytes(scoped((record, { given: { size, extra } }) => size + extra + record.n)),
    );
    expectBothWays(
      struct({ n: u8, data: given({ size: ({ n }) => n }, inner) }),
      { n: 1, data: hex('aabbcc') },
      '01 aabbcc',
    );
  });

  test.each([2 ** 60, 1e21, 1e-7, -0, NaN, -Infinity, 5n, 2n ** 70n, -3, 0.5, true])(
    'the constant %s arrives as it is',
    (value) => {
      const seen = derived((_, { given: { p } }) => p);
      expectDecodes(given({ p: value }, struct({ seen })), '', { seen: value });
      const inExpression = typeof value === 'bigint' && value < 100 ? Number(value) : value;
      expectDecodes(given({ p: value }, struct({ seen: derived('p') })), '', { seen: inExpression });
    },
  );

  test('a bigint constant sizes and chooses', () => {
    const inner = struct({
      data: bytes('size'),
      body: switchOn('size', { 1: u8, 2: bytes(1) }),
      top: derived('big + 1'),
    });
    const type = given({ size: 2n, big: 2n ** 70n }, inner);
    const value = { data: hex('0102'), body: hex('03'), top: 2n ** 70n + 1n };
    expectBothWays(type, value, '0102 03');
    expect(fromPlain(type, toPlain(type, value))).toEqual(value);
  });

  test('a flag is worked out through it', () => {
    const type = struct({ hasNote: bool, body: given({ has: 'hasNote' }, struct({ note: when('has', u8) })) });
    expectEncodes(type, { body: { note: 5 } }, '01 05');
    expectEncodes(type, { body: {} }, '00');
  });

  test('a wrong declaration', () => {
    expectBadLayout(given(u8, u8), 'given() takes an object of parameters');
    expectBadLayout(given({ n: null }, u8), 'the parameter n of given() takes');
  });
});

describe('an order and an alignment from the data', () => {
  test('byteOrder has no bytes, and need not be given', () => {
    const type = struct({
      kind: u8,
      order: byteOrder("kind == 1 ? 'little' : 'big'"),
      n: u16,
      inner: struct({ m: u32 }),
    });
    expectBothWays(type, { kind: 1, order: 'little', n: 1, inner: { m: 2 } }, '01 0100 02000000');
    expectEncodes(
      struct({ head: type, after: u16 }),
      { head: { kind: 1, order: 'big', n: 1, inner: { m: 2 } }, after: 3 },
      '01 0100 02000000 0003',
    );
    const wrong = struct({ kind: u8, order: byteOrder('kind') });
    expectBadBytes(wrong, '07', { path: 'order', message: '"kind" is 7' });
    expectBadValue(wrong, { kind: 7 }, { path: 'order' });
  });

  test('aligned', () => {
    const type = struct({ step: u8, name: aligned('step', string(u8)), last: u8 });
    expectBothWays(type, { step: 4, name: 'a', last: 9 }, '04 0161 0000 09');
    expectBadBytes(type, '00 0161 09', { code: 'invalid-value', path: 'name', message: 'must be 1 or more' });
    expectBadValue(type, { step: 0, name: '', last: 9 }, { path: 'name' });
  });
});

describe('unaligned', () => {
  const Pair = struct({ a: bits(2), b: flag }, { unaligned: true });

  test('as a field, an element and a case', () => {
    expectBothWays(
      struct({ lead: flag, pairs: array(Pair, 2), tail: flag }),
      {
        lead: true,
        pairs: [
          { a: 1, b: true },
          { a: 2, b: false },
        ],
        tail: true,
      },
      'b9',
    );
    const type = struct({ kind: bits(1), body: switchOn('kind', { 0: Pair, 1: bits(2) }), tail: bits(4) });
    expectBothWays(type, { kind: 0, body: { a: 3, b: false }, tail: 5 }, '65');
    expectBothWays(type, { kind: 1, body: 1, tail: 15 }, 'be');
  });

  test('whole bytes in it start at the next byte', () => {
    const type = struct({
      lead: bits(3),
      inner: struct({ a: bits(2), n: u8, b: bits(4) }, { unaligned: true }),
      tail: bits(4),
    });
    expectBothWays(type, { lead: 7, inner: { a: 1, n: 0xab, b: 1 }, tail: 2 }, 'e8 ab 12');
  });

  test('a derived value in it takes no byte, though a record of no bytes does', () => {
    const inner = (first) => struct({ first, b: bits(4) }, { unaligned: true });
    expectEncodes(struct({ a: bits(4), inner: inner(derived('1')) }), { a: 1, inner: { b: 2 } }, '12');
    expectEncodes(struct({ a: bits(4), inner: inner(struct({})) }), { a: 1, inner: { first: {}, b: 2 } }, '10 20');
  });

  test('inside itself, as a Huffman tree is', () => {
    const Tree = struct(
      {
        isLeaf: flag,
        symbol: when('isLeaf', bits(4)),
        kids: when(
          '!isLeaf',
          array(() => Tree, 2),
        ),
      },
      { unaligned: true },
    );
    const leaf = (symbol) => ({ isLeaf: true, symbol });
    expectBothWays(
      Tree,
      { isLeaf: false, kids: [leaf(1), { isLeaf: false, kids: [leaf(2), leaf(15)] }] },
      '45 2f 80',
    );
    for (let seed = 0; seed < 20; seed++) expect(sample(Tree, { seed })).toHaveProperty('isLeaf');
  });

  test('an array whose elements must take whole bytes refuses it', () => {
    expectBadLayout(
      array(struct({ a: constant(1, bits(2)) }, { unaligned: true }), matching),
      'leave unaligned out',
    );
    expectBadLayout(array(Pair, u8, { slots: 2 }), 'leave unaligned out');
  });

  test('on a class, with the low bit first', () => {
    const Cell = classOf({ a: ByteProperty(bits(3)) });
    Layout({ unaligned: true, bitOrder: 'lsb' })(Cell);
    expectBothWays(array(Cell, 3), [{ a: 1 }, { a: 2 }, { a: 7 }], 'd1 01');
    expectBadLayout(struct({ a: bits(1), b: bits(1, { bitOrder: 'lsb' }) }, { unaligned: true }), 'one bitOrder');
  });

  test('54 to 64 bits are a bigint', () => {
    expectBothWays(struct({ a: bits(4), b: bits(60) }), { a: 1, b: 0x23456789abcdef0n }, '123456789abcdef0');
    expectBothWays(
      struct({ a: bits(64, { signed: true }), b: bits(56, { unused: true }) }),
      { a: -2n },
      'fffffffffffffffe 00000000000000',
    );
    expectBadValue(bits(54), 2n ** 54n, 'overflow');
  });
});

test('sized is told apart from the message', () => {
  const inner = struct({ n: u8, where: derived((_, { start, position, end }) => [start, position, end]) });
  const type = struct({
    lead: u8,
    body: sized(u8, inner),
    whole: derived((_, { start, end }) => [start, end]),
    tail: u8,
  });
  expectBothWays(type, { lead: 1, body: { n: 2, where: [2, 3, 3] }, whole: [0, 4], tail: 3 }, '01 01 02 03');
});

test('JSON works out each value of a chain once, though each names the two before it', () => {
  const fields = { f1: u8, f2: u8 };
  for (let n = 3; n <= 60; n++) fields[`f${n}`] = derived(`f${n - 1} + f${n - 2}`);
  // The 60th Fibonacci number.
  const type = struct({ ...fields, body: switchOn('f60', { 1_548_008_755_920: bytes(1) }, u8) });
  expect(fromPlain(type, { f1: 1, f2: 1, body: 'ab' }).body).toEqual(hex('ab'));
  expect(() => fromPlain(type, { f1: 1, body: 'ab' })).toThrow('f2');
});
