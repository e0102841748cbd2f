import { ByteBuf } from './byte-buf.js';
import { MAX_CAPACITY, checkWithin } from './indexed-buf.js';
import { Memory } from './memory.js';

class CompositeMemory extends Memory {
  /** Slices of the added buffers; each holds one reference. */
  readonly parts: ByteBuf[] = [];
  /** Where each part starts. */
  readonly starts: number[] = [];

  /** What was added, of which a part may be only a piece. */
  readonly sources = new WeakMap<ByteBuf, ByteBuf>();

  /** The part that growing added last. */
  private spare: ByteBuf | undefined;

  /** Replaces `count` parts at `at`, releasing them. */
  splice(at: number, count: number, ...added: ByteBuf[]): void {
    const removed = this.parts.splice(at, count, ...added);
    let position = this.starts[at] ?? this.capacity;
    this.starts.length = at;
    for (let i = at; i < this.parts.length; i++) {
      this.starts.push(position);
      position += this.parts[i].capacity;
    }
    this.capacity = position;
    for (const part of removed) part.release();
  }

  /** The last part that starts at or before `index`. */
  partAt(index: number): number {
    let low = 0;
    for (let high = this.parts.length - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if (this.starts[middle] <= index) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private eachPiece(
    index: number,
    length: number,
    visit: (part: ByteBuf, at: number, done: number, count: number) => void,
  ): void {
    for (let i = this.partAt(index), done = 0; done < length; i++) {
      const at = index + done - this.starts[i];
      const count = Math.min(length - done, this.parts[i].capacity - at);
      visit(this.parts[i], at, done, count);
      done += count;
    }
  }

  contiguousFrom(index: number): number {
    if (index >= this.capacity) return 0;
    const i = this.partAt(index);
    return this.starts[i] + this.parts[i].capacity - index;
  }

  read(index: number, length: number): Uint8Array {
    if (length > 0 && length <= this.contiguousFrom(index)) {
      const i = this.partAt(index);
      return this.parts[i].toUint8Array(index - this.starts[i], length);
    }
    const bytes = new Uint8Array(length);
    this.eachPiece(index, length, (part, at, done, count) => bytes.set(part.load(at, count), done));
    return bytes;
  }

  write(index: number, source: Uint8Array): void {
    // Every part is checked first, so that a refusal changes nothing; `source` may be a view of one of them.
    this.eachPiece(index, source.length, (part) => part.touch().checkMutable());
    const stable = source.length > this.contiguousFrom(index) ? new Uint8Array(source) : source;
    this.eachPiece(index, source.length, (part, at, done, count) =>
      part.store(at, stable.subarray(done, done + count)),
    );
  }

  resize(capacity: number): void {
    this.spare = ByteBuf.wrap(new Uint8Array(capacity - this.capacity));
    this.splice(this.parts.length, 0, this.spare);
  }

  sourceOf(part: ByteBuf): ByteBuf {
    return this.sources.get(part) ?? part;
  }

  /** Drops the first `length` bytes of the first part. */
  trimFront(length: number): void {
    const [first] = this.parts;
    const remainder = first.retainedSlice(length);
    this.sources.set(remainder, this.sourceOf(first));
    this.splice(0, 1, remainder);
  }

  /** The room at the end that growing added, and that no write has reached. */
  spareAfter(writerIndex: number): number {
    return this.spare === this.parts.at(-1) ? Math.min(this.spare?.capacity ?? 0, this.capacity - writerIndex) : 0;
  }

  dropSpare(length: number): void {
    const used = this.spare!.capacity - length;
    this.splice(this.parts.length - 1, 1, ...(used > 0 ? [this.spare!.retainedSlice(0, used)] : []));
  }

  override free(): void {
    this.splice(0, this.parts.length);
  }
}

type Components = (ByteBuf | Uint8Array)[];

/**
 * Several buffers read and written as one, without copying. It takes over one reference to each buffer added, and
 * releases it when the component is removed or the composite is released.
 */
export class CompositeByteBuf extends ByteBuf {
  /** @internal */ declare readonly memory: CompositeMemory;

  constructor(maxCapacity: number = MAX_CAPACITY) {
    super(new CompositeMemory(), maxCapacity);
  }

  /**
   * Adds the readable bytes of a buffer, at the end or at a component index. As in Netty, the writer index moves
   * only if the first argument is `true`.
   */
  addComponent(
    ...args: [...([] | [increaseWriterIndex: boolean]), ...([] | [componentIndex: number]), ByteBuf | Uint8Array]
  ): this {
    this.memory.touch();
    const source = args.at(-1) as Components[number];
    const at = (args as unknown[]).find((arg) => typeof arg === 'number') ?? this.numComponents();
    const part = source instanceof ByteBuf ? source.slice() : ByteBuf.wrap(source);
    if (part.memory === this.memory) throw new RangeError('a composite cannot be its own component');
    checkWithin('the component index', at, 0, this.numComponents());
    // Unwritten room must not end up between the data and what is added to it.
    const spare = this.memory.spareAfter(this.writer);
    checkWithin("the component's length", part.capacity, 0, this.maxCapacity - this.capacity + spare);
    if (spare > 0) this.memory.dropSpare(spare);
    this.memory.splice(Math.min(at, this.numComponents()), 0, part);
    if (source instanceof ByteBuf) this.memory.sources.set(part, source);
    if (args[0] === true) this.writer += part.capacity;
    return this;
  }

  /** `addComponent` at the end, for each buffer. */
  addComponents(...args: Components | [increaseWriterIndex: boolean, ...Components]): this {
    for (const arg of args) if (typeof arg !== 'boolean') this.addComponent(args[0] === true, arg);
    return this;
  }

  /** Removes and releases one component. */
  removeComponent(componentIndex: number): this {
    return this.removeComponents(componentIndex, 1);
  }

  /** Removes and releases components. An index that is now past the end moves to the end. */
  removeComponents(componentIndex: number, count: number): this {
    this.checkComponents(componentIndex, count);
    this.memory.splice(componentIndex, count);
    return this.setIndex(Math.min(this.reader, this.capacity), Math.min(this.writer, this.capacity));
  }

  /** How many components there are. */
  numComponents(): number {
    return this.memory.parts.length;
  }

  /** A `duplicate` of the buffer that was added, with that buffer's indexes and all its bytes. */
  component(componentIndex: number): ByteBuf {
    this.checkComponents(componentIndex, 1);
    return this.memory.sourceOf(this.memory.parts[componentIndex]).duplicate();
  }

  /** Copies all the components, or a run of them, into one. */
  consolidate(componentIndex = 0, count: number = this.numComponents() - componentIndex): this {
    this.checkComponents(componentIndex, count);
    if (count < 2) return this;
    const { starts } = this.memory;
    const start = starts[componentIndex];
    const merged = this.load(start, (starts[componentIndex + count] ?? this.capacity) - start).slice();
    this.memory.splice(componentIndex, count, ByteBuf.wrap(merged));
    return this;
  }

  /** Removes and releases the components that have been read to their end. */
  discardReadComponents(): this {
    this.memory.touch();
    const count = this.reader === this.capacity ? this.numComponents() : this.memory.partAt(this.reader);
    const length = this.memory.starts[count] ?? this.capacity;
    this.memory.splice(0, count);
    this.shiftIndexes(length);
    return this;
  }

  /**
   * Drops the bytes before the reader index. It moves none, so the added buffers keep their contents. The capacity
   * shrinks, unless it is fixed, that is, at `maxCapacity`.
   */
  override discardReadBytes(): this {
    const { capacity } = this;
    this.discardReadComponents();
    if (this.reader > 0) this.memory.trimFront(this.reader);
    this.shiftIndexes(this.reader);
    if (capacity === this.maxCapacity && this.capacity < capacity) this.memory.resize(capacity);
    return this;
  }

  private checkComponents(componentIndex: number, count: number): void {
    this.memory.touch();
    checkWithin('the number of components', count, 0, this.numComponents());
    checkWithin('the component index', componentIndex, 0, this.numComponents() - count);
  }
}
