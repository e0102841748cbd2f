import {
  ByteProperty,
  ConvertData,
  DecodeError,
  Embeddable,
  array,
  bits,
  bytes,
  checksum,
  computed,
  constant,
  cstring,
  decode,
  encode,
  f32,
  flag,
  hexed,
  ignorable,
  lazy,
  packed,
  padding,
  redefines,
  rest,
  sizeOf,
  sized,
  string,
  struct,
  sum8,
  switchOn,
  text,
  u16,
  u32,
  u8,
  when,
  zoned,
} from 'byteplan';
import { layoutOf } from 'byteplan/inspect';
import { fromPlain, toPlain } from 'byteplan/json';
import { decodeAll } from 'byteplan/stream';
import { describe, expect, test, vi } from 'vitest';
import { charsetNamed } from '../../../src/text/registry.js';
import {
  MODES,
  classOf,
  decodeInChunks,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  expectFailure,
  expectWarning,
  hex,
  readWithReports,
  toHex,
  utf8,
} from '../../support/helpers.js';

const word = struct({
  whole: u32,
  real: redefines('whole', f32),
  parts: redefines('whole', array(u8, 2)),
  next: u8,
});
const code = struct({ number: text(3, Number), name: redefines('number', text(3)) });

describe('decoding', () => {
  test('every view reads the same bytes, and the next field comes after them', () => {
    expectBothWays(word, { whole: 0x3f800000, real: 1, parts: [0x3f, 0x80], next: 7 }, '3f800000 07');
    expect(sizeOf(word)).toBe(5);
  });

  test('a view whose bytes are not valid is undefined, the first too', () => {
    expectBothWays(code, { number: undefined, name: 'AB' }, utf8('AB '));
    expectBothWays(code, { number: 12, name: '012' }, utf8('012'));
  });

  test('it fails, with the first view, only if none is valid', () => {
    expectBadBytes(struct({ id: u8, code }), '01 41ff20', {
      code: 'invalid-value',
      path: 'code.number',
      offset: 1,
      message: 'no other view',
    });
    expectBadBytes(word, '3f80', { code: 'short-input', path: 'whole', offset: 0 });
  });

  test('the longest view gives the room, wherever it stands', () => {
    const type = struct({ a: u8, kind: u8, b: redefines('a', u16), c: redefines('b', bytes(3)) });
    expectBothWays(type, { a: 1, kind: 9, b: 0x0102, c: hex('010203') }, '010203 09');
    expect(layoutOf(type).map(({ path, offset, size }) => [path, offset, size])).toEqual([
      ['a', 0, 1],
      ['kind', 3, 1],
      ['b', 0, 2],
      ['c', 0, 3],
    ]);
  });

  test('under pack, the views align as a C union does', () => {
    const union = struct({ text: bytes(5), n: redefines('text', u32) });
    const type = struct({ tag: u8, union }, { pack: 'natural', endian: 'little' });
    expectEncodes(type, { tag: 1, union: { n: 2 } }, '01000000 02000000 00000000');
  });

  test('a trimmed line is read under each view', () => {
    const type = struct({
      name: text(4),
      halves: redefines('name', array(text(2), 2)),
      n: redefines('name', text(4, Number)),
    });
    for (const mode of MODES)
      expect(decodeAll(type, utf8('AB\n0012\n'), { framing: 'lines', ...mode })).toEqual([
        { name: 'AB', halves: ['AB', ''] },
        { name: '0012', halves: ['00', '12'], n: 12 },
      ]);
  });

  test('an invalid view leaves no trace in the reading', () => {
    const tree = struct({
      n: u8,
      more: when(
        'n',
        sized(
          2,
          lazy(() => tree),
        ),
      ),
    });
    const type = struct({ raw: bytes(3), tree: redefines('raw', sized(3, tree)), rest: bytes(rest) });
    expectDecodes(type, '010100 0809', { raw: hex('010100'), rest: hex('0809') });
  });
});

describe('when', () => {
  const segment = struct({
    kind: text(1),
    amount: when("kind == 'N'", zoned({ digits: 2 })),
    name: when("kind == 'T'", redefines('amount', text(3))),
    end: u8,
  });

  test('a view is read only under its condition, and the room stays', () => {
    expectBothWays(segment, { kind: 'N', amount: 12, end: 1 }, '4e 313200 01');
    expectBothWays(segment, { kind: 'T', name: '12', end: 1 }, '54 313220 01');
    expectBothWays(segment, { kind: 'X', end: 1 }, '58 000000 01');
    expect(sizeOf(segment)).toBe(5);
  });

  test('it must then be valid, and given', () => {
    expectBadBytes(segment, '4e 414200 01', { code: 'invalid-value', path: 'amount', offset: 1 });
    expectBadValue(segment, { kind: 'N', end: 1 }, { code: 'missing-value', path: 'amount', offset: 1 });
    expectBadValue(segment, { kind: 'N', amount: 1, name: 'x', end: 1 }, { path: 'name', message: 'is false' });
  });

  test('another view may give its bytes, if they are valid for it', () => {
    const type = struct({ raw: text(2), kind: u8, n: redefines('raw', when('kind == 1', text(2, Number))) });
    expectEncodes(type, { raw: '12', kind: 1 }, '3132 01');
    expectDecodes(type, '3132 01', { raw: '12', kind: 1, n: 12 });
    expectDecodes(type, '3132 00', { raw: '12', kind: 0 });
    expectBadValue(type, { raw: 'AB', kind: 1 }, { code: 'missing-value', path: 'n', offset: 0 });
  });
});

describe('encoding', () => {
  test('one view is enough, and what it does not cover is zeros', () => {
    expectEncodes(word, { real: 1, next: 7 }, '3f800000 07');
    expectEncodes(word, { parts: [1, 2], next: 7 }, '01020000 07');
    expectBadValue(
      word,
      { next: 7 },
      { code: 'missing-value', path: 'whole', offset: 0, message: 'one of whole, real, parts' },
    );
    expectBadValue(word, { parts: [1, 256], next: 7 }, { code: 'overflow', path: 'parts[1]', offset: 1 });
  });

  test('with no view given, one that needs no value is written', () => {
    expectEncodes(struct({ filler: padding(2, { fill: ' ' }), n: redefines('filler', u8) }), {}, '2020');
    expectEncodes(struct({ n: u8, k: u8, none: redefines('n', constant('-')) }), { k: 1 }, '2d01');
  });

  test('the two views that disagree are named', () => {
    expectBadValue(
      word,
      { whole: 0x3f800000, real: 1, parts: [0x3f, 0], next: 7 },
      { code: 'invalid-value', offset: 0, message: /(whole|real) and parts .* disagree/ },
    );
    const type = struct({
      a: u8,
      b: redefines('a', struct({ _: padding(1), n: u8 })),
      c: redefines('a', struct({ _: padding(1), n: u8 })),
    });
    expectBadValue(type, { a: 1, b: { n: 2 }, c: { n: 3 } }, { path: 'c', message: 'b and c share' });
    expectEncodes(type, { a: 1, b: { n: 2 } }, '0102');
  });

  test.for([
    ['a sign that the view would not write', { n: packed({ digits: 3 }), raw: redefines('n', bytes(2)) }, '123f'],
    [
      'bytes after a terminator',
      { name: cstring({ size: 4 }), last: redefines('name', struct({ _: padding(3), n: u8 })) },
      '41000007',
    ],
    ['a NaN with a payload', { real: f32, whole: redefines('real', u32) }, '7fc00123'],
    [
      'each view exact where the other is not',
      {
        a: struct({ x: text(3, Number), y: string(3) }),
        b: redefines('a', struct({ x: string(3), y: text(3, Number) })),
      },
      toHex(utf8('  1  2')),
    ],
    [
      'bit fields beside unused bits',
      { high: struct({ n: bits(3) }), low: redefines('high', struct({ n: bits(5) }, { bitOrder: 'lsb' })) },
      'ff',
    ],
    [
      'views inside a view, one of them invalid only for the true bytes',
      {
        inner: struct({ n: packed({ digits: 1 }), c: redefines('n', constant([0x1c])) }),
        raw: redefines('inner', u8),
      },
      '1f',
    ],
  ])('what was decoded encodes again: %s', ([, fields, given]) => {
    const type = struct(fields);
    expectEncodes(type, decode(type, hex(given)), given);
  });

  test('fields that only accessors show are compared too', () => {
    class Hidden {
      #n;
      get n() {
        return this.#n;
      }
      set n(n) {
        this.#n = n;
      }
    }
    ByteProperty(u8)(Hidden.prototype, 'n');
    expectBadValue(
      struct({ raw: u16, own: redefines('raw', Hidden) }),
      { raw: 0x0100, own: { n: 2 } },
      { message: 'raw and own' },
    );
  });

  test('a checksum between the views covers the bytes that they agree on', () => {
    const type = struct({ a: u8, sum: checksum(u8, sum8), b: redefines('a', u16) });
    expectEncodes(type, { b: 0x0203 }, '0203 05');
  });

  test('a view may be a size, a tag or a computed value', () => {
    const type = struct({ raw: bytes(1), n: redefines('raw', u8), data: bytes('n') });
    expectEncodes(type, { data: hex('0708') }, '02 0708');
    expectBadValue(type, { raw: hex('03'), data: hex('0708') }, { message: 'raw and n' });
    expectBothWays(
      struct({ c: text(1), n: redefines('c', u8), body: switchOn('n', { 65: u8 }) }),
      { c: 'A', n: 65, body: 1 },
      '41 01',
    );
    const counted = struct({ raw: bytes(2), list: redefines('raw', struct({ n: computed(u8, 'v + 1'), v: u8 })) });
    expectEncodes(counted, { list: { v: 1 } }, '0201');
    expectBothWays(counted, { raw: hex('0501') }, '0501');
  });

  test('long views that differ in every field are refused without trying each', () => {
    const type = struct({ a: array(u8, 20_000), b: redefines('a', array(u8, 20_000)) });
    expectBadValue(type, { a: Array(20_000).fill(1), b: Array(20_000).fill(2) }, { message: 'a and b' });
  });
});

describe('views of varying size', () => {
  test('they take the room of the longest that is valid', () => {
    const type = struct({ n: u16, name: redefines('n', cstring()), end: u8 });
    expectBothWays(type, { n: 0x4142, name: 'ABC', end: 9 }, '41424300 09');
    expectBothWays(type, { n: 0x0001, name: '', end: 9 }, '0001 09');
    expectBothWays(type, { n: 0x4142, end: 9 }, '4142 09');
    expectBadValue(type, { n: 0x4142, end: 0 }, { code: 'invalid-value', path: 'name', message: 'read on into' });
    const records = [
      { n: 0x4142, name: 'ABC', end: 9 },
      { n: 1, name: '', end: 9 },
    ];
    for (const mode of MODES) expect(decodeInChunks(type, hex('4142430009 000109'), 1, mode)).toEqual(records);
  });

  test('in a stream, one that asks for too much is a limit in any chunks', () => {
    const type = struct({ n: u8, data: redefines('n', bytes(u8)) });
    for (const mode of MODES) {
      const options = { ...mode, limits: { maxRecordBytes: 9 } };
      expect(readWithReports(type, '00 ff 03', options)).toMatchObject({
        records: [{ n: 0 }],
        error: { code: 'limit', path: 'data' },
      });
      expect(readWithReports(type, '00 ff fe 03', { ...options, resync: true }).records.map(({ n }) => n)).toEqual([
        0, 3,
      ]);
      expect(decodeAll(type, hex('00 03'), options)).toEqual([{ n: 0, data: hex('') }, { n: 3 }]);
    }
  });

  test('many of them in hex text are no limit', () => {
    const type = array(hexed(100, struct({ raw: bytes(rest), text: redefines('raw', string(rest)) })), 999);
    expect(decode(type, new Uint8Array(199_800).fill(0x33))[998].text).toBe('3'.repeat(100));
  });

  test('one size may serve both', () => {
    const type = struct({ n: u8, raw: bytes('n'), text: redefines('raw', string('n')) });
    expectEncodes(type, { text: 'hi' }, '02 6869');
    expectBothWays(type, { n: 1, raw: hex('ff') }, '01 ff');
  });

  test('a view of the rest leaves room for a trailer', () => {
    const type = struct({ raw: bytes(rest), words: redefines('raw', array(u16, rest)), sum: u8 });
    expectBothWays(type, { raw: hex('0001'), words: [1], sum: 9 }, '0001 09');
    expectBothWays(type, { raw: hex('01'), sum: 9 }, '01 09');
    expectEncodes(type, { words: [1], sum: 9 }, '0001 09');
    expectBadValue(type, { raw: hex('00010002'), words: [1], sum: 9 }, { message: 'raw and words' });
  });

  test('after another field, a view must keep within the shared bytes', () => {
    const type = struct({ raw: bytes(3), k: u8, name: redefines('raw', cstring()) });
    expectBothWays(type, { raw: utf8('ABC'), k: 0 }, '414243 00');
    expectEncodes(type, { name: 'A', k: 1 }, '410000 01');
    expectBadValue(type, { name: 'ABC', k: 1 }, { code: 'overflow', path: 'name', offset: 0 });
  });

  test('reading the same bytes without end is a limit', () => {
    const twice = struct({
      more: flag,
      a: when(
        'more',
        lazy(() => twice),
      ),
      b: when(
        'more',
        redefines(
          'a',
          lazy(() => twice),
        ),
      ),
    });
    expectBadBytes(twice, `${'80'.repeat(60)}00`, 'limit');
    const scanning = array(struct({ n: u8, name: redefines('n', cstring()) }), rest);
    for (const mode of MODES)
      expectFailure(DecodeError, () => decode(scanning, new Uint8Array(100_000).fill(65), mode), 'limit');
  });
});

describe('declarations', () => {
  const Parts = classOf({ year: ConvertData(2, Number), month: ConvertData(2, Number) });
  const Dated = classOf({
    date: ConvertData(4, String),
    parts: Embeddable(Parts, { redefines: 'date' }),
    serial: ConvertData({ value: 4, redefines: 'date', when: (record) => record.date[0] === '0' }, Number),
  });

  test('the field option, on a class and through JSON', () => {
    expectBothWays(Dated, { date: '2612', parts: { year: 26, month: 12 } }, utf8('2612'));
    expectBothWays(Dated, { date: '0112', parts: { year: 1, month: 12 }, serial: 112 }, utf8('0112'));
    const plain = toPlain(Dated, decode(Dated, utf8('n/a ')));
    expect(plain).toEqual({ date: 'n/a' });
    expect(encode(Dated, fromPlain(Dated, plain))).toEqual(utf8('n/a '));
  });

  test('mistakes', () => {
    expectBadLayout(
      struct({ a: u8, b: redefines('c', u8), c: u8 }),
      'b: redefines takes an earlier field of its struct (a), not "c"',
    );
    expectBadLayout(redefines('a', u8), 'inside a struct');
    expectBadLayout(struct({ a: u8, b: array(redefines('a', u8), 2) }), 'outermost');
    expectBadLayout(struct({ a: u8, b: ignorable(redefines('a', u8)) }), 'cannot be ignorable');
    expectBadLayout(struct({ a: bits(4), b: bits(4), c: redefines('a', u8) }), 'only whole bytes');
    const Odd = classOf({ a: ByteProperty(u8), b: ByteProperty(u8, { redefines: true }) });
    expectWarning(() => expect(sizeOf(Odd)).toBe(2), "redefines must be a field's name");
  });
});

test('letters under a view of a number are told without the long way, which would throw', () => {
  const longWay = vi.spyOn(charsetNamed('utf-8'), 'decode');
  const type = struct({ name: text(4), amount: redefines('name', text(4, Number)) });
  expect(decode(type, utf8('Ada '))).toEqual({ name: 'Ada', amount: undefined });
  expect(longWay).not.toHaveBeenCalled();
  longWay.mockRestore();
});
