import { DAY_MS, FIRST_DAY, LAST_DAY, epochDay, packedDate } from '../text/calendar.js';
import { type Reading, instantOf } from '../text/instant.js';
import { type TimeZone, parseOffset, timeZoneNamed } from '../text/time-zone.js';

const ISO_DATE =
  /^((?:[+-]\d{6}|\d{4})-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(?:\.(\d{1,9})0*)?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/;

const ZERO = 0x30;
/** The form that `toJSON` gives for the years 0 to 9999. */
const USUAL = '0000-00-00T00:00:00.000Z';
export const ISO_LENGTH = USUAL.length;
const USUAL_CODES = /* @__PURE__ */ Array.from(USUAL, (char) => char.charCodeAt(0));

type Codes = Record<number, number>;

function writePair(codes: Codes, at: number, number: number, next: number): void {
  const tens = (number / 10) | 0;
  codes[at] = ZERO + tens;
  codes[at + 1] = ZERO + number - tens * 10;
  codes[at + 2] = USUAL_CODES[next];
}

/** Writes the ASCII codes of the usual form, which `toJSON` is slow to make. Returns whether the time has that form. */
export function writeIso(codes: Codes, at: number, epochMs: number): boolean {
  const day = Math.floor(epochMs / DAY_MS);
  if (!(day >= FIRST_DAY && day <= LAST_DAY)) return false;
  const date = packedDate(day);
  const ms = (epochMs - day * DAY_MS) | 0;
  writePair(codes, at, ((date >> 9) / 100) | 0, 2);
  writePair(codes, at + 2, (date >> 9) % 100, 4);
  writePair(codes, at + 5, (date >> 5) & 15, 7);
  writePair(codes, at + 8, date & 31, 10);
  writePair(codes, at + 11, (ms / 3_600_000) | 0, 13);
  writePair(codes, at + 14, ((ms / 60_000) | 0) % 60, 16);
  writePair(codes, at + 17, ((ms / 1000) | 0) % 60, 19);
  codes[at + 20] = ZERO + (((ms % 1000) / 100) | 0);
  writePair(codes, at + 21, ms % 100, 23);
  return true;
}

const isoCodes = /* @__PURE__ */ USUAL_CODES.slice();

/** What `toJSON` gives, or `undefined` for a date that is not valid. */
export function isoOf(date: Date): string | undefined {
  const isUsual = date.toJSON === Date.prototype.toJSON && writeIso(isoCodes, 0, date.getTime());
  return isUsual ? String.fromCharCode.apply(null, isoCodes) : (date.toJSON() ?? undefined);
}

const isoBytes = /* @__PURE__ */ Uint8Array.from(USUAL_CODES);

/** Negative unless both are digits. */
function pairAt(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] ^ ZERO;
  const ones = bytes[at + 1] ^ ZERO;
  return tens > 9 || ones > 9 ? -1 : tens * 10 + ones;
}

/** The date of ASCII in the usual form. */
export function usualDateAt(bytes: Uint8Array, at: number): Date | undefined {
  for (let i = 4; i < 20; i += 3) if (bytes[at + i] !== USUAL_CODES[i]) return undefined;
  const century = pairAt(bytes, at);
  const year = pairAt(bytes, at + 2);
  const hour = pairAt(bytes, at + 11);
  const minute = pairAt(bytes, at + 14);
  const second = pairAt(bytes, at + 17);
  const hundredths = pairAt(bytes, at + 20);
  const thousandths = pairAt(bytes, at + 21);
  if ((century | year | hour | minute | second | hundredths | thousandths) < 0) return undefined;
  const day = epochDay(century * 100 + year, pairAt(bytes, at + 5), pairAt(bytes, at + 8));
  if (bytes[at + 23] !== USUAL_CODES[23] || Number.isNaN(day) || hour > 23 || minute > 59 || second > 59)
    return undefined;
  return new Date(
    day * DAY_MS + ((hour * 60 + minute) * 60 + second) * 1000 + hundredths * 10 + (thousandths % 10),
  );
}

/** The date of a text in the usual form, perhaps without its milliseconds. It never throws. */
export function usualDateFrom(text: unknown): Date | undefined {
  if (typeof text !== 'string') return undefined;
  const whole = text.length === ISO_LENGTH - 4 && text.endsWith('Z') ? `${text.slice(0, -1)}.000Z` : text;
  if (whole.length !== ISO_LENGTH) return undefined;
  for (let i = 0; i < ISO_LENGTH; i++) isoBytes[i] = Math.min(whole.charCodeAt(i), 0xff);
  return usualDateAt(isoBytes, 0);
}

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
  const usual = usualDateFrom(plain);
  if (usual) return usual;
  const reading = typeof plain === 'string' ? readIso(plain) : undefined;
  if (reading === undefined || reading.nano % 1e6 !== 0) return undefined;
  if (zone === undefined && reading.hasTime && reading.offset === undefined) return undefined;
  const date = new Date(instantOf(reading, zone ?? timeZoneNamed('UTC')) + reading.nano / 1e6);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
