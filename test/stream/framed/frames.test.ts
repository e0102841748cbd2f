import 'byteplan/charsets';
import {
  array,
  bool,
  bytes,
  checksum,
  constant,
  encode,
  matching,
  oneOf,
  rest,
  string,
  struct,
  sum8,
  text,
  u16,
  u8,
  uvarint,
} from 'byteplan';
import { explain } from 'byteplan/inspect';
import { encodeAll, framed } from 'byteplan/stream';
import { expect, test } from 'vitest';
import {
  MODES,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectWarning,
  hex,
  readWithReports,
  utf8,
} from '../../support/helpers.js';

const untilSemicolon = framed({ delimiter: ';' }, string(rest));

test('45: text up to a delimiter, then a number', () => {
  const type = struct({ name: untilSemicolon, n: u8 });
  expectBothWays(type, { name: 'AB', n: 7 }, '41 42 3b 07');
  expectBothWays(type, { name: '', n: 0x3b }, '3b 3b');
  expectBadBytes(type, '41 42 07', { code: 'short-input', path: 'name', message: /before its delimiter/ });
  expectBadValue(type, { name: 'A;', n: 7 }, { path: 'name', message: /contains the delimiter/ });
  expectDecodes(framed({ delimiter: ';' }, u16), '0102', 0x0102);
  expectBadBytes(framed({ delimiter: ';' }, u8), '01023b', { code: 'trailing-bytes', offset: 1 });
});

test('fields between delimiters, on lines', () => {
  const type = array(framed('lines', struct({ name: untilSemicolon, n: text(-1, Number) })), rest);
  expectBothWays(
    type,
    [
      { name: 'a', n: 12 },
      { name: 'bc', n: 3 },
    ],
    utf8('a;12\nbc;3\n'),
  );
});

const FRAMINGS = [
  'none',
  'lines',
  'rdw',
  'bdw',
  'slip',
  'cobs',
  { prefix: uvarint },
  { prefix: uvarint, inclusive: true },
  { prefix: u16.le, inclusive: true },
  { delimiter: '\r\n' },
  { delimiter: '~', escape: { byte: 0x7d, codes: { 0x7e: 0x5e, 0x7d: 0x5d } } },
];

test.for(FRAMINGS)('a group in frames of %j has the bytes of a stream of its records', (framing) => {
  const Item = struct({ tag: constant('I'), n: u8, data: bytes('n'), sum: checksum(u8, sum8) });
  const End = struct({ tag: constant('E') });
  const items = [
    { tag: 'I', n: 3, data: hex('c0007d'), sum: 0x89 },
    { tag: 'I', n: 124, data: new Uint8Array(124), sum: 0xc5 },
  ];
  const value = { items, end: { tag: 'E' } };
  const type = struct({ items: array(framed(framing, Item), matching), end: framed(framing, End) });
  const file = Uint8Array.from(
    [...items, value.end].flatMap((record) => [...encodeAll(oneOf(Item, End), [record], { framing })]),
  );
  expectBothWays(type, value, file);
  for (const mode of MODES)
    expect(readWithReports(type, Uint8Array.of(...file, ...file), mode)).toEqual({
      records: [value, value],
      reports: [],
    });
});

test('a fault in a stuffed frame has its offset in the input, and so has each span', () => {
  const type = struct({ id: u8, body: framed('slip', struct({ n: u16, on: bool })) });
  expectBadBytes(type, '01 c0 dbdc dbdd 07 c0', { path: 'body.on', offset: 6 });
  expectBadBytes(type, '01 c0 00 db07 c0', { path: 'body', offset: 3, message: /after the escape/ });
  expectBadBytes(type, '01 c0 c0', { path: 'body', code: 'short-input' });
  expectDecodes(type, '01 c0c0 0001 01 c0c0', { id: 1, body: { n: 1, on: true } });
  expect(explain(type, hex('01 c0 dbdc dbdd 01 c0')).spans.map(({ offset, length }) => [offset, length])).toEqual([
    [0, 1],
    [2, 4],
    [6, 1],
  ]);
});

test('bad descriptor words', () => {
  const type = struct({ id: u8, body: framed('rdw', bytes(rest)) });
  expectBadBytes(type, '01 00030000', { path: 'body', offset: 1, message: /must count/ });
  expectBadBytes(type, '01 00050100 07', { path: 'body', offset: 1, message: /length prefix/ });
  expectBadValue(type, { id: 1, body: new Uint8Array(70_000) }, { path: 'body', code: 'overflow' });
  expectWarning(() => encode(type, { id: 1, body: new Uint8Array(40_000) }), '32,760');
  expectBadLayout(framed('line', u8), 'framing must be');
});

test('a delimiter of text is not found in a character, but is after a binary byte that looks like the start of one', () => {
  const options = { charset: 'shift_jis' };
  expectBothWays(array(framed({ delimiter: '|' }, string(rest)), rest), ['ポ', 'A'], '837c 7c 41 7c', options);
  expectBothWays(
    array(framed({ delimiter: '|' }, struct({ n: u8 })), rest),
    [{ n: 0x83 }, { n: 1 }],
    '83 7c 01 7c',
    options,
  );
});
