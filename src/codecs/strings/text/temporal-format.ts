import { LayoutError } from '../../../errors/errors.js';
import { invalid, unexpected } from '../../../errors/fault.js';
import { say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { type WallTime, wallTimeAt, wallTimeMs } from '../../../text/calendar.js';
import type { DatePattern } from '../../../text/date-pattern.js';
import { type Reading, instantOf } from '../../../text/instant.js';
import { type TimeZone, formatOffset } from '../../../text/time-zone.js';
import { emitReadClock, emitWriteClock } from './date-code.js';
import type { TextFormat } from './format.js';

/** A class of the Temporal API, native or from a polyfill. */
export interface TemporalClass {
  new (...parts: unknown[]): unknown;
  from(item: unknown): unknown;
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
  calendarId?: string;
  withCalendar?(calendar: string): TemporalValue;
};

interface ZonedClass {
  from(text: string, options: { disambiguation: string }): { toPlainDateTime(): object };
}

/** For each class: the pattern letters that it has no value for, and which of the parts from the year to the nanosecond it is made of. */
const KINDS: Record<string, [lacks: string, from?: number, to?: number]> = {
  PlainDate: ['HhmsSaZX', 0, 3],
  PlainTime: ['yuMdDEZX', 3],
  PlainDateTime: ['ZX'],
  PlainYearMonth: ['dDEHhmsSaZX', 0, 2],
  PlainMonthDay: ['yuDEHhmsSaZX', 1, 3],
  Instant: [''],
  ZonedDateTime: [''],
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
  const value = (given.calendarId !== 'iso8601' && given.withCalendar?.('iso8601')) || given;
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

/** Temporal itself moves a time that never was to one nearby. */
function strictlyFrom(temporal: TemporalClass, kind: string, text: string): unknown {
  const value = temporal.from(text);
  if (kind in KINDS && /(^|[t ])\d\d:?\d\d:?60/i.test(text))
    throw invalid(say`there is no such time as ${show(text)}`);
  if (kind !== 'ZonedDateTime') return value;
  const [earlier, later] = ['earlier', 'later'].map((disambiguation) =>
    String((temporal as unknown as ZonedClass).from(text, { disambiguation }).toPlainDateTime()),
  );
  if (earlier !== later) throw invalid(say`there is no ${show(text)}: the clocks skipped it`);
  return value;
}

/** Temporal takes a fixed offset only as `+09:00`, not as `GMT+9` or `Z`. */
function temporalNameOf({ name, fixedOffset }: TimeZone): string {
  if (fixedOffset === undefined || /^(UTC|GMT([+-]0)?)$/.test(name)) return name;
  return name === 'Z' ? 'UTC' : formatOffset(fixedOffset, ':');
}

/** Without a pattern, the text is the class's own ISO 8601 form. */
export function temporalFormat(
  temporal: TemporalClass,
  pattern: DatePattern | undefined,
  zone: TimeZone,
): TextFormat {
  const kind = temporalKind(temporal)!;
  const [lacks, from, to] = KINDS[kind] ?? [];
  const exact = lacks === '';
  if (pattern && (lacks === undefined || pattern.has(lacks))) {
    throw new LayoutError(
      `the format ${pattern.source} has a part that Temporal.${kind} lacks; change one of them`,
    );
  }
  function fromReading(reading: Reading): unknown {
    const nanos = BigInt(instantOf(reading, zone)) * 1_000_000n + BigInt(reading.nano);
    return new temporal(
      nanos,
      reading.offset === undefined ? temporalNameOf(zone) : formatOffset(reading.offset, ':'),
    );
  }
  function plainFrom({ year, month, day, hour, minute, second, nano }: WallTime): unknown {
    const parts = [
      year,
      month,
      day,
      hour,
      minute,
      second,
      (nano / 1e6) | 0,
      ((nano / 1e3) | 0) % 1000,
      nano % 1000,
    ];
    return new temporal(...parts.slice(from, to));
  }
  const fromClock = (wallMs: number, nano: number, offset?: number): unknown =>
    exact
      ? fromReading({ text: '', wallMs, nano, offset, hasTime: pattern!.has('Hh') })
      : plainFrom({ ...wallTimeAt(wallMs, 0), nano });
  const tag = `[object Temporal.${kind}]`;
  const isOwn = (value: unknown): value is TemporalValue => Object.prototype.toString.call(value) === tag;
  const timeOf = (value: unknown): WallTime | false => isOwn(value) && wallTimeOf(value, exact, pattern!, zone);
  return {
    name: `Temporal.${kind}`,
    valueType: 'other',
    holds: { is: 'date', pattern: pattern?.source, name: `Temporal.${kind}` },
    declared: { pattern, zone },
    iso: { fromIso: (text) => strictlyFrom(temporal, kind, text), fromReading: exact ? fromReading : undefined },
    parse(text) {
      if (pattern === undefined) return strictlyFrom(temporal, kind, text);
      return exact ? fromReading(pattern.read(text)) : plainFrom(pattern.parse(text));
    },
    format(value) {
      if (!isOwn(value)) throw unexpected(`a Temporal.${kind}`, value);
      return pattern ? pattern.format(timeOf(value) as WallTime) : String(value);
    },
    emitRead(code, slot) {
      const clock = pattern && emitReadClock(code, slot, pattern);
      return clock && code.local(`${clock[0]} === ${clock[0]} ? ${code.bind(fromClock)}(${clock}) : undefined`);
    },
    emitWrite(code, slot, value) {
      const time = pattern && code.local(code.call(timeOf, value));
      const wallMs = time && code.local(`${time} ? ${code.call(wallTimeMs, time)} : NaN`);
      return wallMs && emitWriteClock(code, slot, pattern, [wallMs, `${time}.nano`, `${time}.offset`]);
    },
  };
}
