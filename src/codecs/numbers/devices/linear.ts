import { made } from '../../../compile/recipes.js';
import { LayoutError } from '../../../errors/errors.js';
import { overflow, unexpected } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import type { Details, Node } from '../../../plan/node.js';
import type { Typed } from '../../../plan/types.js';
import type { Holding } from '../../../plan/values/holding.js';
import { EXACT_DIGITS } from '../../../text/decimal.js';
import { type Codec, define } from '../../codec.js';
import { MappedNode } from '../../mapped.js';
import { planInteger, safeRangeOf, toSafeInteger } from '../stored-integer.js';
import { commonDivisor, fractionOf, nearestNumber } from './fraction.js';

/** The value is `(raw * slope + intercept) / divisor`. */
interface Line {
  readonly slope: bigint;
  readonly intercept: bigint;
  readonly divisor: bigint;
}

function lineOf(factor: number, offset: number): Line {
  const [[slope, perStep], [intercept, perOffset]] = [fractionOf(factor), fractionOf(offset)];
  const divisor = (perStep * perOffset) / commonDivisor(perStep, perOffset);
  return { slope: (slope * divisor) / perStep, intercept: (intercept * divisor) / perOffset, divisor };
}

/** A function that rounds once, at the end. */
export function evaluatorOf(line: Line): (raw: number) => number {
  const [slope, intercept, divisor] = [line.slope, line.intercept, line.divisor].map(Number);
  const isSmall = [slope, intercept, divisor].every(Number.isSafeInteger);
  const exactUpTo = isSmall ? (Number.MAX_SAFE_INTEGER - Math.abs(intercept)) / Math.abs(slope) - 1 : -1;
  return (raw) =>
    Math.abs(raw) <= exactUpTo
      ? (raw * slope + intercept) / divisor + 0
      : nearestNumber([BigInt(raw) * line.slope + line.intercept, line.divisor]);
}

/** A decimal if all its values have few enough digits, as under a factor of 0.1 or 0.25. */
function holdingOfLine({ slope, intercept, divisor }: Line, raws: number[], range: [number, number]): Holding {
  const scale = Array.from({ length: EXACT_DIGITS }, (_, i) => i).find((i) => 10n ** BigInt(i) % divisor === 0n);
  if (scale === undefined) return { is: 'float', range };
  const ends = raws.map((raw) => ((BigInt(raw) * slope + intercept) * 10n ** BigInt(scale)) / divisor);
  const [min, max] = slope > 0n ? ends : ends.toReversed();
  const digits = String(max > -min ? max : -min).length;
  return digits > EXACT_DIGITS
    ? { is: 'float', range }
    : { is: 'decimal', min, max, digits, scale, signed: min < 0n };
}

export const valueFromRaw =
  (valueAt: (raw: number) => number) =>
  (stored: unknown): number | undefined =>
    stored === undefined ? stored : valueAt(toSafeInteger(stored));

export const rawFromValue =
  (valueAt: (raw: number) => number, factor: number, offset: number, min: number, max: number, isBig: boolean) =>
  (value: unknown): number | bigint => {
    if (typeof value !== 'number' || Number.isNaN(value)) throw unexpected('a number', value);
    let raw = Math.round((value - offset) / factor) + 0;
    // Near the end of a Number's digits, the division may be off by a step.
    if (Math.abs(raw) > 2 ** 40 && Number.isSafeInteger(raw))
      raw = [raw, raw - 1, raw + 1, raw - 2, raw + 2].find((near) => valueAt(near) === value) ?? raw;
    if (raw >= min && raw <= max) return isBig ? BigInt(raw) : raw;
    const [least, most] = (factor > 0 ? [min, max] : [max, min]).map(valueAt);
    throw overflow(say`${value} is outside the range ${known(least)} to ${known(most)}`);
  };

export class LinearNode extends MappedNode {
  constructor(
    integer: Node,
    private readonly factor: number,
    private readonly offset: number,
  ) {
    const line = lineOf(factor, offset);
    const valueAt = made(evaluatorOf, line);
    const [min, max] = safeRangeOf(integer);
    const range = (factor > 0 ? [min, max] : [max, min]).map(valueAt) as [number, number];
    const isBig = integer.facts.valueType === 'bigint';
    const toValue = made(valueFromRaw, valueAt);
    const toRaw = made(rawFromValue, valueAt, factor, offset, min, max, isBig);
    super(integer, toValue, toRaw, `linear(${integer.kind})`, {
      valueType: 'number',
      holds: holdingOfLine(line, [min, max], range),
    });
  }

  override details(): Details {
    return { type: 'linear', factor: this.factor, offset: this.offset };
  }
}

/** `raw * factor + offset`, without floating-point noise. A value is written as the nearest step. */
export function linear<T extends number | bigint | undefined>(
  integer: Typed<T>,
  options: {
    /** 1 by default. It may be a fraction, such as `100 / 255`. */
    factor?: number;
    /** 0 by default. */
    offset?: number;
  },
): Codec<number | Extract<T, undefined>> {
  return define((planner) => {
    planner.checkOptions('linear()', options, ['factor', 'offset']);
    const { factor = 1, offset = 0 } = options ?? {};
    if (!Number.isFinite(factor) || factor === 0)
      throw new LayoutError(`factor must be a finite number other than 0, not ${show(factor)}`);
    if (!Number.isFinite(offset)) throw new LayoutError(`offset must be a finite number, not ${show(offset)}`);
    return new LinearNode(planInteger(planner, 'linear()', integer), factor, offset);
  });
}
