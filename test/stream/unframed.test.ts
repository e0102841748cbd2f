// Records of varying size with no framing, which only their own layout can end.
import { DecodeError, array, bytes, constant, oneOf, redefines, sized, struct, u16, u32, u8, when } from 'byteplan';
import { createDecoder, decodeAll } from 'byteplan/stream';
import { expect, test } from 'vitest';
import { MODES, decodeInChunks, expectFailure, hex } from '../support/helpers.js';
import { runScript } from '../support/processes.js';

test.for([
  [struct({ m: constant(1, u8), n: u8, d: bytes('n') }), '02', 'constant-mismatch'],
  [struct({ all: array(constant(1, u8), 4), d: bytes(u8) }), '0102', 'constant-mismatch'],
  [
    oneOf(
      ...[1, 2].map((t) =>
        struct({
          m: constant(9, u8),
          t: constant(t, u8),
          w: sized(4, struct({ z: constant(0, u16), n: u16 })),
          d: bytes(u8),
        }),
      ),
    ),
    '0901ffff',
    'no-case',
  ],
])('a wrong byte is refused by the push that brings it, case %#', ([type, start, code]) => {
  for (const mode of MODES) expectFailure(DecodeError, () => createDecoder(type, mode).push(hex(start)), code);
});

const Items = array(struct({ a: u8 }), { until: ({ a }) => a === 0 });

test.for([
  ['by itself', Items, (items) => items.length],
  [
    'under a .map',
    Items.map(
      (items) => items.length,
      () => [],
    ),
    (length) => length,
  ],
  [
    'that a later field looks at',
    struct({ items: Items, more: when(({ items }) => items.length === 5, u32) }),
    ({ items }) => items.length,
  ],
])('a long array, %s, has all its elements', ([, type, lengthOf]) => {
  const input = new Uint8Array(600_002).fill(0x41).fill(0, 600_000);
  for (const mode of MODES) {
    expect(decodeAll(type, input, mode).map(lengthOf)).toEqual([600_001, 1]);
    expect(decodeInChunks(type, input, 20_000, mode).map(lengthOf)).toEqual([600_001, 1]);
  }
});

test.for(MODES.flatMap(({ compile }) => [2 ** 16, 2 ** 25].map((size) => [size, compile])))(
  'a record that never ends is a limit in a 256 MB heap: chunks of $0, compile $1',
  { tags: 'process' },
  ([size, compile]) => {
    const source = `
      import { array, struct, u8 } from 'byteplan';
      import { createDecoder } from 'byteplan/stream';
      const decoder = createDecoder(array(struct({ a: u8 }), { until: (x) => x.a === 0 }), { compile: ${compile} });
      const chunk = new Uint8Array(${size}).fill(0x41);
      try {
        for (let pushed = 0; pushed < 2 ** 26; pushed += chunk.length) decoder.push(chunk);
      } catch (error) {
        console.log(error.code);
      }`;
    expect(runScript(source, ['--max-old-space-size=256'])).toBe('limit\n');
  },
);

test.for(MODES)('a view of varying size is not read again with each chunk (%o)', (mode) => {
  let reads = 0;
  const counted = u8.map((byte) => (reads++, byte), Number);
  const type = struct({ first: u8, all: redefines('first', array(counted, { until: (byte) => byte === 0 })) });
  const input = new Uint8Array(200_000).fill(1, 0, -1);
  expect(decodeInChunks(type, input, 1460, mode)[0].all).toHaveLength(input.length);
  expect(reads).toBeLessThan(3 * input.length);
});
