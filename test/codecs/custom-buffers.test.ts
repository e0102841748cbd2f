// The buffers of custom codecs share memory, which must not show.
import { array, custom, decode, encode, rest, struct } from 'byteplan';
import { expect, test } from 'vitest';
import { expectBadValue, expectBothWays, expectEncodes, hex, toHex } from '../support/helpers.js';

test('each write starts on zeros, and may grow or encode something itself', () => {
  const gapped = custom({ write: (buf, n) => void (n > 0 ? buf.writeInt(n) : (buf.writerIndex = 4)) });
  expectEncodes(array(gapped, rest), [0x01020304, 0], '01020304 00000000');
  const long = custom({ write: (buf, n) => void buf.writeBytes(new Uint8Array(n).fill(7)) });
  expectEncodes(struct({ a: long, b: gapped }), { a: 100, b: 0 }, `${'07'.repeat(100)} 00000000`);
  const nested = custom({ write: (buf, n) => void buf.writeByte(9).writeBytes(encode(gapped, n)) });
  expectEncodes(nested, 5, '09 00000005');
});

test.for([
  ['buffer', (buf) => () => buf.toUint8Array()],
  [
    'slice',
    (buf, slice = buf.slice()) =>
      () =>
        slice.toUint8Array(),
  ],
  [
    'view',
    (buf, view = buf.toUint8Array()) =>
      () =>
        view,
  ],
])('a $0 that write() keeps stays as it was', ([, keep]) => {
  const kept = [];
  encode(array(custom({ write: (buf, n) => void kept.push(keep(buf.writeShort(n))) }), rest), [1, 2, 3]);
  expect(kept.map((bytesOf) => toHex(bytesOf()))).toEqual(['0001', '0002', '0003']);
});

test('a read that releases its buffer spoils no other, and what it gives out is no view of a Buffer', () => {
  const releasing = custom({
    read: (buf) => [buf.readByte(), buf.release()][0],
    write: (buf, n) => void buf.writeByte(n),
  });
  expectBothWays(array(releasing, rest), [1, 2], '01 02');
  const input = Buffer.from('0102', 'hex');
  const copy = decode(custom({ read: (buf) => buf.readSlice(2).toUint8Array() }), input);
  input.fill(0);
  expect(copy).toStrictEqual(hex('0102'));
  expectBadValue(custom({ write: (buf) => void buf.release() }), 1, { message: /released/ });
});

test.for([2, 300])(
  'a slice that read() gives out, and a read that decodes, keep their own bytes in an input of %i',
  (size) => {
    const slice = custom({ read: (buf) => buf.readSlice(size) });
    const [first, second] = [1, 2].map((byte) => decode(slice, new Uint8Array(size).fill(byte)));
    expect([first.readShort(), second.readShort()]).toEqual([0x101, 0x202]);
    const outer = custom({ read: (buf) => [decode(slice, new Uint8Array(size)), buf.readByte()][1] });
    expect(decode(outer, Uint8Array.of(7))).toBe(7);
  },
);
