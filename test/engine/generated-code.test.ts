// Layouts on which generated code is most easily at odds with the walker.
import { array, bytes, encode, rest, struct, text, u32 } from 'byteplan';
import { expect, test } from 'vitest';
import { MODES } from '../support/helpers.js';

test('a field that makes the buffer grow in mid-array leaves no wrong or earlier bytes', () => {
  const type = array(struct({ amount: text({ value: 8, scale: 2 }, String), id: u32 }), rest);
  const rows = Array.from({ length: 250_000 }, (_, id) => ({ amount: `${id}.25`, id }));
  const expected = Buffer.alloc(rows.length * 12);
  for (const { id } of rows) {
    expected.write(`${id}25`.padStart(8, '0'), id * 12);
    expected.writeUInt32BE(id, id * 12 + 8);
  }
  encode(bytes(rest), new Uint8Array(5000).fill(0xee));
  for (const mode of MODES) expect(expected.equals(encode(type, rows, mode))).toBe(true);
});
