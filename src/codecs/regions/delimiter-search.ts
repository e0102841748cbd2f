import { isBytes } from '../../buffer/binary.js';
import { Searcher } from '../../buffer/searcher.js';
import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import type { Reader } from '../../runtime/reader.js';
import type { Steps } from '../../runtime/resumption.js';
import { type CharStarts, charStartsIn } from '../../text/char-starts.js';
import type { Charset } from '../../text/charset.js';
import { tryEncodeText } from '../../text/transcode.js';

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

/** `what` names it, for a message. */
export function delimiterOf(given: unknown, charset: Charset, what: string): Delimiter {
  const encoded = typeof given === 'string' ? tryEncodeText(charset, given) : given;
  if (!isBytes(encoded) || encoded.length === 0)
    throw new LayoutError(`${what} must be bytes, or text in ${charset.name}, not ${show(given)}`);
  const bytes = new Uint8Array(encoded);
  return typeof given === 'string' ? { bytes, charset, newCharStarts: charStartsIn(charset) } : { bytes };
}

interface Progress {
  readonly search: DelimiterSearch;
  at: number;
  stop: number;
}

/** Gives the position after the reader's next delimiter, or -1. In a stream it goes on where the last chunk ended. */
export class DelimiterFinder implements Steps<Reader, Progress, number> {
  constructor(private readonly newSearch: (reader: Reader) => DelimiterSearch) {}

  begin(reader: Reader): Progress {
    return { search: this.newSearch(reader), at: reader.pos, stop: -1 };
  }

  step(reader: Reader, progress: Progress): boolean {
    progress.stop = progress.search.find(reader.bytes, progress.at, reader.end);
    progress.at = reader.end;
    // It stops for more input, if any can come.
    if (progress.stop < 0) reader.rest();
    return false;
  }

  finish(_: Reader, { stop }: Progress): number {
    return stop;
  }
}
