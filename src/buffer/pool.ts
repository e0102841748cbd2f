import { show } from '../errors/show.js';
import { ByteBuf } from './byte-buf.js';
import { MAX_CAPACITY, checkWithin, initialCapacity } from './indexed-buf.js';
import { type LeakDetection, LeakDetector, type LeakReport, type Trail } from './leak-detector.js';
import { Memory } from './memory.js';

/** How a `BufferPool` behaves. */
export interface BufferPoolOptions {
  /** The most bytes kept for reuse. 16 MiB by default. */
  maxRetainedBytes?: number;
  /** `'simple'` by default. */
  leakDetection?: LeakDetection;
  /** `'simple'` and `'advanced'` watch one buffer in this many, starting with the first. 128 by default. */
  samplingInterval?: number;
  /** Gets each leak. By default its message goes to `console.error`. */
  onLeak?: (report: LeakReport) => void;
}

/** A pool's counters. */
export interface BufferPoolStats {
  /** Buffers handed out so far. */
  allocations: number;
  /** Buffers handed out and not yet released. */
  active: number;
  /** Blocks that were reused. */
  hits: number;
  /** Blocks that had to be made. */
  misses: number;
  /** Bytes now kept for reuse. */
  retainedBytes: number;
  /** Leaks reported. */
  leaks: number;
}

interface Block {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

const SMALLEST_CLASS = 6;
const LEVELS = ['disabled', 'simple', 'advanced', 'paranoid'];

/** Zeroed blocks in power-of-two size classes. */
class Shelves {
  readonly stats: BufferPoolStats = { allocations: 0, active: 0, hits: 0, misses: 0, retainedBytes: 0, leaks: 0 };
  private readonly byClass: Block[][] = Array.from({ length: 33 }, () => []);

  constructor(private readonly maxRetainedBytes: number) {}

  take(capacity: number): Block {
    const sizeClass = Math.max(SMALLEST_CLASS, 32 - Math.clz32(Math.max(capacity, 1) - 1));
    const block = this.byClass[sizeClass].pop();
    if (block !== undefined) {
      this.stats.hits++;
      this.stats.retainedBytes -= block.bytes.length;
      return block;
    }
    this.stats.misses++;
    // A block that can never be kept need not be rounded up.
    const bytes = new Uint8Array(2 ** sizeClass > this.maxRetainedBytes ? capacity : 2 ** sizeClass);
    return { bytes, view: new DataView(bytes.buffer) };
  }

  put(block: Block, used: number): void {
    const { length } = block.bytes;
    const isClassSize = length >= 2 ** SMALLEST_CLASS && (length & (length - 1)) === 0;
    if (!isClassSize || this.stats.retainedBytes + length > this.maxRetainedBytes) return;
    block.bytes.fill(0, 0, used);
    this.stats.retainedBytes += length;
    this.byClass[31 - Math.clz32(length)].push(block);
  }
}

/** Each allocation gets a new one of these, so a stale buffer can never reach a recycled block. */
class PooledMemory extends Memory {
  private block!: Block;

  constructor(
    private readonly shelves: Shelves,
    private readonly detector: LeakDetector,
    private readonly trail: Trail | undefined,
    capacity: number,
  ) {
    super();
    this.use(shelves.take(capacity), capacity);
    if (trail) detector.watch(this, trail);
  }

  private use(block: Block, capacity: number): void {
    this.block = block;
    this.capacity = capacity;
    this.direct = this.trail?.tracesAccess ? undefined : block.view;
  }

  read(index: number, length: number): Uint8Array {
    return this.block.bytes.subarray(index, index + length);
  }

  write(index: number, source: Uint8Array): void {
    this.block.bytes.set(source, index);
  }

  resize(capacity: number): void {
    let block = this.block;
    if (capacity > block.bytes.length) {
      block = this.shelves.take(capacity);
      block.bytes.set(this.block.bytes);
      this.shelves.put(this.block, this.capacity);
    }
    this.use(block, capacity);
  }

  contiguousFrom(index: number): number {
    return this.capacity - index;
  }

  override touch(hint?: unknown): void {
    super.touch();
    if (this.trail?.tracesAccess) this.trail.record(hint);
  }

  override free(): void {
    super.free();
    if (this.trail) this.detector.forget(this.trail);
    this.shelves.stats.active--;
    this.shelves.put(this.block, this.capacity);
  }
}

/** Hands out buffers whose memory is reused once they are released. */
export class BufferPool {
  private readonly shelves: Shelves;
  private readonly detector: LeakDetector;

  constructor(options: BufferPoolOptions = {}) {
    const { maxRetainedBytes = 2 ** 24, leakDetection = 'simple', samplingInterval = 128 } = options;
    checkWithin('maxRetainedBytes', maxRetainedBytes, 0, Number.MAX_SAFE_INTEGER);
    checkWithin('samplingInterval', samplingInterval, 1, MAX_CAPACITY);
    if (!LEVELS.includes(leakDetection)) {
      throw new RangeError(`leakDetection must be one of ${LEVELS.join(', ')}, not ${show(leakDetection)}`);
    }
    this.shelves = new Shelves(maxRetainedBytes);
    this.detector = new LeakDetector(leakDetection, samplingInterval, (report) => {
      this.shelves.stats.leaks++;
      if (options.onLeak) options.onLeak(report);
      else console.error(report.message);
    });
  }

  /** An empty buffer of zeros, with one reference. Call `release()` on it, or declare it with `using`. */
  allocate(capacity?: number, maxCapacity: number = MAX_CAPACITY): ByteBuf {
    const size = initialCapacity(capacity, maxCapacity);
    const memory = new PooledMemory(this.shelves, this.detector, this.detector.sample(), size);
    this.shelves.stats.allocations++;
    this.shelves.stats.active++;
    return new ByteBuf(memory, maxCapacity);
  }

  /** The counters as they are now. */
  stats(): BufferPoolStats {
    return { ...this.shelves.stats };
  }
}
