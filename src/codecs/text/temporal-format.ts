import { LayoutError } from '../../errors/errors.js';
import { unexpected } from '../../errors/fault.js';
import { type WallTime, wallTimeAt } from '../../text/calendar.js';
import type { DatePattern } from '../../text/date-pattern.js';
import { type TimeZone, formatOffset } from '../../text/time-zone.js';
import { instantOf } from './date-format.js';
import type { TextFormat } from './format.js';

/** A class of the Temporal API, native or from a polyfill. */
export interface TemporalClass {
  new (epochNanoseconds: bigint, timeZone?: string): unknown;
  from(item: unknown, options?: { overflow: 'reject' }): unknown;
  readonly prototype: { [Symbol.toStringTag]?: string };
}

type TemporalValue = Record<
  'year' | 'month' | 'day' | 'hour' | 'minute' | 'second' | 'millisecond' | 'microsecond' | 'nanosecond',
  number | undefined
> & {
  epochNanoseconds: bigint;
  epochMilliseconds: number;
  offsetNanoseconds?: number;
  monthCode?: string;
  withCalendar?(calendar: string): TemporalValue;
};

export interface TemporalFormat extends TextFormat {
  readonly temporal: TemporalClass;
}

/** The pattern letters that each class has no value for. */
const LACKS: Record<string, string> = {
  PlainDate: 'HhmsSaZX',
  PlainTime: 'yuMdDEZX',
  PlainDateTime: 'ZX',
  PlainYearMonth: 'dDEHhmsSaZX',
  PlainMonthDay: 'yuDEHhmsSaZX',
  Instant: '',
  ZonedDateTime: '',
};

/** `'PlainDate'` and so on, or `undefined` for anything that is no Temporal class. */
export function temporalKind(type: unknown): string | undefined {
  const tag =
    typeof (type as TemporalClass)?.from === 'function' && (type as TemporalClass).prototype?.[Symbol.toStringTag];
  return typeof tag === 'string' && tag.startsWith('Temporal.') ? tag.slice('Temporal.'.length) : undefined;
}

function wallTimeOf(given: TemporalValue, exact: boolean, pattern: DatePattern, zone: TimeZone): WallTime {
  if (exact) {
    // A zoned value keeps its own offset if the pattern can say so.
    const own = pattern.has('ZX') ? given.offsetNanoseconds : undefined;
    const time = wallTimeAt(
      given.epochMilliseconds,
      own === undefined ? zone.offsetAt(given.epochMilliseconds) : own / 1e6,
    );
    return { ...time, nano: Number(((given.epochNanoseconds % 1_000_000_000n) + 1_000_000_000n) % 1_000_000_000n) };
  }
  const value = given.withCalendar?.('iso8601') ?? given;
  const {
    year = 1972,
    day = 1,
    hour = 0,
    minute = 0,
    second = 0,
    millisecond = 0,
    microsecond = 0,
    nanosecond = 0,
  } = value;
  const month = Number(value.monthCode?.slice(1) ?? 1);
  return { year, month, day, hour, minute, second, nano: millisecond * 1e6 + microsecond * 1e3 + nanosecond };
}

/** Without a pattern, the text is the class's own ISO 8601 form. */
export function temporalFormat(
  temporal: TemporalClass,
  pattern: DatePattern | undefined,
  zone: TimeZone,
): TemporalFormat {
  const kind = temporalKind(temporal)!;
  const exact = LACKS[kind] === '';
  if (pattern && (LACKS[kind] === undefined || pattern.has(LACKS[kind]))) {
    throw new LayoutError(
      `the format ${pattern.source} has a part that Temporal.${kind} lacks; change one of them`,
    );
  }
  return {
    name: `Temporal.${kind}`,
    valueType: 'other',
    temporal,
    parse(text) {
      if (pattern === undefined) return temporal.from(text);
      const time = pattern.parse(text);
      const { nano, offset, ...fields } = time;
      if (exact) {
        const nanos = BigInt(instantOf(time, zone, pattern, text)) * 1_000_000n + BigInt(nano);
        return new temporal(nanos, offset === undefined ? zone.name : formatOffset(offset, ':'));
      }
      const fraction = {
        millisecond: Math.floor(nano / 1e6),
        microsecond: Math.floor(nano / 1e3) % 1000,
        nanosecond: nano % 1000,
      };
      return temporal.from({ ...fields, ...fraction }, { overflow: 'reject' });
    },
    format(value) {
      if (Object.prototype.toString.call(value) !== `[object Temporal.${kind}]`)
        throw unexpected(`a Temporal.${kind}`, value);
      return pattern ? pattern.format(wallTimeOf(value as TemporalValue, exact, pattern, zone)) : String(value);
    },
  };
}
