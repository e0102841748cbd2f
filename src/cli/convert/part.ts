// `--part K/N`. Every part finds its two ends by the same rule, so the parts meet without knowing of each other.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { planOf } from '../../engine/plan-cache.js';
import type { Type } from '../../plan/types.js';
import { LineCounter } from '../../stream/lines/line-counter.js';
import { CR, LineEnds } from '../../stream/lines/line-ends.js';
import type { StreamOptions } from '../../stream/options.js';
import { type PartStart, RecordReader } from '../../stream/record-reader.js';
import type { PartNumber } from '../flags.js';
import { UsageError, cannot } from '../terminal.js';

/** Even, so that a block holds whole units of UTF-16. */
const BLOCK = 1 << 16;

export interface Part extends PartStart {
  readonly end: number;
  readonly options: StreamOptions;
  /** A part of whole lines that ends where this one starts, and has about so many bytes. `isAll`: no line is before it. */
  linesBack(length: number): { start: PartStart; blocks: Iterable<Uint8Array>; isAll: boolean };
}

class SeekableFile {
  readonly size: number;

  constructor(private readonly path: string) {
    let stats;
    try {
      stats = statSync(path);
    } catch (error) {
      throw cannot(`read ${path}`, error);
    }
    if (!stats.isFile()) throw new UsageError(`--part needs a plain file, which ${path} is not`);
    this.size = stats.size;
  }

  *blocks(start: number, end = this.size): Generator<[offset: number, block: Uint8Array]> {
    for (let at = start; at < end; at += BLOCK) yield [at, this.read(at, Math.min(BLOCK, end - at))];
  }

  read(offset: number, length: number): Uint8Array {
    try {
      const descriptor = openSync(this.path, 'r');
      const block = new Uint8Array(length);
      const count = readSync(descriptor, block, 0, length, offset);
      closeSync(descriptor);
      return block.subarray(0, count);
    } catch (error) {
      throw cannot(`read ${this.path}`, error);
    }
  }
}

type Head = Omit<PartStart, 'linesBefore'>;

/**
 * Where the wanted records start, after any header, byte-order mark and skipped records, and what that shows of the file.
 * The first part starts sooner if a skipped record is bad, so that it can report that.
 */
function headOf(file: SeekableFile, type: Type, options: StreamOptions): { wanted: Head; first: Head } {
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
  for (const [, block] of file.blocks(0)) {
    reader.feed(block);
    if ((wanted = seek())) break;
  }
  if (!wanted) reader.end();
  wanted ??= seek() ?? { start: file.size, record: undefined, form: reader.framer.form };
  return { wanted, first: { ...(first ?? wanted), form: wanted.form } };
}

/** Finds where records start in a file of lines. */
class LineCuts {
  constructor(
    private readonly file: SeekableFile,
    private readonly ends: LineEnds,
    private readonly first: number,
  ) {}

  /** The start of the first line after this place. */
  after(offset: number, limit = this.file.size): number {
    const { file, ends } = this;
    for (const [at, block] of file.blocks(offset, limit)) {
      const found = ends.find(block, 0, block.length, {});
      if (found < 0) continue;
      const next = at + found + ends.unit;
      const isPair = ends.unitAt(block, found) === CR && ends.unitAt(file.read(next, ends.unit), 0) === ends.lf;
      return isPair ? next + ends.unit : next;
    }
    return limit;
  }

  /** The same for records of one size that stand back to back, where any line end starts the count anew. */
  inRun(offset: number, size: number): number {
    const { file, ends } = this;
    let runStart = this.first;
    for (const [at, block] of file.blocks(this.first, offset)) {
      const viewed = {};
      for (let from = 0; (from = ends.find(block, from, block.length, viewed)) >= 0;)
        runStart = at + (from += ends.unit);
    }
    const recordEnd = runStart + (Math.floor((offset - runStart) / size) + 1) * size;
    return this.after(offset, Math.min(recordEnd, file.size));
  }

  countBefore(from: number, offset: number): number {
    const counter = new LineCounter(this.ends, 0);
    for (const [, block] of this.file.blocks(from, offset)) counter.pass(block, 0, block.length);
    return counter.line;
  }
}

/** `readAs` says how the file is read, given its first byte. */
export function findPart(
  path: string | undefined,
  { number, count }: PartNumber,
  readAs: (first: number | undefined) => [Type, StreamOptions],
): Part {
  if (path === undefined || path === '-')
    throw new UsageError('--part needs a file, since it cannot seek in standard input');
  const file = new SeekableFile(path);
  const [type, options] = readAs(file.read(0, 1)[0]);
  const { framing = 'none', resync, allowTrailing, skipBytes = 0 } = options;
  const { node, charset } = planOf(type, options);
  const { size } = node.facts;
  if (framing !== 'lines' && (framing !== 'none' || !size))
    throw new UsageError(
      '--part needs --framing lines or records of one size, since others cannot be found from the middle of a file',
    );
  if (framing === 'none' && (resync || allowTrailing))
    throw new UsageError(
      `--part cannot go with ${resync ? '--resync' : '--allow-trailing'}, unless the records are lines`,
    );

  const { wanted: head, first } = headOf(file, type, options);
  const ends = new LineEnds(charset);
  const lines = new LineCuts(file, ends, head.start);
  const step = framing === 'none' ? size! : ends.unit;
  function cut(index: number): number {
    if (index === 0 || index === count) return index === 0 ? head.start : file.size;
    const steps = BigInt(Math.floor((file.size - head.start) / step));
    const offset = head.start + Number((steps * BigInt(index)) / BigInt(count)) * step;
    return framing === 'none' ? offset : head.form?.isRun ? lines.inRun(offset, size!) : lines.after(offset);
  }

  const start = cut(number - 1);
  const passed = framing === 'none' ? (start - head.start) / step : start === head.start ? 0 : undefined;
  let linesBefore: number | undefined;
  return {
    ...head,
    start,
    end: cut(number),
    options,
    record: passed === undefined ? undefined : (head.record ?? 0) + passed,
    ...(number === 1 && first),
    linesBefore: () => (linesBefore ??= lines.countBefore(skipBytes, number === 1 ? first.start : start)),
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
