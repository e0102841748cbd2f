import 'byteplan/charsets';
import * as bp from 'byteplan';
import {
  array,
  bits,
  bytes,
  checksum,
  constant,
  cstring,
  flag,
  oneOf,
  packed,
  padding,
  rest,
  sized,
  string,
  struct,
  switchOn,
  text,
  u16,
  u32,
  u8,
  when,
} from 'byteplan';
import { binary, edited, filler, occurs } from 'byteplan/cobol';
import { loadXml } from 'byteplan/xml';
import { describe, expect, test } from 'vitest';
import { besideLibrary, generated, sourceOfModule } from '../support/generated.js';
import { hex, thrownBy, toHex, utf8 } from '../support/helpers.js';

const ebcdic = (codec) => struct({ value: codec }, { charset: 'ibm037' });

describe('a module reads and writes', () => {
  test.for([
    [
      'integers',
      struct({ a: bp.i8, b: u16.le, c: bp.i24, d: bp.u64 }),
      { a: -1, b: 258, c: -2, d: 5n },
      'ff 0201 fffffe 0000000000000005',
    ],
    ['floats', struct({ a: bp.f16, b: bp.f32, c: bp.hfp32 }), { a: 1, b: -2, c: 1 }, '3c00 c0000000 41100000'],
    ['bits', struct({ a: flag, b: bits(3), c: array(bits(2), 2) }), { a: true, b: 2, c: [1, 3] }, 'a7'],
    [
      'varints',
      struct({ a: bp.varint, b: bp.zigzag, c: bp.vlq }),
      { a: -1, b: -65, c: 128 },
      'ffffffff0f 8101 8100',
    ],
    ['enums', struct({ a: bp.enumeration(u8, { On: 7 }), b: text(2, ['NO']) }), { a: 7, b: 'NO' }, '07 4e4f'],
    [
      'constants and padding',
      struct({ a: constant('A'), b: padding(2), c: constant(1, u8) }),
      { a: 'A', c: 1 },
      '41 0000 01',
    ],
    [
      'bytes and strings',
      struct({ a: bytes(u8), b: string(2), c: cstring() }),
      { a: hex('09'), b: 'é', c: 'a' },
      '0109 c3a9 6100',
    ],
    ['text in a single-byte charset', ebcdic(text(3)), { value: 'A¢' }, 'c14a40'],
    ['a packed decimal', packed({ digits: 5, scale: 2, as: String }), '-12.50', '01250d'],
    ['a zoned decimal', ebcdic(bp.zoned({ digits: 3, sign: 'trailing' })), { value: -12 }, 'f0f1d2'],
    [
      "COBOL's tables",
      struct({ n: binary({ digits: 4 }), a: occurs(u8, 'n', { max: 3 }), b: filler(u8, 9) }),
      { n: 1, a: [7] },
      '0001 07 09',
    ],
    ['a date', text({ value: 8, format: 'yyyyMMdd' }, Date), new Date('2024-02-29'), toHex(utf8('20240229'))],
    ['sized', sized(u8, struct({ a: u8, b: bytes(rest) })), { a: 1, b: hex('02') }, '02 01 02'],
    ['when', struct({ v: u8, a: when('v >= 2', u8), b: when('v == 1', u8) }), { v: 2, a: 5 }, '02 05'],
    ['switchOn', struct({ t: u8, a: switchOn('t', { 1: u8, 2: u16 }) }), { t: 2, a: 5 }, '02 0005'],
    ['oneOf', oneOf(struct({ t: constant('A') }), struct({ t: constant('B'), a: u8 })), { t: 'B', a: 5 }, '42 05'],
    [
      'a checksum after the rest',
      struct({ a: string(rest), sum: checksum(u32, bp.crc32) }),
      { a: '123456789', sum: 0xcbf43926 },
      '313233343536373839 cbf43926',
    ],
    [
      'a checksum of later fields',
      struct({ sum: checksum(u8, bp.sum8, { from: 'a' }), a: u16 }),
      { sum: 3, a: 258 },
      '03 0102',
    ],
    [
      "a device's values",
      struct({
        a: bp.flags(u8, { on: 0x80 }),
        b: bp.linear(bp.sentinel(u8, 255), { factor: 0.5 }),
        c: bp.timestamp(u8),
      }),
      { a: { on: true }, b: 1.5, c: new Date(2000) },
      '80 03 02',
    ],
    [
      'an XML message',
      loadXml(
        '<DataEx><MessageSpace><Message><Name>M</Name><Body><Block name="a" dataType="String" size="2"/></Body></Message></MessageSpace></DataEx>',
      ).M,
      { a: 'x' },
      '7820',
    ],
  ])('%s', ([, type, value, bytes]) => {
    const module = generated(type);
    expect(module.decode(hex(bytes))).toStrictEqual(value);
    expect(module.encode(value)).toStrictEqual(hex(bytes));
  });

  test('a DataView, as Web Bluetooth gives it, an ArrayBuffer, and nothing else', () => {
    const { decode } = besideLibrary(u16);
    const memory = hex('ff0102').buffer;
    expect(decode(new DataView(memory, 1))).toEqual({ value: 258 });
    expect(decode(memory.slice(1))).toEqual({ value: 258 });
    const view = new Uint8Array(memory);
    structuredClone(memory, { transfer: [memory] });
    for (const wrong of [memory, view, [1, 2], 2, undefined])
      expect(thrownBy(() => generated(u16).decode(wrong))).toMatchObject({
        code: 'invalid-value',
        path: '',
        offset: 0,
      });
  });

  test('a value whose getter encodes another', () => {
    const { encode } = generated(struct({ a: u8, b: u8 }));
    const value = {
      a: 1,
      get b() {
        return encode({ a: 8, b: 9 })[1];
      },
    };
    expect(toHex(encode(value))).toBe('0109');
  });
});

describe('its error has the path and the offset', () => {
  const Order = struct({
    n: u8,
    items: array(struct({ id: u8, price: text({ value: 3, scale: 2 }, Number) }), 'n'),
  });
  const Framed = oneOf(
    struct({ t: constant('A'), body: string(u8), end: constant('.') }),
    struct({ t: constant('B') }),
  );

  test.for([
    [Order, '02 01313233 02317833', 'invalid-value', 'items[1].price', 6, 'expected text(Number), found 31 78 33'],
    [Order, '01 01313233 00', 'trailing-bytes', '', 5, '1 byte left over'],
    [array(u32, 200), '00'.repeat(799), 'short-input', '[199]', 796, 'needs 1 more byte'],
    [Framed, '41 00 21', 'no-case', '', 0, 'no case has the constants of 41 00 21'],
    [array(bytes(0), u32), 'ffffffff', 'limit', '', 0, 'too many elements take no bytes'],
  ])('of bad bytes %#', ([type, bytes, code, path, offset, reason]) => {
    const error = thrownBy(() => generated(type).decode(hex(bytes)));
    expect(error).toBeInstanceOf(Error);
    expect({ ...error }).toEqual({ name: 'DecodeError', code, path, offset });
    expect(error.message).toMatch(new RegExp(`^T.* at byte ${offset}: `));
    expect(error.message).toContain(reason);
  });

  test.for([
    [{ items: [{ id: 1, price: 10 }] }, 'overflow', 'items[0].price', 2],
    [{ items: [{ id: 1, price: 0.125 }] }, 'invalid-value', 'items[0].price', 2],
    [{ items: [{ id: 1, price: 1 }, null] }, 'missing-value', 'items[1]', 5],
    [{ items: Array(256).fill({ id: 1, price: 1 }) }, 'overflow', 'n', 0],
  ])('of a bad value %#', ([value, code, path, offset]) => {
    expect(besideLibrary(Order).encode(value)).toEqual({ name: 'EncodeError', code, path, offset });
  });

  test.for([[array(u16, u32)], [array(string(u8), u32)], [bytes(u32)], [array(flag, u32)]])(
    'of a count that the input cannot hold, before anything is made for it: %#',
    ([type]) =>
      expect(besideLibrary(struct({ a: type })).decode(hex('fffffff0 00'))).toMatchObject({
        code: 'short-input',
        path: 'a',
      }),
  );
});

describe('a layout is refused with the path of', () => {
  const tree = struct({
    next: array(
      bp.lazy(() => tree),
      u8,
    ),
  });
  class Accessor {
    get a() {
      return 1;
    }
  }
  bp.ByteProperty(u8)(Accessor.prototype, 'a', Object.getOwnPropertyDescriptor(Accessor.prototype, 'a'));
  class Created {}
  bp.ByteProperty(u8)(Created.prototype, 'a');
  bp.Layout({ create: (fields) => fields })(Created);

  test.for([
    [u8.map(String, Number), '', "a function of the layout's own"],
    [text(2, { parse: Number, format: String }), '', "a function of the layout's own"],
    [bp.custom({ read: (buf) => buf.readByte(), write() {} }), '', 'custom'],
    [bytes((record) => record.n), '', "a function of the layout's own"],
    [when((record) => record.n, u8), '', "a function of the layout's own"],
    [checksum(u8, (covered) => covered.length), '', "a function of the layout's own"],
    [bytes('fromContext'), '', 'fromContext, which is no earlier field'],
    [array(bytes('$index'), 2), '[]', '$index, which is no earlier field'],
    [array(u8, { until: (item) => item === 0 }), '', 'an array with until or matching'],
    [array(struct({ b: string(2, { charset: 'shift_jis' }) }), 2), '[].b', 'text in shift_jis'],
    [
      text({ value: 8, format: 'yyyyMMdd', timeZone: 'Asia/Seoul' }, Date),
      '',
      'a date in the time zone Asia/Seoul',
    ],
    [struct({ b: u8, c: bp.redefines('b', bp.i8) }), '.b', 'views of the same bytes (REDEFINES, or a union)'],
    [oneOf(u8, u16), '', 'a oneOf whose cases are not all told by constants at fixed places'],
    [edited('ZZ9'), '', 'edited'],
    [bp.computed(u8, 'n + 1'), '', 'computed'],
    [bp.digits(u8), '', 'digits, unless their number is fixed and at most 20'],
    [tree, '.next[]', 'a type inside itself'],
    [Accessor, '.a', 'an accessor or a private field'],
    [Created, '', 'a class with create'],
  ])('$2', ([type, path, reason]) => {
    const error = thrownBy(() => sourceOfModule(struct({ n: u8, a: type })));
    expect(error).toBeInstanceOf(bp.LayoutError);
    expect(error.message).toBe(
      `T.a${path}: a generated module cannot have ${reason}; use the library, or precompile`,
    );
  });
});

test('names, constants and descriptions stay text', () => {
  const hostile = [
    '"; globalThis.ran = 1; "',
    '*/ globalThis.ran = 1 /*',
    '`${globalThis.ran = 1}`',
    '\u2028\n\0\u0001\\',
    'k1',
    'v3',
    '$&',
  ];
  for (const word of hostile) {
    const type = struct({
      [word]: constant(word).doc(word),
      tag: string(u8),
      body: switchOn('tag', { [word]: text(40, [word]) }),
    });
    const value = { [word]: word, tag: word, body: word };
    const module = generated(type);
    expect(module.decode(module.encode(value))).toEqual(value);
    expect(thrownBy(() => module.decode(hex('00'))).path).toBe(word);
  }
  expect(globalThis).not.toHaveProperty('ran');
});

test('types that hold one another twice are not spelled out for each place', () => {
  let type = struct({ a: u8 });
  for (let level = 0; level < 40; level++) type = struct({ left: type.optional(), right: type.optional() });
  expect(sourceOfModule(type).length).toBeLessThan(1_000_000);
  expect(toHex(generated(type).encode({ right: {} }))).toBe('00010000');
});

test.for([
  [{ x: 1, y: 1e39 }, 'overflow', '[1][1].y', 16],
  [{ y: 1 }, 'missing-value', '[1][1].x', 14],
  [undefined, 'missing-value', '[1][1]', 14],
  [[], 'invalid-value', '[1][1]', 14],
])('a bad one among small structs of numbers is named: %#', ([item, code, path, offset]) => {
  const type = array(array(struct({ x: u8, y: bp.f32 }, { pack: 2 }), u32), 2);
  const good = { x: 1, y: 2 };
  expect(besideLibrary(type).encode([[], [good, item, good]])).toEqual({ name: 'EncodeError', code, path, offset });
});
