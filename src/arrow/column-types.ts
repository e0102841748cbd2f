// The type of each column, from what the leaves that may stand in it hold.
import { type ShapeOf } from '../json/description.js';
import { type Bag, isRecord } from '../plan/property.js';
import type { Holding } from '../plan/values/holding.js';
import { type Column, type Content, columnInside } from '../rows/columns.js';
import { DAY_MS } from '../text/calendar.js';
import { EXACT_DIGITS } from '../text/decimal.js';
import type { TimeZone } from '../text/time-zone.js';

/** The most digits of a `Decimal128`. */
export const MOST_DIGITS = 38;

/** An integer or a decimal. `min` and `max` count units of its last place. */
export interface ExactType {
  readonly is: 'exact';
  readonly min: bigint;
  readonly max: bigint;
  readonly scale: number;
  readonly isDecimal: boolean;
}

/** `decimals` are those of its seconds. */
export interface TimeType {
  readonly is: 'time';
  readonly decimals: 3 | 6 | 9;
  readonly isUtc: boolean;
}

/** With `isJson`, a string is quoted too. Otherwise it stands as it is, and any other value as its JSON. */
export interface BytesType {
  readonly is: 'text' | 'bytes';
  readonly width?: number;
  readonly isJson?: boolean;
}

/** `own` takes what is no record, where the cases of a choice differ so much. A pair is an entry of a map. */
export interface StructType {
  readonly is: 'struct';
  readonly keys: ReadonlyMap<string, TypedColumn>;
  readonly own?: TypedColumn;
  readonly isPair?: boolean;
}

export type ColumnType =
  | ExactType
  | TimeType
  | BytesType
  | StructType
  | { readonly is: 'float'; readonly isSingle: boolean }
  | { readonly is: 'boolean' }
  | { readonly is: 'day'; readonly zone?: TimeZone }
  | { readonly is: 'list'; readonly element: TypedColumn };

export interface TypedColumn {
  readonly type: ColumnType;
  readonly nullable: boolean;
  /** Where its JSON may have marks, such as `$case`. */
  readonly column?: Column;
}

const TEXT: ColumnType = { is: 'text' };
const JSON_TEXT: ColumnType = { is: 'text', isJson: true };
const DOUBLE: ColumnType = { is: 'float', isSingle: false };
export const INT64: ExactType = { is: 'exact', min: -(2n ** 63n), max: 2n ** 63n - 1n, scale: 0, isDecimal: false };

const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export const digitsOf = ({ min, max }: ExactType): number => String(larger(max, -min)).length;

function exactType(holds: Holding): ColumnType {
  const { members, hasPoint, scale: ownScale = 0 } = holds;
  const scale = Math.max(ownScale, 0);
  if (scale > MOST_DIGITS) return TEXT;
  const nines = 10n ** BigInt((holds.digits ?? MOST_DIGITS) + (hasPoint ? scale : 0)) - 1n;
  const values = holds.min === undefined ? members?.map((member) => BigInt(member as number)) : undefined;
  const min = holds.min ?? values?.reduce((a, b) => (a < b ? a : b), 0n) ?? (holds.signed === false ? 0n : -nines);
  const max = holds.max ?? values?.reduce(larger, 0n) ?? nines;
  const zeros = 10n ** BigInt(scale - ownScale);
  const isLong = holds.max === undefined && max >= 10n ** 18n && values === undefined;
  return { is: 'exact', min: min * zeros, max: max * zeros, scale, isDecimal: ownScale !== 0 || isLong };
}

function dateType({ pattern, name, step, range }: Holding, zone: TimeZone | undefined): ColumnType {
  const letters = pattern?.replace(/'[^']*'/g, '');
  const places = letters === undefined ? 9 : (/S+/.exec(letters)?.[0].length ?? 0);
  const decimals = places > 6 ? 9 : places > 3 ? 6 : 3;
  if (name === 'Temporal.PlainDate') return { is: 'day' };
  if (name === 'Temporal.PlainDateTime') return { is: 'time', decimals, isUtc: false };
  if (name === 'Temporal.Instant' || name === 'Temporal.ZonedDateTime')
    return { is: 'time', decimals, isUtc: true };
  if (name !== undefined) return TEXT;
  const isDay =
    letters === undefined ? step === DAY_MS && range![0] % DAY_MS === 0 : !/[HhkKmsSaZXz]/.test(letters);
  return isDay
    ? { is: 'day', zone: zone?.fixedOffset === 0 ? undefined : zone }
    : { is: 'time', decimals: 3, isUtc: true };
}

/** An own type's column goes by the JSON Schema that it declares. */
function typeOfSchema(schema: unknown): ColumnType {
  const { type: given, format, items, properties } = Object(schema) as Bag;
  const [type, other] = [given].flat().filter((name) => name !== 'null');
  const inner = (part: unknown): TypedColumn => ({ type: typeOfSchema(part), nullable: true });
  if (other !== undefined) return TEXT;
  if (type === 'integer') return INT64;
  if (type === 'number') return DOUBLE;
  if (type === 'boolean') return { is: 'boolean' };
  if (type === 'string' && format === 'date') return { is: 'day' };
  if (type === 'string' && format === 'date-time') return { is: 'time', decimals: 6, isUtc: true };
  if (type === 'array' && isRecord(items)) return { is: 'list', element: inner(items) };
  const keys = type === 'object' && isRecord(properties) ? Object.entries(properties) : [];
  return keys.length > 0 ? { is: 'struct', keys: new Map(keys.map(([key, part]) => [key, inner(part)])) } : TEXT;
}

function typeOfContent({ node, holds }: Content): ColumnType {
  const shape = node?.shape().is;
  if (holds === undefined || shape === 'json' || shape === 'unit') return JSON_TEXT;
  switch (holds.is) {
    case 'integer':
      return exactType(holds);
    case 'decimal':
      // Such text may have a point anywhere.
      return holds.scale === undefined ? DOUBLE : exactType(holds);
    case 'float':
      return { is: 'float', isSingle: holds.width! <= 4 && !holds.isHex };
    case 'boolean':
      return { is: 'boolean' };
    case 'date':
      return dateType(holds, node?.facts.timeZone);
    case 'own':
      return typeOfSchema(holds.json?.schema);
    default:
      return { is: holds.is, width: holds.width };
  }
}

function widest(a: ExactType, b: ExactType): ColumnType {
  const scale = Math.max(a.scale, b.scale);
  const [[minA, maxA], [minB, maxB]] = [a, b].map((one) =>
    [one.min, one.max].map((end) => end * 10n ** BigInt(scale - one.scale)),
  );
  const [min, max] = [-larger(-minA, -minB), larger(maxA, maxB)];
  const both: ExactType = { is: 'exact', min, max, scale, isDecimal: a.isDecimal || b.isDecimal };
  return digitsOf(both) > Math.max(MOST_DIGITS, digitsOf(a), digitsOf(b)) ? TEXT : both;
}

/** A type that holds the values of both, which text always does. */
function common(a: ColumnType, b: ColumnType): ColumnType {
  const fitsDouble = (one: ColumnType): boolean =>
    one.is === 'float' || (one.is === 'exact' && digitsOf(one) <= EXACT_DIGITS);
  if (a.is === 'exact' && b.is === 'exact') return widest(a, b);
  if (a.is === 'float' && b.is === 'float') return a.isSingle ? b : a;
  if (fitsDouble(a) && fitsDouble(b)) return DOUBLE;
  if (a.is === 'time' && b.is === 'time' && a.isUtc === b.isUtc) return a.decimals > b.decimals ? a : b;
  if (a.is === 'day' && b.is === 'day' && a.zone?.name === b.zone?.name) return a;
  if (a.is === 'boolean' && b.is === 'boolean') return a;
  if ((a.is === 'text' || a.is === 'bytes') && b.is === a.is)
    return { is: a.is, width: Math.max(a.width!, b.width!) || undefined, isJson: a.isJson && b.isJson };
  return TEXT;
}

function typeOfContents(contents: readonly Content[]): ColumnType {
  const areAll = (is: string): boolean => contents.every(({ node }) => node?.shape().is === is);
  if (contents.length === 0) return JSON_TEXT;
  if (areAll('array'))
    return { is: 'list', element: typed(columnInside(contents, (shape) => (shape as ShapeOf<'array'>).element)) };
  if (!areAll('map')) return contents.map(typeOfContent).reduce(common);
  const keys = (['key', 'value'] as const).map(
    (side) => [side, typed(columnInside(contents, (shape) => (shape as ShapeOf<'map'>)[side]))] as const,
  );
  return { is: 'list', element: { type: { is: 'struct', keys: new Map(keys), isPair: true }, nullable: false } };
}

/** Parquet has no struct without fields, so such a record is JSON text. */
export function typed(column: Column): TypedColumn {
  const nullable = column.mayLack || column.contents.some(({ holds }) => holds?.is === 'own');
  if (column.keys.size === 0)
    return { type: column.holdsRecord ? TEXT : typeOfContents(column.contents), nullable, column };
  const keys = new Map(Array.from(column.keys, ([key, inner]) => [key, typed(inner)]));
  const own = column.holdsValue ? { type: typeOfContents(column.contents), nullable: true } : undefined;
  return { type: { is: 'struct', keys, own }, nullable, column };
}
