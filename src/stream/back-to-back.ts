import { type PlacedTest, outermostTests } from '../codecs/ground/trial-writing.js';
import { Fault, invalid, toFault } from '../errors/fault.js';
import { say } from '../errors/redaction.js';
import type { Edge } from '../runtime/reader.js';
import { Writer } from '../runtime/writer.js';

/** A test that is still undecided after this many bytes is waiting for the end of the input, and is dropped. */
const FURTHEST_LOOK = 1 << 16;

interface Waiting {
  readonly test: PlacedTest[0];
  /** Where it starts in the kept bytes. */
  readonly start: number;
  /** How many of those it had seen when its own record ended. */
  readonly end: number;
}

/**
 * Sees to it that records without a framing read back one by one. After a `matching` array of `01 xx`, for example,
 * a record that starts with 01 would be read as one more element.
 */
export class BackToBack {
  private lastRanToEnd = false;
  private waiting: Waiting[] = [];
  /** The records that the waiting tests look at. */
  private readonly kept = new Writer();

  /** `varies`: the records are not all of one size, so a reader may look past the end of one. */
  constructor(private readonly varies: boolean) {}

  /** Whether what may come next depends on the records so far. */
  get isPicky(): boolean {
    return this.lastRanToEnd || this.waiting.length > 0;
  }

  /** Throws if the writer's record cannot follow those that were admitted before. */
  admit(writer: Writer): void {
    if (this.lastRanToEnd)
      throw invalid(say`the record before this one runs to the end of the input; choose a framing`);
    if (writer.pos === 0) throw invalid(say`takes no bytes, so it would be read as no record; choose a framing`);
    const tests = this.varies ? outermostTests(writer) : undefined;
    if (this.waiting.length > 0 || tests?.length) this.retest(writer, tests ?? []);
    this.lastRanToEnd = writer.endAt >= 0;
  }

  private retest(writer: Writer, own: readonly PlacedTest[]): void {
    const { kept } = this;
    const base = this.waiting.length > 0 ? kept.pos : (kept.pos = 0);
    kept.append(writer.written());
    const fault = this.waiting.map((earlier) => this.run(earlier, 'closed')).find(Boolean);
    if (fault) {
      kept.pos = base;
      throw invalid(say`would change how the record before it is read (${fault.reason}); choose a framing`);
    }
    const waiting = this.waiting.filter(
      (earlier) => kept.pos - earlier.end < FURTHEST_LOOK && this.isUndecided(earlier),
    );
    const first = waiting.reduce((least, { start }) => Math.min(least, start), base);
    kept.bytes.copyWithin(0, first, kept.pos);
    this.waiting = [...waiting, ...own.map(([test, start]) => ({ test, start: base + start, end: kept.pos }))].map(
      ({ test, start, end }) => ({ test, start: start - first, end: end - first }),
    );
    kept.pos -= first;
  }

  private isUndecided(waiting: Waiting): boolean {
    try {
      return this.run(waiting, 'open') !== undefined;
    } catch (thrown) {
      return toFault(thrown).needed > 0;
    }
  }

  private run({ test: { test, reader }, start }: Waiting, edge: Edge): Fault | undefined {
    const { bytes, pos: end } = this.kept;
    return test(Object.assign(reader, { bytes, pos: start, bit: 0, end, edge, backtracked: 0 }));
  }
}
