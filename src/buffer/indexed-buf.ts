import { plural, show } from '../errors/show.js';
import type { Memory } from './memory.js';

export const MAX_CAPACITY = 0x7fffffff;
const SMALLEST_GROWTH = 64;

/** A read past the end. The engine tells it from other range errors, to report short input. */
export class ShortRead extends RangeError {
  /** `end` is the index that the read would have reached. */
  constructor(
    readonly buf: object,
    readonly end: number,
    message: string,
  ) {
    super(message);
  }
}

export function checkWithin(name: string, value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new RangeError(`${name} must be an integer from ${min} to ${max}, not ${show(value)}`);
  }
}

export function initialCapacity(capacity: number | undefined, maxCapacity: number): number {
  checkWithin('maxCapacity', maxCapacity, 0, Number.MAX_SAFE_INTEGER);
  if (capacity === undefined) return Math.min(256, maxCapacity);
  checkWithin('capacity', capacity, 0, Math.min(maxCapacity, MAX_CAPACITY));
  return capacity;
}

/** The part of `ByteBuf` that keeps its indexes, capacity and reference count. */
export abstract class IndexedBuf {
  /** @internal */ readonly memory: Memory;
  /** @internal Where index 0 lies in the memory. */ base = 0;
  /** @internal A slice's capacity; -1 if it follows the memory's. */ readonly span: number;
  /** @internal */ reader = 0;
  /** @internal */ writer = 0;
  /** @internal */ readOnly = false;
  private markedReader = 0;
  private markedWriter = 0;
  /** The capacity that writes may grow the buffer to. */
  readonly maxCapacity: number;

  /** @internal */
  constructor(memory: Memory, maxCapacity: number, span = -1) {
    this.span = span;
    this.memory = memory;
    this.maxCapacity = maxCapacity;
  }

  /** How many bytes the buffer holds without growing. */
  get capacity(): number {
    return this.span < 0 ? this.memory.capacity : this.span;
  }

  /** Where the next read starts. */
  get readerIndex(): number {
    return this.reader;
  }

  set readerIndex(index: number) {
    this.setIndex(index, this.writer);
  }

  /** Where the next write starts. */
  get writerIndex(): number {
    return this.writer;
  }

  set writerIndex(index: number) {
    this.setIndex(this.reader, index);
  }

  /** `writerIndex - readerIndex`. */
  get readableBytes(): number {
    return this.writer - this.reader;
  }

  /** `capacity - writerIndex`. */
  get writableBytes(): number {
    return this.capacity - this.writer;
  }

  /** Whether at least `length` bytes can be read. */
  isReadable(length = 1): boolean {
    return this.readableBytes >= length;
  }

  /** Whether at least `length` bytes can be written without growing. */
  isWritable(length = 1): boolean {
    return !this.readOnly && this.writableBytes >= length;
  }

  /** Whether this is a view from `asReadOnly`. */
  isReadOnly(): boolean {
    return this.readOnly;
  }

  /** Sets both indexes at once. */
  setIndex(readerIndex: number, writerIndex: number): this {
    checkWithin('writerIndex', writerIndex, 0, this.capacity);
    checkWithin('readerIndex', readerIndex, 0, writerIndex);
    this.reader = readerIndex;
    this.writer = writerIndex;
    return this;
  }

  /** Sets both indexes to 0. The bytes stay. */
  clear(): this {
    return this.setIndex(0, 0);
  }

  /** Remembers the reader index for `resetReaderIndex`. */
  markReaderIndex(): this {
    this.markedReader = this.reader;
    return this;
  }

  /** Goes back to the marked reader index, or to 0. */
  resetReaderIndex(): this {
    return this.setIndex(this.markedReader, this.writer);
  }

  /** Remembers the writer index for `resetWriterIndex`. */
  markWriterIndex(): this {
    this.markedWriter = this.writer;
    return this;
  }

  /** Goes back to the marked writer index, or to 0. */
  resetWriterIndex(): this {
    return this.setIndex(this.reader, this.markedWriter);
  }

  /** Moves the reader index past `length` bytes. */
  skipBytes(length: number): this {
    this.checkReadable(length);
    this.reader += length;
    return this;
  }

  /**
   * Returns Netty's code in place of throwing: 0 if there was room, 2 if the buffer has grown enough, and 1 if it
   * cannot. With `force` it then grows as far as it can, and the code is 3.
   */
  ensureWritable(length: number, force: boolean): 0 | 1 | 2 | 3;
  /** Grows the buffer, if it must, so that `length` more bytes can be written. */
  ensureWritable(length: number): this;
  ensureWritable(length: number, force?: boolean): this | number {
    if (typeof force !== 'boolean') return this.makeRoom(length);
    this.memory.touch();
    checkWithin('length', length, 0, Number.MAX_SAFE_INTEGER);
    if (this.readOnly) return 1;
    if (length <= this.writableBytes) return 0;
    const most = this.maxCapacity - this.writer;
    if (length > most && (!force || this.capacity === this.maxCapacity)) return 1;
    this.makeRoom(Math.min(length, most));
    return length > most ? 3 : 2;
  }

  private makeRoom(length: number): this {
    this.checkMutable();
    this.memory.touch();
    checkWithin('length', length, 0, Number.MAX_SAFE_INTEGER);
    if (this.writer + length > this.maxCapacity) {
      throw new RangeError(
        `cannot write ${plural(length, 'byte')} at index ${this.writer}: maxCapacity is ${this.maxCapacity}`,
      );
    }
    if (length <= this.writableBytes) return this;
    let capacity = SMALLEST_GROWTH;
    while (capacity < this.writer + length) capacity *= 2;
    this.memory.resize(Math.min(capacity, this.maxCapacity));
    return this;
  }

  /** The reference count, which views share. 0 once released. */
  refCnt(): number {
    return this.memory.references;
  }

  /** Adds to the reference count. */
  retain(increment = 1): this {
    this.memory.touch();
    checkWithin('increment', increment, 1, MAX_CAPACITY);
    this.memory.references += increment;
    return this;
  }

  /** Takes from the reference count. Returns whether that freed the buffer. Only pooled buffers need it. */
  release(decrement = 1): boolean {
    this.memory.touch();
    checkWithin('decrement', decrement, 1, this.memory.references);
    if ((this.memory.references -= decrement) > 0) return false;
    this.memory.free();
    return true;
  }

  /** Notes this place, and `hint`, for a leak report. */
  touch(hint?: unknown): this {
    this.memory.touch(hint);
    return this;
  }

  /** @internal Moves the indexes and marks back, after `length` bytes have left the front. */
  shiftIndexes(length: number): void {
    this.reader = Math.max(0, this.reader - length);
    this.writer = Math.max(0, this.writer - length);
    this.markedReader = Math.max(0, this.markedReader - length);
    this.markedWriter = Math.max(0, this.markedWriter - length);
  }

  /** @internal */
  checkMutable(): void {
    if (this.readOnly) throw new TypeError('this ByteBuf is read-only');
  }

  /** @internal */
  checkReadable(length: number): void {
    this.memory.touch();
    checkWithin('length', length, 0, Number.MAX_SAFE_INTEGER);
    if (length <= this.readableBytes) return;
    throw new ShortRead(
      this,
      this.reader + length,
      `cannot read ${plural(length, 'byte')}: readableBytes is ${this.readableBytes}`,
    );
  }

  /** @internal */
  checkRange(index: number, length: number): void {
    this.memory.touch();
    // A composite can shrink under a slice of it.
    const capacity = Math.min(this.capacity, this.memory.capacity - this.base);
    checkWithin('length', length, 0, Number.MAX_SAFE_INTEGER);
    checkWithin('index', index, 0, Number.MAX_SAFE_INTEGER);
    if (index + length <= capacity) return;
    throw new ShortRead(
      this,
      index + length,
      `cannot reach ${plural(length, 'byte')} at index ${index}: capacity is ${capacity}`,
    );
  }

  /** @internal The bytes of a range, to be read only: a composite may give a copy. */
  load(index: number, length: number): Uint8Array {
    this.checkRange(index, length);
    return this.memory.read(this.base + index, length);
  }

  /** @internal */
  store(index: number, source: Uint8Array): void {
    this.checkMutable();
    this.checkRange(index, source.length);
    this.memory.write(this.base + index, source);
  }

  /** @internal `load` at the reader index, which it advances. */
  take(length: number): Uint8Array {
    this.checkReadable(length);
    const bytes = this.load(this.reader, length);
    this.reader += length;
    return bytes;
  }

  /** @internal `store` at the writer index, which it advances. */
  append(source: Uint8Array): void {
    // Growing a pooled buffer recycles its old block, of which `source` may be a view.
    const stable = source.length > this.writableBytes ? new Uint8Array(source) : source;
    this.makeRoom(stable.length).store(this.writer, stable);
    this.writer += stable.length;
  }
}
