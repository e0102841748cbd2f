// Every codec and option, each with a plain field of the same kind and size. A case is a codec, or several fields where it needs a
// neighbour. Its values are samples, unless it brings a function for them.
import * as bp from 'byteplan';
import { array, bytes, string, struct, text, u16, u32, u64, u8 } from 'byteplan';
import 'byteplan/charsets';
import 'byteplan/charsets/ebcdic-cjk';
import { binary, capped, dbcs, edited, filler, ifReached, numericDate, occurs, zeroFilled } from 'byteplan/cobol';
import { json } from 'byteplan/json';
import { framed } from 'byteplan/stream';
import { Temporal } from 'temporal-polyfill';

const casesOf = (plain, fields, value, plainValue = value) =>
  Object.entries(fields).map(([name, field]) => ({ name, field, plain, value, plainValue }));
const each = (names, make) => Object.fromEntries(names.map((name) => [name, make(name)]));
const named = (names) => each(names.split(' '), (name) => bp[name]);
const spelled = (options) =>
  Object.entries(options)
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
    .join(', ');
const withOptions = (make, all) =>
  Object.fromEntries(all.map((options) => [`${make.name} { ${spelled(options)} }`, make(options)]));

const word = (n) => `NAME${1000 + n}`;
const amount = (n) => (n % 4 === 0 ? -1 : 1) * (1234.25 + 317 * n);
const moment = (n) => new Date(Date.UTC(2024, n % 12, 1 + n, n, 3 * n, 2 * n, 37 * n));
const inverted = (stored) => stored.map((byte) => ~byte);
const list = (n) => [n, n + 1, n + 2, n + 3];
const pair = (n) => ({ x: n, y: 2 * n });

const integers = [
  ...casesOf(u8, {
    ...named('u8 i8 bool'),
    enumeration: bp.enumeration(u8, { On: 1, Off: 7 }),
    ordinal: bp.ordinal(['a', 'b']),
    atMost: bp.atMost(200, u8),
  }),
  ...casesOf(u16, {
    ...named('u16 i16 char f16'),
    'u16.le': u16.le,
    constant: bp.constant(7, u16),
    'constant text': bp.constant('OK'),
    padding: bp.padding(2),
  }),
  ...casesOf(u32, {
    ...named('u24 i24 u32 i32 f32 hfp32'),
    scaled: bp.scaled(u32, 2),
    linear: bp.linear(u32, { factor: 0.1, offset: -40 }),
    sentinel: bp.sentinel(u32, 0xffffffff),
    swapWords: bp.swapWords(u32),
    aligned: bp.aligned(4, u16),
    hexed: bp.hexed(2, u16),
    binary: binary({ digits: 9, scale: 2 }),
    '.map': u32.map(
      (n) => n + 1,
      (n) => n - 1,
    ),
    '.optional': bp.u24.optional(),
    '.nullable': bp.u24.nullable(),
    '.doc': u32.doc('A number'),
    ifReached: ifReached(u32),
    ignorable: { field: u16, after: u8, last: bp.ignorable(u16) },
    lazy: bp.lazy(() => u32),
    custom: bp.custom({ size: 4, read: (buf) => buf.readInt(), write: (buf, n) => buf.writeInt(n) }),
    sized: bp.sized(4, u32),
    'sized by a prefix': bp.sized(u16, u16),
    unit: { field: u32, none: bp.unit(() => 1) },
  }),
  ...casesOf(u32, named('varint uvarint zigzag vlq berLength'), (n) => 3_000_000 + n),
  ...casesOf(u16, named('berTag'), (n) => 0x9f20 + n),
  ...casesOf(bp.f64, named('u48 i48 f64 hfp64')),
  ...casesOf(u64, named('u64 i64 varlong'), (n) => 2n ** 50n + BigInt(n)),
  ...casesOf(
    { x: u8, y: u8 },
    {
      bits: { x: bp.bits(5), y: bp.bits(11) },
      flag: { x: bp.flag, y: bp.bits(15) },
      'bits in a unit': { x: bp.bits(5, { unit: u16 }), y: bp.bits(11, { unit: u16 }) },
      'bits of a varying width': { x: bp.constant(12, bp.bits(4)), y: bp.bits('x') },
    },
  ),
  ...casesOf(struct({ x: bp.bool, y: bp.bool }), { flags: bp.flags(u16, { x: 1, y: 2 }) }),
];

const number = (options) => text({ value: 12, ...options }, Number);
const decimal = (options) => text({ value: 12, ...options }, String);
const packed = (options) => bp.packed({ digits: 11, scale: 2, ...options });
const zoned = (options) => bp.zoned({ digits: 11, scale: 2, sign: 'trailing', ...options });
const numbers = [
  ...casesOf(
    number({ scale: 2 }),
    {
      ...withOptions(number, [
        {},
        { format: '0.00' },
        { scale: 2, pad: ' ' },
        { scale: 2, align: 'left', pad: ' ' },
        { scale: 2, optional: true },
        { scale: 2, absent: '9' },
        { scale: 2, sign: 'trailing' },
        { scale: 2, plus: '+' },
        { point: ',' },
        { group: ',', pad: ' ' },
        { exponent: true },
        { scale: 2, charset: 'ibm037' },
      ]),
      ...withOptions(packed, [{}, { absent: 0 }]),
      ...withOptions(zoned, [
        {},
        { sign: 'leading' },
        { sign: 'trailing-separate' },
        { charset: 'ibm037' },
        { signs: 'ascii' },
        { lenient: true },
      ]),
      ...each(['ZZZZZZZ9.99-', '-$$$,$$9.99', '***,**9.99CR', '+9.9(6)E+99'], (picture) => edited(picture)),
    },
    amount,
  ),
  ...casesOf(
    number({}),
    { 'number scale: -2': number({ scale: -2 }), bcd: bp.bcd(6), capped: capped(bp.bcd(6), { digits: 11 }) },
    (n) => 123_400 + 100 * n,
  ),
  ...casesOf(
    decimal({ scale: 2 }),
    {
      ...withOptions(decimal, [
        { scale: 2, pad: ' ' },
        { scale: 2, sign: 'trailing' },
      ]),
      'packed as String': packed({ as: String }),
      'zoned as String': zoned({ as: String }),
      'scaled as String': bp.scaled(bp.i32, 2, { as: String }),
    },
    (n) => amount(n).toFixed(2),
  ),
  ...casesOf(
    u64,
    { 'text as BigInt': text(8, BigInt), 'packed as BigInt': bp.packed({ digits: 15, as: BigInt }) },
    (n) => 12_345_600n + BigInt(n),
  ),
  ...casesOf(
    text(20, BigInt),
    {
      'packed of 31 digits': bp.packed({ digits: 31, as: BigInt }),
      'zoned of 20 digits': bp.zoned({ digits: 20, as: BigInt }),
    },
    (n) => 10n ** 19n + BigInt(n),
  ),
];

const padded = (options) => text({ value: 12, ...options });
const texts = [
  ...casesOf(text(5), { zeroFilled: zeroFilled(bp.zoned({ digits: 5 }), 5) }, (n) => `00${500 + n}`),
  ...casesOf(
    text(12),
    {
      ...withOptions(padded, [
        { align: 'right' },
        { pad: '*' },
        { trim: '\0' },
        { optional: true },
        { absent: 'N/A' },
        { widthUnit: 'chars' },
        ...['ascii', 'latin1', 'ibm037', 'cp949', 'shift_jis', 'gb18030', 'ibm930'].map((charset) => ({ charset })),
      ]),
      'text in utf-16le': text({ value: 24, charset: 'utf-16le' }),
      'text with lengthField': { n: u8, field: text({ lengthField: 'n' }) },
      'text with parse and format': text(12, { parse: (given) => given, format: (given) => given }),
      string: string(8),
      'string after a prefix': string(u8),
      'string by a function': string(({ before }) => before + 7),
      cstring: bp.cstring(),
      'cstring of a size': bp.cstring({ size: 12 }),
      javaUtf: bp.javaUtf,
      framed: framed({ prefix: u16 }, string(bp.rest)),
      'framed as a line': framed('lines', text(12)),
    },
    word,
  ),
  ...casesOf(
    text({ value: 12, charset: 'shift_jis' }),
    { dbcs: dbcs(6, { charset: 'ibm930' }), 'Japanese in ibm930': text({ value: 12, charset: 'ibm930' }) },
    () => '山田太郎',
  ),
  ...casesOf(
    text(12),
    {
      digits: bp.digits(12),
      'digits, packed': bp.digits(12, { packed: true }),
      'digits after a prefix': bp.digits(u8),
    },
    (n) => `0000123456${10 + n}`,
  ),
  ...casesOf(text(1), {
    'text as Boolean': text({ value: 1, format: 'Y/N' }, Boolean),
    'text as an enum': text(1, { Buy: 'B', Sell: 'S' }),
    filler: filler(text(1), '*'),
  }),
  ...casesOf(text(16), named('ipv4 mac'), undefined, (n) => `192.168.100.${100 + n}`),
  ...casesOf(text(36), named('uuid ipv6'), undefined, (n) => `${'0123456789'.repeat(3)}abcd${10 + n}`),
  ...casesOf(
    bytes(8),
    {
      bytes: bytes(8),
      'bytes after a prefix': bytes(u8),
      'text as bytes': text(8, Uint8Array),
      'bytes to the end': bytes(bp.rest),
    },
    (n) => new Uint8Array(8).fill(65 + n),
  ),
];

const date = (format, type = Date, options = {}) =>
  text({ value: format.replaceAll("'", '').length, format, ...options }, type);
const instantOf = (n) => Temporal.Instant.fromEpochMilliseconds(moment(n).getTime());
const dates = [
  ...casesOf(
    date('yyyyMMddHHmmss'),
    {
      ...each(['yyMMdd', 'yyyyDDD', 'dd-MMM-yyyy', 'yyyy-MM-dd-HH.mm.ss.SSSSSS', 'EEE dd MMM yyyy'], (format) =>
        date(format),
      ),
      ...each(
        ['MM/dd/yyyy hh:mm a', 'd/M/yyyy', 'd MMMM yyyy', "yyyy-MM-dd'T'HH:mm:ssXXX", 'yyyyMMddHHmmssZ'],
        (format) => date(format, Date, { value: 25 }),
      ),
      'a padded date': date('yyyyMMdd', Date, { value: 14 }),
      'a date with baseYear': date('yyMMdd', Date, { baseYear: 1950 }),
      'a date with absent': date('yyyyMMdd', Date, { absent: '0' }),
      'a date with timeZone': date('yyyyMMddHHmmss', Date, { timeZone: 'Asia/Seoul' }),
      'a date in EBCDIC': date('yyyyMMddHHmmss', Date, { charset: 'ibm037' }),
      numericDate: numericDate(bp.packed({ digits: 15 }), 'yyyyMMddHHmmss'),
      timestamp: bp.timestamp(u32),
      'timestamp in ms': bp.timestamp(u64, { unit: 'ms' }),
    },
    moment,
  ),
  // Making the value is Temporal's work, so these stand beside a date of digits that is mapped to one.
  ...casesOf(
    date('yyyyMMdd').map(
      (day) => new Temporal.PlainDate(day.getUTCFullYear(), day.getUTCMonth() + 1, day.getUTCDate()),
      ({ year, month, day }) => new Date(Date.UTC(year, month - 1, day)),
    ),
    { 'Temporal.PlainDate': date('yyyyMMdd', Temporal.PlainDate) },
    (n) => new Temporal.PlainDate(2024, 1 + (n % 12), 1 + n),
  ),
  ...casesOf(
    date('yyyyMMddHHmmssSSS').map(
      (at) => Temporal.Instant.fromEpochMilliseconds(at.getTime()),
      (at) => new Date(at.epochMilliseconds),
    ),
    { 'Temporal.Instant': date('yyyyMMddHHmmssSSS', Temporal.Instant) },
    instantOf,
  ),
];

const Pair = struct({ x: u16, y: u16 });
const marked = (mark) => struct({ kind: bp.constant(mark, u8), x: u16, y: u16 });
const classWith = (decorator, fields) => {
  class Record {}
  for (const [name, field] of Object.entries(fields)) field(Record.prototype, name);
  decorator?.(Record);
  return Record;
};
const pairFields = (first = [], second = []) => ({
  x: bp.ByteProperty(...first, u16),
  y: bp.ByteProperty(...second, u16),
});
const structures = [
  ...casesOf(
    array(u16, 4),
    {
      array: array(u16, 4),
      'array after a prefix': array(u16, u8),
      'array with a count field': { n: u8, field: array(u16, 'n') },
      'array to the end': array(u16, bp.rest),
      'array with slots': array(u16, u8, { slots: 5 }),
      '.list': u16.list(),
      occurs: { n: u8, field: occurs(u16, 'n', { max: 5 }) },
      'occurs { fixed: true }': { n: u8, field: occurs(u16, 'n', { max: 5, fixed: true }) },
      typedArray: bp.typedArray(u16, 4),
    },
    list,
  ),
  ...casesOf(array(u16, 4), { 'array with until': array(u16, { until: (n) => n === 0 }) }, (n) => [n + 1, 2, 3, 0]),
  ...casesOf(
    array(marked(1), 2),
    { matching: { field: array(marked(1), bp.matching), end: bp.constant(2, u8) } },
    (n) => [pair(n), pair(n)],
  ),
  ...casesOf(
    array(Pair, 2),
    { map: bp.map(u16, u16, u8) },
    (n) =>
      new Map([
        [n, 1],
        [n + 1, 2],
      ]),
    (n) => [pair(n), pair(n)],
  ),
  ...casesOf(
    Pair,
    {
      struct: Pair,
      'struct with pack': struct({ x: u8, y: u16 }, { pack: 'natural' }),
      'a class': bp.codecOf(classWith(undefined, pairFields())),
      'a class with create': classWith(bp.Layout({ create: ({ x, y }) => ({ x, y }) }), pairFields()),
      byteOrder: struct({ order: bp.byteOrder({ little: 'I', big: 'M' }), x: u16, y: u16 }),
      bitmapped: bp.bitmapped({ x: [2, u16], y: [3, u16] }),
      tlv: bp.sized(u8, bp.tlv({ x: [1, u16], y: [2, u16] }, { tag: u8, length: u8 })),
      json: json(u8),
    },
    (n) => ({ ...pair(n), order: 'big' }),
  ),
  ...casesOf(
    marked(1),
    { oneOf: bp.oneOf(marked(1), marked(2), marked(3)) },
    (n) => ({ kind: 1 + (n % 3), ...pair(n) }),
    pair,
  ),
  ...casesOf(struct({ right: u16 }), { either: bp.either(u8, u16) }, (n) => ({ right: n })),
  ...casesOf(
    { kind: u8, field: u16 },
    {
      switchOn: { kind: u8, field: bp.switchOn('kind', { 1: u16, 2: bp.i16 }) },
      when: { kind: u8, field: bp.when('kind > 0', u16) },
      'when by a function': { kind: u8, field: bp.when(({ kind }) => kind > 0, u16) },
      scoped: {
        kind: u8,
        field: bp.when(
          bp.scoped((_, { root }) => root.kind > 0),
          u16,
        ),
      },
      computed: { kind: u8, field: bp.computed(u16, 'kind + 1') },
      'computed by a function': { kind: u8, field: bp.computed(u16, ({ kind }) => kind + 1) },
      derived: { kind: u8, next: bp.derived('kind + 1'), field: u16 },
      'derived by a function': { kind: u8, next: bp.derived(({ kind }) => kind + 1), field: u16 },
      given: { kind: u8, field: bp.given({ n: 'kind & 1' }, bp.switchOn('n', { 0: u16, 1: u16 })) },
      valid: { kind: u8, field: bp.valid(u16, '$value != 7') },
      $remaining: { kind: u8, field: bp.sized(2, struct({ n: bp.when('$remaining > 0', u16) })) },
      firstOf: { kind: u8, field: bp.firstOf(bp.valid(u16, '$value < 0x8000'), u16) },
      terminated: { kind: u8, field: bp.terminated([0xff, 0xfe, 0xfd], u16) },
      transformed: { kind: u8, field: bp.transformed(bytes(2), { decode: inverted, encode: inverted }, u16) },
      lengthOf: { kind: u8, field: bp.lengthOf(u16) },
      ...each('sum8 xor8 crc16Ccitt crc16Modbus internetChecksum'.split(' '), (name) => ({
        kind: u8,
        field: bp.checksum(u16, bp[name]),
      })),
      crc32: { kind: u8, field: bp.checksum(u32, bp.crc32) },
      crc: { kind: u8, field: bp.checksum(u16, bp.crc({ width: 16, poly: 0x1021 })) },
      redefines: { kind: u16, field: bp.redefines('kind', u16) },
      at: { kind: u8, field: bp.at('kind', u16, { in: 'heap' }), heap: bp.padding(u8) },
      trailer: {
        kind: bytes(bp.rest),
        field: bp.trailer(struct({ mark: bp.constant('END'), after: u8 })),
        after: bp.unit(() => 0),
      },
    },
  ),
];

export const CASES = [...integers, ...numbers, ...texts, ...dates, ...structures];
