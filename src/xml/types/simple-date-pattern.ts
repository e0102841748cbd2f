import { overflow } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { type WallTime, wallTimeAt, weekdayOf } from '../../text/calendar.js';
import { DatePattern } from '../../text/date-pattern.js';
import { type DateToken, splitDatePattern } from '../../text/date-tokens.js';
import type { TimeZone } from '../../text/time-zone.js';

const LETTERS = 'yMLdDEuHkKhmsSaZX';
/** The letter that a token gets where `java.time` has another for it. `e` is the weekday as a number. */
const RENAMED: Record<string, string> = { L: 'M', u: 'e' };
const YEARS_BACK = 80;

function tokensOf(source: string): DateToken[] {
  const tokens = splitDatePattern(
    source,
    (text, letter) =>
      letter !== undefined &&
      (!LETTERS.includes(letter) || text.length > (letter === 'X' ? 5 : 9)) &&
      `has ${show(text)}; the letters are ${[...LETTERS].join(' ')}, and other text goes in 'quotes'`,
  );
  return tokens.map(({ letter, text }) => ({
    letter: RENAMED[letter] ?? letter,
    text: letter === 'Z' ? 'Z' : text,
  }));
}

/** A number that orders the times within a year. */
function placeInYear({ month, day, hour, minute, second }: WallTime): number {
  return (((month * 32 + day) * 24 + hour) * 60 + minute) * 60 + second;
}

/** A pattern in the language of Java's `SimpleDateFormat`. Unlike there, an impossible date is an error. */
export class SimpleDatePattern extends DatePattern {
  /** It has `h` or `K`, and nothing that tells the afternoon from the morning. */
  readonly losesAfternoon: boolean = this.has('hK') && !this.has('aHk');

  constructor(
    source: string,
    private readonly zone: TimeZone,
  ) {
    super(source, tokensOf(source));
  }

  override format(time: WallTime): string {
    const text = super.format(time);
    if (
      this.tokens.some((token) => token.letter === 'y' && token.text.length === 2) &&
      this.parse(text).year !== time.year
    )
      throw overflow(
        say`yy holds the last ${known(YEARS_BACK)} years and the next ${known(100 - YEARS_BACK)}, not this date of ${time.year}`,
      );
    return text;
  }

  protected override formatToken(index: number, time: WallTime): string {
    const { letter, text } = this.tokens[index];
    const numbers: Record<string, number | undefined> = {
      y: text.length === 2 ? time.year % 100 : time.year,
      e: weekdayOf(time) || 7,
      k: time.hour || 24,
      K: time.hour % 12,
      S: Math.floor(time.nano / 1e6),
    };
    return numbers[letter]?.toString().padStart(text.length, '0') ?? super.formatToken(index, time);
  }

  override mostDigits(token: DateToken): number {
    const usual = token.letter === 'S' ? 3 : token.letter === 'e' ? 1 : super.mostDigits(token);
    return Math.max(usual, token.text.length);
  }

  protected override agrees(index: number, piece: string, time: WallTime): boolean {
    const { letter } = this.tokens[index];
    if (letter === 'y') return time.year % (piece.length === 2 ? 100 : 10_000) === Number(piece);
    if (letter === 'e' && !(this.has('y') && this.has('dD'))) return /^0*[1-7]$/.test(piece);
    // Java reads hours up to 23 under `hh`, and files that are meant as `HH` rely on it.
    if (letter === 'h' && this.losesAfternoon) return true;
    return super.agrees(index, piece, time);
  }

  protected override resolve(pieces: string[]): WallTime {
    const numberOf = (wanted: string): number | undefined => {
      const index = this.tokens.findIndex(({ letter }) => letter === wanted);
      return index < 0 ? undefined : Number(pieces[index]);
    };
    const time = this.resolveCentury(pieces);
    const [k, K, h] = ['k', 'K', 'h'].map(numberOf);
    if (k !== undefined) time.hour = k % 24;
    else if (K !== undefined && !this.has('Hh')) time.hour += K;
    else if (h !== undefined && h > 12 && this.losesAfternoon) time.hour = h;
    return { ...time, nano: (numberOf('S') ?? 0) * 1e6 };
  }

  /** A year of two digits is the first such year from 80 years ago on. */
  private resolveCentury(pieces: string[]): WallTime {
    const index = this.tokens.findIndex(
      ({ letter, text }, i) => letter === 'y' && text.length <= 2 && pieces[i].length === 2,
    );
    if (index < 0) return super.resolve(pieces);
    const now = wallTimeAt(Date.now(), this.zone.offsetAt(Date.now()));
    const first = now.year - YEARS_BACK;
    const inYear = (year: number): WallTime => super.resolve(pieces.with(index, String(year)));
    const time = inYear(first + ((Number(pieces[index]) + 100 - (first % 100)) % 100));
    return time.year === first && placeInYear(time) < placeInYear(now) ? inYear(first + 100) : time;
  }
}
