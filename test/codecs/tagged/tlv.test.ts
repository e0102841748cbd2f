import {
  ByteProperty,
  Tlv,
  at,
  berLength,
  berTag,
  byteOrder,
  bytes,
  checksum,
  constant,
  crc16Ccitt,
  decode,
  encode,
  hexed,
  lazy,
  padding,
  rest,
  sized,
  string,
  struct,
  text,
  tlv,
  u16,
  u32,
  u64,
  u8,
  uvarint,
} from 'byteplan';
import { explain, layoutOf } from 'byteplan/inspect';
import { fromPlain, toPlain } from 'byteplan/json';
import { decodeAll } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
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
  hex,
  toHex,
  utf8,
} from '../../support/helpers.js';

const plain = { tag: u8, length: u8 };
const entries = { name: [9, string(rest)], port: [5, u16], hops: [7, u8, { repeats: true }] };
const strict = tlv(entries, plain);
const keeping = tlv(entries, { ...plain, unknown: 'others', filler: 0 });

describe('tlv', () => {
  test('records are read in any order, and written as declared', () => {
    const value = { name: 'a', port: 80, hops: [1, 2] };
    expectBothWays(strict, value, '090161 05020050 070101 070102');
    expectDecodes(strict, '070101 05020050 070102 090161', value);
    expectBothWays(strict, {}, '');
    expectEncodes(strict, { hops: [] }, '');
  });

  test('unknown tags are kept if asked, and written last; filler is passed over', () => {
    const value = {
      port: 80,
      others: [
        { tag: 1, value: hex('ff') },
        { tag: 1, value: hex('') },
      ],
    };
    expectDecodes(keeping, '00 0101ff 0000 05020050 0100 00', value);
    expectEncodes(keeping, value, '05020050 0101ff 0100');
    expect(fromPlain(keeping, toPlain(keeping, value))).toEqual(value);
    expect(toPlain(keeping, value).others[0]).toEqual({ tag: 1, value: 'ff' });
  });

  test.for([
    [
      'an unknown tag',
      strict,
      '090161 0100',
      { code: 'no-case', path: 'v', offset: 4, message: 'no field has the tag 0x01' },
    ],
    [
      'a tag that stands twice',
      strict,
      '090161 090162',
      { code: 'invalid-value', path: 'v.name', offset: 4, message: 'repeats' },
    ],
    ['a length past the end', strict, '070101 0702ff', { code: 'short-input', path: 'v.hops[1]', offset: 4 }],
    ['a value that is too short', strict, '050100', { code: 'short-input', path: 'v.port', offset: 1 }],
    ['a value that leaves bytes', strict, '0503000000', { code: 'trailing-bytes', path: 'v.port', offset: 5 }],
    ['a missing length', strict, '05', { code: 'short-input', path: 'v.port', offset: 1 }],
    [
      'an unknown record that is cut',
      keeping,
      '0100 0105',
      { code: 'short-input', path: 'v.others[1]', offset: 3 },
    ],
  ])('%s is refused', ([, type, input, expected]) =>
    expectBadBytes(struct({ id: u8, v: type }), `01${input}`, expected),
  );

  test('what would not be read back is not written', () => {
    const value = hex('');
    expectBadValue(
      keeping,
      { others: [{ tag: 5, value }] },
      { code: 'invalid-value', path: 'others[0].tag', message: 'the tag of port' },
    );
    expectBadValue(keeping, { others: [{ tag: 0, value }] }, { path: 'others[0].tag', message: 'filler' });
    expectBadValue(keeping, { others: [{ tag: 256, value }] }, { code: 'overflow', path: 'others[0].tag' });
    expectBadValue(keeping, { others: [{ tag: 1 }] }, { code: 'missing-value', path: 'others[0].value' });
    expectBadValue(strict, { port: 1, name: 'x'.repeat(256) }, { code: 'overflow', path: 'name', offset: 0 });
    expectBadValue(
      strict,
      { port: 1, hops: [1, undefined] },
      { code: 'missing-value', path: 'hops[1]', offset: 7 },
    );
    expectBadValue(strict, { hops: 1 }, { code: 'invalid-value', path: 'hops' });
  });

  test('an inclusive length counts a tag and a length of any size', () => {
    const type = tlv(
      { wide: [0x9f02, bytes(rest)] },
      { tag: berTag, length: uvarint, inclusive: true, unknown: 'others' },
    );
    const wide = new Uint8Array(125);
    expectBothWays(type, { wide, others: [{ tag: 0x5a, value: hex('07') }] }, `9f02 8101 ${toHex(wide)} 5a 03 07`);
  });

  test('tags may be wide, or follow a byteOrder', () => {
    expectBothWays(
      tlv({ a: [1, u8] }, { tag: u64, length: u64 }),
      { a: 7 },
      '0000000000000001 0000000000000001 07',
    );
    const marked = struct({
      order: byteOrder({ little: [1], big: [2] }),
      v: tlv({ a: [1, u16] }, { tag: u16, length: u16 }),
    });
    expectBothWays(marked, { order: 'little', v: { a: 7 } }, '01 0100 0200 0700');
    expectBothWays(marked, { order: 'big', v: { a: 7 } }, '02 0001 0002 0007');
  });

  test('a list may hold itself, or offsets, and have many fields', () => {
    const tree = tlv({ inner: [1, lazy(() => tree)], n: [2, u8] }, { ...plain, inclusive: true });
    expectBothWays(tree, { inner: { inner: { n: 7 }, n: 8 }, n: 9 }, '010a 0105 020307 020308 020309');
    const file = struct({
      v: sized(u8, tlv({ far: [1, at(u8, u8, { in: 'body' })] }, { tag: u8, length: uvarint })),
      body: padding(rest),
    });
    expectBothWays(file, { v: { far: 7 } }, '03 010104 07');
    const wide = tlv(Object.fromEntries(Array.from({ length: 99 }, (_, i) => [`t${i}`, [i, u32]])), {
      ...plain,
      inclusive: true,
    });
    expectBothWays(wide, { t0: 1, t98: 2 }, '0006 00000001 6206 00000002');
  });

  test('a payment QR code: records as text, then a CRC of all before it', () => {
    const records = tlv(
      { version: [0, string(rest)], country: [58, string(rest)] },
      { tag: text(2, Number), length: text(2, Number) },
    );
    const code = struct({ records, crcHeader: constant('6304'), crc: checksum(hexed(2, u16), crc16Ccitt) });
    // Python's binascii.crc_hqx gives the CRC.
    expectEncodes(code, { records: { version: '01', country: 'TH' } }, utf8('0002015802TH63040445'));
    expect(decode(code, utf8('0002015802TH63040445')).records).toEqual({ version: '01', country: 'TH' });
    for (const mode of MODES)
      expect(decodeAll(records, utf8('000201  \n5802TH\n'), { framing: 'lines', ...mode })).toEqual([
        { version: '01' },
        { country: 'TH' },
      ]);
  });

  test('in a stream, a size says where the records end', () => {
    for (const mode of MODES)
      expect(decodeInChunks(sized(u8, strict), hex('03 090161 00 04 05020050'), 1, mode)).toEqual([
        { name: 'a' },
        {},
        { port: 80 },
      ]);
  });

  test('on a class', () => {
    const Options = classOf(
      { port: ByteProperty(5, u16), hops: ByteProperty(7, u8, { repeats: true }) },
      'Options',
      { port: 80, hops: [1] },
    );
    Tlv({ ...plain, unknown: 'others' })(Options);
    expectBothWays(Options, { hops: [2], others: [{ tag: 1, value: hex('') }] }, '070102 0100');
    expectDecodes(Options, '', { hops: [] });
    expect(decode(Options, hex(''))).toBeInstanceOf(Options);
    expect(toHex(encode(Options, new Options()))).toBe('05020050070101');
    expect(toPlain(Options, decode(Options, hex('0100')))).toEqual({ hops: [], others: [{ tag: 1, value: '' }] });
  });

  test('explain shows each record from its tag on', () => {
    expect(
      explain(keeping, hex('070101 0100 070102')).spans.map(({ path, offset, length }) => [path, offset, length]),
    ).toEqual([
      ['hops[0]', 0, 3],
      ['others[0]', 3, 2],
      ['hops[1]', 5, 3],
    ]);
    expect(layoutOf(strict).map(({ path }) => path)).toEqual(['name', 'port', 'hops', 'hops[0]']);
  });

  test('mistakes', () => {
    expectBadLayout(tlv({ a: [1, u8], b: [1, u8] }, plain), 'b: a has the tag 0x01 too');
    expectBadLayout(tlv({ a: [256, u8] }, plain), 'a: the tag 0x100 cannot be written');
    expectBadLayout(tlv({ a: [0x9f, u8] }, { tag: berTag, length: berLength }), 'one BER tag');
    expectBadLayout(tlv({ a: [0, u8] }, { ...plain, filler: 0 }), 'filler');
    expectBadLayout(tlv({ a: [1, u8] }, { ...plain, unknown: 'a' }), 'cannot have one of its own');
    expectBadLayout(tlv({ a: [1, u8] }), 'give the option tag');
    expectBadLayout(tlv({}, { tag: bytes(2), length: u8 }), 'the tag must be a number');
    expectBadLayout(tlv({ '00': [0, u8], 52: [52, u8] }, plain), 'JavaScript moves the key 52');
  });
});

describe('BER', () => {
  test.for([
    [0, '00'],
    [0x5a, '5a'],
    [0x9f02, '9f02'],
    [0xdf8101, 'df8101'],
    [0x1f8080808001, '1f8080808001'],
  ])('the tag %d', ([tag, input]) => expectBothWays(berTag, tag, input));

  test('a tag must be whole, and fit in a number', () => {
    expectBadBytes(berTag, 'df81', 'short-input');
    expectBadBytes(berTag, '1f808080808001', { code: 'invalid-value', message: 'more than six bytes' });
    for (const wrong of [0x9f, 0x5a01, 0x9f82, 0x9f0201, 1.5]) expectBadValue(berTag, wrong, 'invalid-value');
  });

  test.for([
    [0, '00'],
    [127, '7f'],
    [128, '8180'],
    [256, '820100'],
    [2 ** 32, '850100000000'],
  ])('the length %d', ([length, input]) => expectBothWays(berLength, length, input));

  test('a length is read in any definite form', () => {
    expectDecodes(berLength, `89${'00'.repeat(8)}05`, 5);
    expectBadBytes(berLength, '80', { code: 'invalid-value', message: 'indefinite' });
    expectBadBytes(berLength, 'ff', 'invalid-value');
    expectBadBytes(berLength, '8201', 'short-input');
    expectBadBytes(berLength, `88${'ff'.repeat(8)}`, 'invalid-value');
    expectBadValue(berLength, -1, 'overflow');
  });
});
