import { LayoutError } from '../../../errors/errors.js';
import { invalid, unexpected } from '../../../errors/fault.js';
import { say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { checkCount } from '../../../plan/options.js';
import type { Planner } from '../../../plan/planner.js';
import type { Class } from '../../../plan/property.js';
import type { OwnTypeOptions } from '../../../plan/types.js';
import { ownHolding } from '../../../plan/values/own-holding.js';
import { datePattern } from '../../../text/date-pattern.js';
import { timeZoneNamed } from '../../../text/time-zone.js';
import { booleanFormat, enumFormat } from './choice-format.js';
import { dateFormat } from './date-format.js';
import { dateMistakes } from './date-mistakes.js';
import type { TextFormat } from './format.js';
import { BIGINT_FORMAT, decimalStringFormat, numberFormat, scaledBigIntFormat } from './number-format.js';
import { STRING_FORMAT, emitReadText } from './string-format.js';
import { type TemporalClass, temporalFormat, temporalKind } from './temporal-format.js';

/** Your own text type. Both functions see the text without its padding. */
export interface TextConverter<T> extends OwnTypeOptions<T> {
  parse(text: string): T;
  format(value: T): string;
}

export interface FormatOptions {
  /** A `java.time` pattern for a date; `'Y/N'` for a Boolean; `'0.00'` for a Number with fixed, written decimals. */
  format?: string;
  /** How many of the digits are decimals, though no point is written. Below zero: zeros that are not stored. */
  scale?: number;
  /** An enum's names are stored, not its values. */
  byName?: boolean;
  /** The first of the hundred years that `yy` means. 2000 by default. */
  baseYear?: number;
}

const isBaseYear = (year: unknown): boolean =>
  typeof year === 'number' && Number.isInteger(year) && year >= 0 && year <= 9900;

function isConverter(type: unknown): type is TextConverter<unknown> {
  const { parse, format } = Object(type) as Partial<TextConverter<unknown>>;
  return typeof parse === 'function' && typeof format === 'function';
}

function converterFormat(planner: Planner, converter: TextConverter<unknown>): TextFormat {
  // A class with `parse` and `format` has a name whether it wants one or not.
  const holds = ownHolding(
    planner,
    (typeof converter === 'function' && !(converter as TextConverter<unknown>).json
      ? {}
      : converter) as OwnTypeOptions<never>,
  );
  return {
    name: holds.name ?? 'custom',
    valueType: 'other',
    holds,
    declared: { read: converter.parse },
    parse: (text) => converter.parse(text),
    format(value) {
      if (value === undefined) throw unexpected('a value', value);
      const text = converter.format(value);
      if (typeof text !== 'string') throw invalid(say`format() must return a string, not ${show(text)}`);
      return text;
    },
    emitRead(code, slot) {
      const text = emitReadText(code, slot);
      return text && code.local(`${text} > '!' ? ${code.bind(converter)}.parse(${text}) : undefined`);
    },
  };
}

function fixedDecimals(format: string | undefined, scale: number | undefined): number | undefined {
  if (format === undefined) return undefined;
  if (!/^0(\.0+)?$/.test(format) || scale !== undefined) {
    throw new LayoutError("a Number takes either scale, or a format such as '0.00' for a written point");
  }
  return Math.max(0, format.length - 2);
}

export function chooseFormat(
  planner: Planner,
  type: unknown,
  { format, scale, byName = false, baseYear }: FormatOptions,
): TextFormat {
  const javaPeer = planner.dialect.textAlign !== undefined;
  if (format !== undefined && typeof format !== 'string')
    throw new LayoutError(`format must be a string, not ${show(format)}`);
  if (scale !== undefined) checkCount('scale', scale, -100, 100);
  if (type === Number) return numberFormat(scale, fixedDecimals(format, scale), javaPeer);
  const dropsZeros = type === BigInt && scale !== undefined && scale < 0;
  if (scale !== undefined && type !== String && !dropsZeros)
    throw new LayoutError('scale needs the type Number, or String for an exact decimal');
  if (type === Boolean) return booleanFormat(format, javaPeer);
  if (type === Date || temporalKind(type)) {
    const firstYear = planner.newOption('baseYear', baseYear, 'a year from 0 to 9900', isBaseYear);
    const pattern = format === undefined ? undefined : datePattern(format, firstYear);
    const zone = timeZoneNamed(planner.layout.timeZone);
    for (const mistake of dateMistakes(pattern, zone)) planner.warn(mistake);
    if (type !== Date) return temporalFormat(type as TemporalClass, pattern, zone);
    if (pattern === undefined)
      throw new LayoutError("a Date needs a format, as in { value: 8, format: 'yyyyMMdd' }");
    return dateFormat(pattern, zone);
  }
  const converter = isConverter(type) ? type : undefined;
  const added =
    typeof type === 'function' && type !== String && type !== BigInt
      ? (converter ?? planner.dialect.textType?.(type as Class))
      : converter;
  if (added) return converterFormat(planner, added);
  if (format !== undefined)
    throw new LayoutError('format is for dates, Booleans and Numbers; give the type, or drop it');
  if (type === String) return scale === undefined ? STRING_FORMAT : decimalStringFormat(scale);
  if (type === BigInt) return dropsZeros ? scaledBigIntFormat(scale) : BIGINT_FORMAT;
  if (typeof type !== 'function') return enumFormat(type, byName);
  throw new LayoutError(
    `${type.name} has no text form; give { parse, format } as the type, or use @Embeddable for a nested class`,
  );
}
