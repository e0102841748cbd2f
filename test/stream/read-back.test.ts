import {
  EncodeError,
  array,
  checksum,
  constant,
  matching,
  oneOf,
  pick,
  rest,
  string,
  struct,
  sum8,
  text,
  u16,
  u8,
  when,
} from 'byteplan';
import { decodeAll, encodeAll, framed } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import {
  MODES,
  decodeInChunks,
  expectBadValue,
  expectFailure,
  hex,
  readWithReports,
  toHex,
  utf8,
} from '../support/helpers.js';

const lines = { framing: 'lines' };

function expectRefused(type, values, expected, options?) {
  for (const mode of MODES)
    expectFailure(EncodeError, () => encodeAll(type, values, { ...options, ...mode }), expected);
}

const expectKept = (type, values, options?) =>
  expect(decodeAll(type, encodeAll(type, values, options), options)).toMatchObject(values);

describe('without a framing, a record that the one before it would take is refused', () => {
  const message = 'would change how the record before it is read';

  test('after a matching array', () => {
    const Group = struct({ id: u8, items: array(struct({ tag: constant(1, u8), v: u8 }), matching) });
    const groups = (id) => [
      { id: 9, items: [{ v: 5 }] },
      { id, items: [] },
    ];
    expectRefused(Group, groups(1), { record: 2, offset: 3, message });
    expectKept(Group, groups(2));
  });

  test('where the constant reaches over several records', () => {
    const Group = struct({ id: u8, items: array(struct({ tag: constant([1, 2, 3]) }), matching) });
    const groups = (...ids) => ids.map((id) => ({ id, items: [] }));
    expectRefused(Group, groups(9, 1, 2, 3), { record: 4, message });
    expectKept(Group, groups(9, 1, 2, 4, 1, 2));
  });

  test('after a line that ends in CR', () => {
    const Entry = struct({ id: u8, name: framed('lines', text(2), { newline: '\r' }) });
    const entries = (id) => [
      { id: 1, name: 'ab' },
      { id, name: 'cd' },
    ];
    expectRefused(Entry, entries(0x0a), { record: 2, message });
    expectKept(Entry, entries(0x0b));
  });

  test('after a short case of a oneOf', () => {
    const Choice = oneOf(struct({ pair: constant([1, 2]) }), struct({ n: u8 }));
    expectRefused(Choice, [{ n: 1 }, { n: 2 }], { record: 2, message });
    expectKept(Choice, [{ n: 1 }, { n: 3 }]);
  });
});

test('a line may not end in an element of blanks', () => {
  expectRefused(array(u8, rest), [[65, 32]], { path: '[1]', offset: 1, message: 'all blanks' }, lines);
  expectRefused(array(text(2), rest), [['a', '']], { path: '[1]' }, lines);
  expectBadValue(framed('lines', array(u8, rest)), [65, 32], { path: '[1]' });
  expectKept(array(u8, rest), [[32, 65]], lines);
  expectKept(array(text(2), rest), [['', 'a']], lines);
  expectKept(string(rest), ['a '], lines);
});

describe('the byte-order mark of a file that was joined on', () => {
  const Row = struct({ id: text(2), name: text(4) });
  const rows = [
    { id: 'a1', name: 'Ada' },
    { id: 'b2', name: 'Bo' },
  ];

  test.for([
    'a1Ada \n\ufeffb2Bo  \n',
    'a1Ada\r\n\ufeff\ufeffb2Bo',
    'a1Ada\n\ufeff\nb2Bo',
    'a1Ada\nb2Bo\n\ufeff',
    'a1Ada \ufeffb2Bo  ',
  ])('is dropped from %j', (file) => {
    expect(readWithReports(Row, utf8(file), lines)).toEqual({ records: rows, reports: [] });
    expect(decodeAll(framed('lines', Row), utf8(file))).toEqual(rows);
    const Wide = struct({ id: text(4), name: text(8) });
    expect(decodeAll(Wide, Buffer.from(`\ufeff${file}`, 'utf16le'), { ...lines, charset: 'utf-16le' })).toEqual(
      rows,
    );
  });

  test('stays where it is binary data', () => {
    expectKept(
      struct({ id: array(u8, 3), name: text(2) }),
      [1, 0xef].map((first) => ({ id: [first, 0xbb, 0xbf], name: 'a' })),
      lines,
    );
    expectKept(array(u8, rest), [[1], [0xef, 0xbb, 0xbf, 1]], lines);
  });

  test('is not written where it would be dropped', () => {
    expectRefused(string(rest), ['a', '\ufeffb'], { record: 2, message: 'byte-order mark' }, lines);
  });
});

test('zeros among binary numbers are no sign of UTF-16', () => {
  const file = hex('41 00 42 00 43 00 44 00 0a'.repeat(2));
  const record = [0x41, 0, 0x42, 0, 0x43, 0, 0x44, 0];
  expect(decodeInChunks(array(u8, 8), file, 3, lines)).toEqual([record, record]);
  expect(decodeAll(framed('lines', array(u8, 8)), file)).toEqual([record, record]);
  expect(decodeAll(struct({ kind: text(1), data: array(u8, 7) }), file, lines)).toHaveLength(2);
  expectRefused(text(4), ['A\0B\0'], { message: 'UTF-16' }, lines);
});

test('under resync, pick checks the whole record', () => {
  const Frame = struct({ sync: constant([0xaa]), v: u8, sum: checksum(u8, sum8) });
  for (const mode of MODES) {
    const { records, reports } = readWithReports(pick(Frame, ['v']), 'aa01ab 555555 aa02ac', {
      resync: true,
      ...mode,
    });
    expect([records, reports.map(({ raw }) => raw)]).toEqual([[{ v: 1 }, { v: 2 }], ['555555']]);
  }
  expect(decodeAll(pick(Frame, ['v']), hex('555555'))).toEqual([{ v: 0x55 }]);
});

describe('hdlc', () => {
  const hdlc = { framing: 'hdlc' };
  const Ppp = struct({
    address: u8,
    control: u8,
    protocol: u16,
    more: when('control == 0', u8),
    data: array(u8, rest),
  });
  const frame = { address: 0xff, control: 3, protocol: 0xc021, data: [0x7e, 0x7d, 0x11, 0x20] };

  // RFC 1662, section 4.2.
  test('escapes the flag, the escape and control characters', () => {
    expect(toHex(encodeAll(Ppp, [frame], hdlc))).toBe('7eff7d23c0217d5e7d5d7d31207e');
  });

  test('reads any escaped byte, and control characters that are not', () => {
    expect(readWithReports(Ppp, '7e 7ddf 7d23 c021 7d5e 7d5d 11 7d00 7e', hdlc).records).toEqual([frame]);
  });

  test('takes an escape before the flag for an abort', () => {
    const { records, reports } = readWithReports(u8, '7e 01 7d7e 41 7e', hdlc);
    expect([records, reports.map(({ offset }) => offset)]).toEqual([[0x41], [2]]);
  });
});
