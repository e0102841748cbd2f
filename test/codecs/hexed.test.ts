import {
  at,
  bytes,
  checksum,
  constant,
  hexed,
  oneOf,
  padding,
  rest,
  sizeOf,
  struct,
  sum8,
  text,
  u16,
  u8,
  uvarint,
} from 'byteplan';
import 'byteplan/charsets';
import { explain } from 'byteplan/inspect';
import { expect, test } from 'vitest';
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

const pair = struct({ a: u8, b: text(1, Number) });

test('upper case is written, and either case is read', () => {
  expectBothWays(hexed(2, u16), 0xabcd, utf8('ABCD'));
  expectDecodes(hexed(2, u16), utf8('aBcd'), 0xabcd);
  expectBothWays(hexed(1, u8), 0xa1, 'c1f1', { charset: 'ibm037' });
  expectDecodes(hexed(1, u8), '81f1', 0xa1, { charset: 'ibm037' });
  expectBothWays(hexed(1, u8), 0xa1, '41003100', { charset: 'utf-16le' });
});

test('the size counts bytes', () => {
  expect(sizeOf(hexed(2, u16))).toBe(4);
  expectBothWays(hexed(text(2, Number), bytes(rest)), hex('0aff'), utf8('020AFF'));
  expectBothWays(hexed(rest, bytes(rest)), hex('0aff'), utf8('0AFF'));
  expectBothWays(hexed(uvarint, bytes(rest)), new Uint8Array(200), `c801 ${'30'.repeat(400)}`);
  expectEncodes(struct({ n: u8, v: hexed('n', u16) }), { v: 1 }, '02 30303031');
});

test('it may hold a checksum, a case of a choice, or offsets', () => {
  expectEncodes(struct({ a: u8, sum: checksum(hexed(1, u8), sum8) }), { a: 0x1f }, '1f 3146');
  const kind = (tag) => hexed(1, struct({ tag: constant(tag, u8) }));
  expectBothWays(oneOf(kind(1), kind(2)), { tag: 2 }, utf8('02'));
  expectBothWays(
    struct({ id: u8, file: hexed(u8, struct({ v: at(u8, u8, { in: 'body' }), body: padding(rest) })) }),
    { id: 9, file: { v: 7 } },
    '09 02 3031 3037',
  );
});

test('a fault has its place in the text', () => {
  const type = struct({ id: u8, v: hexed(u8, pair) });
  expectBadBytes(type, '01 02 3030 3447', {
    code: 'invalid-value',
    path: 'v',
    offset: 1,
    message: 'expected hex digits, found "4G"',
  });
  expectBadBytes(type, '01 02 3030 3431', { code: 'invalid-value', path: 'v.b', offset: 4 });
  expectBadBytes(type, '01 03 3030 3331 3030', { code: 'trailing-bytes', path: 'v', offset: 6 });
  expectBadBytes(type, '01 02 3030 33', { code: 'short-input', path: 'v', offset: 1 });
  expectBadBytes(hexed(rest, bytes(rest)), utf8('0AF'), 'short-input');
  expectBadValue(type, { id: 1, v: { a: 0, b: 10 } }, { code: 'overflow', path: 'v.b', offset: 4 });
  expectBadValue(hexed(1, u16), 1, 'overflow');
  expect(explain(type, hex('01 02 3030 3331')).spans.slice(1)).toEqual([
    { path: 'v.a', offset: 2, length: 2, value: 0 },
    { path: 'v.b', offset: 4, length: 2, value: 1 },
  ]);
  expectBadLayout(struct({ a: u8, sum: hexed(1, checksum(u8, sum8)) }), 'write checksum(hexed(');
});
