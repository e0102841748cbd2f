import { invalid, overflow } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { isRecord } from '../../plan/property.js';
import { sameValue } from '../../plan/values/same-value.js';
import { unitsToDecimal, withoutTrailingZeros } from '../../text/decimal.js';

// Numbers in a line of JSON that a JavaScript number does not hold as they are written, such as 90071992547409.93.

/** Only a number with this many digits, or with such an exponent, can be one. */
const SUSPECT = /\d[\d.]{15}|\d[eE][+-]?\d{3}/;
const NUMBER = /-?\d[\d.]*(?:[eE][+-]?\d+)?/y;
/** No field has room for more. */
const MOST_DIGITS = 1000;
/** From this many digits on, C's `printf` shows the noise of a double. */
const NOISY_DIGITS = 17;

/** `digits` has no zeros at its ends, and the point stands `point` digits into it. */
interface Digits {
  readonly sign: string;
  readonly digits: string;
  readonly point: number;
}

function digitsOf(text: string): Digits {
  const [mantissa, exponent = '0'] = text.split(/e/i);
  const [whole, fraction = ''] = mantissa.replace('-', '').split('.');
  const all = whole + fraction;
  const first = all.search(/[1-9]/);
  if (first < 0) return { sign: '', digits: '', point: 0 };
  const digits = withoutTrailingZeros(all.slice(first));
  return { sign: text[0] === '-' ? '-' : '', digits, point: whole.length - first + Number(exponent) };
}

/** A number's text without an exponent. */
export function plainDecimal(text: string): string {
  const { sign, digits, point } = digitsOf(text);
  if (Math.abs(point) > MOST_DIGITS) throw overflow(say`${show(text)} has too many digits for the field`);
  return unitsToDecimal(sign + digits, digits.length - point);
}

/** In units of so many decimals. */
function rounded({ digits, point }: Digits, decimals: number): bigint {
  const kept = point + decimals;
  return kept < 0 ? 0n : BigInt(digits.slice(0, kept).padEnd(kept, '0')) + (digits[kept] >= '5' ? 1n : 0n);
}

export class WrittenNumber extends Number {
  constructor(readonly text: string) {
    super(text);
  }

  /**
   * The nearest number, if a field would write no other digits for that. The field keeps `decimals` of them, or by default as
   * many as the number has. A float has no digits.
   */
  nearest(decimals?: number | 'float'): number {
    const { text } = this;
    const number = Number(text);
    if (!Number.isFinite(number)) throw overflow(say`${show(text)} is too large for a Number`);
    const [given, held] = [digitsOf(text), digitsOf(String(number))];
    const { length } = given.digits;
    const places = typeof decimals === 'number' ? decimals : Math.max(0, held.digits.length - held.point);
    const isNoise = (): boolean =>
      length >= NOISY_DIGITS &&
      length <= 100 &&
      length > given.point &&
      sameValue(given, digitsOf(number.toPrecision(length)));
    const isSame = /^-?\d+$/.test(text)
      ? BigInt(text) === BigInt(number) || (decimals === 'float' && text === String(number))
      : decimals === 'float' || rounded(given, places) === rounded(held, places) || isNoise();
    if (isSame) return number;
    throw invalid(say`a Number cannot hold ${text.slice(0, 40)} exactly; give the field an exact type`);
  }
}

/** The JSON of a valid line, with a `WrittenNumber` for each such number. `undefined` if it has none. */
export function withWrittenNumbers(line: string): unknown {
  if (!SUSPECT.test(line)) return undefined;
  const mark = crypto.randomUUID();
  let marked = '';
  let copied = 0;
  for (let at = 0, inString = false; at < line.length; at++) {
    const char = line[at];
    if (char === '\\') at++;
    else if (char === '"') inString = !inString;
    else if (!inString && (char === '-' || (char >= '0' && char <= '9'))) {
      NUMBER.lastIndex = at;
      const [text] = NUMBER.exec(line)!;
      const number = Number(text);
      if (Math.abs(number) > Number.MAX_SAFE_INTEGER || !sameValue(digitsOf(text), digitsOf(String(number)))) {
        marked += `${line.slice(copied, at)}"${mark}${text}"`;
        copied = at + text.length;
      }
      at += text.length - 1;
    }
  }
  if (copied === 0) return undefined;
  return JSON.parse(marked + line.slice(copied), (_, value) =>
    typeof value === 'string' && value.startsWith(mark) ? new WrittenNumber(value.slice(mark.length)) : value,
  );
}

/** JSON with ordinary numbers alone. With `checks`, one that would lose a digit is refused. */
export function withOrdinaryNumbers(plain: unknown, checks: boolean): unknown {
  if (plain instanceof WrittenNumber) return checks ? plain.nearest() : Number(plain);
  if (Array.isArray(plain)) return plain.map((item) => withOrdinaryNumbers(item, checks));
  if (!isRecord(plain)) return plain;
  return Object.fromEntries(Object.entries(plain).map(([key, item]) => [key, withOrdinaryNumbers(item, checks)]));
}
