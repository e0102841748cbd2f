import { crc32 as zlibCrc32 } from 'node:zlib';
import {
  array,
  bits,
  bytes,
  checksum,
  crc32,
  cstring,
  internetChecksum,
  packed,
  sized,
  struct,
  sum8,
  text,
  u16,
  u32,
  u8,
  uvarint,
  xor8,
} from 'byteplan';
import { expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  expectWarning,
  hex,
} from '../../support/helpers.js';

test("internetChecksum gives RFC 1071's example, and pads an odd length", () => {
  expect(internetChecksum(hex('0001f203f4f5f6f7'))).toBe(0xffff - 0xddf2);
  expect(internetChecksum(hex('ffff01'))).toBe(0xfeff);
  expect(internetChecksum(hex(''))).toBe(0xffff);
});

test('it may stand before what it covers, which it does to the end by default', () => {
  const type = struct({ crc: checksum(u32, crc32, { from: 'n' }), n: u8, data: bytes('n') });
  const crc = zlibCrc32(hex('020708'));
  const written = `${crc.toString(16).padStart(8, '0')} 020708`;
  expectBothWays(type, { crc, n: 2, data: hex('0708') }, written);
  expectEncodes(type, { crc: 1, data: hex('0708') }, written);
  expectBadBytes(type, written.replace(/8$/, '9'), { code: 'checksum-mismatch', path: 'crc', offset: 0 });
});

test('its own bytes count as self', () => {
  const type = (self) => struct({ a: u8, sum: checksum(u16, sum8, { to: 'b', self }), b: u8 });
  expectBothWays(type(undefined), { a: 1, sum: 3, b: 2 }, '01 0003 02');
  expectBothWays(type(0x20), { a: 1, sum: 0x43, b: 2 }, '01 0043 02');
  expectWarning(() => expectEncodes(type('x'), { a: 1, b: 2 }, '01 0003 02'), /self must be a byte/);
});

test.for([
  ['msb', 0x12],
  ['lsb', 0x21],
])('a bit field counts only its own bits as self: %s', ([bitOrder, sum]) => {
  const type = struct({ a: bits(4), sum: checksum(bits(8), xor8, { to: 'b' }), b: bits(4) }, { bitOrder });
  // The bytes are 10 02 in one order and 01 20 in the other, without the sum.
  expectBothWays(type, { a: 1, sum, b: 2 }, '11 22');
});

test('it may be stored in any codec of a number', () => {
  const type = (codec) => struct({ sum: checksum(codec, sum8, { from: 'data' }), data: bytes(2) });
  const value = { sum: 200, data: hex('6464') };
  expectBothWays(type(uvarint), value, 'c801 6464');
  expectBothWays(type(packed({ digits: 3 })), value, '200c 6464');
  expectBothWays(type(text(3, Number)), value, '323030 6464');
  expectBothWays(
    type(
      cstring().map(
        (digits) => parseInt(digits, 8),
        (sum) => sum.toString(8),
      ),
    ),
    value,
    '33313000 6464',
  );
  expectBadValue(type(text(2, Number)), value, { code: 'overflow', path: 'sum' });
});

test('checksums may cover each other', () => {
  const inner = struct({ sum: checksum(u8, sum8, { from: 'n' }), n: u8 });
  const type = struct({
    first: checksum(u8, sum8, { from: 'items', to: 'items' }),
    items: sized(u8, array(inner, 2)),
    last: checksum(u8, sum8),
  });
  expectEncodes(type, { items: [{ n: 1 }, { n: 2 }] }, '0a 04 0101 0202 14');
});

test('wrong declarations', () => {
  expectBadLayout(struct({ sum: checksum(uvarint, sum8, { to: 'a' }), a: u8 }), /fixed size/);
  expectBadLayout(struct({ sum: checksum(u8, sum8, { to: 'b' }), a: u8 }), /\(sum, a\), not "b"/);
  expectBadLayout(struct({ sum: checksum(u8, sum8), a: u8 }), /give from and to/);
  expectBadLayout(struct({ sum: checksum(bits(4), sum8, { from: 'a' }), a: bits(4) }), /share a byte/);
});

test('ffff stands for an internet checksum of zero, as in UDP', () => {
  const packet = (algorithm) => struct({ data: u16, sum: checksum(u16, algorithm) });
  expectBothWays(packet(internetChecksum), { data: 0xffff, sum: 0 }, 'ffff 0000');
  expectDecodes(packet(internetChecksum), 'ffff ffff', { data: 0xffff, sum: 0xffff });
  expectBadBytes(packet(internetChecksum), '0000 0000', 'checksum-mismatch');
  expectBadBytes(
    packet(() => 0),
    'ffff ffff',
    'checksum-mismatch',
  );
});
