// The proleptic Gregorian calendar in integer arithmetic, which is several times faster than `Date`'s accessors.

export const DAY_MS = 86_400_000;
const ERA_DAYS = 146_097;
/** Years are counted from March, so that the leap day comes last, and from the year -400, so that none is negative. */
const DAYS_BEFORE_1970 = 719_468 + ERA_DAYS;

export interface WallTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  nano: number;
  /** Milliseconds ahead of UTC. */
  offset?: number;
}

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

function daysBeforeYear(marchYear: number): number {
  return marchYear * 365 + (marchYear >> 2) - ((marchYear / 100) | 0) + ((marchYear / 400) | 0);
}

/** Days since 1970 for the years 0 to 9999; NaN if there is no such date. */
export function epochDay(year: number, month: number, day: number): number {
  const monthDays = month === 2 ? (isLeapYear(year) ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
  if (month < 1 || month > 12 || day < 1 || day > monthDays) return NaN;
  const marchMonth = month > 2 ? month - 3 : month + 9;
  const dayOfYear = (((153 * marchMonth + 2) / 5) | 0) + day - 1;
  return daysBeforeYear(month > 2 ? year + 400 : year + 399) + dayOfYear - DAYS_BEFORE_1970;
}

/** 0 is Sunday. */
export function weekdayOf({ year, month, day }: WallTime): number {
  return ((epochDay(year, month, day) % 7) + 11) % 7;
}

export const FIRST_DAY = -719_528;
export const LAST_DAY = 2_932_896;

/** The date of a day from `FIRST_DAY` to `LAST_DAY`, as `year << 9 | month << 5 | day`. */
export function packedDate(day: number): number {
  const days = (day + DAYS_BEFORE_1970) | 0;
  let marchYear = (((days + 1) / 365.2425) | 0) + 1;
  while (daysBeforeYear(marchYear) > days) marchYear--;
  const dayOfYear = days - daysBeforeYear(marchYear);
  const marchMonth = ((5 * dayOfYear + 2) / 153) | 0;
  const dayOfMonth = dayOfYear - (((153 * marchMonth + 2) / 5) | 0) + 1;
  return marchMonth < 10
    ? ((marchYear - 400) << 9) | ((marchMonth + 3) << 5) | dayOfMonth
    : ((marchYear - 399) << 9) | ((marchMonth - 9) << 5) | dayOfMonth;
}

/** What a clock `offset` ahead of UTC shows at an instant. */
export function wallTimeAt(epochMs: number, offset: number): WallTime {
  const date = new Date(epochMs + offset);
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    nano: date.getUTCMilliseconds() * 1e6,
    offset,
  };
}

/** The whole seconds of a wall time, in milliseconds since 1970, as if it were UTC. */
export function wallTimeMs(time: WallTime): number {
  return (
    epochDay(time.year, time.month, time.day) * DAY_MS + ((time.hour * 60 + time.minute) * 60 + time.second) * 1000
  );
}

/** The year that ends in these two digits, among the hundred from `base` on. */
export function fullYear(digits: number, base: number): number {
  return base + ((digits + 100 - (base % 100)) % 100);
}
