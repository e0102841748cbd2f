import { type Reading, instantOf } from '../text/instant.js';
import { type TimeZone, parseOffset, timeZoneNamed } from '../text/time-zone.js';

const ISO_DATE =
  /^((?:[+-]\d{6}|\d{4})-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(?:\.(\d{1,9})0*)?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/;

/** An ISO 8601 date, perhaps with a time and an offset, also as databases print them: with a space, or with `+0000`. */
export function readIso(text: string): Reading | undefined {
  const [, day, clock, seconds = '', fraction = '', zone] = ISO_DATE.exec(text) ?? [];
  // `Date` would roll 30 February over into March.
  if (day === undefined || !new Date(day).toJSON()?.startsWith(day)) return undefined;
  const wallMs = Date.parse(`${day}T${clock ?? '00:00'}${seconds}Z`);
  const offset = zone === undefined ? undefined : parseOffset(zone, 24);
  if (Number.isNaN(wallMs + (offset ?? 0))) return undefined;
  return { text, wallMs, nano: Number(fraction.padEnd(9, '0')), offset, hasTime: clock !== undefined };
}

/** Without an offset, the text is in `zone`. Where there is none, a day starts in UTC, and a time needs its offset. */
export function dateFrom(plain: unknown, zone?: TimeZone): Date | undefined {
  const reading = typeof plain === 'string' ? readIso(plain) : undefined;
  if (reading === undefined || reading.nano % 1e6 !== 0) return undefined;
  if (zone === undefined && reading.hasTime && reading.offset === undefined) return undefined;
  const date = new Date(instantOf(reading, zone ?? timeZoneNamed('UTC')) + reading.nano / 1e6);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
