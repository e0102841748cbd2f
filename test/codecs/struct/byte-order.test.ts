import { expect, test } from 'vitest';
import {
  ByteProperty,
  array,
  bits,
  byteOrder,
  char,
  constant,
  decode,
  f16,
  f32,
  hfp32,
  lazy,
  oneOf,
  rest,
  sizeOf,
  string,
  struct,
  swapWords,
  u16,
  u24,
  u32,
  u64,
  u8,
  when,
} from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import {
  classOf,
  decodeInChunks,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  hex,
} from '../../support/helpers.js';

const tiffMark = byteOrder({ little: 'II', big: 'MM' });
const mark = byteOrder({ little: [1], big: [2] });

test("the mark gives the order of the later fields, as in TIFF's header", () => {
  const header = struct({ order: tiffMark, magic: constant(42, u16), first: u32 });
  expectBothWays(header, { order: 'little', magic: 42, first: 8 }, '4949 2a00 08000000');
  expectBothWays(header, { order: 'big', magic: 42, first: 8 }, '4d4d 002a 00000008', { endian: 'little' });
  expect(sizeOf(header)).toBe(8);
});

test.for([
  [u24, 0x010203, '010203', '030201'],
  [u64, 1n, '0000000000000001', '0100000000000000'],
  [f16, 1, '3c00', '003c'],
  [f32, 1, '3f800000', '0000803f'],
  [hfp32, 1, '41100000', '00001041'],
  [char, 'A', '0041', '4100'],
  [swapWords(u32), 0x01020304, '03040102', '02010403'],
  [string(u16), 'a', '000161', '010061'],
  [array(struct({ n: u16 }), u16), [{ n: 2 }], '00010002', '01000200'],
])('it reaches every kind of number, and all that is nested (%#)', ([type, value, big, little]) => {
  expectBothWays(struct({ order: mark, value: type }), { order: 'big', value }, `02${big}`);
  expectBothWays(struct({ order: mark, value: type }), { order: 'little', value }, `01${little}`);
});

test('earlier fields, fields with an order of their own and fields after the struct are not changed', () => {
  const inner = struct({ a: u16, order: mark, b: u16.be, c: struct({ n: u16 }, { endian: 'big' }), d: u16 });
  const value = { inner: { a: 1, order: 'little', b: 2, c: { n: 3 }, d: 4 }, e: 5 };
  expectBothWays(struct({ inner, e: u16 }), value, '0001 01 0002 0003 0400 0005');
});

test('a mark inside a marked struct holds up to the end of its own struct, in any chunks', () => {
  const tree = struct({
    before: u16,
    order: mark,
    children: array(
      lazy(() => tree),
      u16,
    ),
    after: u16,
  });
  const child = { before: 2, order: 'big', children: [], after: 3 };
  const value = { before: 1, order: 'little', children: [child, child], after: 4 };
  const bytes = '0001 01 0200 0200 02 0000 0003 0200 02 0000 0003 0400';
  expectBothWays(tree, value, bytes);
  for (const compile of [true, false])
    expect(decodeInChunks(tree, hex(bytes + bytes), 1, { compile })).toEqual([value, value]);
});

test('sizes in a nested header are still worked out', () => {
  const type = struct({ head: struct({ order: mark, n: u16 }), data: string('head.n') });
  expectBothWays(type, { head: { order: 'little', n: 2 }, data: 'ab' }, '01 0200 6162');
  expectBadValue(type, { head: {}, data: 'ab' }, { code: 'missing-value', path: 'head.order' });
});

test('where the mark is absent, the order stays as it was', () => {
  const type = struct({ has: u8, order: when('has', mark), n: u16 }, { endian: 'little' });
  expectBothWays(
    array(type, 2),
    [
      { has: 1, order: 'big', n: 1 },
      { has: 0, n: 1 },
    ],
    '01 02 0001 00 0100',
  );
});

test('oneOf tells cases by constants that follow their marks', () => {
  const format = (magic) => struct({ order: tiffMark, magic: constant(magic, u16) });
  const either = oneOf(format(42), format(43), struct({ magic: constant('PK') }));
  expectBothWays(either, { order: 'little', magic: 43 }, '4949 2b00');
  expectBothWays(either, { order: 'big', magic: 42 }, '4d4d 002a');
  expectBothWays(either, { magic: 'PK' }, '504b');
  const tagged = struct({
    order: mark,
    body: oneOf(struct({ tag: constant(1, u16) }), struct({ tag: constant(256, u16) })),
  });
  expectBothWays(tagged, { order: 'little', body: { tag: 256 } }, '01 0001');
  expectBothWays(tagged, { order: 'big', body: { tag: 1 } }, '02 0001');
});

test('on a class, alone and in JSON', () => {
  const Capture = classOf({ order: ByteProperty(mark), length: ByteProperty(u16) });
  expectDecodes(Capture, '01 0500', { order: 'little', length: 5 });
  expect(fromPlain(Capture, toPlain(Capture, decode(Capture, hex('010500'))))).toEqual({
    order: 'little',
    length: 5,
  });
  expectBothWays(tiffMark, 'big', '4d4d');
});

test('a wrong mark or value is refused', () => {
  const type = struct({ order: tiffMark });
  expectBadBytes(type, '4d49', {
    code: 'constant-mismatch',
    path: 'order',
    offset: 0,
    message: 'expected "II" or "MM", found "MI"',
  });
  expectBadValue(type, { order: 'II' }, { code: 'invalid-value', path: 'order' });
  expectBadLayout(byteOrder({ little: 'I', big: 'MM' }), 'one length');
  expectBadLayout(byteOrder({ little: [1], big: [1] }), 'must differ');
  expectBadLayout(byteOrder({ little: 1, big: 2 }), 'the mark little of byteOrder() must be bytes');
});

test('a C bit field fills its unit from the low end after a little-endian mark, as gcc does', () => {
  const type = struct({ order: mark, a: bits(3, { unit: u16 }), b: bits(9, { unit: u16 }) }, { pack: 'natural' });
  expectBothWays(type, { order: 'little', a: 5, b: 0x101 }, '01 05 0101');
  expectBothWays(type, { order: 'big', a: 5, b: 0x101 }, '02 a0 8080');
  expectBothWays(
    struct({ order: mark, a: bits(3, { unit: u32, bitOrder: 'lsb' }) }),
    { order: 'big', a: 5 },
    '02 05',
  );
  expectBothWays(struct({ order: mark, a: bits(3, { unit: u32.le }) }), { order: 'big', a: 5 }, '02 05');
});

test('different marks tell the cases of a oneOf apart', () => {
  const tiff = struct({ order: byteOrder({ little: 'II', big: 'MM' }), version: u16 });
  const pcap = struct({ order: byteOrder({ little: [0xd4, 0xc3], big: [0xa1, 0xb2] }), major: u16 });
  const files = array(oneOf(struct({ other: u16, more: u16 }), tiff, pcap), rest);
  const values = [
    { order: 'little', major: 2 },
    { order: 'big', version: 42 },
    { other: 1, more: 2 },
  ];
  expectBothWays(files, values, 'd4c3 0200 4d4d 002a 0001 0002');
  expectBadValue(files, [{ other: 0x4949, more: 0 }], { message: 'would be read back as case 2' });
  expectBothWays(oneOf(tiff, pcap), values[0], 'd4c3 0200');
  expectBadBytes(oneOf(tiff, pcap), '0000 0000', { code: 'no-case', message: '"II" or "MM", d4 c3 or a1 b2' });
  expectBadLayout(
    oneOf(tiff, struct({ order: byteOrder({ little: 'II', big: 'MM' }), other: u16 })),
    'have no constant',
  );
});
