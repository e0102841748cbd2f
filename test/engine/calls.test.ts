import { runInNewContext } from 'node:vm';
import {
  ByteBuf,
  ByteplanError,
  DecodeError,
  EncodeError,
  array,
  bytes,
  configure,
  constant,
  decode,
  encode,
  encodeInto,
  lazy,
  oneOf,
  rest,
  string,
  struct,
  text,
  u16,
  u32,
  u8,
  unit,
} from 'byteplan';
import { CompositeByteBuf } from 'byteplan/buffer';
import { afterEach, expect, test, vi } from 'vitest';
import {
  MODES,
  expectBadBytes,
  expectBadLayout,
  expectBothWays,
  expectFailure,
  hex,
  thrownBy,
  toHex,
  utf8,
} from '../support/helpers.js';

afterEach(() => {
  configure({ compile: true });
  vi.unstubAllGlobals();
});

test('every kind of input', () => {
  const inputs = [
    hex('1234').buffer,
    new DataView(hex('ff1234ff').buffer, 1, 2),
    Buffer.from('1234', 'hex'),
    runInNewContext('Uint8Array.of(0x12, 0x34)'),
  ];
  for (const input of inputs) expect(decode(u16, input)).toBe(0x1234);
  for (const input of ['1234', undefined, [1, 2]])
    expectFailure(DecodeError, () => decode(u16, input), { message: 'expected a Uint8Array' });
});

test('leftover bytes are an error unless allowed', () => {
  expectBadBytes(u8, '010203', { code: 'trailing-bytes', offset: 1, message: '2 bytes left over' });
  expect(decode(u8, hex('0102'), { allowTrailing: true })).toBe(1);
});

test.for(MODES)('a ByteBuf is advanced, and left unmoved on failure (%o)', (mode) => {
  const buf = ByteBuf.wrap(hex('0001 0002 03'));
  expect([decode(u16, buf, mode), decode(u16, buf, mode)]).toEqual([1, 2]);
  expectFailure(DecodeError, () => decode(u16, buf, mode), 'short-input');
  expect(buf.readerIndex).toBe(4);

  const pieces = new CompositeByteBuf().addComponents(
    true,
    ...Array.from({ length: 300 }, (_, i) => new Uint8Array(10).fill(i)),
  );
  expect(decode(bytes(2500), pieces, mode).at(-1)).toBe(249);
  expect(decode(bytes(rest), pieces, mode)).toHaveLength(500);
});

test('encode returns an array that owns its whole buffer', () => {
  for (const size of [1, 100, 10_000]) {
    const result = encode(bytes(rest), new Uint8Array(size));
    expect([result.constructor, result.byteOffset, result.buffer.byteLength]).toEqual([Uint8Array, 0, size]);
  }
});

test('encodeInto appends all or nothing', () => {
  const buf = ByteBuf.allocate(1, 5).writeByte(9);
  encodeInto(array(u8, 2), [1, 2], buf);
  expectFailure(EncodeError, () => encodeInto(array(u8, 2), [1, 256], buf), 'overflow');
  expectFailure(EncodeError, () => encodeInto(u32, 1, buf), { code: 'overflow', message: 'room for 2' });
  expectFailure(EncodeError, () => encodeInto(u8, 1, new Uint8Array(1)), 'invalid-value');
  expect(toHex(buf.toUint8Array())).toBe('090102');
});

test('an error has the path, the offset and an excerpt', () => {
  const type = struct({ name: text(18), items: array(struct({ price: text(4, Number) }), 2) });
  const error = thrownBy(() => decode(type, utf8('a name            001200O3')));
  expect(error).toBeInstanceOf(ByteplanError);
  expect(String(error).split('\n')).toEqual([
    'DecodeError: items[1].price at byte 22: expected digits, found "00O3"',
    '  0x0010  20 20 30 30 31 32 30 30 4f 33                       001200O3',
    '                            ^^ ^^ ^^ ^^',
  ]);
});

test('a message escapes control characters', () => {
  expect(expectBadBytes(text(6, Number), '1b5b324ac29b', 'invalid-value').message).toMatch('"\\u001b[2J\\u009b"');
});

test('wrong options are a LayoutError', () => {
  expectBadLayout(u8, 'endian must be "big" or "little"', { endian: 'le' });
  expectBadLayout(u8, "add import 'byteplan/charsets'", { charset: 'cp949' });
  expectBadLayout(
    array(
      unit(() => 1),
      1,
    ),
    'limits.maxEmptyItems must be',
    { limits: { maxEmptyItems: 'many' } },
  );
});

test('generated code is the default, and compile: false never touches Function', () => {
  const spy = vi.fn(Function);
  vi.stubGlobal('Function', spy);
  decode(struct({ a: text(2) }), utf8('ab'), { compile: false });
  configure({ compile: false });
  const pair = struct({ a: text(2) });
  expect(decode(pair, encode(pair, { a: 'ab' }, { compile: true }), { compile: true })).toEqual({ a: 'ab' });
  expect(spy).not.toHaveBeenCalled();
  configure({ compile: true });
  decode(struct({ a: u8 }), hex('01'));
  expect(spy).toHaveBeenCalled();
});

test('names and constants that look like code stay data', () => {
  const names = ['"]; globalThis.pwned = 1; //', '`${(globalThis.pwned = 1)}`', '*/ \u2028 \\', 'BAIL', 'a.b'];
  const type = struct(Object.fromEntries(names.map((name) => [name, oneOf(constant(name), constant('other'))])));
  expectBothWays(type, Object.fromEntries(names.map((name) => [name, name])), utf8(names.join('')));
  expect(globalThis.pwned).toBeUndefined();
});

test.for(MODES)('__proto__ and constructor are fields like any other (%o)', (mode) => {
  const type = struct({ ['__proto__']: struct({ polluted: u8 }), constructor: u8, data: string('constructor') });
  const value = decode(type, hex('01 01 61'), mode);
  expect([Object.getPrototypeOf(value), value.polluted, Object.keys(value)]).toEqual([
    Object.prototype,
    undefined,
    ['__proto__', 'constructor', 'data'],
  ]);
  expect(toHex(encode(type, value, mode))).toBe('010161');
  expectFailure(EncodeError, () => encode(type, { data: '' }, mode), { code: 'missing-value', path: '__proto__' });
});

test('a depth that the stack cannot take is a limit too', () => {
  const nest = struct({ next: lazy(() => nest).nullable() });
  for (const mode of MODES)
    expectFailure(
      DecodeError,
      () => decode(nest, new Uint8Array(1e6).fill(1), { ...mode, limits: { maxDepth: Infinity } }),
      'limit',
    );
});
