import {
  ByteBuf,
  ByteEntity,
  ByteProperty,
  array,
  bits,
  constant,
  either,
  flag,
  lazy,
  oneOf,
  sized,
  string,
  struct,
  switchOn,
  text,
  u16,
  u32,
  u8,
  varint,
} from 'byteplan';
import { explain, layoutOf } from 'byteplan/inspect';
import { expect, test } from 'vitest';
import { hex, utf8 } from '../support/helpers.js';

const packet = struct({
  urgent: flag,
  level: bits(7),
  items: array(struct({ price: text(3, Number) }), u8),
  id: u16,
});

test('spans line each field up with its bytes', () => {
  const explanation = explain(packet, hex('85 01 303432 0007'));
  expect(explanation).toMatchObject({ value: { id: 7 }, error: undefined });
  expect(explanation.spans).toStrictEqual([
    { path: 'urgent', offset: 0, length: 1, value: true, bitOffset: 0, bitLength: 1 },
    { path: 'level', offset: 0, length: 1, value: 5, bitOffset: 1, bitLength: 7 },
    { path: 'items[0].price', offset: 2, length: 3, value: 42 },
    { path: 'id', offset: 5, length: 2, value: 7 },
  ]);
  expect(String(explanation).split('\n')).toEqual([
    'offset  bytes     field                kind          value',
    '     0  1.......  urgent               flag          true',
    '   0.1  .0000101  level                bits(7)       5',
    '     1  01        (prefix or padding)                1 byte',
    '     2  30 34 32  items[0].price       text(Number)  42',
    '     5  00 07     id                   u16           7',
  ]);
});

test('bad data shows what was read, the failing field and the unread rest', () => {
  const explanation = explain(packet, hex('85 02 303432 307832 4142'));
  expect(explanation).toMatchObject({ value: undefined, error: { path: 'items[1].price', offset: 5 } });
  expect(explanation.spans.at(-1).path).toBe('items[0].price');
  expect(String(explanation)).toMatch(
    /5 {2}30 78 32 {2}items\[1\]\.price .* !! expected digits, found "0x2"\n +8 +\(unread\) +2 bytes\n +8 {2}41 42 +AB\n/,
  );
});

test('a fault between fields, and leftover bytes', () => {
  expect(String(explain(packet, hex('85 09 00')))).toMatch(/1 +09 +items +array +!! a count of 9/);
  expect(String(explain(u8, hex('01 0203')))).toMatch(/1 +02 03 +\(left over\) +!! 2 bytes left over/);
  const buf = ByteBuf.wrap(hex('0102'));
  expect([explain(u8, buf).error, buf.readerIndex]).toEqual([undefined, 0]);
});

test('a case that was tried in vain leaves no span', () => {
  const late = (tag) => struct({ [`n${tag}`]: varint, tag: constant(tag, u8) });
  expect(explain(oneOf(late(1), late(2)), hex('0502')).spans.map(({ path }) => path)).toEqual(['n2', 'tag']);
});

test('payload text and names stay text', () => {
  const payload = '</script><img src=x>\x1b[2J';
  const explanation = explain(
    struct({ '<b>\x07': string(payload.length), n: text(3, Number) }),
    utf8(`${payload}<i>`),
  );
  expect(String(explanation).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  const page = explanation.toHtml();
  expect(page).not.toMatch(/<img|<b>|<i>|https?:/);
  expect(page.match(/<\/script>/g)).toHaveLength(2);
});

const table = (type, options?) =>
  layoutOf(type, options).map(({ path, offset, size, kind }) => `${path} ${offset} ${size} ${kind}`);

test('layoutOf gives offsets as far as they are fixed', () => {
  expect(table(packet)).toEqual([
    'urgent 0 1 flag',
    'level 0 1 bits(7)',
    'items 1 undefined array',
    'items[0] 2 3 struct',
    'items[0].price 2 3 text(Number)',
    'id undefined 2 u16',
  ]);
  expect(layoutOf(packet)[1]).toMatchObject({ bitOffset: 1, bitLength: 7 });
  expect(table(struct({ a: u8, b: u32 }), { pack: 'natural', endian: 'little' })).toEqual([
    'a 0 1 u8',
    'b 4 4 u32.le',
  ]);
  expect(table(u8)).toEqual([' 0 1 u8']);
});

test('layoutOf puts the first slot after the count', () => {
  expect(table(struct({ items: array(u8, u16, { slots: 3 }), id: u8 }))).toEqual([
    'items 0 5 array(3 slots)',
    'items[0] 2 1 u8',
    'id 5 1 u8',
  ]);
});

test('layoutOf lists the cases of a choice, and stops at recursion', () => {
  @ByteEntity(1)
  class Tagged {
    @ByteProperty(1, u8) n;
  }
  const tree = struct({
    t: u8,
    body: sized(u16, switchOn('t', { 1: either(u8, u8) }, oneOf(constant('A'), Tagged))),
    next: lazy(() => tree).nullable(),
  });
  expect(layoutOf(tree).map(({ path, offset }) => `${path}@${offset}`)).toEqual([
    't@0',
    'body@1',
    'body(1)@3',
    'body(1).left@4',
    'body(1).right@4',
    'body(other)@3',
    'body(other)("A")@3',
    'body(other)(Tagged)@3',
    'body(other)(Tagged)(Tagged)@7',
    'body(other)(Tagged)(Tagged).n@undefined',
    'next@undefined',
  ]);
});

test('a Set and a Map show their members', () => {
  const set = u8.map(
    (byte) => new Set([byte, 2]),
    () => 0,
  );
  const table = u8.map(
    (byte) => new Map([['a', BigInt(byte)]]),
    () => 0,
  );
  expect(String(explain(struct({ set, table }), Uint8Array.of(1, 3)))).toMatch(/\[1,2\][^]*\[\["a","3n"\]\]/);
});
