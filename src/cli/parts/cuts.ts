// Where a file may be cut, for `--part` and `--jobs`. Every part finds its two ends by the same rule, so the parts meet without knowing of each other.
import { planOf } from '../../engine/plan-cache.js';
import { DecodeError } from '../../errors/errors.js';
import type { Type } from '../../plan/types.js';
import { LineEnds } from '../../stream/lines/line-ends.js';
import type { StreamOptions } from '../../stream/options.js';
import { type PartStart, RecordReader } from '../../stream/record-reader.js';
import type { PartNumber } from '../flags.js';
import { UsageError } from '../terminal.js';
import { type Cut, FrameWalk } from './frame-walk.js';
import { LineCuts } from './line-cuts.js';
import { SeekableFile } from './seekable-file.js';

/** So much of a file's end is first searched for its trailer. */
const FIRST_TAIL = 1 << 12;

/** Whole records of a file. */
export interface Piece extends Cut {
  readonly end: number;
  readonly isFirst: boolean;
}

export interface Part extends Piece {
  /** `undefined` if it is read as the file would be, from its first byte. */
  readonly from: PartStart | undefined;
  /** It has the file's trailer. */
  readonly isLast: boolean;
  readonly options: StreamOptions;
  /** A part of whole lines that ends where this one starts, and has about so many bytes. `isAll`: no line is before it. */
  linesBack(length: number): { start: PartStart; blocks: Iterable<Uint8Array>; isAll: boolean };
}

/** How a file is read, given its first byte. */
export type ReadAs = (first: number | undefined) => [Type, StreamOptions];

type Head = Omit<PartStart, 'linesBefore'>;

/**
 * Where the wanted records start, after any header, byte-order mark and skipped records, and what that shows of the file.
 * The first part starts sooner if a skipped record is bad, so that it can report that. If no record is found, that part is the whole file.
 */
function headOf(file: SeekableFile, type: Type, options: StreamOptions): { wanted: Head; first: Head } | undefined {
  const reader = new RecordReader(type, options);
  let first: Head | undefined;
  function seek(): Head | undefined {
    for (let head; (head = reader.nextStart());) {
      first ??= head;
      if (head.record! >= (options.skip ?? 0)) return head;
    }
    return undefined;
  }
  let wanted: Head | undefined;
  try {
    for (const [, block] of file.blocks(0)) {
      reader.feed(block);
      if ((wanted = seek())) break;
    }
    if (!wanted) reader.end();
    wanted ??= seek();
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
  }
  return wanted && { wanted, first: { ...first!, form: wanted.form } };
}

export class FileCuts {
  readonly file: SeekableFile;
  private readonly type: Type;
  private readonly options: StreamOptions;
  private readonly head: Head;
  /** `undefined` where the first part is read as the file would be. */
  private readonly first: Head | undefined;
  private readonly lines: LineCuts;
  /** A record's size, or else that of a unit of text. */
  private readonly step: number;
  private readonly recordSize: number | undefined;
  private walk: FrameWalk | undefined;
  /** No cut lies past it, so that one part has all of the trailer. */
  private knownTail: number | undefined;

  constructor(path: string | undefined, readAs: ReadAs, flag: string) {
    this.file = new SeekableFile(path ?? '-', flag);
    [this.type, this.options] = readAs(this.file.read(0, 1)[0]);
    const { framing = 'none', resync, allowTrailing } = this.options;
    const { node, charset } = planOf(this.type, this.options);
    const ends = new LineEnds(charset);
    this.recordSize = node.facts.size;
    if (framing !== 'lines' && !this.hasWords && (framing !== 'none' || !this.recordSize))
      throw new UsageError(
        `${flag} needs --framing lines, lengths such as rdw, or records of one size, since others cannot be found without decoding all before them`,
      );
    if ((resync && framing !== 'lines') || (allowTrailing && framing === 'none'))
      throw new UsageError(
        `${flag} cannot go with ${resync ? '--resync' : '--allow-trailing'}, unless the records are lines`,
      );
    const found = this.hasWords ? undefined : headOf(this.file, this.type, this.options);
    const { wanted = { start: 0, record: 0, form: undefined }, first } = found ?? {};
    if (!found && !this.hasWords) this.knownTail = -1;
    this.head = wanted;
    this.first = first;
    this.lines = new LineCuts(this.file, ends, wanted.start);
    this.step = framing === 'none' ? this.recordSize! : this.hasWords ? 1 : ends.unit;
  }

  private get hasWords(): boolean {
    const { framing } = this.options;
    return framing === 'rdw' || framing === 'bdw' || (typeof framing === 'object' && 'prefix' in framing);
  }

  /** A cut near this offset, if there is one. A later offset never gives an earlier cut. */
  private cutNear(offset: number, walk: () => FrameWalk): Cut | undefined {
    const { head, step, lines } = this;
    const steps = Math.max(0, Math.floor((offset - head.start) / step));
    const start = head.start + steps * step;
    if (this.hasWords) return walk().seek(start);
    if (this.options.framing !== 'lines') return { start, record: (head.record ?? 0) + steps };
    return {
      start: head.form?.isRun ? lines.inRun(start, this.recordSize!) : lines.after(start),
      record: undefined,
    };
  }

  private newWalk(from?: Cut): FrameWalk {
    return new FrameWalk(this.file, this.type, this.options, from && this.startAt(from));
  }

  /** A cut after which more records follow than the trailer has. -1 if the file is too short for that. */
  private findTail(): number {
    const { skipLast = 0, skipLastBytes = 0 } = this.options;
    if (skipLast + skipLastBytes === 0) return Infinity;
    for (let length = FIRST_TAIL; ; length *= 16) {
      const offset = this.file.size - skipLastBytes - length;
      if (offset <= this.head.start) return -1;
      const cut = this.cutNear(offset, () => this.newWalk());
      const rest = cut && this.newWalk(cut);
      rest?.seek(Infinity);
      if (rest && rest.count > skipLast) return cut.start;
    }
  }

  private get tail(): number {
    return (this.knownTail ??= this.findTail());
  }

  /** The end of the file, if no cut is left. Ask in the file's order. */
  cutAt(offset: number): Cut {
    const { tail, file } = this;
    const cut = offset < file.size && offset <= tail && this.cutNear(offset, () => (this.walk ??= this.newWalk()));
    return cut && cut.start <= tail ? cut : { start: file.size, record: undefined };
  }

  share({ number, count }: PartNumber): Piece {
    const { head, file } = this;
    const cutOf = (index: number): Cut =>
      this.cutAt(head.start + Number((BigInt(file.size - head.start) * BigInt(index)) / BigInt(count)));
    const first = (this.tail >= 0 && this.first) || { start: 0, record: 0 };
    const { start, record } = number === 1 ? first : cutOf(number - 1);
    const end = cutOf(number).start;
    // The cuts inside it are asked for next.
    this.walk = undefined;
    return { start, record, end, isFirst: number === 1 };
  }

  /** How many lines come before this place. Ask in the file's order. */
  linesBefore(offset: number): number {
    return this.lines.countBefore(this.options.skipBytes ?? 0, offset);
  }

  private startAt({ start, record }: Cut): PartStart {
    let count: number | undefined;
    return { start, record, form: this.head.form, linesBefore: () => (count ??= this.linesBefore(start)) };
  }

  partOf(piece: Piece): Part {
    const { file, head, lines, options } = this;
    const { start, end, isFirst } = piece;
    const isLast = end === file.size && (start < end || isFirst);
    return {
      ...piece,
      isLast,
      from: isFirst && (this.first === undefined || this.tail < 0) ? undefined : this.startAt(piece),
      options: { ...options, ...(!isFirst && { skip: 0 }), ...(!isLast && { skipLast: 0, skipLastBytes: 0 }) },
      linesBack(length) {
        const from = start - length <= head.start ? head.start : lines.after(start - length, start);
        function* blocks(): Generator<Uint8Array> {
          for (const [, block] of file.blocks(from, start)) yield block;
        }
        return {
          start: { ...head, start: from, record: undefined, linesBefore: () => 0 },
          blocks: blocks(),
          isAll: from === head.start,
        };
      },
    };
  }
}
