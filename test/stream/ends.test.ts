import { DecodeError, LayoutError, rest, string, text } from 'byteplan';
import { decodeAll } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import { expectFailure, readWithReports, utf8 } from '../support/helpers.js';

const number = text(2, Number);
const word = string(rest);

describe('trailers', () => {
  test.for([
    ['01\n02\nTOTAL 2\n', { framing: 'lines', skipLast: 1 }],
    ['HEAD\r\n01\r\n02\r\nEND\r\nEND', { framing: 'lines', skip: 1, skipLast: 2 }],
    ['0102TT', { skipLast: 1 }],
    ['H0102END', { skipBytes: 1, skipLastBytes: 3 }],
    ['0102TTEND', { skipLast: 1, skipLastBytes: 3 }],
  ])('%j', ([input, options]) => {
    expect(readWithReports(number, utf8(input), options)).toEqual({ records: [1, 2], reports: [] });
  });

  test('a bad record before the trailer is reported', () => {
    const read = readWithReports(number, utf8('01xxTT'), { skipLast: 1 });
    expect(read).toMatchObject({ records: [1], reports: [{ record: 2 }] });
  });

  test('an input that is shorter than its trailer is an error', () => {
    expectFailure(DecodeError, () => decodeAll(number, utf8('01'), { skipLastBytes: 3 }), 'short-input');
  });

  test('records cannot be counted from the end among noise', () => {
    const options = { skipLast: 1, resync: true, onError() {} };
    expectFailure(LayoutError, () => decodeAll(number, utf8('01'), options), { message: 'drop resync' });
  });
});

// z/OS DFSMS Using Data Sets: a segment's third byte is 1 for the first, 3 for one in the middle, and 2 for the last.
describe('spanned records', () => {
  test.for([
    ['rdw', '00050000 41 00060100 4243 00050300 44 00050200 45 00050000 46'],
    ['bdw', '000f0000 00050000 41 00060100 4243 00090000 00050300 44 000e0000 00050200 45 00050000 46'],
  ])('under %s, segments are joined', ([framing, input]) => {
    expect(readWithReports(word, input, { framing })).toEqual({ records: ['A', 'BCDE', 'F'], reports: [] });
  });

  test("an error has its place in the file, and the record's bytes without the words", () => {
    const { reports } = readWithReports(word, '00050100 41 00060200 42ff', { framing: 'rdw' });
    expect(reports).toMatchObject([{ record: 1, offset: 4, raw: '4142ff' }]);
  });

  test.for([
    ['00050200 41 00050000 42', ['B']],
    ['00050100 41 00050000 42', ['B']],
    ['00050000 42 00050100 41', ['B']],
  ])('a segment without the others is a bad record: %s', ([input, records]) => {
    expect(readWithReports(word, input, { framing: 'rdw' })).toMatchObject({
      records,
      reports: [{ message: expect.stringMatching(/segment|spanned/) }],
    });
  });

  test('the limit is on the whole record', () => {
    const read = readWithReports(word, '00060100 4142 00060200 4344', {
      framing: 'rdw',
      limits: { maxRecordBytes: 3 },
    });
    expect([read.records, (read.error ?? read.reports[0]).code]).toEqual([[], 'limit']);
  });
});
