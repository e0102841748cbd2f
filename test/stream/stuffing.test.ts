import { EncodeError, LayoutError, bytes, rest, struct, u16, u8, bool } from 'byteplan';
import { decodeAll, encodeAll } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import { MODES, expectFailure, hex, readWithReports, thrownBy, toHex } from '../support/helpers.js';

const raw = bytes(rest);
const HDLC = { delimiter: hex('7e'), escape: { byte: 0x7d, codes: { 0x7e: 0x5e, 0x7d: 0x5d } } };
const DLE = { delimiter: hex('1003'), escape: { byte: 0x10, codes: new Map([[0x10, 0x10]]) } };
const BACKSLASH = { delimiter: ';', escape: { byte: 0x5c, codes: { 0x3b: 0x3b, 0x5c: 0x5c } } };
const count = (first, last) => toHex(Array.from({ length: last - first + 1 }, (_, i) => first + i));

describe.for(MODES)('%o', (mode) => {
  // SLIP is RFC 1055's, HDLC is RFC 1662's, and COBS follows the paper of Cheshire and Baker.
  test.for([
    ['slip', '00c0db dc', 'c0 00 dbdc dbdd dc c0'],
    [HDLC, '7e017d5e', '7e 7d5e 01 7d5d 5e 7e'],
    [DLE, '100310', '1003 1010 03 1010 1003'],
    [BACKSLASH, '413b5c', '3b 41 5c3b 5c5c 3b'],
    ['cobs', '', '01 00'],
    ['cobs', '00', '0101 00'],
    ['cobs', '001100', '01 0211 01 00'],
    ['cobs', '11220033', '031122 0233 00'],
    ['cobs', count(1, 254), `ff${count(1, 254)} 00`],
    ['cobs', count(0, 254), `01 ff${count(1, 254)} 00`],
    ['cobs', count(1, 255), `ff${count(1, 254)} 02ff 00`],
    ['cobs', `${count(2, 255)}00`, `ff${count(2, 255)} 0101 00`],
    ['cobs', `${count(3, 255)}0001`, `fe${count(3, 255)} 0201 00`],
  ])('45: frame %#', ([framing, record, frame]) => {
    const options = { framing, ...mode };
    expect(encodeAll(raw, [hex(record), hex(record)], options)).toEqual(hex(frame + frame));
    expect(readWithReports(raw, frame + frame, options)).toEqual({
      records: [hex(record), hex(record)],
      reports: [],
    });
  });

  test('empty frames are passed over, and so cannot be written', () => {
    expect(readWithReports(u8, '01 c0 c0 c0 02 c0 c0', { framing: 'slip', ...mode }).records).toEqual([1, 2]);
    expect(readWithReports(u8, '00 0201 00 00', { framing: 'cobs', ...mode }).records).toEqual([1]);
    expectFailure(EncodeError, () => encodeAll(raw, [hex('')], { framing: 'slip', ...mode }), {
      message: /empty frame/,
    });
  });

  test('a broken escape or code is an error at its offset, and the next frame is read', () => {
    expect(readWithReports(u8, 'c0 01 c0 02db07 c0 db c0 03 c0', { framing: 'slip', ...mode })).toMatchObject({
      records: [1, 3],
      reports: [
        {
          code: 'invalid-value',
          offset: 4,
          record: 2,
          raw: '02db07',
          message: expect.stringMatching('one of dc, dd after the escape db, found 07'),
        },
        { offset: 7, message: expect.stringMatching('found the end of the frame') },
      ],
    });
    expect(readWithReports(u8, '0201 00 0211 0522 00 0203 00', { framing: 'cobs', ...mode })).toMatchObject({
      records: [1, 3],
      reports: [{ offset: 5, record: 2 }],
    });
    expect(thrownBy(() => decodeAll(u8, hex('01 c0 db07 c0'), { framing: 'slip', ...mode })).records).toEqual([1]);
  });

  test('a bad field has its offset in the input, and onError gets the record without its escapes', () => {
    const type = struct({ id: u16, on: bool });
    expect(readWithReports(type, 'c0 dbdc dbdd 07 c0', { framing: 'slip', ...mode }).reports).toMatchObject([
      { path: 'on', offset: 5, raw: 'c0db07' },
    ]);
    expect(readWithReports(type, '01 01 0207 00', { framing: 'cobs', ...mode }).reports).toMatchObject([
      { path: 'on', offset: 3, raw: '000007' },
    ]);
  });

  test('a last frame without its delimiter stands only if it shows that it is whole', () => {
    expect(readWithReports(u8, 'c0 dbdc', { framing: 'slip', ...mode }).records).toEqual([0xc0]);
    expect(readWithReports(raw, 'c0 01 c0 02', { framing: 'slip', ...mode })).toMatchObject({
      records: [hex('01')],
      reports: [{ code: 'short-input' }],
    });
  });

  test('the limit is on the record, not on its frame', () => {
    const options = { framing: 'slip', limits: { maxRecordBytes: 2 }, ...mode };
    expect(readWithReports(raw, `dbdc dbdc c0 010203 c0 ${'04'.repeat(50)} c0 05 c0`, options)).toMatchObject({
      records: [hex('c0c0'), hex('05')],
      reports: [
        { code: 'limit', offset: 5 },
        { code: 'limit', offset: 9 },
      ],
    });
  });
});

test.for([
  [{ byte: 0x7d, codes: { 0x7e: 0x5e } }, 'one for its own byte'],
  [{ byte: 0x7d, codes: { 0x7e: 1, 0x7d: 1 } }, 'must all differ'],
  [{ byte: '}', codes: {} }, 'as numbers'],
  [{ byte: 0x7e, codes: { 0x7e: 0x7e } }, 'taken for the delimiter'],
])('the escape %j is refused', ([escape, message]) => {
  expectFailure(LayoutError, () => decodeAll(u8, hex(''), { framing: { delimiter: hex('7e'), escape } }), {
    message,
  });
});
