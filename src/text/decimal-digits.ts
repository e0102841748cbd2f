// Exact decimals such as '12.50' to and from digit bytes, for generated code. Each gives up on all but the usual forms.
import { unitBuffer, unitsToString } from './code-units.js';

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

/** What `unitsToDecimal` gives for these digits, of which at least one stands before the point. `zero` is their byte for 0. */
export function readDecimal(
  bytes: Uint8Array,
  start: number,
  end: number,
  zero: number,
  scale: number,
  negative: boolean,
): string | undefined {
  const point = end - scale;
  if (point <= start) return undefined;
  const units = unitBuffer(end - start + 2);
  let at = start;
  while (at < point - 1 && bytes[at] === zero) at++;
  units[0] = MINUS;
  let count = 1;
  let all = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - zero;
    if (digit >>> 0 > 9) return undefined;
    if (at === point) units[count++] = POINT;
    units[count++] = ZERO + digit;
    all |= digit;
  }
  return unitsToString(units, negative && all !== 0 ? 0 : 1, count);
}

/** Fills the range with a decimal's digits, less its sign. Returns -1, 0 or 1 for that, or NaN if it has not written them. */
export function writeDecimal(
  text: unknown,
  bytes: Uint8Array,
  start: number,
  end: number,
  zero: number,
  scale: number,
): number {
  if (typeof text !== 'string') return NaN;
  const first = text.charCodeAt(0) === MINUS ? 1 : 0;
  const point = scale === 0 ? text.length : text.length - scale - 1;
  const count = point - first + scale;
  if (point <= first || count > end - start || (scale > 0 && text.charCodeAt(point) !== POINT)) return NaN;
  let at = start;
  let all = 0;
  while (at < end - count) bytes[at++] = zero;
  for (let i = first; i < text.length; i++) {
    if (i === point) continue;
    const digit = text.charCodeAt(i) - ZERO;
    if (digit >>> 0 > 9) return NaN;
    bytes[at++] = zero + digit;
    all |= digit;
  }
  return all === 0 ? 0 : 1 - 2 * first;
}
