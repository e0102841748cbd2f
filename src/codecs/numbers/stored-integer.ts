import { LayoutError } from '../../errors/errors.js';
import { invalid } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import type { Node } from '../../plan/node.js';
import type { Planner } from '../../plan/planner.js';
import { holdingOf } from '../../plan/values/holding.js';

/** The integer in which `owner` keeps its value. */
export function planInteger(planner: Planner, owner: string, integer: unknown): Node {
  const node = planner.bitNode(integer);
  const { valueType, storedAs } = node.facts;
  // What a `.map` gives shows only when it runs.
  if (!['number', 'bigint', 'other'].includes(valueType) || (storedAs === 'float' && valueType === 'number'))
    throw new LayoutError(`${owner} takes the codec of an integer, not ${node.kind}`);
  return node;
}

/** Its least and its greatest value, as far as they are known, and a Number holds them. */
export function safeRangeOf(integer: Node): [min: number, max: number] {
  const { is, min, max, digits, signed, scale = 0 } = holdingOf(integer) ?? {};
  const bound = (value: bigint | number): number =>
    Math.max(-Number.MAX_SAFE_INTEGER, Math.min(Number(value), Number.MAX_SAFE_INTEGER));
  if (is === 'integer' && max !== undefined) return [bound(min!), bound(max)];
  const most = bound(digits === undefined ? Infinity : 10 ** (digits - scale) - 1);
  return [signed === false ? 0 : -most, most];
}

/** What an integer has read, as a number. */
export function toSafeInteger(stored: unknown): number {
  const number = typeof stored === 'bigint' ? Number(stored) : stored;
  if (Number.isSafeInteger(number)) return number as number;
  throw invalid(say`expected an integer that a Number can hold, found ${show(stored)}`);
}
