// What the stored fixtures hold. The library comes in as an argument, so that a release's own build can write them.
// A case that a release has written must never change: add a new one instead.

import { hostCodecCases, hostStreamCases } from './host-cases.js';

const octets = (...values) => Uint8Array.of(...values);
const moment = new Date('2024-02-29T13:14:15.678Z');
const day = new Date('2024-02-29');

function classOf(name, fields, initial = {}) {
  const { [name]: type } = {
    [name]: class {
      constructor() {
        Object.assign(this, initial);
      }
    },
  };
  for (const [field, decorators] of Object.entries(fields))
    for (const decorator of [decorators].flat()) decorator(type.prototype, field);
  return type;
}

function numbers(bp) {
  const integers = [8, 16, 24, 32, 48, 64].flatMap((bits) =>
    ['u', 'i'].flatMap((sign) => {
      const big = (sign === 'u' ? 2n ** BigInt(bits) : 0n) - 102n;
      const value = bits === 64 ? big : Number(big);
      const name = `${sign}${bits}`;
      return [
        [name, [bp[name], value]],
        [`${name}.le`, [bp[name].le, value]],
      ];
    }),
  );
  const flags = bp.struct({ on: bp.flag, level: bp.bits(13, { signed: true }), wide: bp.bits(33) });
  const flagged = { on: true, level: -77, wide: 2 ** 32 + 5 };
  const signs = ['trailing', 'leading', 'trailing-separate', 'leading-separate'];
  return {
    ...Object.fromEntries(integers),
    f16: [bp.f16, -1.5],
    f32: [bp.array(bp.f32, 3), [0.25, -0, Infinity]],
    f64: [bp.array(bp.f64, 2), [0.1, NaN], { endian: 'little' }],
    varint: [bp.varint.list(), [0, 300, -1]],
    varlong: [bp.varlong.list(), [1n, -(2n ** 63n)]],
    uvarint: [bp.uvarint, 2 ** 53 - 1],
    zigzag: [bp.zigzag.list(), [-1, 64, -(2 ** 40)]],
    bool: [bp.array(bp.bool, 2), [true, false]],
    bits: [flags, flagged],
    'bits, lsb first': [flags, flagged, { bitOrder: 'lsb' }],
    packed: [bp.packed({ digits: 8, scale: 2 }), -1234.56],
    'packed, unsigned bigint': [bp.packed({ digits: 19, signed: false, as: BigInt }), 1234567890123456789n],
    'packed, exact': [bp.packed({ digits: 18, scale: 4, as: String }), '-12345678901234.5670'],
    'zoned, unsigned': [bp.zoned({ digits: 4 }), 42, { charset: 'ibm037' }],
    ...Object.fromEntries(
      signs.flatMap((sign) =>
        ['ascii', 'ibm037'].map((charset) => [
          `zoned, ${sign}, ${charset}`,
          [bp.array(bp.zoned({ digits: 4, scale: 1, sign }), 2), [-12.3, 45.6], { charset }],
        ]),
      ),
    ),
    bcd: [bp.struct({ be: bp.bcd(3), le: bp.bcd(3).le }), { be: 12345, le: 12345 }],
  };
}

function texts({ bp, Temporal }) {
  const { text } = bp;
  const words = {
    'utf-8': 'é한😀',
    'utf-16le': 'é😀',
    'utf-16be': 'é😀',
    ascii: 'abc',
    'iso-8859-1': 'éÿ',
    'windows-1252': '€é',
    'iso-8859-15': '€œ',
    'koi8-r': 'да',
    cp437: '░é',
    cp949: '한똠',
    shift_jis: 'ポストｱ',
    'euc-jp': '日本ｱ',
    'iso-2022-jp': '日本',
    gbk: '中€',
    gb18030: '中😀',
    big5: '中文',
    ibm037: 'Aé[',
    ibm273: 'Äß',
    ibm500: 'A[',
    ibm1047: 'A^',
    ibm1140: 'A€',
  };
  const dated = (value, format, timeZone?) => text({ value, format, timeZone }, Date);
  return {
    ...Object.fromEntries(
      Object.entries(words).map(([charset, word]) => [`text in ${charset}`, [text(12), word, { charset }]]),
    ),
    'text, right-aligned': [text({ value: 5, align: 'right', pad: '*' }), 'ab'],
    'text, in characters': [text({ value: 5, widthUnit: 'chars' }), 'José'],
    'text, optional': [bp.array(text({ value: 3, optional: true }, Number), 2), [undefined, 0]],
    'text, numbers': [
      bp.struct({
        plain: text(7, Number),
        scaled: text({ value: 7, scale: 2 }, Number),
        pointed: text({ value: 8, format: '0.00', pad: ' ' }, Number),
        big: text(20, BigInt),
        exact: text({ value: 20, scale: 2 }, String),
      }),
      { plain: -1.25, scaled: -19.9, pointed: 3.5, big: 2n ** 60n, exact: '12345678901234567.80' },
    ],
    'text, words': [
      bp.struct({
        plain: text(5, Boolean),
        short: text({ value: 1, format: 'Y/N' }, Boolean),
        value: text(2, { Low: 1, High: 20 }),
        name: text({ value: 4, byName: true }, { Low: 1, High: 20 }),
        raw: text(2, Uint8Array),
      }),
      { plain: false, short: true, value: 20, name: 1, raw: octets(1, 2) },
    ],
    'text, own form': [text(4, { parse: (digits) => parseInt(digits, 36), format: (n) => n.toString(36) }), 9999],
    'date, to the millisecond': [dated(17, 'yyyyMMddHHmmssSSS', 'America/New_York'), moment],
    'date, with names': [dated(32, 'EEE d MMM yy h:mm a XXX', '+05:30'), new Date('2024-02-09T13:14Z')],
    'date, by its day': [dated(7, 'yyyyDDD'), day],
    'Temporal, by a pattern': [
      text({ value: 8, format: 'yyyyMMdd' }, Temporal.PlainDate),
      Temporal.PlainDate.from('2024-02-29'),
    ],
    'Temporal, as ISO': [
      text(50, Temporal.ZonedDateTime),
      Temporal.ZonedDateTime.from('2024-11-03T01:30-05:00[America/New_York]'),
    ],
    string: [
      bp.struct({ fixed: bp.string(2), counted: bp.string(bp.varint) }),
      { fixed: 'é', counted: 'x'.repeat(130) },
    ],
    cstring: [bp.struct({ open: bp.cstring(), fixed: bp.cstring({ size: 4 }) }), { open: 'é', fixed: 'ab' }],
    javaUtf: [bp.javaUtf, 'a\0😀'],
    char: [bp.struct({ wide: bp.char, short: bp.char.varint }), { wide: '한', short: 'é' }],
    bytes: [bp.struct({ head: bp.bytes(bp.u8), tail: bp.bytes(bp.rest) }), { head: octets(1), tail: octets(2, 3) }],
    uuid: [bp.uuid, '00112233-4455-6677-8899-aabbccddeeff'],
  };
}

function shapes({ bp, json }) {
  const { struct, constant, u8, u16, u32 } = bp;
  const tree = struct({ value: u8, children: bp.lazy(() => tree).list() });
  const boxed = (tag, codec) =>
    struct({ tag: constant(tag, u8), value: codec }).map(
      ({ value }) => value,
      (value) => ({ value }),
    );
  const sums = ['crc32', 'crc16Ccitt', 'crc16Modbus', 'sum8', 'xor8'];
  return {
    'struct, as C lays it out': [struct({ a: u8, b: u32, c: u16 }, { pack: 'natural' }), { a: 1, b: 2, c: 3 }],
    'sizes, worked out': [
      struct({
        n: u8,
        bits: u8,
        k: u8,
        a: bp.bytes('n - 2'),
        b: bp.bytes('(bits + 7) / 8'),
        c: bp.bytes((r) => r.k),
      }),
      { n: 4, bits: 9, k: 1, a: octets(1, 2), b: octets(3, 4), c: octets(5) },
    ],
    'size, from the context': [bp.array(u8, 'rows'), [1, 2], { context: { rows: 2 } }],
    'array, until': [bp.array(u8, { until: (n) => n === 0 }), [3, 0]],
    'array, in slots': [bp.array(u16, u8, { slots: 3 }), [1]],
    'sized, padding, aligned': [
      struct({ a: bp.sized(u16, bp.array(u8, bp.rest)), gap: bp.padding(2), b: bp.aligned(4, bp.string(u8)) }),
      { a: [1, 2], b: 'x' },
    ],
    'when, ignorable': [
      bp.sized(u8, struct({ on: bp.bool, a: bp.when((r) => r.on, u8), b: bp.ignorable(u8) })).list(),
      [{ on: true, a: 1, b: 2 }, { on: false }],
    ],
    map: [bp.map(bp.javaUtf, bp.u64), new Map([['a', 1n]])],
    either: [bp.either(u8, bp.javaUtf).list(), [{ left: 1 }, { right: 'a' }]],
    'nullable, optional': [u8.nullable().optional().list(), [1, null, undefined]],
    unit: [struct({ made: bp.unit(() => 'made'), n: u8 }), { made: 'made', n: 1 }],
    lazy: [tree, { value: 7, children: [{ value: 8, children: [] }] }],
    oneOf: [
      bp.oneOf(struct({ t: constant('P'), id: u8 }), struct({ t: constant([1]) }), struct({ other: u8 })).list(),
      [{ t: 'P', id: 1 }, { t: octets(1) }, { other: 9 }],
    ],
    'oneOf, mapped': [bp.oneOf(boxed(1, bp.u64), boxed(2, bp.string(1))).list(), [5n, '5']],
    switchOn: [
      struct({ kind: u8, body: bp.switchOn('kind', { 1: u16 }, bp.javaUtf) }).list(),
      [
        { kind: 1, body: 2 },
        { kind: 9, body: 'a' },
      ],
    ],
    enumeration: [struct({ a: bp.enumeration(u8, { On: 7 }), b: bp.ordinal(['x', 'y']) }), { a: 7, b: 'y' }],
    ...Object.fromEntries(
      sums.map((name) => [
        `checksum, ${name}`,
        [struct({ data: bp.string(9), sum: bp.checksum(bp.i32, bp[name]) }), { data: '123456789' }],
      ]),
    ),
    '.map to a Date': [
      u32.map(
        (seconds) => new Date(seconds * 1000),
        (date) => date.getTime() / 1000,
      ),
      day,
    ],
    custom: [bp.custom({ read: (buf) => [buf.readLong()], write: (buf, [n]) => buf.writeLong(n) }), [5n]],
    json: [json.json(u16), { list: [1, 'é', null] }],
  };
}

function classes({ bp, json, transformer: { Exclude, Expose, Transform } }) {
  const Item = classOf('Item', { code: bp.ConvertData(4, String), id: bp.ByteProperty(bp.u64) });
  const Order = classOf('Order', {
    count: bp.ConvertData(2, Number),
    items: bp.Iteration({ countField: 'count' }, () => Item),
    first: bp.Embeddable(() => Item),
    level: bp.ByteProperty(bp.u16),
  });
  bp.Layout({ endian: 'little', charset: 'ibm037' })(Order);
  const Card = classOf(
    'Card',
    {
      holder: [bp.ConvertData(4, String), Expose({ name: 'holder_name' })],
      pin: [bp.ConvertData(2, String), Exclude()],
      serial: [
        bp.ByteProperty(bp.u8),
        Transform(({ value }) => `#${value}`, { toPlainOnly: true }),
        Transform(({ value }) => Number(value.slice(1)), { toClassOnly: true }),
      ],
    },
    { pin: '00' },
  );
  const Player = classOf(
    'Player',
    {
      level: bp.ByteProperty(1, bp.varint),
      name: bp.ByteProperty(2, bp.javaUtf),
      mark: bp.ByteProperty(3, bp.char),
    },
    { level: 1 },
  );
  bp.ByteEntity(1)(Player);
  class Admin extends Player {}
  bp.ByteEntity(2)(Admin);
  const item = { code: 'AB', id: 7n };
  return {
    'a decorated class': [Order, { items: [item, item], first: item, level: 258 }],
    "class-transformer's decorators": [Card, { holder: 'Ada', pin: '00', serial: 7 }],
    'json, of a class': [json.json(bp.u8, Item), item],
    entities: [
      bp.array(Player, 2),
      [{ level: 1 }, Object.assign(new Admin(), { level: 300, name: 'Al', mark: 'x' })],
    ],
  };
}

/** By name: the type, a value, and the options of the call. */
export function codecCases(library) {
  return {
    ...numbers(library.bp),
    ...texts(library),
    ...shapes(library),
    ...classes(library),
    ...hostCodecCases(library),
  };
}

/** By name: the type, the records, and the options of the stream. */
export function streamCases({ bp }) {
  const row = bp.struct({ id: bp.text(3, Number), name: bp.text(6) });
  const rows = [
    { id: 1, name: 'Ada' },
    { id: 22, name: '' },
  ];
  const framed = (options) => [row, rows, options];
  return {
    ...hostStreamCases({ bp }),
    'none, of one size': framed({}),
    'none, of varying size': [bp.javaUtf, ['a', 'bcd'], {}],
    lines: framed({ framing: 'lines' }),
    'lines, CRLF': framed({ framing: 'lines', newline: '\r\n' }),
    'lines, CR': framed({ framing: 'lines', newline: '\r' }),
    'lines, no ends': framed({ framing: 'lines', newline: '' }),
    'lines, EBCDIC NL': framed({ framing: 'lines', newline: '\x85', charset: 'ibm037' }),
    'lines, UTF-16': [bp.string(bp.rest), ['a', 'é'], { framing: 'lines', charset: 'utf-16le' }],
    rdw: framed({ framing: 'rdw', charset: 'ibm037' }),
    prefix: framed({ framing: { prefix: bp.varint } }),
    'prefix, inclusive': framed({ framing: { prefix: bp.u16, inclusive: true }, endian: 'little' }),
    'prefix, as text': framed({ framing: { prefix: bp.text(4, Number) } }),
    'delimiter, text': framed({ framing: { delimiter: '||' } }),
    'delimiter, bytes': framed({ framing: { delimiter: octets(0x03) } }),
    'delimiter, after a byte that starts a character': [
      bp.struct({ name: bp.text(2), level: bp.u8 }),
      [
        { name: 'あ', level: 0x83 },
        { name: 'a', level: 0x83 },
      ],
      { framing: { delimiter: '|' }, charset: 'shift_jis' },
    ],
  };
}
