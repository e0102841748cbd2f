import {
  array,
  bytes,
  checksum,
  constant,
  cstring,
  custom,
  matching,
  rest,
  struct,
  sum8,
  text,
  u16,
  u32,
  u8,
} from 'byteplan';
import { createDecoder, decodeAll, decodeStream, encodeAll, framed } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import { MODES, expectWarning, hex, readWithReports, thrownBy, toHex, utf8 } from '../support/helpers.js';

const Frame = struct({ sync: constant([0xaa]), n: u16, sum: checksum(u8, sum8) });
const Packet = struct({ sync: constant([0xaa]), length: u8, data: bytes('length'), sum: checksum(u8, sum8) });
const numbers = ({ records }) => records.map(({ n }) => n);

describe.for(MODES)('%o', (mode) => {
  const options = { resync: true, ...mode };

  test('44: a stray byte between frames', () => {
    const read = readWithReports(Frame, 'aa0001ab 00 aa0002ac aa0003ad', options);
    expect(numbers(read)).toEqual([1, 2, 3]);
    expect(read.reports).toMatchObject([{ code: 'constant-mismatch', offset: 4, record: 2, raw: '00' }]);
    expect(encodeAll(Frame, read.records, options)).toEqual(hex('aa0001ab aa0002ac aa0003ad'));
  });

  test('one report for each run, at the start, after a lost byte and at the end', () => {
    const read = readWithReports(Frame, '01aa02 aa0001ab aa02ac aa0003ad aa0004ff aa00', options);
    expect(numbers(read)).toEqual([1, 3]);
    expect(read.reports.map(({ raw }) => raw)).toEqual(['01aa02', 'aa02ac', 'aa0004ffaa00']);
    expect(read.reports[2]).toMatchObject({ code: 'checksum-mismatch', offset: 17 });
  });

  test('a false length hides none of the records that it covers', () => {
    for (const length of ['05', 'f0']) {
      const { records, reports } = readWithReports(Packet, `aa${length} aa0107b2 aa00aa aa0108b3`, options);
      expect(records.map(({ data }) => toHex(data))).toEqual(['07', '', '08']);
      expect(reports).toMatchObject([{ raw: `aa${length}` }]);
    }
  });

  test.for([
    [{ prefix: u8 }, '04'],
    [{ prefix: u32 }, '00000004'],
    ['rdw', '00080000'],
    ['bdw', '000c0000 00080000'],
  ])('after the prefix of %j', ([framing, prefix]) => {
    const read = readWithReports(Frame, `${prefix} aa0001ab ff07 ${prefix} aa0002ac`, { ...options, framing });
    expect(numbers(read)).toEqual([1, 2]);
    expect(read.reports).toMatchObject([{ raw: 'ff07' }]);
  });

  test('a length above maxRecordBytes holds no record back', () => {
    const decoder = createDecoder(Packet, { ...options, onError() {}, limits: { maxRecordBytes: 10 } });
    expect(decoder.push(hex('00 aaf0 aa0107b2'))).toHaveLength(1);
  });

  test('frames that show their own end need no search', () => {
    expect(
      numbers(readWithReports(Frame, 'c0 00aa0001ab c0 aa0002ac c0', { ...options, framing: 'slip' })),
    ).toEqual([2]);
    expect(
      numbers(readWithReports(Frame, '00140000 00080000aa000100 00080000aa0002ac', { ...options, framing: 'bdw' })),
    ).toEqual([2]);
  });

  test('a bad group of lines is passed over, and lines are still counted', () => {
    const line = (kind) => framed('lines', struct({ kind: constant(kind), n: text(1, Number) }));
    const Group = struct({ rows: array(line('D'), matching), end: line('T') });
    const { records, reports } = readWithReports(Group, utf8('D1\r\nT1\r\nDx\r\nTx\r\nT3\r\nX\r\n'), options);
    expect(records.map(({ end }) => end.n)).toEqual([1, 3]);
    expect(reports).toMatchObject([
      { line: 3, record: 2 },
      { line: 6, record: 4 },
    ]);
  });

  test('lines of UTF-16 are counted alike in any chunks', () => {
    const Row = framed('lines', struct({ kind: constant('D'), n: text(2, Number) }));
    const { reports } = readWithReports(Row, Buffer.from('x\r\nx\r\nD1\r\nx', 'utf16le').toString('hex'), {
      ...options,
      charset: 'utf-16le',
    });
    expect(reports.map(({ line }) => line)).toEqual([1, 4]);
  });

  test('a long record after noise is found, and what is kept of a run is bounded', () => {
    const Long = struct({ sync: constant('L'), data: bytes(u32), end: constant('!') });
    const file = Uint8Array.from([
      ...Array(30_000).fill(1),
      ...encodeAll(Long, [{ data: new Uint8Array(10_000) }]),
    ]);
    const { records, reports } = readWithReports(Long, file, { ...options, limits: { maxRecordBytes: 20_000 } });
    expect(records).toHaveLength(1);
    expect(reports.map(({ raw }) => raw.length / 2)).toEqual([20_000]);
  });

  test.for([
    ['at every byte', 'ff'],
    ['after each good record', '0000 00 ffff'],
  ])('noise that claims a long record %s is read a bounded number of times', ([, pattern]) => {
    let read = 0;
    const counted = custom({
      size: u16,
      read: (buf) => void ((read += buf.readableBytes), buf.skipBytes(buf.readableBytes)),
    });
    const type = struct({ counted, end: constant([0]) });
    const file = hex(pattern.repeat(400_000 / hex(pattern).length));
    decodeAll(type, file, { ...options, onError() {}, limits: { maxRecordBytes: 70_000 } });
    expect(read).toBeGreaterThan(0);
    expect(read).toBeLessThan(100 * file.length);
  });

  test('skipBytes passes over a header, and offsets still count it', () => {
    expect(
      readWithReports(text(1, Number), utf8('head1\nx\n'), { skipBytes: 4, framing: 'lines', ...mode }),
    ).toMatchObject({ records: [1], reports: [{ offset: 6 }] });
    expect(readWithReports(cstring(), '0102 4100', { skipBytes: 2, ...mode }).records).toEqual(['A']);
    expect(readWithReports(u8, '0102', { skipBytes: 2, ...mode })).toEqual({ records: [], reports: [] });
    expect(readWithReports(u8, '0102', { skipBytes: 3, ...mode }).error).toMatchObject({
      code: 'short-input',
      message: expect.stringMatching('after 2 bytes, inside its header of 3'),
    });
  });
});

test('decodeStream awaits the report of a run', async () => {
  const seen = [];
  const onError = async () => seen.push(await Promise.resolve('report'));
  for await (const { n } of decodeStream(Frame, [hex('aa0001ab 00 aa00'), hex('02ac 01')], {
    resync: true,
    onError,
  }))
    seen.push(n);
  expect(seen).toEqual([1, 'report', 2, 'report']);
});

test('without onError nothing is passed over in silence', () => {
  expectWarning(
    () => expect(thrownBy(() => decodeAll(Frame, hex('00 aa0001ab'), { resync: true })).offset).toBe(0),
    'without onError',
  );
  expectWarning(() => decodeAll(bytes(rest), hex('01'), { skipBytes: '1' }), 'skipBytes must be a number');
});
