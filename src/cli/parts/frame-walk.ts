import type { Type } from '../../plan/types.js';
import type { StreamOptions } from '../../stream/options.js';
import { type PartStart, RecordReader } from '../../stream/record-reader.js';
import type { SeekableFile } from './seekable-file.js';

/** Where a record starts, and how many come before it, if that is known. */
export interface Cut {
  readonly start: number;
  readonly record: number | undefined;
}

/** Goes from record to record by their framing alone. Nothing in the middle of a file shows for sure that it is a length. */
export class FrameWalk {
  private readonly reader: RecordReader;
  private readonly blocks: Iterator<[number, Uint8Array]>;
  private last: Cut = { start: -1, record: 0 };
  /** The next record starts a block, if there are any, and the one before it was framed well. */
  private mayCut = false;
  count = 0;

  constructor(
    file: SeekableFile,
    type: Type,
    private readonly options: StreamOptions,
    from?: PartStart,
  ) {
    this.reader = new RecordReader(type, { ...options, skipLast: undefined });
    if (from) this.reader.startAt(from);
    this.blocks = file.blocks(from?.start ?? 0);
  }

  /** The first place from this offset on where another reader could take over. Ask in the file's order. */
  seek(offset: number): Cut | undefined {
    const { reader } = this;
    const { framer, input } = reader;
    const skip = this.options.skip ?? 0;
    if (this.last.start >= offset) return this.last;
    while (!framer.lost) {
      if (!framer.advance(true)) {
        input.keep();
        const { done, value } = this.blocks.next();
        // A last record that only the end of the file shows is never a place to start.
        if (done) break;
        reader.feed(value[1]);
        continue;
      }
      const start = input.base + framer.frameStart;
      const isCut = this.mayCut && start >= offset && this.count >= skip && !framer.lost;
      this.mayCut = framer.isBetweenFrames && framer.fault === undefined;
      this.count++;
      if (isCut) return (this.last = { start, record: this.count - 1 });
    }
    return undefined;
  }
}
