import 'byteplan/charsets';
import { EncodeError, bool, bytes, rest, string } from 'byteplan';
import { decodeAll, encodeAll, encodeStream } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import { MODES, expectFailure, hex, readWithReports, toHex } from '../support/helpers.js';

const name = string(rest);

describe.for(MODES)('%o', (mode) => {
  const options = { framing: 'bdw', charset: 'ibm037', ...mode };

  test('45: records in a block', () => {
    const block = '000f0000 00060000c1c2 00050000c3';
    expect(readWithReports(name, block + block, options)).toEqual({ records: ['AB', 'C', 'AB', 'C'], reports: [] });
    expect(encodeAll(name, ['AB', 'C'], options)).toEqual(hex(block));
    expect(encodeAll(name, [], options)).toEqual(hex(''));
  });

  test('a block is filled as far as blockSize allows', () => {
    expect(encodeAll(name, ['AB', 'C', '', 'D'], { ...options, blockSize: 15 })).toEqual(
      hex('000f0000 00060000c1c2 00050000c3 000d0000 00040000 00050000c4'),
    );
    const file = encodeAll(name, Array(400).fill('A'.repeat(80)), options);
    expect([0, 4 + 333 * 84].map((at) => toHex(file.subarray(at, at + 4)))).toEqual(['6d480000', '16000000']);
    expectFailure(EncodeError, () => encodeAll(name, ['A', 'ABC'], { ...options, blockSize: 10 }), {
      code: 'overflow',
      record: 2,
      message: /takes 11 bytes, but blockSize is 10/,
    });
  });

  test('a block above 32,760 bytes has the extended word', () => {
    const records = [new Uint8Array(20_000), new Uint8Array(20_000)];
    const file = encodeAll(bytes(rest), records, { ...options, blockSize: 65_536 });
    expect(toHex(file.subarray(0, 4))).toBe('80009c4c');
    expect(decodeAll(bytes(rest), file, options)).toEqual(records);
  });

  test.for([
    ['00090001 00050000c2', 9, /two zero bytes/],
    ['00040000', 9, /but is 4/],
    ['00090000 00060000c2c3', 13, /block has 5 bytes left/],
    ['00090000 00030000c2', 13, /must count its prefix/],
  ])('the broken block %s ends the reading', ([broken, offset, message]) => {
    expect(readWithReports(name, `00090000 00050000c1 ${broken}`, options)).toMatchObject({
      records: ['A'],
      error: { offset, record: 2, message: expect.stringMatching(message) },
    });
  });

  test('a block that is cut short or has bytes to spare, and a bad record in a good block', () => {
    for (const cut of ['', '00', '00050000'])
      expect(readWithReports(name, `000e0000 00050000c1 ${cut}`, options)).toMatchObject({
        records: ['A'],
        reports: [{ code: 'short-input', offset: 9 }],
      });
    expect(readWithReports(name, '000b0000 00050000c1 0000', options)).toMatchObject({
      records: ['A'],
      error: { offset: 9 },
    });
    expect(readWithReports(bool, '000e0000 0005000007 0005000001', options)).toMatchObject({
      records: [true],
      reports: [{ offset: 8, raw: '07' }],
    });
  });
});

test('encodeStream gives whole blocks, and the good records before a bad one', async () => {
  const chunks = [];
  const reading = async () => {
    for await (const chunk of encodeStream(name, ['A', 'B', 'C', 4], { framing: 'bdw', blockSize: 14 }))
      chunks.push(toHex(chunk));
  };
  await expect(reading()).rejects.toMatchObject({ record: 4, offset: 27 });
  expect(chunks).toEqual(['000e000000050000410005000042', '000900000005000043']);
});
