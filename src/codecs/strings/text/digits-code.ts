import type { At } from '../../../compile/emitter.js';
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { INT_DIGITS, emitDigitsOf } from '../../numbers/decimal/digit-code.js';
import type { Slot } from './format.js';

/** Returns a local with the number of at most 15 digits, or -1 if any byte is no digit. A loop would cost more than they do. */
export function emitReadDigits(code: ReadEmitter, at: At, start: number, count: number, zero: number): string {
  const digits = Array.from({ length: count }, (_, i) => code.local(`b[${at(start + i)}] ^ ${zero}`));
  const sum = (some: string[]): string => some.reduce((high, low) => `(${high} * 10 + ${low} | 0)`);
  const low = sum(digits.slice(-INT_DIGITS));
  const value = count > INT_DIGITS ? `${sum(digits.slice(0, -INT_DIGITS))} * 1e9 + ${low}` : low;
  // Adding 6 carries into the fifth bit of all that is above 9.
  return code.local(`(${digits.map((digit) => `${digit} + 6`).join(' | ')}) < 16 ? ${value} : -1`);
}

/** Source for the four digits of a number below 10,000, one in each byte of an integer. Both pairs are split at once. */
function emitFourDigits(code: WriteEmitter, number: string): string {
  const hundreds = code.local(`${number} * 5243 >> 19`);
  const pairs = code.local(`${hundreds} << 16 | ${number} - ${hundreds} * 100`);
  const tens = code.local(`Math.imul(${pairs}, 103) >> 10 & 0xf000f`);
  return `${tens} << 8 | ${pairs} - ${tens} * 10`;
}

/** Writes the last `count` digits, at most 15, of a safe integer that is not negative. */
export function emitWriteDigits(
  code: WriteEmitter,
  { at, isApart }: Slot,
  start: number,
  count: number,
  zero: number,
  number: string,
): void {
  let [rest, left] = [number, count];
  for (; left >= 4 && !isApart; left -= 4) {
    const high = code.local(left > INT_DIGITS ? `Math.floor(${rest} / 1e4)` : `(${rest} | 0) / 1e4 | 0`);
    const digits = emitFourDigits(code, code.local(`${rest} - ${high} * 1e4 | 0`));
    code.line(`d.setInt32(${at(start + left - 4)} | 0, ${digits} | ${(zero * 0x01010101) | 0});`);
    rest = high;
  }
  emitDigitsOf(code, rest, left).forEach((digit, i) => code.line(`b[${at(start + i)}] = ${digit} | ${zero};`));
}
