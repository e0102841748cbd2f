import { made } from '../../../compile/recipes.js';
import { LayoutError } from '../../../errors/errors.js';
import { invalid, overflow, unexpected } from '../../../errors/fault.js';
import { isDate } from '../../../errors/realms.js';
import { known, say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import type { Details, Node } from '../../../plan/node.js';
import { checkChoice } from '../../../plan/options.js';
import type { Typed } from '../../../plan/types.js';
import { DAY_MS } from '../../../text/calendar.js';
import { type Codec, define } from '../../codec.js';
import { MappedNode } from '../../mapped.js';
import { planInteger, safeRangeOf, toSafeInteger } from '../stored-integer.js';

const MILLISECONDS = { s: 1000, ms: 1, days: DAY_MS };
/** How far from 1970 a `Date` reaches. */
const FURTHEST = 8.64e15;

interface TimestampOptions {
  /** What the integer counts. `'s'` by default. */
  unit?: 's' | 'ms' | 'days';
  /** An ISO date, such as `'2000-01-01'`, in UTC unless it has an offset. 1970 by default. */
  epoch?: string;
}

function parseEpoch(epoch: unknown): number {
  const [, day, clock = 'T00:00', offset = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:(T\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?)(Z|[+-]\d\d:\d\d)?)?$/.exec(
      typeof epoch === 'string' ? epoch : '',
    ) ?? [];
  const start = Date.parse(day + clock + offset);
  // `Date` would roll 30 February over into March.
  if (!Number.isNaN(start) && new Date(day).toJSON().startsWith(day)) return start;
  throw new LayoutError(
    `epoch must be an ISO date such as '2000-01-01' or '1980-01-06T00:00:00Z', not ${show(epoch)}`,
  );
}

export const dateFromCount =
  (step: number, epoch: number, unit: string) =>
  (stored: unknown): Date | undefined => {
    if (stored === undefined) return undefined;
    const time = toSafeInteger(stored) * step + epoch;
    if (Math.abs(time) > FURTHEST)
      throw invalid(say`a Date cannot hold ${show(stored)} ${known(unit)} from the epoch`);
    return new Date(time);
  };

export const countFromDate =
  (step: number, epoch: number, min: number, max: number, isBig: boolean) =>
  (value: unknown): number | bigint => {
    const time = isDate(value) ? value.getTime() : NaN;
    if (Number.isNaN(time)) throw unexpected('a valid Date', value);
    const count = Math.floor((time - epoch) / step);
    if (count >= min && count <= max) return isBig ? BigInt(count) : count;
    const [first, last] = [min, max].map((end) => known(show(new Date(end * step + epoch))));
    throw overflow(say`${show(value)} is outside the range ${first} to ${last}`);
  };

export class TimestampNode extends MappedNode {
  constructor(
    integer: Node,
    private readonly unit: keyof typeof MILLISECONDS,
    private readonly epoch: number,
  ) {
    const step = MILLISECONDS[unit];
    const [least, most] = safeRangeOf(integer);
    const min = Math.max(least, Math.ceil((-FURTHEST - epoch) / step));
    const max = Math.min(most, Math.floor((FURTHEST - epoch) / step));
    const range = [min * step + epoch, max * step + epoch] as const;
    const isBig = integer.facts.valueType === 'bigint';
    const toDate = made(dateFromCount, step, epoch, unit);
    const toCount = made(countFromDate, step, epoch, min, max, isBig);
    super(integer, toDate, toCount, `timestamp(${integer.kind})`, {
      valueType: 'date',
      holds: { is: 'date', range, step },
    });
  }

  override details(): Details {
    return { type: 'timestamp', unit: this.unit, epoch: new Date(this.epoch).toJSON() };
  }
}

/** A `Date`, stored as a count of seconds, milliseconds or days. A part of that unit is dropped. */
export function timestamp<T extends number | bigint | undefined>(
  integer: Typed<T>,
  options?: TimestampOptions,
): Codec<Date | Extract<T, undefined>> {
  return define((planner) => {
    planner.checkOptions('timestamp()', options, ['unit', 'epoch']);
    const { unit = 's', epoch = '1970-01-01' } = options ?? {};
    checkChoice('unit', unit, ['s', 'ms', 'days']);
    return new TimestampNode(planInteger(planner, 'timestamp()', integer), unit, parseEpoch(epoch));
  });
}
