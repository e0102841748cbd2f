import type { Charset } from '../charset.js';
import { joinUnits, unitBuffer } from '../code-units.js';

// EBCDIC for Japanese, Korean and Chinese: single bytes, and pairs of bytes between a shift-out and a shift-in.

/** U+FFFD stands for a code that has no character. */
export interface ShiftedPage {
  /** The character of each byte. */
  readonly singles: string;
  /** A row for each first byte from 0x40 on, with the character of each second byte from 0x40 on. */
  readonly pairs: readonly string[];
  /** Which code is written for a character that has several. */
  readonly preferred: readonly (readonly [char: string, code: number])[];
  /** The pairs that are two UTF-16 units: a character beyond U+FFFF, or a letter with a combining mark. */
  readonly long: readonly (readonly [text: string, code: number])[];
}

export const SHIFT_OUT = 0x0e;
export const SHIFT_IN = 0x0f;
const LOWEST = 0x40;
const NONE = 0xfffd;

function charStarts(): (byte: number) => boolean {
  let shifted = false;
  return (byte) => {
    const starts = !shifted;
    if (byte === SHIFT_OUT || byte === SHIFT_IN) shifted = byte === SHIFT_OUT;
    return starts;
  };
}

export function shiftedCharset(name: string, { singles, pairs, preferred, long }: ShiftedPage): Charset {
  // A code is a byte, or a pair as one number.
  const unitByCode = new Uint16Array(0x10000).fill(NONE);
  const codeByUnit = new Int32Array(0x10000).fill(-1);
  const enter = (first: number, chars: string): void => {
    for (let i = 0; i < chars.length; i++) {
      unitByCode[first + i] = chars.charCodeAt(i);
      codeByUnit[chars.charCodeAt(i)] = first + i;
    }
  };
  enter(0, singles);
  pairs.forEach((row, i) => enter(((LOWEST + i) << 8) + LOWEST, row));
  for (const [char, code] of preferred) codeByUnit[char.charCodeAt(0)] = code;
  codeByUnit[NONE] = -1;
  const codeByLong = new Map(long);
  const longByCode = new Map(long.map(([text, code]) => [code, text]));
  const longAt = (bytes: Uint8Array, at: number, end: number): string | undefined =>
    at + 1 < end ? longByCode.get((bytes[at] << 8) | bytes[at + 1]) : undefined;

  /** The unit of the pair that starts here. */
  const pairAt = (bytes: Uint8Array, at: number, end: number): number =>
    at + 1 < end && bytes[at] >= LOWEST ? unitByCode[(bytes[at] << 8) | bytes[at + 1]] : NONE;

  return {
    name,
    unit: 1,
    maxBytes: 4,
    family: 'ebcdic',
    charStarts,

    decode(bytes, start, end, joinShort) {
      const units = unitBuffer(end - start);
      let count = 0;
      let shifted = false;
      for (let at = start; at < end; at++) {
        if (bytes[at] === SHIFT_OUT || bytes[at] === SHIFT_IN) {
          shifted = bytes[at] === SHIFT_OUT;
          continue;
        }
        const unit: number = shifted ? pairAt(bytes, at++, end) : unitByCode[bytes[at]];
        if (unit !== NONE) {
          units[count++] = unit;
          continue;
        }
        const text = shifted ? longAt(bytes, at - 1, end) : undefined;
        if (text === undefined) return undefined;
        units[count++] = text.charCodeAt(0);
        units[count++] = text.charCodeAt(1);
      }
      // Text that does not shift back has been cut short.
      return shifted ? undefined : joinUnits(units, count, joinShort);
    },

    encode(text, bytes, start) {
      let at = start;
      let shifted = false;
      for (let i = 0; i < text.length; i++) {
        const longCode = long.length > 0 ? codeByLong.get(text.slice(i, i + 2)) : undefined;
        const code = longCode ?? codeByUnit[text.charCodeAt(i)];
        if (longCode) i++;
        if (code < 0) return -1;
        if (code > 0xff !== shifted) bytes[at++] = shifted ? SHIFT_IN : SHIFT_OUT;
        shifted = code > 0xff;
        if (shifted) bytes[at++] = code >> 8;
        bytes[at++] = code;
      }
      if (shifted) bytes[at++] = SHIFT_IN;
      return at;
    },

    split(bytes) {
      const chars: (string | undefined)[] = [];
      for (let shifted = false; chars.length < bytes.length;) {
        const at = chars.length;
        if (bytes[at] === SHIFT_OUT || bytes[at] === SHIFT_IN) shifted = bytes[at] === SHIFT_OUT;
        const unit = shifted ? pairAt(bytes, at, bytes.length) : unitByCode[bytes[at]];
        const char =
          unit !== NONE ? String.fromCharCode(unit) : shifted ? longAt(bytes, at, bytes.length) : undefined;
        chars.push(char);
        if (shifted && char) chars.push('');
      }
      return chars;
    },
  };
}
