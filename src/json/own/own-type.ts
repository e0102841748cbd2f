// JSON has no classes, and a plan does not know what a user's function makes. So that is learned by running it.

import { isList } from '../../buffer/binary.js';
import { unexpected } from '../../errors/fault.js';
import type { Node } from '../../plan/node.js';
import { isRecord } from '../../plan/property.js';
import type { Shape } from '../../plan/values/value-shape.js';
import { Reader } from '../../runtime/reader.js';
import { describe } from '../description.js';
import { usualDateFrom } from '../iso-date.js';
import { SCALARS, present } from '../json-value.js';
import { kindName, sameKind, spells } from './kinds.js';
import { type Opaque, attempt, opaqueOf, readingsOf, survives, survivor } from './opaque.js';

/** Zeros and blanks of binary, ASCII and EBCDIC data, and bytes that are valid digits or dates in most layouts. */
const SAMPLE_BYTES = [0x00, 0x01, 0x11, 0x20, 0x30, 0x31, 0x40, 0xf0, 0xf1, 0xff];
const SAMPLE_DATE = new Date('2021-01-01');
const SAMPLE_LENGTH = 64;
const SAMPLE_VALUES = [0, 1, 0n, 1n, '', '0', '1', true, false, new Date(0)];

/** What decoding gives for the bytes of this value, by the types and the functions alone. It throws for a value of the wrong type. */
function asDecoded(node: Node | 'string' | 'bytes', value: unknown): unknown {
  const scalar = SCALARS[typeof node === 'string' ? node : node.facts.valueType];
  if (scalar?.toJson(value) !== undefined) return value;
  if (typeof node === 'string') throw unexpected(scalar!.name, value);
  const { core, shape, recursive, allowsNull, allowsUndefined } = describe(node);
  if (recursive || (value === undefined ? allowsUndefined : value === null && allowsNull)) return value;
  if (scalar) throw unexpected(scalar.name, value);
  if (shape.is === 'optional') return asDecoded(shape.present, value);
  if (shape.is === 'array' && shape.pack) return shape.pack(Array.from(value as unknown[]));
  if (shape.is === 'array')
    return Array.from(isList(value) ? value : present<unknown[]>(undefined, 'an array', value), (item) =>
      asDecoded(shape.element, item),
    );
  if (shape.is === 'converted' || shape.is === 'leaf') return thereAndBack(opaqueOf(core, shape), value);
  if (shape.is !== 'record' || shape.type) return value;
  const record = { ...present(isRecord(value) ? value : undefined, 'an object', value) };
  for (const { property, node: own, required } of shape.fields)
    if (required || property.get(record) !== undefined) property.set(record, asDecoded(own, property.get(record)));
  return record;
}

function thereAndBack(opaque: Opaque, value: unknown): unknown {
  return opaque.toValue(asDecoded(opaque.raw, opaque.toRaw(value)));
}

/** A type whose values come from a user's functions. */
export class OwnType {
  readonly opaque: Opaque;
  private known: unknown[] | undefined = undefined;
  private takesDates: boolean | undefined = undefined;

  constructor(
    private readonly node: Node,
    shape: Shape,
  ) {
    this.opaque = opaqueOf(node, shape);
  }

  private fromRaw(raws: readonly unknown[]): unknown[] {
    const { opaque } = this;
    return raws.flatMap((raw) => attempt(() => opaque.toValue(asDecoded(opaque.raw, raw))));
  }

  private comesBackAs(value: unknown): unknown[] {
    return attempt(() => thereAndBack(this.opaque, value));
  }

  /** Some values that it decodes to. They are made only for a value that is in doubt. */
  private get samples(): unknown[] {
    const length = this.node.facts.size ?? SAMPLE_LENGTH;
    const read = (byte: number): unknown => this.node.read(new Reader(new Uint8Array(length).fill(byte), length));
    return (this.known ??= [
      ...SAMPLE_BYTES.flatMap((byte) => attempt(() => read(byte))),
      ...this.fromRaw(SAMPLE_VALUES),
    ]);
  }

  /**
   * Whether the date is one of its values, and its ISO text none. Asking a type of dates about each text would cost an error
   * each time, so it is asked about one.
   */
  holdsDate(date: Date): boolean {
    const { opaque } = this;
    this.takesDates ??= survives(opaque, SAMPLE_DATE) && !survives(opaque, SAMPLE_DATE.toJSON());
    return this.takesDates && survives(opaque, date);
  }

  /** Whether it has no way back from its own values, of which this is one. */
  onlyDecodes(value: unknown): boolean {
    const { samples } = this;
    return (
      samples.some((sample) => sameKind(value, sample)) &&
      samples.every((sample) => attempt(() => this.opaque.toRaw(sample)).length === 0)
    );
  }

  /** The value that JSON without a `$raw` stands for. */
  fromJson(plain: unknown): unknown {
    const date = usualDateFrom(plain);
    if (date && this.holdsDate(date)) return date;
    const readings = readingsOf(this.opaque, plain);
    const likeliest = survivor(this.opaque, readings);
    if (this.comesBackAs(likeliest).some((value) => sameKind(likeliest, value))) return likeliest;

    // The functions may round, as a count of seconds does a time with milliseconds.
    const results = readings.map((reading) => this.comesBackAs(reading));
    const { samples } = this;
    let fitting = readings.findIndex((reading, i) => results[i].some((value) => sameKind(reading, value)));
    // A type may have several kinds, such as a date or 'never'. And a bad value of the right kind is for `encode` to refuse.
    if (fitting < 0) fitting = readings.findIndex((reading) => samples.some((value) => sameKind(reading, value)));
    if (fitting >= 0) return readings[fitting];

    const others = typeof plain === 'number' || typeof plain === 'string' ? [String(plain), Number(plain)] : [];
    const made = [...results.flat(), ...this.fromRaw([...readings, ...others])];
    const right = made.filter((value) => attempt(() => spells(plain, value))[0]);
    if (right.length > 0) return right[0];

    const decoded = [...results.flat(), ...samples.filter((value) => this.comesBackAs(value).length > 0)];
    if (decoded.length === 0) return plain;
    const kind = kindName(decoded.find((value) => value !== undefined && value !== null));
    throw unexpected(`the JSON of ${kind}, or { "$raw": … } with the value before your function`, plain);
  }
}

const ownTypes = new WeakMap<Node, OwnType>();

export function ownTypeOf(node: Node, shape: Shape): OwnType {
  let type = ownTypes.get(node);
  if (type === undefined) ownTypes.set(node, (type = new OwnType(node, shape)));
  return type;
}
