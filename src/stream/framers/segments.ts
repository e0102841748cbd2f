// A spanned record: one that a mainframe has cut into segments, each after a descriptor word whose third byte says which it is.
import { Fault, invalid, locate } from '../../errors/fault.js';
import { counted, known, say } from '../../errors/redaction.js';
import { WORD_BYTES, blockLengthIn, wordAt } from '../framings/descriptor-words.js';
import type { Pending } from '../input.js';
import type { Joined, RecordCopy } from './framer.js';

/** The last two bytes of a word. */
export const [FIRST_SEGMENT, LAST_SEGMENT, MIDDLE_SEGMENT] = [0x100, 0x200, 0x300];

/** The fault of a word that is no whole record's and no first segment's, if it is a later segment's. */
export function faultOfStraySegment(word: number): Fault | undefined {
  const isStray = [LAST_SEGMENT, MIDDLE_SEGMENT].includes(word % 0x10000);
  return isStray
    ? invalid(say`this is a later segment of a spanned record, but its first has not come`)
    : undefined;
}

/** Its positions count from the start of the pending input, so they survive the moving of that. */
export class Segments {
  private readonly pieces: [start: number, length: number][] = [];
  private total = 0;

  /** The first segment's word stands at `at`. `left` is what its block has from there on, or `Infinity` without blocks. */
  constructor(
    private at: number,
    public left: number,
    private readonly maxBytes: number,
  ) {}

  /** `undefined` until the last segment has come. */
  join(input: Pending): Joined | undefined {
    const { bytes, start, available } = input;
    for (;;) {
      const lead = this.left === 0 ? WORD_BYTES : 0;
      const at = this.at + lead;
      if (available < at + WORD_BYTES) return this.lacks(input);
      const block = lead > 0 ? blockLengthIn(wordAt(bytes, start + this.at)) : this.left;
      if (block instanceof Fault) return this.lost(block, input, this.at);
      const word = wordAt(bytes, start + at);
      const [length, kind] = [word >>> 16, word % 0x10000];
      if (this.pieces.length > 0 && kind !== LAST_SEGMENT && kind !== MIDDLE_SEGMENT)
        return { length: this.at, fault: invalid(say`the spanned record ends without its last segment`) };
      if (length <= WORD_BYTES || length > block - lead)
        return this.lost(
          invalid(say`a segment's length, ${length}, does not fit its word and its block`),
          input,
          at,
        );
      if (this.total + length - WORD_BYTES > this.maxBytes) {
        const reason = say`the record is longer than ${known(this.maxBytes)} bytes (limits.maxRecordBytes)`;
        return this.lost(new Fault('limit', reason), input, at);
      }
      if (available < at + length) return this.lacks(input);
      this.pieces.push([at + WORD_BYTES, length - WORD_BYTES]);
      this.total += length - WORD_BYTES;
      this.at = at + length;
      this.left = block - lead - length;
      if (kind === LAST_SEGMENT) return { length: this.at, copy: this.copyFrom(input) };
    }
  }

  private lacks({ available, ended }: Pending): Joined | undefined {
    if (!ended) return undefined;
    this.left = 0;
    const reason = say`the input ends inside a spanned record, after ${counted(this.pieces.length, 'segment')}`;
    return { length: available, fault: new Fault('short-input', reason) };
  }

  private lost(fault: Fault, { start }: Pending, at: number): Joined {
    return { length: at + WORD_BYTES, fault: locate(fault, undefined, start + at, WORD_BYTES), isLost: true };
  }

  private copyFrom({ bytes, start }: Pending): RecordCopy {
    const { pieces } = this;
    const joined = new Uint8Array(this.total);
    const starts: number[] = [];
    pieces.reduce((filled, [at, length]) => {
      joined.set(bytes.subarray(start + at, start + at + length), filled);
      starts.push(filled);
      return filled + length;
    }, 0);
    let index = 0;
    // Offsets are mostly asked for in order.
    function placeOf(offset: number): number {
      while (index > 0 && starts[index] > offset) index--;
      while (starts[index + 1] <= offset) index++;
      return start + pieces[index][0] + offset - starts[index];
    }
    return { bytes: joined, places: () => placeOf };
  }
}
