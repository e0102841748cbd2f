import type { ReadEmitter } from '../../../compile/read-emitter.js';
import { made } from '../../../compile/recipes.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { invalid, unexpected } from '../../../errors/fault.js';
import { say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { readDecimal, writeDecimal } from '../../../text/decimal-digits.js';
import {
  EXACT_DIGITS,
  POWERS,
  decimalToNumber,
  decimalToUnits,
  decimalsOf,
  isDecimal,
  numberToDecimal,
  numberToUnits,
  powerOfTen,
  scaleUp,
  unitsToDecimal,
} from '../../../text/decimal.js';
import { type NumberBytes, countDigits, numberBytesOf, readNumber, writeDigits } from '../../../text/digits.js';
import { emitReadDigits, emitWriteDigits } from './digits-code.js';
import type { Slot, TextFormat } from './format.js';
import { emitReadMarked, emitWriteMarked } from './marks-code.js';

function checkUnits(text: string): string {
  if (/^[+-]?\d+$/.test(text)) return text;
  throw invalid(say`expected digits, found ${show(text)}`);
}

/** Writes an integer of at most 15 digits, with its sign, padding and a point before the last `decimals`. Returns whether it fits. */
export function writeUnits(
  bytes: Uint8Array,
  start: number,
  end: number,
  units: number,
  decimals: number,
  as: NumberBytes,
  pad: string,
  left: boolean,
): boolean {
  const sign = units < 0 ? 1 : 0;
  const whole = Math.floor(Math.abs(units) / POWERS[decimals]);
  const tail = decimals > 0 ? decimals + 1 : 0;
  const length = sign + countDigits(whole) + tail;
  if (!(length <= end - start) || Number.isNaN(whole)) return false;
  const first = left || pad === '0' ? start : end - length;
  const last = left ? start + length : end;
  for (let at = start; at < first; at++) bytes[at] = as.blank;
  if (sign) bytes[first] = as.minus;
  writeDigits(bytes, first + sign, last - tail, whole, as.zero);
  if (decimals > 0) {
    bytes[last - tail] = as.point;
    writeDigits(bytes, last - decimals, last, Math.abs(units) - whole * POWERS[decimals], as.zero);
  }
  for (let at = last; at < end; at++) bytes[at] = as.blank;
  return true;
}

/** Returns a local with the number in the field; NaN at run time if it takes the long way. */
function emitReadUnits(code: ReadEmitter, { at, width, charset }: Slot, pointed: boolean): string | undefined {
  const as = numberBytesOf(charset);
  if (as === undefined) return undefined;
  const general = code.call(readNumber, 'b', at(), at(width), code.bind(as), pointed);
  if (width > EXACT_DIGITS || width === 0) return code.local(general);
  const units = emitReadDigits(code, at, 0, width, as.zero);
  code.line(`if (${units} < 0) ${units} = ${general};`);
  return units;
}

/** `units` is a local that holds an integer of at most 15 digits, or NaN. */
function emitWriteUnits(code: WriteEmitter, slot: Slot, units: string, decimals = '0'): string | undefined {
  const { at, width, charset, pad, align } = slot;
  const as = numberBytesOf(charset);
  if (as === undefined || (pad !== '0' && pad !== ' ') || width === 0) return undefined;
  const general = `${units} === ${units} && ${code.call(writeUnits, 'b', at(), at(width), units, decimals, code.bind(as), code.literal(pad), align === 'left')}`;
  if (pad !== '0') return general;
  const written = code.local(
    `${decimals} === 0 && ${units} >= 0 && ${units} < ${powerOfTen(Math.min(width, EXACT_DIGITS))}`,
  );
  code.line(`if (${written}) {`);
  if (width > EXACT_DIGITS) code.line(`${code.call(writeDigits, 'b', at(), at(width), units, as.zero)};`);
  else emitWriteDigits(code, slot, 0, width, as.zero, units);
  code.line('}');
  return `${written} || ${general}`;
}

export const pointParser =
  (exponents: boolean) =>
  (text: string): number => {
    if (isDecimal(text)) return decimalToNumber(text);
    if (exponents && /^[+-]?\d+\.\d{1,17}E-?\d{1,3}$/.test(text) && Number.isFinite(Number(text)))
      return Number(text);
    throw invalid(say`expected digits, found ${show(text)}`);
  };

export const numberFormatter =
  (scale: number | undefined, decimals: number | undefined) =>
  (value: unknown): string => {
    if (scale !== undefined) return numberToUnits(value, scale);
    return decimals === undefined
      ? numberToDecimal(value)
      : unitsToDecimal(numberToUnits(value, decimals), decimals);
  };

export const exactParser =
  (scale: number, as: (decimal: string) => unknown) =>
  (text: string): unknown =>
    as(unitsToDecimal(checkUnits(text), scale));

export const exactFormatter =
  (scale: number, isBig: boolean) =>
  (value: unknown): string =>
    decimalToUnits(isBig ? formatBigInt(value) : value, scale);

/** A `Number` with `scale` implied decimals or, without it, a written point. `decimals` fixes how many follow that. */
export function numberFormat(
  scale: number | undefined,
  decimals: number | undefined,
  exponents: boolean,
): TextFormat {
  // Past 10^22 a power of ten is inexact, and dividing by it would round twice.
  const factor = Math.abs(scale ?? 0) <= 22 ? powerOfTen(Math.abs(scale ?? 0)) : undefined;
  const dropsZeros = scale! < 0;
  return {
    name: 'Number',
    valueType: 'number',
    holds: { is: 'decimal', scale: scale ?? decimals, hasPoint: decimals ? true : undefined },
    declared: { decimals },
    numeric: true,
    impliedDecimals: scale ?? 0,
    parse: scale === undefined ? made(pointParser, exponents) : made(exactParser, scale, decimalToNumber),
    format: made(numberFormatter, scale, decimals),
    emitRead(code, slot) {
      const units = factor && emitReadUnits(code, slot, scale === undefined);
      if (!units) return undefined;
      if (dropsZeros) return code.local(`Math.abs(${units} *= ${factor}) < 1e15 ? ${units} : undefined`);
      return code.local(`${units} === ${units} ? ${units}${scale ? ` / ${factor}` : ''} : undefined`);
    },
    emitWrite(code, slot, value) {
      if (factor === undefined) return undefined;
      const number = code.local(`typeof ${value} === 'number' ? ${value} : NaN`);
      const inUnits = dropsZeros
        ? `Math.abs(${number}) < 1e15 && ${number} % ${factor} === 0 ? ${number} / ${factor} : NaN`
        : code.call(scaleUp, number, factor);
      if (scale !== undefined) return emitWriteUnits(code, slot, code.local(inUnits));
      const shown = code.local(
        decimals === undefined
          ? `(${number} | 0) === ${number} ? 0 : ${code.call(decimalsOf, number)}`
          : String(decimals),
      );
      const units = `${shown} === 0 && (${number} | 0) === ${number} ? ${number} : ${code.call(scaleUp, number, `${code.bind(POWERS)}[${shown}]`)}`;
      return emitWriteUnits(code, slot, code.local(units), shown);
    },
  };
}

export const parseBigInt = (text: string): bigint => BigInt(checkUnits(text));

export function formatBigInt(value: unknown): string {
  if (typeof value !== 'bigint') throw unexpected('a bigint', value);
  return String(value);
}

export const BIGINT_FORMAT: TextFormat = {
  name: 'BigInt',
  valueType: 'bigint',
  holds: { is: 'decimal', scale: 0 },
  numeric: true,
  parse: parseBigInt,
  format: formatBigInt,
  emitRead(code, slot) {
    const units = emitReadUnits(code, slot, false);
    return units && code.local(`${units} === ${units} ? BigInt(${units}) : undefined`);
  },
  emitWrite(code, slot, value) {
    const small = `typeof ${value} === 'bigint' && ${value} < 1e15 && ${value} > -1e15`;
    return emitWriteUnits(code, slot, code.local(`${small} ? Number(${value}) : NaN`));
  },
};

/** A `BigInt` whose last zeros are not stored. `scale` is negative. */
export function scaledBigIntFormat(scale: number): TextFormat {
  return {
    name: 'BigInt',
    valueType: 'bigint',
    holds: { is: 'decimal', scale },
    numeric: true,
    parse: made(exactParser, scale, BigInt),
    format: made(exactFormatter, scale, true),
  };
}

/** An exact decimal such as `'12.50'`, stored with implied decimals. */
export function decimalStringFormat(scale: number): TextFormat {
  const format: TextFormat = {
    name: 'decimal String',
    valueType: 'string',
    holds: { is: 'decimal', scale },
    numeric: true,
    parse: made(exactParser, scale, String),
    format: made(exactFormatter, scale, false),
    emitRead(code, slot) {
      const { at, width, charset, pad } = slot;
      if (pad === ' ') return emitReadMarked(code, slot, {}, format);
      const as = numberBytesOf(charset);
      if (as === undefined || scale < 0 || width === 0) return undefined;
      const negative = code.local(`b[${at()}] === ${as.minus}`);
      return code.local(
        code.call(readDecimal, 'b', `${at()} + (${negative} ? 1 : 0)`, at(width), as.zero, scale, negative),
      );
    },
    emitWrite(code, slot, value) {
      const { at, width, charset, pad } = slot;
      if (pad === ' ') return emitWriteMarked(code, slot, {}, format, value);
      const as = numberBytesOf(charset);
      if (as === undefined || scale < 0 || pad !== '0') return undefined;
      const sign = code.local(code.call(writeDecimal, value, 'b', at(), at(width), as.zero, scale));
      return `${sign} >= 0 || (${sign} < 0 && b[${at()}] === ${as.zero} && (b[${at()}] = ${as.minus}, true))`;
    },
  };
  return format;
}
