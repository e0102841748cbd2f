import { overflow, unexpected } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { describedAs } from '../../plan/node.js';
import { inBytes } from '../../plan/values/holding.js';
import { type EndianCodec, defineEndian } from '../codec.js';
import { MappedNode } from '../mapped.js';
import { IntegerNode } from './integer.js';
import { nearestEven } from './rounding.js';

const INFINITY = 0x7c00;
const QUIET_NAN = 0x7e00;
const SIGN = 0x8000;

export function fromHalf(half: number): number {
  const exponent = (half >> 10) & 0x1f;
  const fraction = half & 0x3ff;
  const special = fraction === 0 ? Infinity : NaN;
  const finite = exponent === 0 ? fraction / 2 ** 24 : ((fraction + 0x400) * (1 << exponent)) / 2 ** 25;
  return (half & SIGN ? -1 : 1) * (exponent === 0x1f ? special : finite);
}

export function toHalf(value: unknown): number {
  if (typeof value !== 'number') throw unexpected('a number', value);
  if (Number.isNaN(value)) return QUIET_NAN;
  const sign = value < 0 || Object.is(value, -0) ? SIGN : 0;
  if (!Number.isFinite(value)) return sign | INFINITY;
  // Count in the smallest step there is, and double the step until eleven bits are left.
  let steps = Math.abs(value) * 2 ** 24;
  let exponent = 0;
  for (; steps >= 0x800 && exponent < 0x20; exponent++) steps /= 2;
  const half = exponent * 0x400 + nearestEven(steps);
  if (half >= INFINITY) throw overflow(say`${value} is too large for ${known('f16')}`);
  return sign | half;
}

/** A 16-bit float. */
export const f16: EndianCodec<number> = /* @__PURE__ */ defineEndian((little) => {
  const facts = { valueType: 'number', holds: inBytes('float', 2), storedAs: 'float' } as const;
  const node = new MappedNode(
    new IntegerNode(2, false, little),
    fromHalf,
    toHalf,
    little ? 'f16.le' : 'f16',
    facts,
  );
  return describedAs(node, { type: 'halfFloat' });
});
