import type { At } from '../../../compile/emitter.js';
import type { ReadEmitter } from '../../../compile/read-emitter.js';

/** So many digits stay within the engine's integers. */
const INT_DIGITS = 9;

/** Returns a local with the number of at most 15 digits, or -1 if any byte is no digit. A loop would cost more than they do. */
export function emitReadDigits(code: ReadEmitter, at: At, start: number, count: number, zero: number): string {
  const digits = Array.from({ length: count }, (_, i) => code.local(`b[${at(start + i)}] ^ ${zero}`));
  const sum = (some: string[]): string => some.reduce((high, low) => `(${high} * 10 + ${low} | 0)`);
  const low = sum(digits.slice(-INT_DIGITS));
  const value = count > INT_DIGITS ? `${sum(digits.slice(0, -INT_DIGITS))} * 1e9 + ${low}` : low;
  // Adding 6 carries into the fifth bit of all that is above 9.
  return code.local(`(${digits.map((digit) => `${digit} + 6`).join(' | ')}) < 16 ? ${value} : -1`);
}
