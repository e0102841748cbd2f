// Generated code for digits, and the functions that it calls. Each of those gives false on bad data.

import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import type { Alphabet } from '../../../text/alphabet.js';

/** The most digits that generated code reads itself. */
export const MOST_DIGITS = 256;

/** Where digits are gathered as ASCII. No other code runs between filling it and making the string. */
export const gathered: Uint8Array = /* @__PURE__ */ new Uint8Array(MOST_DIGITS);

export function gatherText(asciiOf: Uint8Array, bytes: Uint8Array, start: number, count: number): boolean {
  for (let i = 0; i < count; i++) if ((gathered[i] = asciiOf[bytes[start + i]]) === 0) return false;
  return true;
}

/** How many half-bytes of `fill` stand at the start of the bytes, or else at their end. */
export function countFilling(
  bytes: Uint8Array,
  start: number,
  end: number,
  fill: number,
  atStart: boolean,
): number {
  let count = 0;
  for (; count < 2 * (end - start); count++) {
    const half = atStart ? 2 * start + count : 2 * end - 1 - count;
    if (((bytes[Math.floor(half / 2)] >> (half & 1 ? 0 : 4)) & 15) !== fill) break;
  }
  return count;
}

/** `skip` is how many of the first half-bytes are no digits. */
export function gatherPacked(
  asciiOf: Uint8Array,
  bytes: Uint8Array,
  start: number,
  skip: number,
  count: number,
): boolean {
  for (let i = 0, half = skip; i < count; i++, half++) {
    const byte = bytes[start + (half >> 1)];
    if ((gathered[i] = asciiOf[half & 1 ? byte & 15 : byte >> 4]) === 0) return false;
  }
  return true;
}

export function putText(byteOf: Int16Array, digits: string, bytes: Uint8Array, start: number): boolean {
  // It turns negative at a character that is beyond ASCII or has no byte.
  let signs = 0;
  for (let i = 0; i < digits.length; i++) {
    const unit = digits.charCodeAt(i);
    const byte = byteOf[unit & 127];
    signs |= byte | (127 - unit);
    bytes[start + i] = byte;
  }
  return signs >= 0;
}

export function putPacked(
  byteOf: Int16Array,
  digits: string,
  bytes: Uint8Array,
  start: number,
  skip: number,
  fill: number,
): boolean {
  let high = fill;
  let half = skip;
  for (let i = 0; i < digits.length; i++, half++) {
    const unit = digits.charCodeAt(i);
    const nibble = unit > 127 ? -1 : byteOf[unit];
    if (nibble < 0) return false;
    if (half & 1) bytes[start + (half >> 1)] = (high << 4) | nibble;
    else high = nibble;
  }
  if (half & 1) bytes[start + (half >> 1)] = (high << 4) | fill;
  return true;
}

/** Up to this fixed number of digits, generated code has no loop and no call. */
export const MOST_IN_LINE = 20;
const ZERO = 0x30;

/** `units` is source for each digit as it is stored. Returns the local with the string. */
export function emitJoin(code: ReadEmitter, { asciiOf }: Alphabet, units: readonly string[]): string {
  const codes = units.map((unit) => code.local(`${code.bind(asciiOf)}[${unit}]`));
  // Each of the digits and the separator has this bit, and 0 has not.
  code.bailIf(`(${['0x20', ...codes].join(' & ')}) === 0`);
  return code.local(`String.fromCharCode(${codes})`);
}

/** Returns source for each of the `count` digits of a string, as it is stored. */
export function emitSplit(code: WriteEmitter, { byteOf }: Alphabet, value: string, count: number): string[] {
  const codes = Array.from({ length: count }, (_, i) => code.local(`${value}.charCodeAt(${i})`));
  const zero = byteOf[ZERO];
  // Arithmetic is faster than the table, and will do where there are just the ten digits, in order.
  if (byteOf.every((byte, ascii) => byte === ((ascii - ZERO) >>> 0 > 9 ? -1 : zero + ascii - ZERO))) {
    code.bailIf(
      `(${['0', ...codes.map((ascii) => `${ascii} - ${ZERO} | ${ZERO + 9} - ${ascii}`)].join(' | ')}) < 0`,
    );
    return codes.map((ascii) => `(${ascii} + ${zero - ZERO})`);
  }
  code.bailIf(`(${['0', ...codes].join(' | ')}) > 127`);
  const units = codes.map((ascii) => code.local(`${code.bind(byteOf)}[${ascii}]`));
  code.bailIf(`(${['0', ...units].join(' | ')}) < 0`);
  return units;
}
