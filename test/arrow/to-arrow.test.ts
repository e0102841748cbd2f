import 'byteplan/charsets';
import { tableFromIPC } from 'apache-arrow';
import * as bp from 'byteplan';
import {
  DecodeError,
  LayoutError,
  array,
  encode,
  packed,
  rest,
  scaled,
  struct,
  text,
  u16,
  u8,
  zoned,
} from 'byteplan';
import { toArrow } from 'byteplan/arrow';
import { binary, edited } from 'byteplan/cobol';
import { encodeAll } from 'byteplan/stream';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, test } from 'vitest';
import { MODES, classOf, hex, utf8 } from '../support/helpers.js';
import { rowsOfArrow, typesOfArrow } from '../support/tables.js';

async function chunksOf(type, source, options?) {
  const chunks = [];
  for await (const chunk of toArrow(type, source, options)) chunks.push(chunk);
  return chunks;
}

/** The same from generated code and from the walker. */
async function arrowOf(type, bytes, options?) {
  const [compiled, walked] = await Promise.all(
    MODES.map(async (mode) => Buffer.concat(await chunksOf(type, bytes, { ...options, ...mode }))),
  );
  expect(compiled).toEqual(walked);
  return compiled;
}

const bare = (cell) =>
  cell?.struct
    ? Object.fromEntries(cell.struct.map(([name, inner]) => [name, bare(inner)]))
    : cell?.list
      ? cell.list.map(bare)
      : cell && Object.values(cell)[0];
const rowsOf = async (...args: [unknown, unknown, unknown?]) => rowsOfArrow(await arrowOf(...args)).map(bare);
const date = (format, options?, type: unknown = Date) => text({ value: format.length, format, ...options }, type);
const own = (schema, to) =>
  u8.map(
    (n) => ({ n }),
    ({ n }) => n,
    { json: { to: ({ n }) => to(n), schema } },
  );

describe('a column has the type, and the exact value', () => {
  test.for([
    ['u8', u8, 200, 'Int32', '200'],
    ['u32', bp.u32, 4e9, 'Int64', '4000000000'],
    ['i64', bp.i64.le, -(2n ** 63n), 'Int64', '-9223372036854775808'],
    ['u64', bp.u64, 2n ** 64n - 1n, 'Uint64', '18446744073709551615'],
    ['nine digits', zoned({ digits: 9, sign: 'leading' }), -999_999_999, 'Int32', '-999999999'],
    ['eighteen digits', packed({ digits: 18, as: BigInt }), -(10n ** 18n) + 1n, 'Int64', '-999999999999999999'],
    ['nineteen digits', packed({ digits: 19, as: BigInt }), 10n ** 18n, 'Decimal(19, 0)', '1000000000000000000e-0'],
    ['cents', packed({ digits: 7, scale: 2 }), -0.07, 'Decimal(7, 2)', '-7e-2'],
    [
      '38 digits',
      zoned({ digits: 38, scale: 10, sign: 'trailing', as: String }),
      `-${'9'.repeat(28)}.${'9'.repeat(10)}`,
      'Decimal(38, 10)',
      `-${'9'.repeat(38)}e-10`,
    ],
    ['what COMP may hold', binary({ digits: 11, scale: 2 }), -1234.56, 'Decimal(19, 2)', '-123456e-2'],
    [
      'a COMP of 16 bytes',
      binary({ digits: 37, as: String }),
      `-${'9'.repeat(38)}`,
      'Decimal(38, 0)',
      `-${'9'.repeat(38)}e-0`,
    ],
    ['more decimals than digits', packed({ digits: 3, scale: 5 }), 0.00123, 'Decimal(5, 5)', '123e-5'],
    ['zeros that are not stored', packed({ digits: 3, scale: -2 }), 12_300, 'Decimal(5, 0)', '12300e-0'],
    ['a scaled integer', scaled(bp.i16, 1), -21.5, 'Decimal(5, 1)', '-215e-1'],
    ['an edited number', edited('-ZZ9.99'), -1.1, 'Decimal(5, 2)', '-110e-2'],
    ['a written point', text({ value: 6, format: '0.00' }, Number), 123.45, 'Decimal(8, 2)', '12345e-2'],
    ['text that may have a point', text(4, Number), 1.25, 'Float64', '1.25'],
    ['text of a whole number', text({ value: 4, scale: 0 }, Number), -12, 'Int32', '-12'],
    ['f32', bp.f32, -Infinity, 'Float32', '-Infinity'],
    ['a hexadecimal float', bp.hfp32, 2 ** 200, 'Float64', String(2 ** 200)],
    ['a boolean', bp.bool, true, 'Bool', true],
    ['EBCDIC', text({ value: 9, charset: 'ibm037' }), ' Köln ¢', 'Utf8', ' Köln ¢'],
    ['wide text', text({ value: 70, charset: 'ibm037' }), `${'a '.repeat(33)}z`, 'Utf8', `${'a '.repeat(33)}z`],
    ['bytes', bp.bytes(2), hex('00 ff'), 'Binary', '00ff'],
    [
      'a day in its zone',
      date('yyyyMMdd', { timeZone: 'Asia/Seoul' }),
      new Date('1970-01-02T15:00Z'),
      'Date32<DAY>',
      2,
    ],
    ['a count of days', bp.timestamp(bp.i16, { unit: 'days' }), new Date('1969-12-31'), 'Date32<DAY>', -1],
    [
      'an instant',
      date('yyyyMMddHH', { timeZone: '+09:00' }),
      new Date(-3_600_000),
      'Timestamp<MILLISECOND, UTC>',
      '-3600000000000',
    ],
    [
      'microseconds',
      date('yyyyMMddHHmmssSSSSSS', {}, Temporal.Instant),
      Temporal.Instant.fromEpochNanoseconds(7000n),
      'Timestamp<MICROSECOND, UTC>',
      '7000',
    ],
    [
      'a time in no zone',
      date('yyyyMMddHH', {}, Temporal.PlainDateTime),
      new Temporal.PlainDateTime(1970, 1, 1, 1),
      'Timestamp<MILLISECOND>',
      '3600000000000',
    ],
    ['a time of day', date('HHmm', {}, Temporal.PlainTime), new Temporal.PlainTime(9, 30), 'Utf8', '09:30:00'],
    ['an absent field', text({ value: 2, optional: true }), undefined, 'Utf8?', null],
    [
      'an array',
      array(struct({ a: u8.optional() }), u8),
      [{ a: 1 }, {}],
      'List<{ a: Int32? }>',
      [{ a: '1' }, { a: null }],
    ],
    [
      'a map',
      bp.map(text(1), u8, u8),
      new Map([['k', 1]]),
      'List<{ key: Utf8, value: Int32 }>',
      [{ key: 'k', value: '1' }],
    ],
    ['an own type with no schema', own(undefined, (n) => [n]), { n: 1 }, 'Utf8?', '[1]'],
    ['an own number', own({ type: 'number' }, (n) => n / 2), { n: 1 }, 'Float64?', '0.5'],
    ['an own date', own({ type: 'string', format: 'date' }, (n) => `1970-01-0${n}`), { n: 3 }, 'Date32<DAY>?', 2],
    [
      'an own record',
      own({ type: 'object', properties: { ids: { type: 'array', items: { type: 'integer' } } } }, (n) => ({
        ids: [n],
      })),
      { n: 3 },
      '{ ids: List<Int64?>? }?',
      { ids: ['3'] },
    ],
  ])('$0', async ([, field, value, type, cell]) => {
    const record = struct({ field });
    const bytes = await arrowOf(record, encode(record, { field: value }));
    expect(typesOfArrow(bytes)).toEqual({ field: type });
    expect(rowsOfArrow(bytes).map(bare)).toEqual([{ field: cell }]);
  });
});

test('a choice has the columns of all its cases, each wide enough for all', async () => {
  const Short = struct({ kind: bp.constant('S'), n: u8, note: u8, only: text(1) });
  const Long = classOf({
    kind: bp.ByteProperty(bp.constant('L')),
    n: bp.ByteProperty(scaled(u16, 2)),
    note: bp.ConvertData(1, String),
  });
  const type = bp.oneOf(Short, Long, text(1));
  const input = utf8('S\x01\x02xL\x00\x05y?');
  expect(typesOfArrow(await arrowOf(type, input))).toEqual({
    value: 'Utf8?',
    kind: 'Utf8?',
    n: 'Decimal(5, 2)?',
    note: 'Utf8?',
    only: 'Utf8?',
  });
  expect(await rowsOf(type, input)).toEqual([
    { value: null, kind: 'S', n: '100e-2', note: '2', only: 'x' },
    { value: null, kind: 'L', n: '5e-2', note: 'y', only: null },
    { value: '?', kind: null, n: null, note: null, only: null },
  ]);
});

test('a type inside itself is JSON text from there on', async () => {
  const Tree = struct({ n: u8, next: bp.lazy(() => Tree).optional() });
  expect(await rowsOf(Tree, hex('01 01 02 01 03 00'))).toEqual([{ n: '1', next: '{"n":2,"next":{"n":3}}' }]);
});

const Entry = struct({
  name: text(3),
  tags: array(text(2).optional(), u8),
  amount: text({ value: 2, scale: 1 }, Number),
});
const GOOD = [
  { name: 'Ann', tags: ['a', undefined], amount: 1 },
  { name: 'Bo', tags: [], amount: 2.5 },
];
const ROWS = [
  { name: 'Ann', tags: ['a', null], amount: '10e-1' },
  { name: 'Bo', tags: [], amount: '25e-1' },
];
const [first, second] = GOOD.map((entry) => encodeAll(Entry, [entry], { framing: 'rdw' }));
const bad = encodeAll(bp.bytes(rest), [utf8('BAD\x02\x01zz\x01zz?!')], { framing: 'rdw' });

test('a bad record leaves nothing in any column', async () => {
  const errors = [];
  const options = { framing: 'rdw', onError: async (error) => void errors.push(error.path) };
  const bytes = await arrowOf(Entry, Buffer.concat([bad, first, bad, second, bad]), options);
  expect(bytes).toEqual(await arrowOf(Entry, Buffer.concat([first, second]), options));
  expect(rowsOfArrow(bytes).map(bare)).toEqual(ROWS);
  expect(errors).toEqual(Array(6).fill('amount'));
});

test('salvage, pick and resync have their columns', async () => {
  const Meter = struct({ mark: bp.constant(0xb5, u8), on: bp.bool, level: u8 });
  const [salvaged] = await rowsOf(bp.salvage(Meter), hex('b5 07 02'));
  expect([salvaged.value, JSON.parse(salvaged.errors)]).toMatchObject([
    { on: null, level: '2' },
    [{ path: 'on', offset: 1 }],
  ]);
  const picked = bp.pick(Meter, ['level']);
  expect(await rowsOf(picked, hex('b5 07 02'))).toEqual([{ level: '2' }]);
  expect(await rowsOf(picked, hex('00 b5 01 02 b5 07 b5 00 03'), { resync: true, onError() {} })).toEqual([
    { level: '2' },
    { level: '3' },
  ]);
});

test('without onError, the rows before a bad record come first, and the stream has no end', async () => {
  const chunks = [];
  const read = async () => {
    for await (const chunk of toArrow(Entry, [first, bad, second], { framing: 'rdw' })) chunks.push(chunk);
  };
  await expect(read()).rejects.toMatchObject({ path: 'amount', record: 2 });
  expect(chunks).toHaveLength(2);
  expect(rowsOfArrow(Buffer.concat(chunks)).map(bare)).toEqual([ROWS[0]]);
});

test.for([
  ['39 digits', zoned({ digits: 39, as: String }), '1'.repeat(39), 'does not fit its column of Decimal128(38, 0)'],
  [
    'a decimal too many',
    text({ value: 5, format: '0.00' }, Number),
    '1.234',
    'does not fit its column of Decimal128(7, 2)',
  ],
  ['half a character', bp.javaUtf, hex('00 03 ed a0 80'), 'has half a character'],
  [
    'a year past a timestamp of nanoseconds',
    text(20, Temporal.Instant),
    '9999-01-01T00:00:00Z',
    'does not fit its column',
  ],
])('%s is an error at its field', async ([, field, content, message]) => {
  const type = struct({ id: u8, inner: struct({ field }) });
  for (const mode of MODES) {
    const error = await chunksOf(type, Buffer.concat([hex('01'), Buffer.from(content)]), mode).catch(
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(DecodeError);
    expect(error).toMatchObject({
      code: 'invalid-value',
      path: 'inner.field',
      offset: 1,
      record: 1,
      message: expect.stringContaining(message),
    });
  }
});

test('batches end at batchRows, or by their size', async () => {
  const sizesOf = async (...args: [unknown, unknown, unknown?]) =>
    tableFromIPC(await chunksOf(...args)).batches.map(({ numRows }) => numRows);
  expect(await sizesOf(u8, new Uint8Array(7), { batchRows: 3 })).toEqual([3, 3, 1]);
  expect(await sizesOf(u8, new Uint8Array(70_000))).toEqual([65_536, 4464]);
  expect(await sizesOf(bp.bytes(bp.u32), encodeAll(bp.bytes(bp.u32), Array(5).fill(new Uint8Array(3e6))))).toEqual([
    3, 2,
  ]);
  expect(() => toArrow(u8, [], { batchRows: 0 })).toThrow(LayoutError);
});

test('no input gives the schema and no row', async () => {
  const bytes = await arrowOf(Entry, []);
  expect([Object.keys(typesOfArrow(bytes)), rowsOfArrow(bytes)]).toEqual([['name', 'tags', 'amount'], []]);
});

test('calls on one type do not share rows, and leaving one closes its source', async () => {
  let isClosed = false;
  async function* endless() {
    try {
      for (;;) yield hex('09');
    } finally {
      isClosed = true;
    }
  }
  const left = toArrow(u8, endless(), { batchRows: 2 });
  await left.next();
  await left.next();
  expect(await rowsOf(u8, hex('01'))).toEqual([{ value: '1' }]);
  await left.return();
  expect([isClosed, await rowsOf(u8, hex('02'))]).toEqual([true, [{ value: '2' }]]);
});
