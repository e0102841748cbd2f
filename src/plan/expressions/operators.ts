// What each operator of an expression does. The walker and generated code call these same functions.

import { isBytes, sameBytes } from '../../buffer/binary.js';
import type { Charset } from '../../text/charset.js';
import { type Bag, getPath } from '../property.js';

/** `third` is the last part of `? :`, and for a test of equality the charset. */
export type Operator = (left: unknown, right: unknown, third?: unknown) => unknown;

/** Text counts as the number that it spells. What is missing is NaN. */
export function toNumber(value: unknown): number {
  if (typeof value === 'number') return value;
  if (typeof value === 'string') return /^[+-]?\d+(\.\d+)?$/.test(value) ? Number(value) : NaN;
  return typeof value === 'bigint' || typeof value === 'boolean' ? Number(value) : NaN;
}

/** In an expression, an integer is a bigint only where a number would not be exact. */
export function narrow(value: unknown): unknown {
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** `operate` is written for numbers, and serves for bigints too. */
function exactly(operate: (left: number, right: number) => number, left: unknown, right: unknown): unknown {
  const [a, b] = [left, right].map((value) => (typeof value === 'bigint' ? value : Math.trunc(toNumber(value))));
  if (!Number.isFinite(Number(a)) || !Number.isFinite(Number(b))) return NaN;
  return narrow(operate(BigInt(a) as never, BigInt(b) as never));
}

function arithmetic(operate: (left: number, right: number) => number): Operator {
  const isWhole = (value: unknown): boolean => typeof value === 'bigint' || Number.isSafeInteger(value);
  return (left, right) => {
    const result = operate(toNumber(left), toNumber(right));
    const mayBeRounded = typeof left === 'bigint' || typeof right === 'bigint' || Math.abs(result) >= 2 ** 53;
    return mayBeRounded && isWhole(left) && isWhole(right) && !Number.isNaN(result)
      ? exactly(operate, left, right)
      : result;
  };
}

/** JavaScript's own operators stop at 32 bits. */
function bitwise(operate: (left: number, right: number) => number): Operator {
  const isSmall = (value: unknown): value is number => typeof value === 'number' && (value | 0) === value;
  return (left, right) => (isSmall(left) && isSmall(right) ? operate(left, right) : exactly(operate, left, right));
}

function shift(direction: 1 | -1): Operator {
  return (left, right) => {
    const count = Math.trunc(toNumber(right));
    if (!(count >= 0 && count <= 64)) return NaN;
    const result = Math.floor(Math.trunc(toNumber(left)) * 2 ** (count * direction)) + 0;
    return typeof left !== 'bigint' && Math.abs(result) < 2 ** 53
      ? result
      : exactly((a, b) => a << b, left, count * direction);
  };
}

/** Whether one is bytes, and the other is the same bytes or the text that they spell. */
function spells(left: unknown, right: unknown, charset: unknown): boolean {
  const [bytes, other] = isBytes(left) ? [left, right] : [right, left];
  if (!isBytes(bytes)) return false;
  if (isBytes(other)) return sameBytes(bytes, other);
  return typeof other === 'string' && (charset as Charset).decode(bytes, 0, bytes.length) === other;
}

const mayBeBytes = (left: unknown, right: unknown): boolean =>
  typeof left === 'object' || typeof right === 'object';

const identical: Operator = (left, right, charset) =>
  left === right || (mayBeBytes(left, right) && spells(left, right, charset));

// Text is compared with text as text, and with a number as the number that it spells.
// oxlint-disable-next-line eqeqeq
const equals: Operator = (left, right, charset) => left == right || identical(left, right, charset);

/** By symbol: how tightly it binds, as in JavaScript, and what it does. Both sides are always worked out. */
export const OPERATORS: ReadonlyMap<string, readonly [level: number, operate: Operator]> = new Map<
  string,
  [number, Operator]
>([
  ['?', [1, (test, then, otherwise) => (test ? then : otherwise)]],
  ['||', [2, (left, right) => left || right]],
  ['&&', [3, (left, right) => left && right]],
  ['|', [4, bitwise((a, b) => a | b)]],
  ['&', [5, bitwise((a, b) => a & b)]],
  ['==', [6, equals]],
  ['!=', [6, (left, right, charset) => !equals(left, right, charset)]],
  ['===', [6, identical]],
  ['!==', [6, (left, right, charset) => !identical(left, right, charset)]],
  ['<', [7, (left, right) => left! < right!]],
  ['<=', [7, (left, right) => left! <= right!]],
  ['>', [7, (left, right) => left! > right!]],
  ['>=', [7, (left, right) => left! >= right!]],
  ['<<', [8, shift(1)]],
  ['>>', [8, shift(-1)]],
  ['+', [9, arithmetic((a, b) => a + b)]],
  ['-', [9, arithmetic((a, b) => a - b)]],
  ['*', [10, arithmetic((a, b) => a * b)]],
  ['/', [10, (left, right) => toNumber(left) / toNumber(right)]],
  ['%', [10, arithmetic((a, b) => a % b)]],
  ['^', [11, (left, right) => toNumber(left) ** toNumber(right)]],
  // These do not stand between two operands, and so have no level.
  [
    '[',
    [0, (whole, key) => narrow(typeof key === 'number' ? (whole as Bag)?.[key] : getPath(whole, [String(key)]))],
  ],
  ['!', [0, (_, right) => !right]],
]);
