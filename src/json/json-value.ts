import { isBytes } from '../buffer/binary.js';
import { invalid, unexpected } from '../errors/fault.js';
import { isDate, isPlainObject } from '../errors/realms.js';
import { say } from '../errors/redaction.js';
import { toHex } from '../errors/show.js';
import type { ValueType } from '../plan/facts.js';
import { isRecord } from '../plan/property.js';
import { fromHex } from '../text/hex.js';
import type { TimeZone } from '../text/time-zone.js';
import { dateFrom, isoOf } from './iso-date.js';

/** What `JSON.stringify` and `JSON.parse` carry unchanged. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export function isJson(value: unknown): value is Json {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  if (typeof value !== 'object' || value === null)
    return value === null || typeof value === 'string' || typeof value === 'boolean';
  if (Array.isArray(value)) return Array.from(value).every(isJson);
  return isPlainObject(value) && Object.values(value).every(isJson);
}

/** Whether it is an object with this one key. Such keys start with `$`, and mark what JSON has no form for. */
export function isTagged<Tag extends string>(plain: unknown, tag: Tag): plain is Record<Tag, unknown> {
  return isRecord(plain) && Object.hasOwn(plain, tag) && Object.keys(plain).length === 1;
}

/** A kind of value that has one JSON form. */
export interface Scalar {
  /** The value, and its JSON form, as messages name them. */
  readonly name: string;
  readonly form: string;
  /** Each gives `undefined` for anything of another kind. */
  toJson(value: unknown): Json | undefined;
  /** `zone` is that of the field, if it has one. */
  fromJson(plain: unknown, zone?: TimeZone): unknown;
}

function same(type: 'string' | 'boolean'): Scalar {
  const check = (value: unknown): Json | undefined => (typeof value === type ? (value as Json) : undefined);
  return { name: `a ${type}`, form: `a ${type}`, toJson: check, fromJson: check };
}

export const SCALARS: Partial<Record<ValueType, Scalar>> = {
  string: same('string'),
  boolean: same('boolean'),
  number: {
    name: 'a number',
    form: 'a number',
    toJson: (value) =>
      typeof value !== 'number' ? undefined : isJson(value) ? value : value === 0 ? '-0' : String(value),
    fromJson: (plain) =>
      typeof plain === 'number' || ['NaN', 'Infinity', '-Infinity', '-0'].includes(plain as string)
        ? Number(plain)
        : undefined,
  },
  bigint: {
    name: 'a bigint',
    form: 'an integer as a decimal string',
    toJson: (value) => (typeof value === 'bigint' ? String(value) : undefined),
    fromJson: (plain) =>
      Number.isSafeInteger(plain) || (typeof plain === 'string' && /^-?\d+$/.test(plain))
        ? BigInt(plain as string)
        : undefined,
  },
  bytes: {
    name: 'a Uint8Array',
    form: 'bytes as hex',
    toJson: (value) => (isBytes(value) ? toHex(value) : undefined),
    fromJson: (plain) => (typeof plain === 'string' ? fromHex(plain) : undefined),
  },
  date: {
    name: 'a valid Date',
    form: 'an ISO date such as "2024-02-29T12:00:00Z"',
    toJson: (value) => (isDate(value) ? isoOf(value) : undefined),
    fromJson: dateFrom,
  },
};

export function present<T>(result: T | undefined, expected: string, found: unknown): T {
  if (result === undefined) throw unexpected(expected, found);
  return result;
}

/** `JSON.parse`, but an integer that it would round is an error. */
export function parseJson(text: string): Json {
  const value: Json = JSON.parse(text);
  if (!/\d{16}/.test(text)) return value;
  const outsideStrings = text.replace(/\\./g, '').replace(/"[^"]*"/g, '');
  for (const [number] of outsideStrings.matchAll(/[-+.\deE]{16,}/g)) {
    if (
      /^-?\d+$/.test(number) &&
      String(Number(number)) !== number &&
      !(Number.isFinite(Number(number)) && BigInt(Number(number)) === BigInt(number))
    ) {
      throw invalid(say`a Number cannot hold ${number.slice(0, 40)} exactly; write it as a string`);
    }
  }
  return value;
}
