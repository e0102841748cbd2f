import { crc32 as zlibCrc32 } from 'node:zlib';
import { LayoutError, bytes, checksum, crc, crc32, struct, u24 } from 'byteplan';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectBothWays, expectFailure, utf8 } from '../../support/helpers.js';

// From Greg Cook's Catalogue of parametrised CRC algorithms: width, poly, init, reflect, xorout, and the check of "123456789".
const CATALOGUE = [
  ['CRC-8/SMBUS', 8, 0x07, 0, false, 0, 0xf4],
  ['CRC-8/AUTOSAR', 8, 0x2f, 0xff, false, 0xff, 0xdf],
  ['CRC-8/I-CODE', 8, 0x1d, 0xfd, false, 0, 0x7e],
  ['CRC-8/MAXIM-DOW', 8, 0x31, 0, true, 0, 0xa1],
  ['CRC-8/ROHC', 8, 0x07, 0xff, true, 0, 0xd0],
  ['CRC-10/ATM', 10, 0x233, 0, false, 0, 0x199],
  ['CRC-10/GSM', 10, 0x175, 0, false, 0x3ff, 0x12a],
  ['CRC-11/FLEXRAY', 11, 0x385, 0x01a, false, 0, 0x5a3],
  ['CRC-12/UMTS', 12, 0x80f, 0, 'out', 0, 0xdaf],
  ['CRC-14/DARC', 14, 0x0805, 0, true, 0, 0x082d],
  ['CRC-15/CAN', 15, 0x4599, 0, false, 0, 0x059e],
  ['CRC-16/ARC', 16, 0x8005, 0, true, 0, 0xbb3d],
  ['CRC-16/DNP', 16, 0x3d65, 0, true, 0xffff, 0xea82],
  ['CRC-16/GENIBUS', 16, 0x1021, 0xffff, false, 0xffff, 0xd64e],
  ['CRC-16/IBM-SDLC', 16, 0x1021, 0xffff, true, 0xffff, 0x906e],
  ['CRC-16/ISO-IEC-14443-3-A', 16, 0x1021, 0xc6c6, true, 0, 0xbf05],
  ['CRC-16/KERMIT', 16, 0x1021, 0, true, 0, 0x2189],
  ['CRC-16/RIELLO', 16, 0x1021, 0xb2aa, true, 0, 0x63d0],
  ['CRC-16/SPI-FUJITSU', 16, 0x1021, 0x1d0f, false, 0, 0xe5cc],
  ['CRC-16/XMODEM', 16, 0x1021, 0, false, 0, 0x31c3],
  ['CRC-17/CAN-FD', 17, 0x1685b, 0, false, 0, 0x04f03],
  ['CRC-21/CAN-FD', 21, 0x102899, 0, false, 0, 0x0ed841],
  ['CRC-24/BLE', 24, 0x00065b, 0x555555, true, 0, 0xc25a56],
  ['CRC-24/OPENPGP', 24, 0x864cfb, 0xb704ce, false, 0, 0x21cf02],
  ['CRC-30/CDMA', 30, 0x2030b9c7, 0x3fffffff, false, 0x3fffffff, 0x04c34abf],
  ['CRC-31/PHILIPS', 31, 0x04c11db7, 0x7fffffff, false, 0x7fffffff, 0x0ce9e46c],
  ['CRC-32/AIXM', 32, 0x814141ab, 0, false, 0, 0x3010bf7f],
  ['CRC-32/BZIP2', 32, 0x04c11db7, 0xffffffff, false, 0xffffffff, 0xfc891918],
  ['CRC-32/ISCSI', 32, 0x1edc6f41, 0xffffffff, true, 0xffffffff, 0xe3069283],
  ['CRC-32/MPEG-2', 32, 0x04c11db7, 0xffffffff, false, 0, 0x0376e6e7],
];

test.for(CATALOGUE)('$0 gives its check value', ([, width, poly, init, reflect, xorOut, check]) => {
  expect(crc({ width, poly, init, reflect, xorOut })(utf8('123456789'))).toBe(check);
});

test("crc32 equals zlib's for any length", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 40, size: 'max' }), (data) => crc32(data) === zlibCrc32(data)),
    { seed: 1 },
  );
});

test('it serves checksum', () => {
  const type = struct({ data: bytes(9), sum: checksum(u24, crc({ width: 24, poly: 0x864cfb, init: 0xb704ce })) });
  expectBothWays(type, { data: utf8('123456789'), sum: 0x21cf02 }, '313233343536373839 21cf02');
});

test.for([
  [{ width: 7, poly: 9 }, 'from 8 to 32'],
  [{ width: 16, poly: 0x11021 }, 'without its highest term'],
  [{ width: 8, poly: 7, init: 256 }, 'init'],
  [{ width: 8, poly: 7, refin: true }, 'not "refin"'],
  [undefined, 'width'],
])('%o is refused', ([parameters, message]) => {
  expectFailure(LayoutError, () => crc(parameters), { message });
});
