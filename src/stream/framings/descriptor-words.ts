import { constant } from '../../codecs/checks/constant.js';
import { struct } from '../../codecs/fields/struct.js';
import { u16, u32 } from '../../codecs/numbers/integer.js';
import { Fault, invalid } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import type { Typed } from '../../plan/types.js';

// The four bytes that stand before each record of varying length on a mainframe, and before each block of them.

export const WORD_BYTES = 4;
/** What z/OS reads, unless a block is in the extended form. */
export const LONGEST_ON_ZOS = 32_760;
export const LONG_RDW =
  'with its descriptor word, the record is longer than the 32,760 bytes that z/OS reads; shorten it, or choose another framing';
const EXTENDED = 2 ** 31;

/** The length, which counts all four bytes, then two zeros. Anything else there marks a segment of a spanned record. */
export const RECORD_WORD: Typed<number> = /* @__PURE__ */ struct({ length: u16.be, segment: constant(0, u16) }).map(
  ({ length }) => length,
  (length) => ({ length, segment: 0 as const }),
);

/** The length in a block's word: that of a record's word, or, if the first bit is set, the other 31. */
export function blockLengthIn(word: number): number | Fault {
  const length = word >= EXTENDED ? word - EXTENDED : word >>> 16;
  if (word < EXTENDED && word % 0x10000 !== 0)
    return invalid(
      say`a block's descriptor word must end in two zero bytes, but is ${word.toString(16).padStart(8, '0')}`,
    );
  return length >= 2 * WORD_BYTES
    ? length
    : invalid(say`a block's length must count its own word and a record's, but is ${length}`);
}

export function blockWordOf(length: number): number {
  return length > LONGEST_ON_ZOS ? EXTENDED + length : length * 0x10000;
}

export const BLOCK_WORD: Typed<number> = /* @__PURE__ */ u32.be.map((word) => {
  const length = blockLengthIn(word);
  if (length instanceof Fault) throw length;
  return length;
}, blockWordOf);

export function wordAt(bytes: Uint8Array, at: number): number {
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
}
