import { overflow, unexpected } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import type { OwnFacts } from '../../plan/facts.js';
import { describedAs } from '../../plan/node.js';
import { inBytes } from '../../plan/values/holding.js';
import { type EndianCodec, defineEndian } from '../codec.js';
import { MappedNode } from '../mapped.js';
import { BigIntegerNode } from './big-integer.js';
import { IntegerNode } from './integer.js';
import { nearestEven } from './rounding.js';

// IBM's hexadecimal floats: a sign, a power of 16 in seven bits with a bias of 64, and a fraction of 24 or 56 bits.

const BIAS = 64;
const LARGEST_EXPONENT = 127;

/** By exponent: its power of 16. Working that out each time takes longer than all the rest. */
const SCALES = /* @__PURE__ */ Float64Array.from({ length: 128 }, (_, exponent) => 16 ** (exponent - BIAS));

const limitOf = (bits: number): number => (bits === 24 ? 2 ** 24 : 2 ** 56);

/** `head` is the first byte. A fraction of 56 bits has been rounded to the 53 that a number holds. */
function toValue(head: number, fraction: number, bits: number): number {
  return (head & 0x80 ? -fraction : fraction) * (SCALES[head & 0x7f] / limitOf(bits));
}

function toParts(value: unknown, bits: number): [head: number, fraction: number] {
  if (typeof value !== 'number' || !Number.isFinite(value)) throw unexpected('a finite number', value);
  const sign = value < 0 || Object.is(value, -0) ? 0x80 : 0;
  const magnitude = Math.abs(value);
  const limit = limitOf(bits);
  // The logarithm may be a little out, so the search starts below the answer.
  for (
    let exponent = Math.max(0, Math.floor(Math.log2(magnitude) / 4) + BIAS);
    exponent <= LARGEST_EXPONENT;
    exponent++
  ) {
    const fraction = nearestEven(magnitude * (limit / SCALES[exponent]));
    if (fraction < limit) return [sign | exponent, fraction];
  }
  throw overflow(say`${value} is too large for hfp${known(bits + 8)}`);
}

export function toShort(value: unknown): number {
  const [head, fraction] = toParts(value, 24);
  return head * 2 ** 24 + fraction;
}

export function toLong(value: unknown): bigint {
  // The largest fractions are rounded up to this when they are read.
  if (value === 2 ** 252 || value === -(2 ** 252)) return (value < 0 ? 2n ** 64n : 2n ** 63n) - 1n;
  const [head, fraction] = toParts(value, 56);
  return (BigInt(head) << 56n) | BigInt(fraction);
}

export const fromShort = (stored: number): number => toValue(stored >>> 24, stored & 0xffffff, 24);
export const fromLong = (stored: bigint): number =>
  toValue(Number(stored >> 56n), Number(BigInt.asUintN(56, stored)), 56);
const factsOf = (width: number): OwnFacts => ({
  valueType: 'number',
  holds: { ...inBytes('float', width), isHex: true },
  storedAs: 'float',
});

/** IBM's hexadecimal float of 32 bits: COBOL's COMP-1 on a mainframe. */
export const hfp32: EndianCodec<number> = /* @__PURE__ */ defineEndian((little) =>
  describedAs(
    new MappedNode(
      new IntegerNode(4, false, little),
      fromShort,
      toShort,
      little ? 'hfp32.le' : 'hfp32',
      factsOf(4),
    ),
    { type: 'hexFloat' },
  ),
);

/** IBM's hexadecimal float of 64 bits: COBOL's COMP-2 on a mainframe. It is read as the nearest number. */
export const hfp64: EndianCodec<number> = /* @__PURE__ */ defineEndian((little) =>
  describedAs(
    new MappedNode(
      new BigIntegerNode(8, false, little),
      fromLong,
      toLong,
      little ? 'hfp64.le' : 'hfp64',
      factsOf(8),
    ),
    { type: 'hexFloat' },
  ),
);
