import { type DataType, type Field, field, list, struct } from '@uwdata/flechette';
import { type PathKey, locate, unexpected } from '../errors/fault.js';
import { type Bag, getOwn, isRecord } from '../plan/property.js';
import { strayKey } from '../rows/columns.js';
import type { StructType, TypedColumn } from './column-types.js';
import { ExactVector } from './exact-vector.js';
import { BooleanVector, BytesVector, DayVector, FloatVector, TimeVector } from './leaf-vectors.js';
import { type Buffers, Level, type Place, RunVector, Vector } from './vector.js';

export const fieldOf = (name: string, { type, nullable }: Vector): Field => field(name, type, nullable);

function putAt(key: PathKey, vector: Vector, plain: unknown): void {
  try {
    vector.put(plain);
  } catch (thrown) {
    throw locate(thrown, key, -1);
  }
}

export class StructVector extends Vector {
  readonly type: DataType;
  readonly keys: ReadonlyMap<string, Vector>;
  readonly own: Vector | undefined;
  /** All of those, by the names of their columns. */
  readonly children: readonly (readonly [string, Vector])[];
  private readonly isPair: boolean;

  constructor(place: Place, { keys, own, isPair = false }: StructType) {
    super(place, 0);
    // What is inside an absent record is absent too, also for a reader that looks only there.
    const inner = (column: TypedColumn): Vector =>
      vectorOf({ ...column, nullable: column.nullable || place.nullable }, place.level);
    this.own = own && inner(own);
    this.keys = new Map(Array.from(keys, ([key, column]) => [key, inner(column)]));
    this.children = [
      ...(this.own ? [[keys.has('value') ? '$value' : 'value', this.own] as const] : []),
      ...this.keys,
    ];
    this.type = struct(this.children.map((child) => fieldOf(...child)));
    this.isPair = isPair;
  }

  protected putContent(given: unknown): void {
    const { keys, own } = this;
    const plain = this.isPair && Array.isArray(given) ? { key: given[0], value: given[1] } : given;
    const stray = isRecord(plain) ? Object.keys(plain).find((key) => !keys.has(key)) : undefined;
    if (own && (!isRecord(plain) || stray !== undefined || keys.size === 0)) return own.put(plain);
    if (!isRecord(plain)) throw unexpected('an object', plain);
    if (stray !== undefined) throw strayKey(stray);
    for (const [key, vector] of keys) putAt(key, vector, getOwn(plain as Bag, key));
  }

  protected buffers(): Buffers {
    return { children: this.children.map(([, vector]) => vector.batch()) };
  }
}

export class ListVector extends RunVector {
  readonly type: DataType;
  readonly element: Vector;
  readonly inner: Level;

  constructor(place: Place, element: TypedColumn) {
    super(place, 4);
    this.inner = new Level(place.level.used);
    this.element = vectorOf(element, this.inner);
    this.type = list(fieldOf('item', this.element));
  }

  /** Ends the list that began with this element. */
  close(first: number): void {
    const { inner, level } = this;
    this.offsets[level.count + 1] = inner.count;
    level.used.bytes += (inner.count - first) * inner.slotBytes;
  }

  protected putContent(plain: unknown): void {
    if (!Array.isArray(plain)) throw unexpected('an array', plain);
    const { inner, element } = this;
    const first = inner.count;
    for (let i = 0; i < plain.length; i++, inner.count++) {
      inner.makeRoom();
      putAt(i, element, plain[i]);
    }
    this.close(first);
  }

  override resize(capacity: number): void {
    super.resize(capacity);
    if (capacity === 0) this.inner.resize(0);
  }

  override clear(from: number, to: number): void {
    this.inner.rewind(this.startOf(from));
    super.clear(from, to);
  }

  protected buffers(count: number): Buffers {
    return { offsets: this.offsetsOf(count), children: [this.element.batch()] };
  }
}

export function vectorOf({ type, nullable, column }: TypedColumn, level: Level): Vector {
  const place = { level, nullable, column };
  switch (type.is) {
    case 'struct':
      return new StructVector(place, type);
    case 'list':
      return new ListVector(place, type.element);
    case 'exact':
      return new ExactVector(place, type);
    case 'float':
      return new FloatVector(place, type.isSingle);
    case 'boolean':
      return new BooleanVector(place);
    case 'day':
      return new DayVector(place, type.zone);
    case 'time':
      return new TimeVector(place, type);
    default:
      return new BytesVector(place, type);
  }
}
