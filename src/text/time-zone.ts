import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import { DAY_MS } from './calendar.js';

export interface TimeZone {
  readonly name: string;
  /** Milliseconds ahead of UTC, if that never changes. */
  readonly fixedOffset?: number;
  offsetAt(epochMs: number): number;
}

const CACHED_DAYS = 65_536;
const zones = new Map<string, TimeZone>();

/** `Z`, `+9`, `+0530` or `-04:56:02`, perhaps after `UTC` or `GMT`, in milliseconds. NaN for anything else. */
export function parseOffset(text: string, mostHours = 18): number {
  const parts = /^(?:Z|(?:UTC|GMT)?(?:([+\u2212-])(\d\d?)(?::?([0-5]\d)(?::?([0-5]\d))?)?)?)$/.exec(text);
  if (parts === null || text === '') return NaN;
  const [, sign = '+', hours = 0, minutes = 0, seconds = 0] = parts;
  const offset = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  if (offset > mostHours * 3_600_000) return NaN;
  return sign === '+' ? offset : 0 - offset;
}

export function formatOffset(offset: number, separator: string): string {
  const clock = new Date(Math.abs(offset)).toISOString().slice(11, offset % 60_000 === 0 ? 16 : 19);
  return (offset < 0 ? '-' : '+') + clock.replaceAll(':', separator);
}

function regionalZone(name: string): TimeZone {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    throw new LayoutError(`unknown timeZone ${show(name)}; use 'UTC', a name like 'Asia/Seoul' or '+09:00'`);
  }
  const ask = (epochMs: number): number => parseOffset(format.format(epochMs).split(' ').at(-1)!);
  // `Intl` takes microseconds, so it is asked about the ends of each day, and more only on a day that changes.
  const offsetByDay = new Map<number, number>();
  function offsetOnDay(day: number): number {
    let offset = offsetByDay.get(day);
    if (offset === undefined) {
      if (offsetByDay.size === CACHED_DAYS) offsetByDay.clear();
      offsetByDay.set(day, (offset = ask(Math.max(-1e8, Math.min(day, 1e8)) * DAY_MS)));
    }
    return offset;
  }
  return {
    name,
    offsetAt(epochMs) {
      const day = Math.floor(epochMs / DAY_MS);
      const offset = offsetOnDay(day);
      return offset === offsetOnDay(day + 1) ? offset : ask(epochMs);
    },
  };
}

export const fixedZone = (name: string, fixedOffset: number): TimeZone => ({
  name,
  fixedOffset,
  offsetAt: () => fixedOffset,
});

export function timeZoneNamed(name: string): TimeZone {
  let zone = zones.get(name);
  if (zone === undefined) {
    const fixedOffset = parseOffset(name);
    zone = Number.isNaN(fixedOffset) ? regionalZone(name) : fixedZone(name, fixedOffset);
    zones.set(name, zone);
  }
  return zone;
}

/** The offset of a wall time: the earlier reading if clocks went back over it, `undefined` if they skipped it. */
export function offsetOfWallTime(zone: TimeZone, wallMs: number): number | undefined {
  const before = zone.offsetAt(wallMs - DAY_MS);
  if (zone.offsetAt(wallMs - before) === before) return before;
  const after = zone.offsetAt(wallMs + DAY_MS);
  return zone.offsetAt(wallMs - after) === after ? after : undefined;
}
