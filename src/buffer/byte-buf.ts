import { show } from '../errors/show.js';
import { charsetNamed } from '../text/registry.js';
import { tryEncodeText, unmappable } from '../text/transcode.js';
import { type Binary, viewOf } from './binary.js';
import { IndexedBuf, MAX_CAPACITY, checkWithin, initialCapacity } from './indexed-buf.js';
import { HeapMemory } from './memory.js';
import { type PrimitiveMethods, withPrimitives } from './primitives.js';

/** Called with each signed byte; returning `false` stops the walk. */
export type ByteProcessor = (byte: number) => boolean | void;

/** The readable bytes of a buffer, or all the bytes of anything else. */
export function bytesOf(source: ByteBuf | Binary): Uint8Array {
  const bytes = source instanceof ByteBuf ? source.load(source.reader, source.readableBytes) : viewOf(source);
  if (bytes === undefined) throw new TypeError(`expected a ByteBuf or a Uint8Array, found ${show(source)}`);
  return bytes;
}

/** `range` is Netty's further arguments. Anything else there, such as the index and array that `map` adds, is none. */
export function numbersIn(range: readonly unknown[]): number[] {
  const given = range.filter((argument) => argument !== undefined);
  return given.some((argument) => typeof argument === 'object') ? [] : (given as number[]);
}

function asBuffer(bytes: ByteBuf | Binary): ByteBuf {
  return bytes instanceof ByteBuf ? bytes : ByteBuf.wrap(bytes);
}

/** How many bytes `getBytes` and `readBytes` copy. */
function lengthFor(target: Uint8Array | ByteBuf, range: readonly number[]): number {
  return range.at(-1) ?? (target instanceof ByteBuf ? target.writableBytes : target.length);
}

/** Hands `use` the bytes that `setBytes` and `writeBytes` take. A buffer gives them up, unless an index was given. */
function takeFrom(source: ByteBuf | Binary, range: readonly number[], use: (bytes: Uint8Array) => void): void {
  if (range.length > 1) return use(asBuffer(source).load(range[0], range[1]));
  if (!(source instanceof ByteBuf)) return use(bytesOf(source));
  const [length = source.readableBytes] = range;
  source.checkReadable(length);
  use(source.load(source.reader, length));
  source.skipBytes(length);
}

export function textBytes(text: string, charsetName: string): Uint8Array {
  const charset = charsetNamed(charsetName);
  const bytes = tryEncodeText(charset, text);
  if (bytes === undefined) throw new RangeError(unmappable(charset, text).text);
  return bytes;
}

/** `Symbol.dispose`, typed so that programs without TypeScript's `disposable` library still compile. */
type DisposeKey = SymbolConstructor extends { dispose: infer Key extends symbol } ? Key : never;

// A call that bundlers know to be pure, unlike a static block, lets them drop the class from programs that never use it.
const PrimitiveBuf: typeof IndexedBuf = /* @__PURE__ */ withPrimitives(IndexedBuf);

// oxlint-disable typescript/no-unsafe-declaration-merging -- `withPrimitives` installs these methods
export interface ByteBuf extends PrimitiveMethods<ByteBuf>, Record<DisposeKey, () => void> {}

/** A buffer with a reader and a writer index, and Netty's method names. Out of bounds is a `RangeError`. */
export class ByteBuf extends PrimitiveBuf {
  /** An empty buffer of zeros that grows as it is written, up to `maxCapacity`. */
  static allocate(capacity?: number, maxCapacity: number = MAX_CAPACITY): ByteBuf {
    return new ByteBuf(new HeapMemory(new Uint8Array(initialCapacity(capacity, maxCapacity))), maxCapacity);
  }

  /** A buffer over a range of `bytes`. */
  static wrap(bytes: Binary, index: number, length: number): ByteBuf;
  /** A buffer over `bytes`, without a copy. They are all readable, and it cannot grow. */
  static wrap(bytes: Binary): ByteBuf;
  static wrap(bytes: Binary, ...rest: unknown[]): ByteBuf {
    const { buffer, byteOffset, length } = bytesOf(bytes);
    const whole = new ByteBuf(new HeapMemory(new Uint8Array(buffer, byteOffset, length)), length).setIndex(
      0,
      length,
    );
    const range = numbersIn(rest);
    return range.length > 1 ? whole.slice(range[0], range[1]) : whole;
  }

  /** A view of the readable bytes, or of a range. It is a copy only if read-only or across components. */
  toUint8Array(index: number = this.reader, length: number = this.writer - index): Uint8Array {
    const bytes = this.load(index, length);
    return this.readOnly ? bytes.slice() : bytes;
  }

  /** Appends `length` bytes from `index` to a buffer, which must have room for them. */
  getBytes(index: number, target: ByteBuf, length: number): this;
  /** Fills a range of `target`, whose indexes stay. */
  getBytes(index: number, target: Uint8Array | ByteBuf, targetIndex: number, length: number): this;
  /** Fills an array, or the writable bytes of a buffer, from `index`. */
  getBytes(index: number, target: Uint8Array | ByteBuf): this;
  getBytes(index: number, target: Uint8Array | ByteBuf, ...rest: unknown[]): this {
    const range = numbersIn(rest);
    const bytes = this.load(index, lengthFor(target, range));
    if (range.length > 1) {
      asBuffer(target).store(range[0], bytes);
    } else if (target instanceof ByteBuf) {
      checkWithin('length', bytes.length, 0, target.writableBytes);
      target.append(bytes);
    } else {
      target.set(bytes);
    }
    return this;
  }

  /** Copies and consumes `length` bytes of a buffer. */
  setBytes(index: number, source: ByteBuf, length: number): this;
  /** Copies a range of `source`, whose indexes stay. */
  setBytes(index: number, source: Binary | ByteBuf, sourceIndex: number, length: number): this;
  /** Copies an array, or the readable bytes of a buffer (which it consumes), to `index`. */
  setBytes(index: number, source: Binary | ByteBuf): this;
  setBytes(index: number, source: Binary | ByteBuf, ...rest: unknown[]): this {
    takeFrom(source, numbersIn(rest), (bytes) => this.store(index, bytes));
    return this;
  }

  /** Reads `length` bytes into a new buffer. */
  readBytes(length: number): ByteBuf;
  /** Appends `length` bytes to a buffer, which must have room for them. */
  readBytes(target: ByteBuf, length: number): this;
  /** Fills a range of `target`, whose indexes stay. */
  readBytes(target: Uint8Array | ByteBuf, targetIndex: number, length: number): this;
  /** Fills an array, or the writable bytes of a buffer. */
  readBytes(target: Uint8Array | ByteBuf): this;
  readBytes(target: number | Uint8Array | ByteBuf, ...rest: unknown[]): ByteBuf {
    if (typeof target === 'number') return this.readSlice(target).copy();
    const range = numbersIn(rest) as [number, number];
    const length = lengthFor(target, range);
    this.checkReadable(length);
    return this.getBytes(this.reader, target, ...range).skipBytes(length);
  }

  /** Appends an array, or the readable bytes of a buffer (which it consumes). */
  writeBytes(source: Binary | ByteBuf): this;
  /** Appends and consumes `length` bytes of a buffer. */
  writeBytes(source: ByteBuf, length: number): this;
  /** Appends a range of `source`, whose indexes stay. */
  writeBytes(source: Binary | ByteBuf, index: number, length: number): this;
  writeBytes(source: Binary | ByteBuf, ...rest: unknown[]): this {
    takeFrom(source, numbersIn(rest), (bytes) => this.append(bytes));
    return this;
  }

  /** Fills a range with zeros. */
  setZero(index: number, length: number): this {
    this.checkRange(index, length);
    return this.setBytes(index, new Uint8Array(length));
  }

  /** Appends zeros. */
  writeZero(length: number): this {
    return this.ensureWritable(length).writeBytes(new Uint8Array(length));
  }

  /** The text of `length` bytes at `index`. Malformed bytes are a `RangeError`. */
  getCharSequence(index: number, length: number, charset = 'utf-8'): string {
    const bytes = this.load(index, length);
    const text = charsetNamed(charset).decode(bytes, 0, length);
    if (text === undefined) throw new RangeError(`${show(bytes)} is not text in the charset ${charset}`);
    return text;
  }

  /** Reads the text of `length` bytes. */
  readCharSequence(length: number, charset = 'utf-8'): string {
    this.checkReadable(length);
    const text = this.getCharSequence(this.reader, length, charset);
    this.reader += length;
    return text;
  }

  /** Puts text at `index` and returns its length in bytes. A character the charset lacks is a `RangeError`. */
  setCharSequence(index: number, text: string, charset = 'utf-8'): number {
    const bytes = textBytes(text, charset);
    this.store(index, bytes);
    return bytes.length;
  }

  /** Appends text and returns its length in bytes. */
  writeCharSequence(text: string, charset = 'utf-8'): number {
    const bytes = textBytes(text, charset);
    this.append(bytes);
    return bytes.length;
  }

  /** Moves the readable bytes to the front. */
  discardReadBytes(): this {
    this.store(0, bytesOf(this));
    this.shiftIndexes(this.reader);
    return this;
  }

  /** A view of the readable bytes, or of a range, with its own indexes. It cannot grow. */
  slice(index: number = this.reader, length: number = this.writer - index): ByteBuf {
    this.checkRange(index, length);
    const slice = new ByteBuf(this.memory, length, length);
    slice.base = this.base + index;
    slice.writer = length;
    slice.readOnly = this.readOnly;
    return slice;
  }

  /** A slice of the next `length` bytes, which it skips. */
  readSlice(length: number): ByteBuf {
    this.checkReadable(length);
    const slice = this.slice(this.reader, length);
    this.reader += length;
    return slice;
  }

  /** A view of the whole buffer with its own indexes. */
  duplicate(): ByteBuf {
    this.memory.touch();
    const twin = new ByteBuf(this.memory, this.maxCapacity, this.span);
    twin.base = this.base;
    twin.readOnly = this.readOnly;
    return twin.setIndex(this.reader, this.writer).markReaderIndex().markWriterIndex();
  }

  /** A duplicate that throws a `TypeError` on any write. */
  asReadOnly(): ByteBuf {
    const twin = this.duplicate();
    twin.readOnly = true;
    return twin;
  }

  /** `slice`, and one more reference. */
  retainedSlice(index?: number, length?: number): ByteBuf {
    return this.slice(index, length).retain();
  }

  /** `readSlice`, and one more reference. */
  readRetainedSlice(length: number): ByteBuf {
    return this.readSlice(length).retain();
  }

  /** `duplicate`, and one more reference. */
  retainedDuplicate(): ByteBuf {
    return this.duplicate().retain();
  }

  /** An unpooled copy of the readable bytes, or of a range. */
  copy(index: number = this.reader, length: number = this.writer - index): ByteBuf {
    const bytes = this.load(index, length);
    return ByteBuf.allocate(length, Math.max(length, this.span < 0 ? this.maxCapacity : MAX_CAPACITY)).writeBytes(
      bytes,
    );
  }

  /** The index of a byte from `fromIndex` up to `toIndex`, searching backwards if `fromIndex` is greater; or -1. */
  indexOf(fromIndex: number, toIndex: number, value: number): number {
    checkWithin('the byte', value, -0x80, 0xff);
    const differs = (byte: number): boolean => byte !== (value << 24) >> 24;
    if (fromIndex > toIndex) {
      return this.forEachByteDesc(toIndex, Math.min(fromIndex, this.capacity) - toIndex, differs);
    }
    const from = Math.max(fromIndex, 0);
    return from >= toIndex ? -1 : this.forEachByte(from, toIndex - from, differs);
  }

  /** How many bytes come before `value`, among the readable bytes or in a range; or -1. */
  bytesBefore(
    ...search: [value: number] | [length: number, value: number] | [index: number, length: number, value: number]
  ): number {
    const index = search.length === 3 ? search[0] : this.reader;
    const length = search.at(-2) ?? this.readableBytes;
    if (search.length === 3) this.checkRange(index, length);
    else this.checkReadable(length);
    const found = this.indexOf(index, index + length, search.at(-1)!);
    return found < 0 ? -1 : found - index;
  }

  /** Walks the readable bytes, or a range. Returns the index at which the processor stopped, or -1. */
  forEachByte(...walk: [ByteProcessor] | [index: number, length: number, ByteProcessor]): number {
    const [index, length, processor] = walk.length === 1 ? [this.reader, this.readableBytes, walk[0]] : walk;
    this.checkRange(index, length);
    for (let at = index; at < index + length; at++) if (processor(this.getByte(at)) === false) return at;
    return -1;
  }

  /** `forEachByte`, from the last byte to the first. */
  forEachByteDesc(...walk: [ByteProcessor] | [index: number, length: number, ByteProcessor]): number {
    const [index, length, processor] = walk.length === 1 ? [this.reader, this.readableBytes, walk[0]] : walk;
    this.checkRange(index, length);
    for (let at = index + length - 1; at >= index; at--) if (processor(this.getByte(at)) === false) return at;
    return -1;
  }

  /** A range as text. */
  override toString(index: number, length: number, charset: string): string;
  /** With a charset, the readable bytes as text. Without one, the indexes. */
  override toString(charset?: string): string;
  override toString(charset?: string | number, length?: number, rangeCharset?: string): string {
    if (typeof charset === 'number') return this.getCharSequence(charset, length!, rangeCharset);
    if (charset !== undefined) return this.getCharSequence(this.reader, this.readableBytes, charset);
    return `ByteBuf(readerIndex: ${this.reader}, writerIndex: ${this.writer}, capacity: ${this.capacity})`;
  }
}
