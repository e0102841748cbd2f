// The codecs and framings that version 2 added. As in `cases.ts`, a case that a release has written must never change.

const octets = (...values) => Uint8Array.of(...values);
const day = new Date('1987-06-05');
const HDLC = { delimiter: octets(0x7e), escape: { byte: 0x7d, codes: { 0x7e: 0x5e, 0x7d: 0x5d } } };

function numbers({ bp }) {
  const { array, bits, struct, u16, u32, u8 } = bp;
  return {
    hfp32: [array(bp.hfp32, 2), [25.5, -0.15625]],
    'hfp64.le': [bp.hfp64.le, 1234.5],
    vlq: [array(bp.vlq, 3), [0, 128, 0x0fffffff]],
    'uvarint.padded': [bp.uvarint.padded, 300],
    'uuid.le': [bp.uuid.le, '00112233-4455-6677-8899-aabbccddeeff'],
    scaled: [
      struct({ a: bp.scaled(bp.i16, 1), b: bp.scaled(bp.u64, 4, { as: String }), c: bp.scaled(u8, -2) }),
      { a: -21.5, b: '123456789012345.6789', c: 500 },
    ],
    swapWords: [bp.swapWords(bp.f32), 230.5],
    'bit fields of C': [
      struct(
        {
          a: bits(3, { unit: u8 }),
          gap: bits(0, { unit: u16 }),
          b: bits(20, { unit: u32 }),
          spare: bits(2, { unused: true }),
        },
        { pack: 'natural', endian: 'little', bitOrder: 'lsb' },
      ),
      { a: 5, b: 0xabcde },
    ],
    'bits of a width from the data': [struct({ width: u8, value: bits('width') }), { width: 12, value: 0xabc }],
    'an open enumeration': [array(bp.enumeration(u8, { On: 1 }, { open: true }), 2), [1, 9]],
    'absent decimals': [
      struct({
        a: bp.packed({ digits: 3, absent: 0x40 }),
        b: bp.zoned({ digits: 3, absent: ' ' }),
        c: bp.bcd(2, { absent: 0xff }),
        d: bp.zoned({ digits: 4, pad: ' ' }),
      }),
      { d: 7 },
    ],
  };
}

function texts({ bp, cobol }) {
  const { digits, text } = bp;
  const pages = {
    ibm273: 'Ärger',
    ibm1141: 'ä€',
    ibm1047: '[x]',
    cp437: 'é░',
    ibm930: 'A山',
    ibm933: 'A한',
    ibm935: 'A中',
    ibm937: 'A中',
    ibm939: 'a山',
  };
  return {
    ...Object.fromEntries(
      Object.entries(pages).map(([charset, word]) => [`text in ${charset}, padded`, [text(8), word, { charset }]]),
    ),
    'marks of a number': [
      text({ value: 12, format: '0.00', sign: 'trailing', plus: '+', point: ',', group: '.', pad: ' ' }, Number),
      1234.5,
    ],
    'an absent date, and a base year': [
      bp.array(text({ value: 6, format: 'yyMMdd', baseYear: 1950, absent: '0' }, Date), 2),
      [day, undefined],
    ],
    'digits as text': [digits(6), '001234', { charset: 'ibm037' }],
    'digits, packed': [digits(bp.atMost(19, bp.bcd(1)), { packed: true }), '4000001234567'],
    'digits, as track 2': [
      digits(bp.u8, { packed: true, align: 'left', fill: 0xf, separator: true }),
      '4000001234567899=2812',
    ],
    hexed: [bp.hexed(2, bp.u16), 0xabc],
    edited: [bp.array(cobol.edited('Z,ZZ9.99-'), 2), [-1234.5, 0.07]],
    binary: [cobol.binary({ digits: 9, scale: 2, signed: true }), -1234567.89],
    dbcs: [cobol.dbcs(2, { charset: 'ibm930' }), '山'],
    'occurs and filler': [
      bp.struct({ n: bp.u8, gap: cobol.filler(text(1), '*'), items: cobol.occurs(bp.u8, 'n', { max: 9 }) }),
      { items: [7, 8] },
    ],
  };
}

function structures({ bp, stream }) {
  const { array, at, bytes, constant, padding, rest, string, struct, text, u16, u32, u8 } = bp;
  const line = (mark, fields) => stream.framed('lines', struct({ mark: constant(mark), ...fields }));
  const frames = {
    rdw: 'rdw',
    bdw: 'bdw',
    slip: 'slip',
    cobs: 'cobs',
    escape: HDLC,
    prefix: { prefix: u16, inclusive: true },
    delimiter: { delimiter: ';' },
  };
  return {
    at: [
      struct({
        name: at(u8, bp.cstring(), { in: 'body' }),
        n: at(u16, u32, { in: 'body', align: 4 }),
        none: at(u8, u8, { none: 0 }),
        body: padding(rest),
      }),
      { name: 'Ada', n: 7 },
    ],
    'at, from a field': [
      struct({ id: u8, offset: u8, value: at('offset', u16, { from: 'heap', in: 'heap' }), heap: padding(rest) }),
      { id: 1, value: 258 },
    ],
    trailer: [
      struct({ body: string(rest), end: bp.trailer(struct({ magic: constant('END'), note: string(u8) })) }),
      { body: 'abc', end: { note: 'x' } },
    ],
    'fields after rest': [struct({ body: bytes(rest), last: u16 }), { body: octets(1, 2, 3), last: 4 }],
    redefines: [
      struct({
        word: text(4),
        number: bp.redefines('word', text(4, Number)),
        low: bp.redefines('word', u8, { offset: 3 }),
      }),
      { word: 'AB12' },
    ],
    byteOrder: [
      struct({ order: bp.byteOrder({ little: 'II', big: 'MM' }), magic: u16 }),
      { order: 'little', magic: 42 },
    ],
    'computed and scoped': [
      struct({
        width: u8,
        rows: array(
          struct({
            n: bp.computed(u8, '$index + 1'),
            cells: array(
              u8,
              bp.scoped((_, { outer }) => outer.width),
            ),
          }),
          2,
        ),
      }),
      { width: 1, rows: [{ cells: [5] }, { cells: [6] }] },
    ],
    'conditions as expressions': [
      struct({ v: u8, has: bp.bool, a: bp.when('v >= 2', u8), b: bp.when('has', u8) }),
      { v: 1, b: 9 },
    ],
    internetChecksum: [
      struct({ type: u16, sum: bp.checksum(u16, bp.internetChecksum, { to: 'data' }), data: bytes(2) }),
      { type: 0x0800, data: octets(1, 2) },
    ],
    'fills, and a map of a size': [
      struct({ a: bp.aligned(4, u8, { fill: 0xff }), gap: padding(2, { fill: '*' }), m: bp.map(u8, u8, u8) }),
      { a: 1, m: new Map([[2, 3]]) },
    ],
    'a oneOf by size': [bp.sized(u8, bp.oneOf(struct({ a: u8 }), struct({ b: u16 }))), { b: 5 }],
    'groups of lines': [
      struct({
        head: line('H', { name: text(4) }),
        items: array(line('D', { n: text(3, Number) }), bp.matching),
        foot: line('T', { count: bp.computed(text(2, Number), 'items.length') }),
      }),
      { head: { name: 'Ada' }, items: [{ n: 1 }, { n: 22 }], foot: {} },
      { newline: '\r\n' },
    ],
    ...Object.fromEntries(
      Object.entries(frames).map(([name, framing]) => [
        `framed, ${name}`,
        [stream.framed(framing, bytes(rest)), octets(0, 0xc0, 0x7e, 0xdb)],
      ]),
    ),
    bitmapped: [
      bp.bitmapped({ pan: [2, bp.digits(4)], code: [70, text(3, Number)] }, { extend: true }),
      { pan: '0012', code: 301 },
    ],
    'bitmapped, in hex': [
      bp.bitmapped({ first: [1, text(1)], third: [3, text(1)] }, { bytes: 1, hex: true }),
      { third: 'x' },
    ],
    tlv: [
      bp.tlv(
        { name: [1, string(rest)], ports: [2, u16, { repeats: true }] },
        { tag: u8, length: u8, inclusive: true },
      ),
      { name: 'Ada', ports: [80, 443] },
    ],
    'tlv, BER': [
      bp.tlv({ amount: [0x9f02, bp.bcd(6)] }, { tag: bp.berTag, length: bp.berLength, unknown: 'others' }),
      { amount: 1250, others: [{ tag: 0x5a, value: new Uint8Array(130) }] },
    ],
  };
}

function classes({ bp }) {
  class Message {}
  bp.ByteProperty(3, bp.digits(6))(Message.prototype, 'code');
  bp.Bitmapped()(Message);
  class Option {}
  bp.ByteProperty(12, bp.string(bp.rest))(Option.prototype, 'host');
  bp.Tlv({ tag: bp.u8, length: bp.u8 })(Option);
  return { '@Bitmapped': [Message, { code: '003000' }], '@Tlv': [Option, { host: 'ada' }] };
}

export function hostCodecCases(library) {
  return { ...numbers(library), ...texts(library), ...structures(library), ...classes(library) };
}

export function hostStreamCases({ bp }) {
  const records = [octets(0, 0xc0, 0xdb), octets(0x7e, 0x7d), octets(1, 2, 3, 4, 5)];
  const framed = (options) => [bp.bytes(bp.rest), records, options];
  return {
    bdw: framed({ framing: 'bdw' }),
    'bdw, in small blocks': framed({ framing: 'bdw', blockSize: 20 }),
    slip: framed({ framing: 'slip' }),
    cobs: framed({ framing: 'cobs' }),
    'delimiter, with an escape': framed({ framing: HDLC }),
  };
}
