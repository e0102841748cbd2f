import { uuid, uvarint, vlq } from 'byteplan';
import { test } from 'vitest';
import {
  expectBadBytes,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
} from '../../support/helpers.js';

// The table of the Standard MIDI Files specification, and the largest safe integer.
test.for([
  [0, '00'],
  [0x7f, '7f'],
  [0x80, '8100'],
  [0x2000, 'c000'],
  [0x3fff, 'ff7f'],
  [0x4000, '818000'],
  [0x1fffff, 'ffff7f'],
  [0x8000000, 'c0808000'],
  [0xfffffff, 'ffffff7f'],
  [2 ** 53 - 1, '8fffffffffffff7f'],
])('47a: the vlq %i', ([value, bytes]) => expectBothWays(vlq, value, bytes));

test('a bad vlq', () => {
  expectBadBytes(vlq, '8001', { message: /overlong/ });
  expectBadBytes(vlq, '9080808080808000', { message: /53 bits/ });
  expectBadBytes(vlq, '8180', 'short-input');
  expectBadValue(vlq, -1, 'overflow');
});

test('47a: a padded uvarint', () => {
  expectDecodes(uvarint.padded, '8180808000', 1);
  expectDecodes(uvarint.padded, 'e58ea680808080808000', 624_485);
  expectEncodes(uvarint.padded, 1, '01');
  expectBothWays(uvarint.padded, 2 ** 53 - 1, 'ffffffffffffff0f');
  expectBadBytes(uvarint, '8180808000', { message: /overlong/ });
  expectBadBytes(uvarint.padded, '8080808080808010', { message: /53 bits/ });
  expectBadBytes(uvarint.padded, '80'.repeat(10) + '00', { message: /10 bytes/ });
  expectBadBytes(uvarint.padded, '8180', 'short-input');
});

test('47a: a Windows GUID', () => {
  const text = '00112233-4455-6677-8899-aabbccddeeff';
  expectBothWays(uuid.le, text, '33221100 5544 7766 8899aabbccddeeff');
  expectBothWays(uuid, text, '00112233 4455 6677 8899aabbccddeeff', { endian: 'little' });
});
