// Netty's further arguments. The results are those of Netty 4.1.48.
import { ByteBuf } from 'byteplan';
import { CompositeByteBuf, decodeHexDump, equals, hexDump, isText, utf8Bytes, writeUtf8 } from 'byteplan/buffer';
import { expect, test } from 'vitest';
import { hex, toHex } from '../support/helpers.js';

const four = () => ByteBuf.wrap(hex('01020304'));
const stateOf = (buf) => `${hexDump(buf, 0, buf.capacity)} ${buf.readerIndex}-${buf.writerIndex}`;

test('readBytes and getBytes fill a range of an array', () => {
  const [source, read, got] = [four(), new Uint8Array(4), new Uint8Array(4)];
  source.readBytes(read, 1, 2).getBytes(1, got, 2, 2);
  expect([toHex(read), toHex(got), source.readerIndex]).toEqual(['00010200', '00000203', 2]);
});

test("a length appends to a buffer, and a range leaves the buffer's indexes", () => {
  const target = ByteBuf.allocate(6);
  const source = four().readBytes(target, 1).getBytes(2, target, 2).readBytes(target, 4, 2);
  expect([stateOf(target), source.readerIndex]).toEqual(['010304000203 0-3', 3]);
});

test('setBytes consumes a length, but not a range', () => {
  const source = four();
  const target = ByteBuf.allocate(5)
    .setBytes(0, source, 1)
    .setBytes(1, source, 2, 2)
    .setBytes(4, hex('0a0b'), 1, 1);
  expect([stateOf(target), source.readerIndex]).toEqual(['010304000b 0-0', 1]);
});

test.for([
  (buf) => buf.readBytes(new Uint8Array(2), 1, 2),
  (buf) => buf.readBytes(new Uint8Array(8), 0, 5),
  (buf) => buf.readBytes(ByteBuf.allocate(1), 2),
  (buf) => buf.getBytes(0, new Uint8Array(2), -1, 1),
  (buf) => buf.setBytes(0, hex('ff'), 0, 2),
  (buf) => buf.setBytes(0, ByteBuf.wrap(hex('ff')), 2),
  (buf) => writeUtf8(buf, 'hello', 3, 1),
  () => utf8Bytes('hello', 1, 6),
  () => decodeHexDump('00ff', 2, 4),
])('a range that does not fit is refused, and changes nothing: %#', (use) => {
  const buf = four();
  expect(() => use(buf)).toThrow(RangeError);
  expect(stateOf(buf)).toBe('01020304 0-4');
});

test('text and hex take a range', () => {
  const buf = ByteBuf.allocate();
  expect([writeUtf8(buf, 'hello', 1, 3), hexDump(buf)]).toEqual([2, '656c']);
  expect(ByteBuf.wrap(hex('ffff41ff')).toString(2, 1, 'ascii')).toBe('A');
  expect([utf8Bytes('héllo', 1, 3), toHex(decodeHexDump('00ff10', 2, 4))]).toEqual([3, 'ff10']);
  expect([isText(hex('ff41'), 1, 1, 'utf-8'), isText(hex('ff41'), 0, 1, 'utf-8')]).toEqual([true, false]);
});

test('wrap and equals take a range', () => {
  expect(stateOf(ByteBuf.wrap(hex('01020304'), 1, 2))).toBe('0203 0-2');
  expect([0, 1, 3].map((index) => equals(four(), index, hex('ff0203'), 1, 2))).toEqual([false, true, false]);
});

test('the arguments that map adds are no range', () => {
  expect(['0a', '0b0c'].map(decodeHexDump).map(ByteBuf.wrap).map(stateOf)).toEqual(['0a 0-1', '0b0c 0-2']);
  expect(['ab', 'é'].map(utf8Bytes)).toEqual([2, 2]);
});

test('ensureWritable with force gives a code', () => {
  const buf = ByteBuf.allocate(2, 100);
  const requests = [
    [2, false],
    [3, false],
    [101, false],
    [101, true],
    [101, true],
  ];
  expect(requests.map(([length, force]) => buf.ensureWritable(length, force))).toEqual([0, 2, 1, 3, 1]);
  expect([buf.capacity, buf.asReadOnly().ensureWritable(1, true)]).toEqual([100, 1]);
});

test('a component is the whole buffer that was added, whatever has been read', () => {
  const composite = new CompositeByteBuf().addComponents(true, four().skipBytes(1), hex('0506'));
  expect(stateOf(composite.component(0))).toBe('01020304 1-4');
  expect(stateOf(composite.skipBytes(1).discardReadBytes().component(0))).toBe('01020304 1-4');
  expect(stateOf(composite.skipBytes(3).discardReadBytes().component(0))).toBe('0506 0-2');
});
