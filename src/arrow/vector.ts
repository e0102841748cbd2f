// The memory of the columns. Each value has a slot, by the number of its row or element, so a field that is absent costs nothing.
import { Batch, type DataType } from '@uwdata/flechette';
import type { ReadEmitter } from '../compile/read-emitter.js';
import { unexpected } from '../errors/fault.js';
import type { ValueType } from '../plan/facts.js';
import type { Column } from '../rows/columns.js';

const FIRST_CAPACITY = 64;
const NO_BYTES = new Uint8Array(0);

type Slots = Uint8Array | Int32Array | Float32Array | Float64Array;

export function resized<T extends Slots>(slots: T, length: number): T {
  const other = new (slots.constructor as new (length: number) => T)(length);
  other.set(slots.length > length ? slots.subarray(0, length) : slots);
  return other;
}

/** A bit for each byte. */
export function packedBits(bytes: Uint8Array, count: number): Uint8Array {
  const bits = new Uint8Array((count + 7) >> 3);
  for (let i = 0; i < count; i++) bits[i >> 3] |= bytes[i] << (i & 7);
  return bits;
}

/** The vectors that share their slots: those of the rows, or of the elements of one list. */
export class Level {
  /** The slots that are whole, and so the number of the one that is being filled. */
  count = 0;
  capacity = 0;
  /** About how many bytes a slot takes in all of them. */
  slotBytes = 0;
  readonly vectors: Vector[] = [];

  /** `used` is shared by all levels: about how many bytes the batch has. */
  constructor(readonly used: { bytes: number }) {}

  /** Call it before filling a slot. */
  makeRoom(): void {
    if (this.count === this.capacity) this.resize(Math.max(FIRST_CAPACITY, 2 * this.capacity));
  }

  resize(capacity: number): void {
    this.capacity = capacity;
    for (const vector of this.vectors) vector.resize(capacity);
  }

  /** Empties the slots from this one on, and the one that is being filled. */
  rewind(count: number): void {
    const end = Math.min(this.count + 1, this.capacity);
    for (const vector of this.vectors) vector.clear(count, end);
    this.count = count;
  }
}

/** Where a vector stands. */
export interface Place {
  readonly level: Level;
  readonly nullable: boolean;
  readonly column?: Column;
}

export interface Buffers {
  readonly values?: Slots;
  readonly offsets?: Int32Array;
  readonly children?: Batch<unknown>[];
}

export abstract class Vector {
  abstract readonly type: DataType;
  readonly level: Level;
  readonly nullable: boolean;
  private readonly column: Column | undefined;
  /** If it is nullable: 1 for each slot that has a value. */
  valid: Uint8Array = NO_BYTES;

  constructor({ level, nullable, column }: Place, slotBytes: number) {
    this.level = level;
    this.nullable = nullable;
    this.column = column;
    level.vectors.push(this);
    level.slotBytes += slotBytes + Number(nullable);
  }

  /** Fills the current slot from JSON. This is the reference, and throws a `Fault` for a value that does not fit. */
  put(plain: unknown): void {
    const content = this.column ? this.column.contentOf(plain) : plain;
    if (content !== undefined && content !== null) {
      this.mark();
      this.putContent(content);
    } else if (!this.nullable) throw unexpected('a value', content);
  }

  protected abstract putContent(plain: unknown): void;

  /** Source that fills the slot with a decoded value of this type, and says whether it has. It need not `mark`. */
  emitPut?(code: ReadEmitter, valueType: ValueType, value: string): string | undefined;

  private mark(): void {
    if (this.nullable) this.valid[this.level.count] = 1;
  }

  /** Source for the number of the current slot. */
  slot(code: ReadEmitter): string {
    return `${code.bind(this.level)}.count`;
  }

  /** `mark`, as an expression that is true. */
  emitMark(code: ReadEmitter): string {
    return this.nullable ? `(${code.bind(this)}.valid[${this.slot(code)}] = 1)` : 'true';
  }

  resize(capacity: number): void {
    if (this.nullable) this.valid = resized(this.valid, capacity);
  }

  clear(from: number, to: number): void {
    if (this.nullable) this.valid.fill(0, from, to);
  }

  protected abstract buffers(count: number): Buffers;

  /** It shares the vector's memory. */
  batch(): Batch<unknown> {
    const { type, valid, nullable } = this;
    const length = this.level.count;
    let nullCount = nullable ? length : 0;
    if (nullable) for (let i = 0; i < length; i++) nullCount -= valid[i];
    const validity = nullCount > 0 ? packedBits(valid, length) : NO_BYTES;
    return new Batch({ length, nullCount, type, validity, ...this.buffers(length) });
  }
}

/** Each slot is `stride` numbers. */
export abstract class FixedVector<Values extends Slots> extends Vector {
  constructor(
    place: Place,
    public values: Values,
    readonly stride = 1,
  ) {
    super(place, values.BYTES_PER_ELEMENT * stride);
  }

  override resize(capacity: number): void {
    super.resize(capacity);
    this.values = resized(this.values, capacity * this.stride);
  }

  override clear(from: number, to: number): void {
    super.clear(from, to);
    // A slot of any other vector is always filled anew.
    if (this.nullable) this.values.fill(0, from * this.stride, to * this.stride);
  }

  protected buffers(count: number): Buffers {
    return { values: this.values.subarray(0, count * this.stride) };
  }
}

/** Each slot is a run of bytes or of elements, which ends at `offsets[slot + 1]`. */
export abstract class RunVector extends Vector {
  offsets = new Int32Array(1);
  /** Up to this slot, those without a value have their offsets too. */
  private settled = 0;

  override resize(capacity: number): void {
    super.resize(capacity);
    this.offsets = resized(this.offsets, capacity + 1);
  }

  /** Where this slot starts. */
  protected startOf(slot: number): number {
    const { offsets, valid } = this;
    if (this.nullable) for (let i = this.settled; i < slot; i++) if (valid[i] === 0) offsets[i + 1] = offsets[i];
    this.settled = slot;
    return offsets[slot];
  }

  protected offsetsOf(count: number): Int32Array {
    this.startOf(count);
    return this.offsets.subarray(0, count + 1);
  }
}
