import {
  ByteProperty,
  Layout,
  array,
  at,
  bytes,
  computed,
  constant,
  cstring,
  decode,
  derived,
  encode,
  firstOf,
  lazy,
  padding,
  patch,
  rest,
  salvage,
  sized,
  string,
  struct,
  switchOn,
  u16,
  u8,
  valid,
  when,
} from 'byteplan';
import { deflated } from 'byteplan/deflate';
import { explain } from 'byteplan/inspect';
import { fromPlain, toPlain } from 'byteplan/json';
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
  toHex,
  utf8,
} from '../../support/helpers.js';

describe('within', () => {
  const table = utf8('ab\0cd\0');
  const Names = struct({ table: bytes(u8), names: array(at(u8, cstring(), { within: 'table' }), u8), last: u8 });

  test("the offset counts in the field's bytes, and encoding finds the target there", () => {
    expectBothWays(Names, { table, names: ['cd', 'b'], last: 0 }, '06 616200636400 02 03 01 00');
    expectBadValue(
      Names,
      { table, names: ['x'], last: 0 },
      { path: 'names[0]', message: 'stand nowhere in table' },
    );
  });

  test('a target cannot leave them', () => {
    expectBadBytes(Names, '02 6162 01 00 00', { code: 'short-input', path: 'names[0]', offset: 1 });
    expectBadBytes(Names, '02 6100 01 03 00', {
      code: 'short-input',
      path: 'names[0]',
      message: 'past the end of table, which has 2 bytes',
    });
    const type = struct({
      lead: u8,
      table: bytes(3),
      tail: at(1, struct({ here: derived('$position'), left: derived('$remaining'), data: bytes(rest) }), {
        within: 'table',
      }),
      last: u8,
    });
    expectBothWays(
      type,
      { lead: 9, table: hex('010203'), tail: { here: 1, left: 2, data: hex('0203') }, last: 4 },
      '09 010203 04',
    );
  });

  test('with in, or in padding, targets are written', () => {
    const kept = struct({
      offset: u8,
      table: bytes(u8),
      name: at('offset', cstring(), { within: 'table', in: 'table' }),
    });
    expectEncodes(kept, { offset: 3, table, name: 'cd' }, '03 06 616200636400');
    expectEncodes(kept, { offset: 3, table, name: 'e' }, '06 08 616200636400 6500');
    const built = struct({ table: padding(u8), names: array(at(u8, cstring(), { within: 'table' }), 2) });
    expectBothWays(built, { names: ['a', 'b'] }, '04 61006200 00 02');
    expectBadLayout(struct({ a: bytes(1), b: bytes(1), c: at(0, u8, { within: 'a', in: 'b' }) }), 'the same field');
  });

  test('text counts without its prefix, and text that is compressed is refused', () => {
    const first = at(0, u8, { within: 'text' });
    expectBothWays(struct({ text: string(u8), first }), { text: 'a', first: 0x61 }, '01 61');
    expectBadLayout(struct({ text: deflated(u8, string(rest)), first }), 'within names text, which must be bytes');
  });

  test('a sized record, also from inside it, and an offset in a target', () => {
    const Page = struct({ first: at(u8, struct({ next: at(u8, u8) }), { within: 'page' }), cells: bytes(rest) });
    const type = struct({ lead: u8, page: sized(u8, Page) });
    expectBothWays(type, { lead: 7, page: { first: { next: 9 }, cells: hex('09 01') } }, '07 03 02 09 01');
  });

  test('a sized record that lies in another, elsewhere, or is compressed', () => {
    const Pair = struct({ a: u8, b: derived('a + 1'), c: computed(u8, 'b') });
    const pair = { a: 10, b: 11, c: 11 };
    const second = (within) => at(u8, u8, { within });
    expectBothWays(
      struct({ head: struct({ pair: sized(u8, Pair) }), n: second('head.pair') }),
      { head: { pair }, n: 11 },
      '02 0a0b 01',
    );
    const apart = struct({ pair: at(u8, sized(2, Pair), { in: 'body' }), n: second('pair'), body: padding(rest) });
    expectBothWays(apart, { pair, n: 11 }, '02 01 0a0b');
    const packed = struct({ n: second('pair'), pair: deflated(rest, Pair) });
    expectDecodes(packed, encode(packed, { n: 11, pair: { a: 10 } }), { n: 11, pair });
    expectBadBytes(struct({ head: struct({ pair: Pair }), n: second('head.pair') }), '0a0b 01', {
      path: 'n',
      message: 'must be bytes or have a size',
    });
  });

  test('bytes that lie elsewhere, or are compressed, by an expression', () => {
    const Section = struct({
      name: at(u8, cstring(), { within: 'sections[names].body' }),
      body: deflated(u8, bytes(rest)),
    });
    const type = struct({ names: u8, sections: array(Section, u8) });
    const value = {
      names: 1,
      sections: [
        { name: 'cd', body: hex('') },
        { name: 'ab', body: table },
      ],
    };
    const file = encode(type, value);
    expectBothWays(type, value, file);
    file[2] = 6;
    expectBadBytes(type, file, {
      path: 'sections[0].name',
      offset: 6,
      message: 'of sections[names].body, in the field at byte 2',
    });
    file[0] = 5;
    expectBadBytes(type, file, { path: 'sections[0].name', message: 'must be bytes' });
  });
});

describe('late', () => {
  const File = struct({
    text: at('offset', string('size'), { late: true, in: 'body' }),
    offset: u8,
    size: u8,
    body: padding(rest),
  });

  test('names later fields, which encoding works out', () => {
    expectDecodes(File, '02 03 616263', { text: 'abc', offset: 2, size: 3 });
    expectEncodes(File, { text: 'é' }, '02 02 c3a9');
    expect(Object.keys(decode(File, hex('02 00')))).toEqual(['text', 'offset', 'size']);
    expect(toHex(patch(File, hex('02 01 61'), (file) => void (file.text = 'bc')))).toBe('02026263');
    expect(explain(File, hex('02 01 61')).spans.at(-1)).toEqual({ path: 'text', offset: 2, length: 1, value: 'a' });
  });

  test('in elements and inner records, with the whole path in an error', () => {
    const Entry = struct({ values: array(at(u8, valid(u8, '$value < most'), { late: true }), 2) });
    const type = struct({ head: struct({ entries: array(Entry, 1) }), most: u8, data: bytes(rest) });
    expectDecodes(type, '0304 09 0102', { head: { entries: [{ values: [1, 2] }] }, most: 9, data: hex('0102') });
    expectBadBytes(type, '0304 02 0102', { code: 'invalid-value', path: 'head.entries[0].values[1]', offset: 4 });
    expect(decode(salvage(type), hex('0304 02 0102')).errors).toMatchObject([
      { path: 'head.entries[0].values[1]' },
    ]);
  });

  test('a function gets the whole root, and a class its value', () => {
    const Inner = classOf({ item: ByteProperty(at((_, { root }) => root.last, u8, { late: true })) });
    expectBothWays(
      struct({ first: u8, inner: Inner, last: u8 }),
      { first: 5, inner: { item: 5 }, last: 0 },
      '05 00',
    );
  });

  test('a chain is read, and a ring is a limit', () => {
    const Link = struct({
      next: at(
        'to',
        lazy(() => Link),
        { late: true, none: 255 },
      ),
      to: u8,
    });
    expectDecodes(struct({ first: Link, others: padding(rest) }), '01 02 ff', {
      first: { to: 1, next: { to: 2, next: { to: 255 } } },
    });
    expectBadBytes(struct({ first: Link, others: padding(rest) }), '01 00', { code: 'limit' });
  });

  test('the target of a case that does not fit is not read', () => {
    const wrong = struct({ inner: struct({ item: at(u8, u16, { late: true }) }), mark: constant(1, u8) });
    expectDecodes(struct({ body: firstOf(wrong, u16) }), 'ff02', { body: 0xff02 });
  });

  test('JSON goes by the value, where a choice names a later field', () => {
    const type = struct({ item: at(0, switchOn('kind', { 1: u8, 2: bytes(1) }), { late: true }), kind: u8 });
    expect(fromPlain(type, toPlain(type, decode(type, hex('02'))))).toEqual({ item: hex('02'), kind: 2 });
  });

  test('a later field that is absent or derived', () => {
    const type = struct({
      data: at(0, bytes('size'), { late: true }),
      n: u8,
      size: derived('n - 1'),
      more: when('n > 5', u8),
    });
    expectEncodes(type, { data: hex('02'), n: 2, size: 7 }, '02');
  });

  test('is refused where its value would be lost', () => {
    const late = at(0, u8, { late: true });
    const Frozen = classOf({ item: ByteProperty(late) });
    Layout({ create: (fields) => Object.freeze(fields) })(Frozen);
    expectDecodes(
      struct({ item: late, n: u8 }).map(
        ({ item }) => item,
        () => ({}),
      ),
      '07',
      7,
    );
    expect(decode(Frozen, hex('07'), { allowTrailing: true })).toEqual({ item: 7 });
    expectBadLayout(struct({ inner: Frozen }), 'inner: a late at() cannot stand inside a class with create');
    expectBadLayout(struct({ item: late.map(String, Number) }), 'inside a .map');
    expectBadLayout(struct({ n: late, data: bytes('n') }), 'n is read late');
    expectBadLayout(late, 'must be inside a struct');
  });
});
