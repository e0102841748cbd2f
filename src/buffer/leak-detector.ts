import { printable, show } from '../errors/show.js';

/**
 * `'simple'` watches a sample of the buffers and knows where each was allocated; `'advanced'` also knows where it
 * was last used; `'paranoid'` is `'advanced'` for every buffer.
 */
export type LeakDetection = 'disabled' | 'simple' | 'advanced' | 'paranoid';

/** A pooled buffer that was collected without having been released. */
export interface LeakReport {
  /** The whole report as text. */
  readonly message: string;
  /** The stack of the call that allocated it. */
  readonly allocatedAt: string;
  /** The stacks of its last uses, newest first, each after its `touch` hint. Empty under `'simple'`. */
  readonly recentAccesses: readonly string[];
}

const KEPT_ACCESSES = 4;

function framesOf(trace: Error): string {
  return (trace.stack ?? '').replace(/^Error.*\n/, '');
}

/** What is known of one watched buffer. It must not lead back to the buffer, or that would never be collected. */
export class Trail {
  readonly accesses: string[] = [];

  constructor(
    readonly allocatedAt: string,
    readonly tracesAccess: boolean,
  ) {}

  record(hint: unknown): void {
    // The stack becomes text at once: until then an Error holds on to the receiver of every frame.
    const note = hint === undefined ? '' : `    hint: ${typeof hint === 'string' ? printable(hint) : show(hint)}\n`;
    const access = note + framesOf(new Error());
    if (this.accesses.unshift(access) <= KEPT_ACCESSES) return;
    // One call can touch the memory several times, so an access with a hint outlives those without.
    const oldestPlain = this.accesses.findLastIndex((kept) => !kept.startsWith('    hint:'));
    this.accesses.splice(oldestPlain > 0 ? oldestPlain : KEPT_ACCESSES, 1);
  }
}

export class LeakDetector {
  private readonly registry: FinalizationRegistry<Trail>;
  private allocations = 0;

  constructor(
    private readonly level: LeakDetection,
    private readonly interval: number,
    onLeak: (report: LeakReport) => void,
  ) {
    this.registry = new FinalizationRegistry(({ allocatedAt, accesses }) => {
      const uses = accesses.map((access) => `\nUsed:\n${access}`).join('');
      const message = `A pooled ByteBuf was collected without release().\nAllocated:\n${allocatedAt}${uses}`;
      onLeak({ message, allocatedAt, recentAccesses: accesses });
    });
  }

  /** A trail for the buffer being allocated, if it is in the sample. */
  sample(): Trail | undefined {
    if (this.level === 'disabled') return undefined;
    if (this.level !== 'paranoid' && this.allocations++ % this.interval !== 0) return undefined;
    // The first two frames are this method and the pool's.
    return new Trail(framesOf(new Error()).split('\n').slice(2).join('\n'), this.level !== 'simple');
  }

  watch(memory: object, trail: Trail): void {
    this.registry.register(memory, trail, trail);
  }

  forget(trail: Trail): void {
    this.registry.unregister(trail);
  }
}
