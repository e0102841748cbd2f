import 'byteplan/charsets';
import {
  ByteBuf,
  ByteProperty,
  Iteration,
  array,
  computed,
  constant,
  decode,
  encode,
  ignorable,
  matching,
  oneOf,
  padding,
  rest,
  sized,
  string,
  struct,
  text,
  u8,
} from 'byteplan';
import { explain, layoutOf } from 'byteplan/inspect';
import { fromPlain, toPlain } from 'byteplan/json';
import { createDecoder, encodeAll, framed } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import {
  MODES,
  classOf,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  expectWarning,
  readWithReports,
  toText,
  utf8,
} from '../../support/helpers.js';

const line = (type) => framed('lines', type);
const sum = (details) => details.reduce((total, { amount }) => total + amount, 0);
const Header = struct({ kind: constant('H'), name: text(3) });
const Detail = struct({ kind: constant('D'), amount: text(3, Number) });
const Trailer = struct({
  kind: constant('T'),
  count: computed(text(1, Number), (_, { outer }) => outer.details.length),
  total: computed(text(3, Number), (_, { outer }) => sum(outer.details)),
});
const Batch = classOf(
  {
    header: ByteProperty(line(Header)),
    details: Iteration(matching, line(Detail)),
    trailer: ByteProperty(line(Trailer)),
  },
  'Batch',
);
const batchOf = (name, ...amounts) => {
  const details = amounts.map((amount) => ({ kind: 'D', amount }));
  return {
    header: { kind: 'H', name },
    details,
    trailer: { kind: 'T', count: details.length, total: sum(details) },
  };
};
const FILE = 'HAAA\nD010\nD020\nT2030\n';

test('43: one batch of two details, with its count and total', () => {
  expectBothWays(Batch, batchOf('AAA', 10, 20), utf8(FILE));
  expectEncodes(
    Batch,
    { header: { name: 'AAA' }, details: [{ amount: 10 }, { amount: 20 }], trailer: { total: 1 } },
    utf8(FILE),
  );
  const wrong = {
    code: 'checksum-mismatch',
    path: 'trailer.total',
    offset: 22,
    line: 5,
    message: 'Batch.trailer.total at byte 22 (line 5): expected 31, found 30',
  };
  expectBadBytes(Batch, utf8('HAAA\r\n\r\nD010\r\nD021\r\nT2030'), wrong);
  expect(explain(Batch, utf8('HAAA\r\n\r\nD010\r\nD021\r\nT2030')).error).toMatchObject({ line: 5 });
});

const FORMS = {
  CRLF: 'HA  \r\nD010\r\nD020\r\nT2030\r\n',
  CR: 'HA  \rD010\rD020\rT2030\r',
  'a mixture, and no last line end': 'HA  \r\nD010\rD020\nT2030',
  'trimmed and added blanks': 'HA\nD010  \nD020\nT2030 \n',
  'empty lines': '\n \nHA  \n\nD010\n    \r\nD020\nT2030\n\n  ',
  'marks at both ends': '\ufeffHA  \nD010\nD020\nT2030\n\x1a',
  'an end mark on the last line': 'HA  \nD010\nD020\nT2030\x1a',
  'no line ends': 'HA  D010D020T2030',
  'one line end': 'HA  D010D020T2030\r\n',
};

test.for(Object.entries(FORMS))('a file with %s', ([, file]) => {
  const batch = batchOf('A', 10, 20);
  expectDecodes(Batch, utf8(file), batch);
  expectDecodes(array(Batch, rest), utf8(file), [batch]);
  expectDecodes(struct({ all: sized(u8, Batch), n: u8 }), Uint8Array.of(utf8(file).length, ...utf8(file), 7), {
    all: batch,
    n: 7,
  });
  expectDecodes(struct({ first: Batch, second: ignorable(Batch) }), utf8(file), { first: batch });
  expect(explain(Batch, utf8(file)).value).toEqual(batch);
  for (const mode of MODES)
    expect(readWithReports(Batch, utf8(file), mode)).toEqual({ records: [batch], reports: [] });
});

describe.for(MODES)('a stream of groups, %o', (mode) => {
  test('it needs no framing, and a bad line has its record and line', () => {
    const batches = [batchOf('A', 1), batchOf('B'), batchOf('C', 2, 3)];
    for (const newline of ['\n', '\r\n', '\r', '']) {
      const file = encodeAll(Batch, batches, { newline, ...mode });
      expect(toText(file)).toBe(
        ['HA  ', 'D001', 'T1001', 'HB  ', 'T0000', 'HC  ', 'D002', 'D003', 'T2005', ''].join(newline),
      );
      expect(readWithReports(Batch, file, mode).records).toEqual(batches);
      const { records, error } = readWithReports(Batch, utf8(toText(file).replace('D003', 'D0x3')), mode);
      expect(records).toEqual(batches.slice(0, 2));
      expect(error).toMatchObject({
        path: 'details[1].amount',
        record: 3,
        line: newline ? 8 : 1,
        offset: 31 + 7 * newline.length,
      });
    }
  });

  test('a group is delivered as soon as its last line is whole', () => {
    const decoder = createDecoder(Batch, mode);
    expect([FILE.slice(0, -1), '\n'].map((chunk) => decoder.push(utf8(chunk)).length)).toEqual([0, 1]);
  });

  test('a line without end is a limit', () => {
    const { error } = readWithReports(line(string(rest)), utf8('a'.repeat(100)), {
      limits: { maxRecordBytes: 50 },
      ...mode,
    });
    expect(error).toMatchObject({ code: 'limit', line: 1 });
  });
});

test.for([
  ['HAAA\nD010\n\n', { code: 'short-input', path: 'trailer', line: 4 }],
  ['HAAA\nX010\nT0000', { code: 'constant-mismatch', path: 'trailer.kind', line: 2, offset: 5 }],
  ['HAAA\nD010x\nT1010', { code: 'trailing-bytes', path: 'details[0]', line: 2, offset: 9 }],
  ['HAAA\nD01\nT1010', { code: 'short-input', path: 'details[0].amount', line: 2 }],
  [`${FILE}\nD001\n`, { code: 'trailing-bytes', line: 6, offset: 22 }],
  ['HAAAD010T10', { code: 'short-input', path: 'trailer.total' }],
])('the bad file %j', ([file, expected]) => {
  expectBadBytes(Batch, utf8(file), expected);
});

test('charsets, and files that were saved in another', () => {
  const wide = (start) => Uint8Array.from(Buffer.from(start + FILE, 'utf16le'));
  for (const start of ['', '\ufeff']) {
    expectDecodes(Batch, wide(start), batchOf('AAA', 10, 20), { charset: 'utf-16le', widthUnit: 'chars' });
    expectBadBytes(Batch, wide(start), { message: /is UTF-16 text/, line: 1 });
  }
  expectBothWays(Batch, batchOf('A'), 'c8c14040 15 e3f0f0f0f0 15', { charset: 'ibm037', newline: '\x85' });
  expectBadBytes(Batch, utf8('\ufeffHAé\nT0000'), { message: /is UTF-8 text/ }, { charset: 'latin1' });
  const pair = line(struct({ a: text(2), b: text(3) }));
  expectBadBytes(pair, utf8('éab  \n'), { message: /widthUnit: 'chars'/ });
  expectWarning(() => decode(pair, utf8('éab')), "widthUnit: 'chars'");
});

test('a blank line is a record where blanks are a valid one', () => {
  const type = array(line(text({ value: 2, optional: true }, Number)), rest);
  expectBothWays(type, [1, undefined, undefined], utf8('01\n  \n  \n'));
  expectDecodes(type, utf8('01\n \n\n02'), [1, 2]);
  expectBothWays(type, [1, undefined, 2, undefined, undefined], utf8('01  02    '), { newline: '' });
});

test('a choice of lines or of groups goes by its first line', () => {
  const Note = line(struct({ kind: constant('#'), note: string(rest) }));
  const type = array(oneOf(Batch, Note), rest);
  expectBothWays(type, [{ kind: '#', note: 'hi' }, batchOf('AAA', 10, 20)], utf8(`#hi\n${FILE}`));
  expectBadBytes(type, utf8('#hi\nHAAA\nX\n'), { code: 'constant-mismatch', path: '[1].trailer.kind', line: 3 });
  expectBadBytes(type, utf8('#hi\n\nX\n'), { code: 'no-case', line: 3, message: /matches "X"/ });
  expectBothWays(array(line(oneOf(Header, Detail)), matching), [{ kind: 'D', amount: 1 }], utf8('D001\n'));
});

test('a count in one line, and the lines that it counts', () => {
  const type = struct({
    head: line(struct({ n: text(2, Number), name: text(3) })),
    rows: array(line(text(2)), 'head.n'),
  });
  const value = { head: { n: 2, name: 'a' }, rows: ['b', 'c'] };
  expectDecodes(type, utf8('02a\nb\nc'), value);
  expectEncodes(type, { ...value, head: { name: 'a' } }, utf8('02a  \nb \nc \n'));
});

test('what would not be read back is not written', () => {
  expectBadValue(Batch, batchOf('A\nB'), { path: 'header.name', offset: 1, message: /contains a line end/ });
  expectBadValue(line(string(rest)), ' ', { message: /empty line/ });
  const type = struct({ name: framed('lines', text(1), { newline: '\r' }), n: u8 });
  expectBothWays(type, { name: 'A', n: 1 }, '41 0d 01', { newline: '\n' });
  expectBadValue(type, { name: 'A', n: 10 }, { path: 'name', message: /an LF follows/ });
  expectBadLayout(framed('lines', text(1), { newline: 'crlf' }), 'newline must be');
  expectWarning(() => encode(line(struct({ a: text(1), gap: padding(1) })), { a: 'A' }), 'NULs');
});

test('in a ByteBuf, in JSON and in the inspector', () => {
  const buf = ByteBuf.wrap(utf8(FILE + FILE));
  const batch = decode(Batch, buf);
  expect(buf.readerIndex).toBe(FILE.length);
  expect(fromPlain(Batch, JSON.parse(JSON.stringify(toPlain(Batch, batch))))).toEqual(batch);
  expect(explain(Batch, utf8(FILE)).spans.find(({ path }) => path === 'details[1].amount')).toMatchObject({
    offset: 11,
    length: 3,
  });
  expect(layoutOf(Batch).map(({ path }) => path)).toContain('details[0].amount');
});
