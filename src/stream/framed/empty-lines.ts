import { standsAt } from '../../buffer/binary.js';
import { Fault } from '../../errors/fault.js';
import { isRefusal } from '../../errors/warnings.js';
import type { Node } from '../../plan/node.js';
import { Reader } from '../../runtime/reader.js';
import { Resumption } from '../../runtime/resumption.js';
import type { LineCount, Spacing } from '../../runtime/spacing.js';
import type { Charset } from '../../text/charset.js';
import { markIn } from '../lines/file-form.js';
import { LineCounter } from '../lines/line-counter.js';
import { DOS_END_MARK, LineEnds } from '../lines/line-ends.js';
import { noteSearch, searchFrom } from './searches.js';

/** An empty line is looked at again with each chunk until it ends, so its length is bounded. */
const LONGEST_EMPTY = 4096;

/** What stands around the lines of a layout without being one: line ends, blanks, end-of-file marks and byte-order marks. */
export class EmptyLines implements Spacing {
  private readonly mark: Uint8Array | undefined;
  private readonly blank: number;
  private takesBlanks: boolean | undefined = undefined;
  /** By byte: 1 if no empty line starts with it. Only for charsets whose unit is one byte. */
  readonly startsRecord: Uint8Array;

  constructor(
    private readonly ends: LineEnds,
    charset: Charset,
    private readonly content: Node,
  ) {
    const mark = (this.mark = markIn(charset.name));
    this.blank = ends.unitAt(ends.blank, 0);
    this.startsRecord = new Uint8Array(256).map((_, byte) =>
      Number(!ends.isEnd(byte) && ![this.blank, DOS_END_MARK, mark?.[0]].includes(byte)),
    );
  }

  /** Whether blanks alone are a valid record. */
  private readsBlanks(size: number): boolean {
    const bytes = new Uint8Array(size).map((_, i) => this.ends.blank[i % this.ends.unit]);
    try {
      this.content.read(new Reader(bytes, size));
      return true;
    } catch (thrown) {
      if (isRefusal(thrown)) throw thrown;
      // Where only a real reading could tell, the line is read, so that no record is lost.
      return !(thrown instanceof Fault) || thrown.cause !== undefined;
    }
  }

  /** Where the empty line or the mark at `pos` ends: `pos` if there is none, and -1 if `open` and too little has come. */
  afterOne(bytes: Uint8Array, pos: number, end: number, open: boolean): number {
    const { ends, mark } = this;
    const { size } = this.content.facts;
    if (mark && pos < end && bytes[pos] === mark[0] && standsAt(mark.subarray(0, end - pos), bytes, pos)) {
      if (pos + mark.length <= end) return pos + mark.length;
      if (open) return -1;
    }
    let blanks = 0;
    let at = pos;
    for (; at + ends.unit <= end; at += ends.unit) {
      const unit = ends.unitAt(bytes, at);
      if (ends.isEnd(unit)) return at + ends.unit;
      if (unit === this.blank) blanks += ends.unit;
      else if (unit !== DOS_END_MARK) return pos;
      if (blanks === size && (this.takesBlanks ??= this.readsBlanks(size))) return pos;
      // End-of-file marks may fill a whole block, but so many blanks are taken for a record.
      if (at - pos > LONGEST_EMPTY + (size ?? 0)) return blanks > 0 ? pos : at;
    }
    return open ? -1 : at;
  }

  /** `afterOne`, for all that follow one another. */
  afterAll(bytes: Uint8Array, pos: number, end: number, open: boolean, resumption: Resumption | undefined): number {
    const search = searchFrom(resumption, this, pos, end);
    let next;
    while ((next = this.afterOne(bytes, search.at, end, true)) > search.at) search.at = next;
    noteSearch(resumption, this, pos, search);
    return next >= 0 || open ? next : this.afterOne(bytes, search.at, end, false);
  }

  startsEmpty(byte: number): boolean {
    return this.ends.unit === 1 && this.ends.isEnd(byte);
  }

  skip(bytes: Uint8Array, pos: number, end: number, resumption?: Resumption): number {
    return this.afterAll(bytes, pos, end, false, resumption);
  }

  countLines(): LineCount {
    return new LineCounter(this.ends);
  }
}
