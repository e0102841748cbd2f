// Generated code for putting digits together and taking them apart, in 32-bit integers as far as those go.

import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { readDecimal, writeDecimal } from '../../../text/decimal-digits.js';
import { EXACT_DIGITS } from '../../../text/decimal.js';

/** A local, and how many decimal digits it stands for. */
export type DigitGroup = [local: string, count: number];

/** So many digits stay within the engine's integers. */
export const INT_DIGITS = 9;

/** By byte: the two digits in it, as a number; -1 if either half is no digit. */
export const PAIRS = /* @__PURE__ */ Int8Array.from({ length: 256 }, (_, byte) =>
  byte < 0xa0 && byte % 16 < 10 ? (byte >> 4) * 10 + (byte % 16) : -1,
);

/** It bails if one is not from 0 to 9. */
export function emitDigits(code: ReadEmitter, sources: string[]): DigitGroup[] {
  const digits = sources.map((source) => code.local(source));
  code.bailIf(digits.map((digit) => `${digit} >>> 0 > 9`).join(' || '));
  return digits.map((digit) => [digit, 1]);
}

/** The same for bytes of two digits each. */
export function emitDigitPairs(code: ReadEmitter, bytes: string[]): DigitGroup[] {
  const pairs = bytes.map((byte) => code.local(`${code.bind(PAIRS)}[${byte}]`));
  if (pairs.length > 0) code.bailIf(`(${pairs.join(' | ')}) < 0`);
  return pairs.map((pair) => [pair, 2]);
}

/** Merges neighbours into groups of at most `most` digits. */
function merge(
  groups: DigitGroup[],
  most: number,
  join: (high: string, count: number, low: string) => string,
): DigitGroup[] {
  const merged: DigitGroup[] = [];
  for (const [source, count] of groups) {
    const last = merged.at(-1);
    if (last && last[1] + count <= most)
      merged.splice(-1, 1, [`(${join(last[0], count, source)})`, last[1] + count]);
    else merged.push([source, count]);
  }
  return merged;
}

export function toIntegers(groups: DigitGroup[], most = INT_DIGITS): DigitGroup[] {
  return merge(groups, most, (high, count, low) => `Math.imul(${high}, 1e${count}) + ${low} | 0`);
}

export function joinToNumber(groups: DigitGroup[]): string {
  return merge(toIntegers(groups), Infinity, (high, count, low) => `${high} * 1e${count} + ${low}`)[0][0];
}

export function joinToBigInt(groups: DigitGroup[]): string {
  const parts = toIntegers(groups).map(([source, count]): DigitGroup => [`BigInt(${source})`, count]);
  return merge(parts, Infinity, (high, count, low) => `${high} * 1${'0'.repeat(count)}n + ${low}`)[0][0];
}

function emitDigitsOfInt(code: WriteEmitter, source: string, count: number): string[] {
  const digits: string[] = [];
  for (let rest = code.local(`${source} | 0`); digits.length < count;) {
    const next = code.local(`${rest} / 10 | 0`);
    digits.unshift(code.local(`${rest} - ${next} * 10`));
    rest = next;
  }
  return digits;
}

/** Returns a local for each of the `count` digits of a safe integer, first digit first. */
export function emitDigitsOf(code: WriteEmitter, magnitude: string, count: number): string[] {
  if (count <= INT_DIGITS) return emitDigitsOfInt(code, magnitude, count);
  const high = code.local(`Math.floor(${magnitude} / 1e9)`);
  return [
    ...emitDigitsOfInt(code, high, count - INT_DIGITS),
    ...emitDigitsOfInt(code, `(${magnitude} - ${high} * 1e9)`, INT_DIGITS),
  ];
}

export function emitDigitsOfBigInt(code: WriteEmitter, magnitude: string, count: number): string[] {
  if (count <= EXACT_DIGITS) return emitDigitsOf(code, code.local(`Number(${magnitude})`), count);
  const step = `1${'0'.repeat(EXACT_DIGITS)}n`;
  return [
    ...emitDigitsOfBigInt(code, code.local(`${magnitude} / ${step}`), count - EXACT_DIGITS),
    ...emitDigitsOfBigInt(code, code.local(`${magnitude} % ${step}`), EXACT_DIGITS),
  ];
}

/** A digit a byte, on their way to or from an exact decimal. No other code runs while they are here. */
export const staged = /* @__PURE__ */ new Uint8Array(64);

/** Returns a local with the decimal string of groups of one or two digits. */
export function emitDecimalOf(code: ReadEmitter, groups: DigitGroup[], scale: number, negative: string): string {
  const digits = groups.flatMap(([local, count]) => (count === 1 ? [local] : [`${local} / 10`, `${local} % 10`]));
  code.line(digits.map((digit, i) => `${code.bind(staged)}[${i}] = ${digit};`).join(' '));
  return code.local(code.call(readDecimal, code.bind(staged), 0, digits.length, 0, scale, negative));
}

/** Returns source for each of `count` digits, and a local with what `writeDecimal` gives. */
export function emitDigitsOfDecimal(
  code: WriteEmitter,
  value: string,
  count: number,
  scale: number,
): [digits: string[], sign: string] {
  const sign = code.local(code.call(writeDecimal, value, code.bind(staged), 0, count, 0, scale));
  return [Array.from({ length: count }, (_, i) => `${code.bind(staged)}[${i}]`), sign];
}
