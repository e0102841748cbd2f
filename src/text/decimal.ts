// Exact decimals as text. "Units" are the digits of a value without its point: 12.5 at scale 2 is '1250'.
import { invalid, overflow, unexpected } from '../errors/fault.js';
import { known, say } from '../errors/redaction.js';
import { show } from '../errors/show.js';

/** A double holds every decimal of this many digits. */
export const EXACT_DIGITS = 15;
const EXACT_LIMIT = 1e15;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;
const USE_EXACT_TYPE = 'use BigInt, or String with scale';

const powers: number[] = [];

export function powerOfTen(exponent: number): number {
  // Unlike `**`, parsing is correctly rounded in every engine.
  return (powers[exponent] ??= Number(`1e${exponent}`));
}

export const POWERS = /* @__PURE__ */ Array.from({ length: EXACT_DIGITS }, (_, exponent) => powerOfTen(exponent));

/** The fewest decimals that write a number exactly in 15 digits; NaN if there are none. */
export function decimalsOf(value: number): number {
  for (let decimals = 0; decimals < POWERS.length; decimals++) {
    const units = Math.round(value * POWERS[decimals]);
    if (units / POWERS[decimals] === value) return Math.abs(units) < EXACT_LIMIT ? decimals : NaN;
  }
  return NaN;
}

export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

function signed(negative: boolean, digits: string): string {
  let start = 0;
  while (digits[start] === '0' && digits[start + 1] >= '0') start++;
  const trimmed = digits.slice(start);
  return negative && /[1-9]/.test(trimmed) ? `-${trimmed}` : trimmed;
}

/** `'-5'` at scale 2 is `'-0.05'`, and at scale -2 it is `'-500'`. */
export function unitsToDecimal(units: string, scale: number): string {
  if (scale < 0) return unitsToDecimal(units + '0'.repeat(-scale), 0);
  const digits = (units[0] < '0' ? units.slice(1) : units).padStart(scale + 1, '0');
  const point = digits.length - scale;
  return signed(units[0] === '-', scale === 0 ? digits : `${digits.slice(0, point)}.${digits.slice(point)}`);
}

export function decimalToUnits(decimal: unknown, scale: number): string {
  const parts = typeof decimal === 'string' ? DECIMAL.exec(decimal) : null;
  if (parts === null) throw unexpected('a decimal string such as "12.50"', decimal);
  const fraction = withoutTrailingZeros(parts[3] ?? '');
  if (scale < 0) {
    const whole = parts[2].padStart(1 - scale, '0');
    if (/[1-9]/.test(whole.slice(scale) + fraction))
      throw invalid(say`${decimal} is not a multiple of 1${known('0'.repeat(-scale))}`);
    return signed(parts[1] === '-', whole.slice(0, scale));
  }
  if (fraction.length > scale) throw invalid(say`${decimal} has more than ${known(scale)} decimals`);
  return signed(parts[1] === '-', `0${parts[2]}${fraction.padEnd(scale, '0')}`);
}

/** The shortest decimal that reads back as `value`, never with an exponent. */
export function numberToDecimal(value: unknown): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) throw unexpected('a finite number', value);
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    throw overflow(say`${value} is too large for a Number to be exact; ${known(USE_EXACT_TYPE)}`);
  }
  if (Number.isInteger(value)) return String(value);
  const [mantissa, exponent] = String(value).split('e-');
  if (exponent === undefined) return mantissa;
  return `${value < 0 ? '-' : ''}0.${'0'.repeat(Number(exponent) - 1)}${mantissa.replace(/\D/g, '')}`;
}

export function decimalToNumber(decimal: string): number {
  const value = Number(decimal) + 0;
  if (decimal.length <= EXACT_DIGITS) return value;
  const significant = (text: string): string => withoutTrailingZeros(text.replace(/\D/g, '').replace(/^0+/, ''));
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER && significant(numberToDecimal(value)) === significant(decimal)) {
    return value;
  }
  throw invalid(say`a Number cannot hold ${show(decimal)} exactly; ${known(USE_EXACT_TYPE)}`);
}

/**
 * `value × factor` as an integer, forgiving floating-point noise (0.1 + 0.2) but not a real extra decimal.
 * NaN if there is one, or if the result has more than 15 digits.
 */
export function scaleUp(value: number, factor: number): number {
  const product = value * factor;
  const units = Math.round(product);
  if (!(Math.abs(units) < EXACT_LIMIT)) return NaN;
  if (units / factor === value) return units;
  const noise = Math.min(1e-3, Math.max(1e-9, Math.abs(units) * 1e-14));
  return Math.abs(product - units) <= noise ? units : NaN;
}

export function numberToUnits(value: unknown, scale: number): string {
  const units = typeof value === 'number' && scale >= 0 ? scaleUp(value, powerOfTen(scale)) : NaN;
  return Number.isNaN(units) ? decimalToUnits(numberToDecimal(value), scale) : String(units);
}
