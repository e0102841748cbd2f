import {
  DecodeError,
  array,
  byteOrder,
  decode,
  encode,
  f16,
  f32,
  f64,
  i16,
  i32,
  i64,
  i8,
  rest,
  struct,
  typedArray,
  u16,
  u24,
  u32,
  u64,
  u8,
} from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { expect, test, vi } from 'vitest';
import {
  MODES,
  decodeInChunks,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectEncodes,
  expectFailure,
  hex,
} from '../../support/helpers.js';

function asInBrowsers(work) {
  vi.stubGlobal('Buffer', undefined);
  try {
    return work();
  } finally {
    vi.unstubAllGlobals();
  }
}

test.for([
  [Int8Array, i8, 'setInt8'],
  [Uint8Array, u8, 'setUint8'],
  [Int16Array, i16, 'setInt16'],
  [Uint16Array, u16, 'setUint16'],
  [Int32Array, i32, 'setInt32'],
  [Uint32Array, u32, 'setUint32'],
  [Float32Array, f32, 'setFloat32'],
  [Float64Array, f64, 'setFloat64'],
  [BigInt64Array, i64, 'setBigInt64'],
  [BigUint64Array, u64, 'setBigUint64'],
])('$0.name has the bytes that a DataView writes, in either order', ([Items, number, set]) => {
  for (const endian of ['big', 'little']) {
    const items = Items.from({ length: 139 }, (_, i) =>
      (set.includes('Big') ? BigInt : Number)(i * 0x01020305 - 7),
    );
    const view = new DataView(new ArrayBuffer(items.byteLength));
    items.forEach((item, i) => view[set](i * Items.BYTES_PER_ELEMENT, item, endian === 'little'));
    const written = new Uint8Array(view.buffer);
    const before = items.slice();
    for (const size of [139, rest]) expectBothWays(typedArray(number, size), items, written, { endian });
    expectEncodes(typedArray(number, 139), [...items], written, { endian });
    expectEncodes(array(number, 139), items, written, { endian });
    expect(items).toEqual(before);
    const type = typedArray(number, 139);
    expect(asInBrowsers(() => [decode(type, written, { endian }), encode(type, items, { endian })])).toEqual([
      items,
      written,
    ]);
  }
});

test('its count is worked out, it follows a mark of byte order, and it is a copy', () => {
  const type = struct({ order: byteOrder({ little: 'I', big: 'M' }), n: u8, samples: typedArray(i16, 'n') });
  const value = { order: 'little', n: 2, samples: Int16Array.of(9, 1, -2).subarray(1) };
  expectBothWays(type, value, '49 02 0100 feff');
  expectEncodes(type, { order: 'big', samples: value.samples }, '4d 02 0001 fffe');
  expect(decodeInChunks(type, hex('49 02 0100 feff'), 1)).toEqual([value]);
  const input = Buffer.from(encode(type, value));
  for (const mode of MODES) expect(decode(type, input, mode).samples.buffer.byteLength).toBe(4);
});

test('nothing is wrapped or cut', () => {
  const type = struct({ samples: typedArray(i16, rest) });
  for (const samples of [[0, 40_000], Int32Array.of(0, 40_000)])
    expectBadValue(type, { samples }, { code: 'overflow', path: 'samples[1]', offset: 2 });
  expectBadValue(typedArray(i16, 2), new Int16Array(3), 'overflow');
  expectBadValue(array(u8, 1), new DataView(new ArrayBuffer(1)), 'invalid-value');
  expectBadBytes(type, '0001 00', { code: 'short-input', path: 'samples[1]' });
  expectBadBytes(typedArray(f64, u32), 'ffffffff', 'short-input');
  for (const number of [u24, f16, u8.map(Number, Number)]) expectBadLayout(typedArray(number, 1), 'use array()');
});

test('its JSON is an array', () => {
  const type = typedArray(f32, 2);
  expect(toPlain(type, Float32Array.of(1.5, NaN))).toEqual([1.5, 'NaN']);
  expect(fromPlain(type, [1.5, 'NaN'])).toStrictEqual(Float32Array.of(1.5, NaN));
  expectFailure(DecodeError, () => fromPlain(typedArray(u8, 2), [1, 256]), { code: 'overflow', path: '[1]' });
});
