import {
  ByteProperty,
  array,
  bytes,
  checksum,
  computed,
  constant,
  decode,
  lengthOf,
  oneOf,
  pick,
  redefines,
  rest,
  sized,
  string,
  struct,
  sum8,
  text,
  u16,
  u32,
  u64,
  u8,
  varint,
} from 'byteplan';
import { framed } from 'byteplan/stream';
import { expect, test } from 'vitest';
import {
  classOf,
  decodeInChunks,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  hex,
  utf8,
} from '../../support/helpers.js';

const Header = classOf(
  { length: ByteProperty(lengthOf(text(4, Number))), code: ByteProperty(string(2)) },
  'Header',
);
const Telegram = struct({ header: Header, body: string(u8) });
const TELEGRAM = utf8('0009AB\x02hi');

test('by default it is that of the whole message, whatever is given', () => {
  expectBothWays(Telegram, { header: { length: 9, code: 'AB' }, body: 'hi' }, TELEGRAM);
  for (const length of [undefined, null, 0, 77, 'x'])
    expectEncodes(Telegram, { header: { length, code: 'AB' }, body: 'hi' }, TELEGRAM);
  expectEncodes(Header, { code: 'AB' }, utf8('0006AB'));
  expect(decodeInChunks(Telegram, Uint8Array.of(...TELEGRAM, ...TELEGRAM), 1)).toHaveLength(2);
});

test("a wrong one is named, with both lengths, and a C struct's counts the padding at its end", () => {
  const message = 'expected a length of 9, found 8';
  expectBadBytes(Telegram, utf8('0008AB\x02hi'), {
    code: 'checksum-mismatch',
    path: 'header.length',
    offset: 0,
    message,
  });
  expectEncodes(struct({ size: lengthOf(u32), a: u8 }, { pack: 4 }), { a: 1 }, '00000008 01000000');
});

test.for([
  [{ from: 'b', to: 'c' }, 5],
  [{ from: 'b' }, 6],
  [{ to: 'b' }, 4],
  [{ from: 'a', to: 'a' }, 1],
])('the range %o has %d bytes', ([range, n]) => {
  const type = struct({ a: u8, n: lengthOf(u8, range), b: u16, c: string(u8), d: u8 });
  expectBothWays(type, { a: 1, n, b: 2, c: 'xy', d: 3 }, `01 0${n} 0002 027879 03`);
});

test('a range may lie in a struct around it, or start in its own and end there', () => {
  const head = struct({
    body: lengthOf(u8, { from: 'data', to: 'data' }),
    tail: lengthOf(u64, { from: 'kind', to: 'data' }),
    kind: u8,
  });
  const type = array(struct({ heads: array(head, 2), data: bytes(u8) }), rest);
  const heads = [
    { body: 2, tail: 13n, kind: 7 },
    { body: 2, tail: 3n, kind: 8 },
  ];
  const written = '02 000000000000000d 07 02 0000000000000003 08 01ff';
  expectBothWays(type, [{ heads, data: hex('ff') }], written);
  expectBadBytes(type, written + written.replace('03', '04'), { path: '[1].heads[1].tail', offset: 33 });
});

test('in a frame it is that of the frame, also of a line that has lost its blanks', () => {
  const Line = struct({ length: lengthOf(text(2, Number)), name: text(4) });
  const type = struct({ id: u8, lines: array(framed('lines', Line), rest) });
  expectEncodes(type, { id: 0x31, lines: [{ name: 'a' }] }, utf8('106a   \n'));
  expectDecodes(type, utf8('106a\n'), { id: 0x31, lines: [{ length: 6, name: 'a' }] });
});

test('sizes, checksums and computed fields see the length that is written', () => {
  const type = struct({
    head: struct({ length: lengthOf(u8) }),
    body: sized('head.length - 3', string(rest)),
    again: computed(u8, 'head.length'),
    sum: checksum(u8, sum8),
  });
  expectEncodes(type, { head: { length: 99 }, body: 'a' }, '04 61 04 69');
  expectEncodes(type, { head: {}, body: 'a' }, '04 61 04 69');
});

test('a varint counts its own growth, and a length that does not fit is an overflow', () => {
  const type = (codec) => struct({ length: lengthOf(codec), data: bytes(rest) });
  expectEncodes(type(varint), { data: new Uint8Array(127) }, `8101 ${'00'.repeat(127)}`);
  expectBadValue(type(u8), { data: new Uint8Array(255) }, { code: 'overflow', path: 'length' });
});

test('a case or a view that does not fit leaves no check behind, nor does an element that is read back', () => {
  const cases = ['A', 'B'].map((tag, i) =>
    struct({ lead: string(u8), n: i ? u8 : lengthOf(u8), tag: constant(tag) }),
  );
  expectDecodes(struct({ body: oneOf(...cases) }), '00 09 42', { body: { lead: '', n: 9, tag: 'B' } });
  const viewed = struct({ raw: u16, view: redefines('raw', struct({ n: lengthOf(u8), tag: constant('A') })) });
  expectDecodes(viewed, '0942', { raw: 0x0942 });
  const items = array(struct({ n: lengthOf(u8), last: u8 }), { until: ({ last }) => last === 1 });
  expectEncodes(struct({ items }), { items: [{ last: 0 }, { last: 1 }] }, '0400 0401');
});

test('pick verifies one that it reads', () => {
  expect(decode(pick(Telegram, ['header.length']), TELEGRAM)).toEqual({ header: { length: 9 } });
  expectBadBytes(pick(Telegram, ['header.length']), utf8('0008AB\x02hi'), 'checksum-mismatch');
});

test('a wrong declaration says so', () => {
  expectBadLayout(lengthOf(u8), 'must be inside a struct');
  expectBadLayout(struct({ n: lengthOf(string(1)) }), 'must be a number');
  expectBadLayout(struct({ n: lengthOf(u8, { from: 'x' }) }), /from must be a field .*\(n\), not "x"/);
  expectBadLayout(struct({ n: lengthOf(u8, { from: 'a', to: 'n' }), a: u8 }), 'a comes after n');
  expectBadLayout(
    struct({ a: u8, line: framed('lines', struct({ n: lengthOf(u8, { from: 'a' }) })) }),
    'in its frame',
  );
});
