import {
  ByteEntity,
  ByteProperty,
  ConvertData,
  Embeddable,
  Iteration,
  Layout,
  LayoutError,
  array,
  bits,
  bytes,
  checksum,
  codecOf,
  configure,
  constant,
  cstring,
  custom,
  decode,
  encode,
  oneOf,
  packed,
  rest,
  sizeOf,
  string,
  struct,
  sum8,
  switchOn,
  text,
  u16,
  u32,
  u8,
  unit,
  zoned,
} from 'byteplan';
import { decodeAll } from 'byteplan/stream';
import { describe, expect, test, vi } from 'vitest';
import {
  classOf,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  expectFailure,
  expectWarning,
  hex,
  thrownBy,
  warningsOf,
} from '../support/helpers.js';

const misspelt = () => packed({ digits: 3, decimals: 2 });

describe('a warning', () => {
  test('names the class, the field and the fix, once, and the declaration runs as it did', () => {
    const Payment = classOf(
      { amount: ByteProperty(misspelt()), day: ConvertData({ value: 1, aling: 'right' }, String) },
      'Payment',
    );
    class Refund extends Payment {}
    const given = warningsOf(() => {
      codecOf(Payment);
      expectBothWays(Payment, { amount: 195, day: 'a' }, '195c 61');
      sizeOf(array(Payment, 2), { endian: 'little' });
    });
    expect(given).toEqual([
      'Payment.day: @ConvertData has no option "aling", so it is ignored; did you mean align?',
      'Payment.amount: packed() has no option "decimals", so it is ignored; did you mean scale?',
    ]);
    expectWarning(() => sizeOf(Refund), 'Refund.day');
  });

  test('goes to console.warn without a handler', () => {
    const spy = vi.spyOn(console, 'warn').mockImplementation(() => {});
    configure({ onWarning: undefined });
    sizeOf(misspelt());
    expect(spy.mock.calls).toEqual([[expect.stringMatching(/^byteplan: packed/)]]);
    spy.mockRestore();
  });

  test('fails every call while the handler throws', () => {
    const type = misspelt();
    const refusal = new Error('strict');
    configure({
      onWarning: () => {
        throw refusal;
      },
    });
    expect(thrownBy(() => decode(type, hex('195c')))).toBe(refusal);
    expect(thrownBy(() => encode(type, 1))).toBe(refusal);
    configure({
      onWarning: (message) => {
        throw message;
      },
    });
    expectFailure(LayoutError, () => sizeOf(type), { message: 'decimals' });
  });
});

describe('an unknown option', () => {
  const decorated = (decorator, type = classOf({ n: ByteProperty(u8) })) => (decorator(type), type);

  test.for([
    [packed({ digits: 3, sign: 'none' }), 'did you mean signed?'],
    [zoned({ digits: 3, signed: true }), 'did you mean sign?'],
    [decorated(Layout({ endianness: 'little' })), /^Record: @Layout .* did you mean endian\?/],
    [struct({ n: u16 }, { littleEndian: true }), 'did you mean endian?'],
    [string(2, { encoding: 'latin1' }), 'did you mean charset?'],
    [string(2, 'latin1'), 'takes an object of options'],
    [cstring({ sise: 2 }), 'did you mean size?'],
    [text({ value: 2, trim: true }), 'trim must be'],
    [text({ value: 2, ignorable: true }), 'the options are value, lengthField'],
    [bits(3, { singed: true }), 'did you mean signed?'],
    [bytes(1, { views: true }), 'did you mean view?'],
    [array(u16, 1, { endian: 'little' }), 'the options are slots'],
    [struct({ n: u8, sum: checksum(u8, sum8, { form: 'n' }) }), /^sum: checksum\(\) has no option "form"/],
    [custom({ read: () => 1, writ() {}, cache: new Map() }), 'did you mean write?'],
    [classOf({ list: Iteration({ value: 1, countFeild: 'n' }, u8) }), 'did you mean countField?'],
    [classOf({ inner: Embeddable(u8, { ignoreable: true }) }), 'did you mean ignorable?'],
    [decorated(ByteEntity(1), classOf({ n: ByteProperty(1, u8, { when: () => false }) })), '"when"'],
  ])('case %#: $1', ([type, message]) => expectWarning(() => sizeOf(type), message));

  test('on a call, only a near miss warns, even once the plan is cached', () => {
    const type = struct({ n: u16 });
    const call = (options) => () => [1, 2].map(() => decode(type, hex('0001'), options));
    expect(warningsOf(call({ signal: null, requestId: 7, path: '', port: 1, content_type: '' }))).toEqual([]);
    expectWarning(call({ endianness: 'little' }), 'did you mean endian?');
    expectWarning(call({ timezone: 'UTC' }), 'did you mean timeZone?');
    expectWarning(call({ limits: { maxDeph: 1 } }), 'did you mean maxDepth?');
    expectWarning(() => decodeAll(type, hex(''), { framming: 'lines' }), 'did you mean framing?');
    expectWarning(() => decodeAll(type, hex(''), { framing: { prefix: u8, inclusiv: true } }), 'inclusive?');
  });

  test('in configure, as is a handler that is no function', () => {
    expectWarning(() => configure({ onwarning() {} }), 'did you mean onWarning?');
    expectWarning(() => configure({ onWarning: true }), 'must be a function');
  });
});

test('a size with two solutions warns when its field is worked out, and only then', () => {
  for (const [size, chosen, other] of [
    ['(n + 1) / 2', '05', 6],
    ['(n + 7) / 8', '11', 24],
  ]) {
    const type = struct({ n: u8, d: bytes(size) });
    const d = hex('0a0b0c');
    expectBothWays(type, { n: other, d }, Uint8Array.of(other, ...d));
    expectWarning(() => expectEncodes(type, { d }, `${chosen} 0a0b0c`), /^d: the size .* two solutions.* give n/);
  }
  expectEncodes(struct({ n: u8, d: bytes('(n * 4 + 2) / 4') }), { d: hex('0a') }, '01 0a');
});

describe('bit fields', () => {
  test('under pack, which does not place them as gcc does', () => {
    const type = struct({ a: u8, b: bits(12), c: u32 }, { pack: 'natural', endian: 'little', bitOrder: 'lsb' });
    expectWarning(() => expectDecodes(type, '01 00 02 00 03000000', { a: 1, b: 512, c: 3 }), /^b: .*unit/);
    expect(
      sizeOf(struct({ a: u8, run: struct({ skipped: u8, b: bits(12) }, { pack: 1 }), c: u32 }, { pack: 4 })),
    ).toBe(8);
  });

  test.for([
    [struct({ low: bits(5) })],
    [classOf({ low: ByteProperty(bits(5)) })],
    [switchOn('high', { 1: bits(5) })],
    [oneOf(constant(1, bits(5)), constant(2, bits(5)))],
  ])('that are nested inside an unfinished run, case %#', ([inner]) => {
    expectWarning(
      () => expect(sizeOf(struct({ high: bits(3), inner }))).toBe(2),
      /^inner: starts at the next byte/,
      'bits(5)',
    );
    expect(sizeOf(struct({ high: bits(3), spare: bits(5), inner }))).toBe(2);
  });

  test('whole bytes after an unfinished run are no mistake', () =>
    expect(sizeOf(struct({ high: bits(3), inner: struct({ n: u8 }) }))).toBe(2));
});

test('an array of bit fields whose elements each start a new byte', () => {
  const sample = struct({ i: bits(6), q: bits(6) });
  const samples = array(sample, rest);
  expectWarning(
    () => expect(decode(samples, hex('0420 0c40'))).toHaveLength(2),
    'each element starts a new byte',
    'bits(4)',
  );
  expectWarning(() => sizeOf(sample.list()), 'each element starts a new byte');
  expect(sizeOf(array(struct({ i: bits(6), q: bits(6), spare: bits(4) }), 2))).toBe(4);
  expect(sizeOf(array(sample, 1))).toBe(2);
});

test('a unit between bit fields', () =>
  expectWarning(
    () => expect(sizeOf(struct({ a: bits(4), made: unit(() => 1), b: bits(4) }))).toBe(2),
    'b: starts at the next byte, not in the 4 bits',
  ));

test("a subclass's @Layout that flips its parent's fields", () => {
  const Parent = classOf({ id: ByteProperty(u16) }, 'Parent');
  Layout({ endian: 'big' })(Parent);
  class Child extends Parent {}
  Layout({ endian: 'little' })(Child);
  expectWarning(
    () => expect(decode(Child, hex('0100')).id).toBe(1),
    'Child',
    'endian "little" also replaces "big" for the fields of Parent',
  );
});
