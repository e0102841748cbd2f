// Values from a user's own functions, whose type the plan does not know.
import { borrowWriter, returnWriter } from '../../engine/write.js';
import { invalid, unexpected } from '../../errors/fault.js';
import { isPlainObject } from '../../errors/realms.js';
import { say } from '../../errors/redaction.js';
import type { Node } from '../../plan/node.js';
import type { Bag } from '../../plan/property.js';
import type { Holding } from '../../plan/values/holding.js';
import { sameValue } from '../../plan/values/same-value.js';
import type { Shape } from '../../plan/values/value-shape.js';
import { Reader } from '../../runtime/reader.js';
import type { TimeZone } from '../../text/time-zone.js';
import { type Json, SCALARS, isJson, isTagged } from '../json-value.js';

/** The way from such a value to a raw one of a known type, and back. */
export interface Opaque {
  /** The node of the raw value, or its type. */
  readonly raw: Node | 'string' | 'bytes';
  readonly timeZone: TimeZone | undefined;
  toRaw(value: unknown): unknown;
  toValue(raw: unknown): unknown;
}

export function opaqueOf(node: Node, shape: Shape): Opaque {
  if (shape.is === 'converted') return { ...shape, timeZone: node.facts.timeZone };
  return {
    raw: 'bytes',
    timeZone: undefined,
    toRaw(value) {
      const writer = borrowWriter(undefined);
      try {
        writer.beginPass();
        node.write(writer, value);
        return writer.bytes.slice(0, writer.pos);
      } finally {
        returnWriter(writer);
      }
    },
    toValue: (raw) => node.read(new Reader(raw as Uint8Array, (raw as Uint8Array).length)),
  };
}

/** What a user's function returns, in a list that is empty if it throws. */
export function attempt<T>(work: () => T): T[] {
  try {
    return [work()];
  } catch {
    return [];
  }
}

export function survives(opaque: Opaque, value: unknown): boolean {
  return attempt(() => sameValue(value, opaque.toValue(opaque.toRaw(value))))[0] === true;
}

const STRING_FORMS = [SCALARS.date!, SCALARS.bigint!, SCALARS.bytes!, SCALARS.number!];

/** The JSON itself, and the date, bigint, bytes or number that a string may stand for. */
export function readingsOf({ timeZone }: Opaque, plain: unknown): unknown[] {
  // A time that the clocks skipped is no date, but may be good as a string.
  const readings =
    typeof plain === 'string' ? STRING_FORMS.flatMap((form) => attempt(() => form.fromJson(plain, timeZone))) : [];
  return [plain, ...readings.filter((value) => value !== undefined)];
}

/** Of several readings, the first that the user's functions give back unchanged. */
export function survivor(opaque: Opaque, readings: readonly unknown[]): unknown {
  return (readings.length > 1 ? readings.find((value) => survives(opaque, value)) : undefined) ?? readings[0];
}

const stringFormOf = (value: unknown): Json | undefined =>
  STRING_FORMS.map((scalar) => scalar.toJson(value)).find((form) => form !== undefined);

/** The value's natural JSON form, if that is read as the value again. */
export function opaqueToJson(opaque: Opaque, value: unknown): Json | undefined {
  const plain = isJson(value) ? value : stringFormOf(value);
  if (plain === undefined || isTagged(plain, '$raw') || isTagged(plain, '$undefined')) return undefined;
  if (!sameValue(value, survivor(opaque, readingsOf(opaque, plain)))) return undefined;
  return typeof plain === 'object' ? JSON.parse(JSON.stringify(plain)) : plain;
}

/** What the type's own `json.to` makes of the value, unless that would be taken for one of byteplan's marks. */
export function ownJson(json: NonNullable<Holding['json']>, opaque: Opaque, value: unknown): Json | undefined {
  // It throws unless nothing is a value of the type.
  if (value === undefined || value === null) opaque.toRaw(value);
  const given = json.to!(value);
  if (given === undefined) throw invalid(say`json.to must return the JSON, not undefined`);
  const plain = isJson(given) ? given : usualJson(given);
  return isTagged(plain, '$raw') || isTagged(plain, '$undefined') ? undefined : plain;
}

/** For a type that only decodes, and so has no raw form to write. */
export function usualJson(value: unknown): Json {
  const plain = isJson(value) && typeof value !== 'object' ? value : stringFormOf(value);
  if (plain !== undefined) return plain;
  if (value === undefined || value === null) return null;
  if (typeof value !== 'object') throw unexpected('a value that JSON can hold', value);
  const { toJSON } = value as Bag;
  if (typeof toJSON === 'function') return usualJson(toJSON.call(value));
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, usualJson);
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  if (entries.length === 0 && !isPlainObject(value))
    throw unexpected('an object with properties or a toJSON()', value);
  return Object.fromEntries(entries.map(([key, part]) => [key, usualJson(part)]));
}

export function fromOwnJson(json: NonNullable<Holding['json']>, plain: unknown): unknown {
  // `Number(null)` would make an amount of what is none.
  const isNothing =
    plain === undefined || (plain === null && attempt(() => json.to?.(json.from!(null)))[0] !== null);
  if (isNothing) throw unexpected('a value', plain);
  return json.from!(plain);
}
