import { Searcher } from '../../buffer/searcher.js';
import { Fault } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { isRefusal } from '../../errors/warnings.js';
import type { Node } from '../../plan/node.js';
import type { CallOptions } from '../../plan/options.js';
import type { Plan } from '../../plan/plan.js';
import { limitOf } from '../../runtime/limits.js';
import { Reader } from '../../runtime/reader.js';
import type { CharStarts } from '../../text/char-starts.js';
import type { Charset } from '../../text/charset.js';

export type RecordTest = (bytes: Uint8Array, start: number, end: number) => boolean;

export interface Delimiter {
  readonly bytes: Uint8Array;
  /** Set if it was given as text, which matches whole characters only. */
  readonly charset?: Charset;
  readonly newCharStarts?: () => CharStarts;
}

/** Finds the delimiter that ends a record, for reading and for writing. It keeps its place, so a record may come in pieces. */
export class DelimiterSearch {
  private readonly searcher: Searcher;

  private charStarts: CharStarts | undefined = undefined;
  /** For the last few bytes, by their place modulo the delimiter's length: whether a character starts there. */
  private readonly starts: boolean[] = [];
  private seen = 0;
  private firstMatch = true;

  constructor(
    private readonly delimiter: Delimiter,
    /** Whether the layout reads exactly these bytes. */
    private readonly isRecord: RecordTest,
  ) {
    this.searcher = new Searcher(delimiter.bytes);

    this.reset();
  }

  /** Makes ready for the next record. */
  reset(): void {
    this.searcher.reset();
    this.charStarts = this.delimiter.newCharStarts?.();
    this.seen = 0;
    this.firstMatch = true;
  }

  /**
   * Goes on from `start`, and returns the position just past the delimiter, or -1. `recordEnd` is where the record
   * ends, if the caller has just written it.
   */
  find(bytes: Uint8Array, start: number, end: number, recordEnd = -1): number {
    const { length } = this.delimiter.bytes;
    const origin = start - this.seen;
    for (let from = start; ; this.firstMatch = false) {
      const stop = this.searcher.findEnd(bytes, from, end);
      this.pass(bytes, from, stop < 0 ? end : stop);
      if (stop < 0) return -1;
      from = stop;
      if (this.seen % (this.delimiter.charset?.unit ?? 1) !== 0) continue;
      const whole = this.charStarts === undefined || this.starts[this.seen % length];
      // A binary field may end in a byte that looks like the start of a character. The layout shows that: the bytes
      // before the match are then a record. Only the first match is tried, so that the time stays linear.
      const mayFollowBinary =
        this.firstMatch && (this.delimiter.charset?.charLength ?? this.delimiter.charset?.charStarts) !== undefined;
      if (
        whole ||
        (mayFollowBinary && (stop - length === recordEnd || this.isRecord(bytes, origin, stop - length)))
      ) {
        this.reset();
        return stop;
      }
    }
  }

  private pass(bytes: Uint8Array, start: number, end: number): void {
    const { charStarts, starts } = this;
    const { length } = this.delimiter.bytes;
    if (charStarts === undefined) this.seen += end - start;
    else for (let at = start; at < end; at++) starts[this.seen++ % length] = charStarts(bytes[at]);
  }
}

/** The `RecordTest` of a stream. */
export function recordTestOf(plan: Plan, options: CallOptions): RecordTest {
  return (bytes, start, end) =>
    // The start of a longer one is no longer there.
    end - start <= limitOf(options, 'maxRecordBytes') &&
    readsExactly(plan.node, new Reader(bytes, end, options).reset(bytes, start, end, 'closed'));
}

export function readsExactly(node: Node, reader: Reader): boolean {
  try {
    node.read(reader);
    return reader.pos === reader.end;
  } catch (thrown) {
    if (isRefusal(thrown)) throw thrown;
    return false;
  }
}

/** A last record without its delimiter stands only if its layout shows that it is whole: `read` reads it as if more could come. */
export function checkWhole<T>(read: () => T): T {
  try {
    return read();
  } catch (thrown) {
    if (!(thrown instanceof Fault) || thrown.needed === 0) throw thrown;
    throw Object.assign(thrown, { reason: say`the input ends inside the record, before its delimiter`, needed: 0 });
  }
}
