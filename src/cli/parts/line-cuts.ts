import { LineCounter } from '../../stream/lines/line-counter.js';
import { CR, type LineEnds } from '../../stream/lines/line-ends.js';
import type { SeekableFile } from './seekable-file.js';

/** Finds where records start in a file of lines. */
export class LineCuts {
  /** These two are asked in the file's order, and go on where they were. */
  private run: { start: number; scanned: number };
  private counted: { counter: LineCounter; offset: number } | undefined;

  constructor(
    private readonly file: SeekableFile,
    private readonly ends: LineEnds,
    private readonly first: number,
  ) {
    this.run = { start: first, scanned: first };
  }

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
    const known = this.run.scanned <= offset ? this.run : { start: this.first, scanned: this.first };
    let runStart = known.start;
    for (const [at, block] of file.blocks(known.scanned, offset)) {
      const viewed = {};
      for (let from = 0; (from = ends.find(block, from, block.length, viewed)) >= 0;)
        runStart = at + (from += ends.unit);
    }
    this.run = { start: runStart, scanned: offset };
    const recordEnd = runStart + (Math.floor((offset - runStart) / size) + 1) * size;
    return this.after(offset, Math.min(recordEnd, file.size));
  }

  countBefore(from: number, offset: number): number {
    const { counted } = this;
    const { counter, offset: start } =
      counted && counted.offset <= offset ? counted : { counter: new LineCounter(this.ends, 0), offset: from };
    for (const [, block] of this.file.blocks(start, offset)) counter.pass(block, 0, block.length);
    this.counted = { counter, offset };
    return counter.line;
  }
}
