// Layouts that hosts and devices really have, each made of several codecs.
import {
  aligned,
  bytes,
  checksum,
  constant,
  crc16Modbus,
  cstring,
  internetChecksum,
  padding,
  rest,
  scoped,
  string,
  struct,
  text,
  u16,
  u8,
  when,
} from 'byteplan';
import { decodeAll, encodeAll } from 'byteplan/stream';
import { expect, test } from 'vitest';
import {
  MODES,
  expectBadBytes,
  expectBadValue,
  expectBothWays,
  expectEncodes,
  hex,
  toText,
  utf8,
} from '../support/helpers.js';

test.for(MODES)('39: a line with filler comes back as it was, %o', (mode) => {
  const Row = struct({ a: text(2), filler: padding(3, { fill: ' ' }), b: text(2) });
  const options = { framing: 'lines', ...mode };
  const rows = decodeAll(Row, utf8('AB   CD\n'), options);
  expect(rows).toEqual([{ a: 'AB', b: 'CD' }]);
  expect(toText(encodeAll(Row, rows, options))).toBe('AB   CD\n');
});

test('46: an IPv4 header, whose checksum stands inside what it covers', () => {
  const Header = struct({
    before: bytes(10),
    sum: checksum(u16, internetChecksum, { to: 'addresses' }),
    addresses: bytes(8),
  });
  const fields = { before: hex('4500 0073 0000 4000 4011'), addresses: hex('c0a80001 c0a800c7') };
  const packet = '4500 0073 0000 4000 4011 b861 c0a80001 c0a800c7';
  expectBothWays(Header, { ...fields, sum: 0xb861 }, packet);
  expectEncodes(Header, fields, packet);
  expectBadBytes(Header, packet.replace('4011', '3f11'), {
    code: 'checksum-mismatch',
    path: 'sum',
    offset: 10,
    message: /b961.*b861/,
  });
});

test("46: a tar header, whose checksum counts as blanks, as Python's tarfile writes it", () => {
  const octal = struct({ digits: text(6), end: constant('\0 ') }).map(
    ({ digits }) => parseInt(digits, 8),
    (number) => ({ digits: number.toString(8).padStart(6, '0') }),
  );
  const sum = checksum(octal, (all) => all.reduce((total, byte) => total + byte, 0), { to: 'after', self: 0x20 });
  const Header = struct({ name: cstring({ size: 100 }), before: string(48), sum, after: string(356) });
  const before = ['0000644', '0000000', '0000000', '00000000005', '00000000000']
    .map((field) => `${field}\0`)
    .join('');
  const after = `0${'\0'.repeat(100)}ustar\x0000`.padEnd(356, '\0');
  const header = (name) => utf8(`${name.padEnd(100, '\0')}${before}006721\0 ${after}`);
  expectBothWays(Header, { name: 'a.txt', before, sum: 0o006721, after }, header('a.txt'));
  expectEncodes(Header, { name: 'a.txt', before, after }, header('a.txt'));
  expectBadBytes(Header, header('b.txt'), { code: 'checksum-mismatch', path: 'sum', offset: 148 });
});

test.for([
  ['03 0000 000a', 0xcdc5, 'c5cd'],
  ['07', 0xe241, '41e2'],
])('46: the Modbus RTU frame %s, with its CRC last', ([data, crc, stored]) => {
  const Frame = struct({ unit: u8, data: bytes(rest), crc: checksum(u16.le, crc16Modbus) });
  expectBothWays(Frame, { unit: 1, data: hex(data), crc }, `01 ${data} ${stored}`);
  expectEncodes(Frame, { unit: 1, data: hex(data) }, `01 ${data} ${stored}`);
  expectBadBytes(Frame, `02 ${data} ${stored}`, { code: 'checksum-mismatch', path: 'crc' });
});

test('47: a condition on a field of the enclosing record', () => {
  const under = (condition) => struct({ version: u8, inner: struct({ extra: when(condition, u8) }) });
  for (const condition of ['version == 2', scoped((_, { outer }) => outer.version === 2)]) {
    expectBothWays(under(condition), { version: 2, inner: { extra: 7 } }, '02 07');
    expectBothWays(under(condition), { version: 1, inner: {} }, '01');
  }
  expectBadValue(under('version == 2'), { version: 1, inner: { extra: 7 } }, { path: 'inner.extra' });
});

test('47c: aligned with ff', () => {
  expectBothWays(
    struct({ name: aligned(4, string(u8), { fill: 0xff }), n: u8 }),
    { name: 'A', n: 7 },
    '01 41 ff ff 07',
  );
});
