import { invalid, overflow } from '../errors/fault.js';
import { known, say } from '../errors/redaction.js';
import { show } from '../errors/show.js';
import { DAY_MS, type WallTime, epochDay, fullYear, wallTimeAt, wallTimeMs, weekdayOf } from './calendar.js';
import { type DateToken, tokenizeDatePattern } from './date-tokens.js';
import type { Reading } from './instant.js';
import { formatOffset, parseOffset } from './time-zone.js';

const MONTHS = 'January February March April May June July August September October November December';
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday';

/** The offsets of today's zones, in quarters of an hour: from -12:00 to +14:00. */
export const QUARTER_MS = 900_000;
export const FIRST_QUARTER = -48;
const QUARTERS = 105;

/** The names that a token is written as, if it is no number. */
function namesOf({ letter, text }: DateToken): string[] | undefined {
  if (letter === 'a') return ['AM', 'PM'];
  if (letter !== 'E' && (letter !== 'M' || text.length < 3)) return undefined;
  return (letter === 'E' ? WEEKDAYS : MONTHS).split(' ').map((name) => (text.length < 4 ? name.slice(0, 3) : name));
}

function formatZone({ letter, text }: DateToken, offset: number): string {
  const colon = letter === 'X' ? text.length === 3 || text.length === 5 : text.length === 5;
  if (offset === 0 && (letter === 'X' || colon)) return 'Z';
  if (offset % 60_000 !== 0 && text.length < 4) {
    throw overflow(say`the offset ${formatOffset(offset, ':')} has seconds, which ${known(text)} cannot hold`);
  }
  const written = formatOffset(offset, colon ? ':' : '');
  return text === 'X' && written.endsWith('00') ? written.slice(0, 3) : written;
}

/** The digits after an offset's hours may be its minutes and seconds, or the next field. */
function offsetsAtStartOf(text: string, letters: string): string[] {
  const [hours, minutes, seconds] = [/^(Z|[+-]\d\d)/, /^[+-]\d\d:?\d\d/, /^[+-]\d\d(:?)\d\d\1\d\d/].map(
    (form) => form.exec(text)?.[0],
  );
  const shortest = letters === 'X' || minutes === undefined ? hours : undefined;
  return (letters.length > 3 ? [seconds, minutes, shortest] : [minutes, shortest, seconds]).filter(
    (piece) => piece !== undefined,
  );
}

/** A pattern in the language of `java.time`, with English names. */
export class DatePattern {
  private readonly names: (string[] | undefined)[];
  /** Two numbers of varying width stand in one run of digits, so that some texts can be read in two ways. */
  readonly ambiguous: boolean = false;
  /** Digits follow a field of varying width, so what is written might be split otherwise. */
  readonly checksSplit: boolean = false;

  constructor(
    readonly source: string,
    readonly tokens: readonly DateToken[],
    /** The first of the hundred years that `yy` means. */
    readonly baseYear = 2000,
  ) {
    this.names = this.tokens.map(namesOf);
    let varying = 0;
    for (const [index, token] of this.tokens.entries()) {
      const numeric = this.isNumeric(index);
      this.checksSplit ||= varying > 0 && (numeric || /^\d/.test(token.text));
      if (numeric) varying += Number(token.text.length < this.mostDigits(token));
      else varying = Number(token.text === 'X');
      this.ambiguous ||= varying > 1;
    }
  }

  has(letters: string): boolean {
    return this.tokens.some(({ letter }) => letter !== '' && letters.includes(letter));
  }

  /** What a token that is no number can be: as it is written, and then as other programs write it. */
  wordsOf(index: number): string[] | undefined {
    const token = this.tokens[index];
    const words = /[ZX]/.test(token.letter)
      ? Array.from({ length: QUARTERS }, (_, i) => formatZone(token, (FIRST_QUARTER + i) * QUARTER_MS))
      : this.names[index];
    return words?.concat(
      words.map((word, i) => (word === 'Z' ? words[i + 1].replace('15', '00') : word.toUpperCase())),
    );
  }

  format(time: WallTime): string {
    if (!(time.year >= 0 && time.year <= 9999))
      throw overflow(say`the year ${time.year} is not between 0 and 9999`);
    const pieces = this.tokens.map((_, index) => this.formatToken(index, time));
    const text = pieces.join('');
    if (this.checksSplit && this.split(text)?.join('|') !== pieces.join('|'))
      throw invalid(
        say`${show(text)} would not read back as the same date; give the numbers of ${known(this.source)} their full widths`,
      );
    return text;
  }

  parse(text: string): WallTime {
    const pieces = this.split(text);
    if (pieces === undefined) throw invalid(say`expected a date as ${known(this.source)}, found ${show(text)}`);
    // 24:00 is the end of its day, and is checked as that day's start.
    const hourAt = this.tokens.findIndex(({ letter }) => letter === 'H');
    const endsDay = pieces[hourAt] === '24';
    if (endsDay) pieces[hourAt] = '00';
    const time = this.resolve(pieces);
    const possible = epochDay(time.year, time.month, time.day) + (time.offset ?? 0);
    if (
      Number.isNaN(possible) ||
      time.hour > 23 ||
      time.minute > 59 ||
      time.second > 59 ||
      time.nano >= 1e9 ||
      (endsDay && time.minute + time.second + time.nano > 0) ||
      !pieces.every((piece, index) => this.agrees(index, piece, time))
    ) {
      throw invalid(say`there is no such date as ${show(text)} (${known(this.source)})`);
    }
    return endsDay ? { ...wallTimeAt(wallTimeMs(time) + DAY_MS, 0), offset: time.offset } : time;
  }

  /** `parse`, for a value that is an instant. */
  read(text: string): Reading {
    const time = this.parse(text);
    return { text, wallMs: wallTimeMs(time), nano: time.nano, offset: time.offset, hasTime: this.has('HhkK') };
  }

  /** Writing a field back shows an impossible value, or two fields that disagree, without a rule for each. */
  protected agrees(index: number, piece: string, time: WallTime): boolean {
    const { letter } = this.tokens[index];
    if (letter === 'Z' || letter === 'X') return parseOffset(piece) === time.offset;
    if (letter === 'E' && !(this.has('yu') && this.has('dD'))) return true;
    return this.formatToken(index, time).padStart(piece.length, '0').toLowerCase() === piece.toLowerCase();
  }

  protected formatToken(index: number, time: WallTime): string {
    const token = this.tokens[index];
    const names = this.names[index];
    const digits = (value: number): string => String(value).padStart(token.text.length, '0');
    switch (token.letter) {
      case 'y':
      case 'u':
        if (token.text.length !== 2) return digits(time.year);
        if (time.year >= this.baseYear && time.year < this.baseYear + 100) return digits(time.year % 100);
        throw overflow(
          say`${known(token.text)} holds the years ${known(this.baseYear)} to ${known(this.baseYear + 99)}, not ${time.year}`,
        );
      case 'M':
        return names ? names[time.month - 1] : digits(time.month);
      case 'd':
        return digits(time.day);
      case 'D':
        return digits(epochDay(time.year, time.month, time.day) - epochDay(time.year, 1, 1) + 1);
      case 'E':
        return names![weekdayOf(time)];
      case 'H':
        return digits(time.hour);
      case 'h':
        return digits(time.hour % 12 || 12);
      case 'a':
        return names![time.hour < 12 ? 0 : 1];
      case 'm':
        return digits(time.minute);
      case 's':
        return digits(time.second);
      case 'S':
        return String(time.nano).padStart(9, '0').slice(0, token.text.length);
      case 'Z':
      case 'X':
        return formatZone(token, time.offset ?? 0);
      default:
        return token.text;
    }
  }

  private isNumeric(index: number): boolean {
    return /[^ZX]/.test(this.tokens[index]?.letter ?? '') && this.names[index] === undefined;
  }

  mostDigits({ letter, text }: DateToken): number {
    if (letter === 'S' || text === 'yy' || text === 'uu') return text.length;
    return letter === 'y' || letter === 'u' ? 4 : letter === 'D' ? 3 : 2;
  }

  /** The pieces at the start of `rest` that may belong to a token, the likeliest first. */
  private match(index: number, rest: string): string[] {
    const { letter, text } = this.tokens[index];
    if (letter === '') return rest.startsWith(text) ? [text] : [];
    if (!this.isNumeric(index)) {
      const names = this.names[index];
      if (names === undefined) return offsetsAtStartOf(rest, text);
      const name = names.find((known) => rest.slice(0, known.length).toLowerCase() === known.toLowerCase());
      return name ? [rest.slice(0, name.length)] : [];
    }
    const longest = this.mostDigits(this.tokens[index]);
    // A field of varying width leaves enough digits for the numbers that follow it directly.
    let available = /^\d*/.exec(rest)![0].length;
    for (let next = index + 1; this.isNumeric(next); next++) available -= this.tokens[next].text.length;
    return available < text.length ? [] : [rest.slice(0, Math.min(available, longest))];
  }

  private split(text: string): string[] | undefined {
    const pieces: string[] = [];
    /** Other ways to read an offset, for when the rest does not fit. */
    const untried: [index: number, at: number, piece: string][] = [];
    const tried = new Set<string>();
    for (let index = 0, at = 0; ; at += pieces[index++].length) {
      if (index === this.tokens.length && at === text.length) return pieces;
      const [first, ...others] = index < this.tokens.length ? this.match(index, text.slice(at)) : [];
      if (others.length > 0 && tried.size < tried.add(`${index} ${at}`).size)
        for (const other of others.reverse()) untried.push([index, at, other]);
      if (first !== undefined) pieces[index] = first;
      else if (untried.length > 0) [index, at, pieces[index]] = untried.pop()!;
      else return undefined;
    }
  }

  protected resolve(pieces: string[]): WallTime {
    const found: Record<string, number | undefined> = {};
    this.tokens.forEach(({ letter, text }, index) => {
      const piece = pieces[index];
      const names = this.names[index];
      if (names) found[letter] = names.findIndex((name) => name.toLowerCase() === piece.toLowerCase()) + 1;
      else if (letter === 'Z' || letter === 'X') found.Z = parseOffset(piece);
      else if (letter === 'y' || letter === 'u')
        found.y = text.length === 2 && piece.length === 2 ? fullYear(Number(piece), this.baseYear) : Number(piece);
      else found[letter] = Number(letter === 'S' ? piece.padEnd(9, '0') : piece);
    });
    // Without a year it is 1970, or the first leap year after it for a day that needs one.
    const year = found.y ?? ((found.M === 2 && found.d === 29) || found.D === 366 ? 1972 : 1970);
    const ordinal =
      found.D === undefined ? undefined : wallTimeAt((epochDay(year, 1, 1) + found.D - 1) * DAY_MS, 0);
    return {
      year,
      month: found.M ?? ordinal?.month ?? 1,
      day: found.d ?? ordinal?.day ?? 1,
      hour: found.H ?? ((found.h ?? 0) % 12) + (found.a === 2 ? 12 : 0),
      minute: found.m ?? 0,
      second: found.s ?? 0,
      nano: found.S ?? 0,
      offset: found.Z,
    };
  }
}

export function datePattern(source: string, baseYear?: number): DatePattern {
  return new DatePattern(source, tokenizeDatePattern(source), baseYear);
}
