// Integers to and from digit bytes, with no string between. `zero` is the charset's byte for '0'.

import type { Charset } from './charset.js';

/** Fills the range with a non-negative integer that is known to fit, zeros first. */
export function writeDigits(bytes: Uint8Array, start: number, end: number, value: number, zero: number): void {
  let at = end;
  let rest = value;
  if (value > 0x7fffffff) {
    rest = Math.floor(value / 1e9);
    writeDigits(bytes, (at -= 9), end, value - rest * 1e9, zero);
  }
  // Division by a constant is a multiplication while the value stays a 32-bit integer.
  for (let small = rest | 0; at > start;) {
    const next = (small / 10) | 0;
    bytes[--at] = zero + small - next * 10;
    small = next;
  }
}

/** The bytes that a charset gives to the parts of a number. */
export interface NumberBytes {
  readonly zero: number;
  readonly blank: number;
  readonly minus: number;
  readonly plus: number;
  readonly point: number;
}

export const ASCII_NUMBER: NumberBytes = { zero: 0x30, blank: 0x20, minus: 0x2d, plus: 0x2b, point: 0x2e };
export const EBCDIC_NUMBER: NumberBytes = { zero: 0xf0, blank: 0x40, minus: 0x60, plus: 0x4e, point: 0x4b };

/** Blanks, a sign, at most 15 digits with a point if `pointed`, blanks. NaN for anything else. */
export function readNumber(
  bytes: Uint8Array,
  start: number,
  end: number,
  as: NumberBytes,
  pointed: boolean,
): number {
  let at = start;
  while (at < end && bytes[at] === as.blank) at++;
  const negative = at < end && bytes[at] === as.minus;
  if (negative || (at < end && bytes[at] === as.plus)) at++;
  let value = 0;
  let count = 0;
  let divisor = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - as.zero;
    if (digit >>> 0 <= 9) {
      value = value * 10 + digit;
      divisor *= 10;
      count++;
    } else if (pointed && divisor === 0 && bytes[at] === as.point) {
      divisor = 1;
    } else {
      break;
    }
  }
  while (at < end && bytes[at] === as.blank) at++;
  if (at < end || count === 0 || value >= 1e15 || divisor > 1e15) return NaN;
  if (divisor > 1) value /= divisor;
  return negative ? 0 - value : value;
}

export function countDigits(value: number): number {
  let count = 1;
  for (let limit = 10; value >= limit; limit *= 10) count++;
  return count;
}

export function numberBytesOf(charset: Charset): NumberBytes | undefined {
  return charset.family === 'ascii' ? ASCII_NUMBER : charset.family === 'ebcdic' ? EBCDIC_NUMBER : undefined;
}
