// Values from a user's own functions, whose type the plan does not know.
import type { Node, Shape } from '../plan/node.js';
import { sameValue } from '../plan/same-value.js';
import { Reader } from '../runtime/reader.js';
import { Writer } from '../runtime/writer.js';
import type { TimeZone } from '../text/time-zone.js';
import { isJson, isTagged, type Json, type Scalar, SCALARS } from './json-value.js';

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
      const writer = new Writer();
      node.write(writer, value);
      return writer.bytes.slice(0, writer.pos);
    },
    toValue: (raw) => node.read(new Reader(raw as Uint8Array, (raw as Uint8Array).length)),
  };
}

function survives(opaque: Opaque, value: unknown): boolean {
  try {
    return sameValue(value, opaque.toValue(opaque.toRaw(value)));
  } catch {
    return false;
  }
}

const STRING_FORMS = [SCALARS.date!, SCALARS.bigint!, SCALARS.bytes!, SCALARS.number!];

function readingOf(scalar: Scalar, plain: string, { timeZone }: Opaque): unknown {
  try {
    return scalar.fromJson(plain, timeZone);
  } catch {
    // A time that the clocks skipped is no date, but may be good as a string.
    return undefined;
  }
}

/** A string may stand for a date, a bigint or bytes: it is the reading that the user's functions give back unchanged. */
export function opaqueFromJson(opaque: Opaque, plain: unknown): unknown {
  if (typeof plain !== 'string') return plain;
  const readings = STRING_FORMS.map((scalar) => readingOf(scalar, plain, opaque)).filter(
    (value) => value !== undefined,
  );
  return readings.length === 0 ? plain : ([plain, ...readings].find((value) => survives(opaque, value)) ?? plain);
}

/** The value's natural JSON form, if `opaqueFromJson` would restore it. */
export function opaqueToJson(opaque: Opaque, value: unknown): Json | undefined {
  const plain = isJson(value)
    ? value
    : STRING_FORMS.map((scalar) => scalar.toJson(value)).find((form) => form !== undefined);
  if (plain === undefined || isTagged(plain, '$raw') || isTagged(plain, '$undefined')) return undefined;
  if (!sameValue(value, opaqueFromJson(opaque, plain))) return undefined;
  return typeof plain === 'object' ? JSON.parse(JSON.stringify(plain)) : plain;
}
