import { WORD_BYTES, wordAt } from '../framings/descriptor-words.js';
import { PrefixFramer } from './prefix-framer.js';
import { FIRST_SEGMENT, Segments, faultOfStraySegment } from './segments.js';

/** Each record follows its descriptor word, or is spanned over several segments that do. */
export class WordFramer extends PrefixFramer {
  private segments: Segments | undefined = undefined;

  override passOver(bytes: Uint8Array, start: number, end: number): void {
    super.passOver(bytes, start, end);
    this.segments = undefined;
  }

  protected override advanceToFrame(): boolean {
    const { bytes, start, available, ended } = this.input;
    const word = available < WORD_BYTES ? 0 : wordAt(bytes, start);
    const length = word >>> 16;
    const isUsual = (word & 0xffff) === 0 && length > WORD_BYTES && length <= available;
    if (isUsual && length - WORD_BYTES <= this.maxBytes) return this.foundWhole(WORD_BYTES, length - WORD_BYTES);
    if (word % 0x10000 === 0 || length <= WORD_BYTES) return super.advanceToFrame();
    if (word % 0x10000 === FIRST_SEGMENT) {
      const joined = (this.segments ??= new Segments(0, Infinity, this.maxBytes)).join(this.input);
      if (joined) this.segments = undefined;
      return joined !== undefined && this.foundJoined(WORD_BYTES, joined);
    }
    const stray = faultOfStraySegment(word);
    if (stray === undefined) return super.advanceToFrame();
    return (
      (available >= length || ended) && this.found(WORD_BYTES, Math.min(length, available) - WORD_BYTES, 0, stray)
    );
  }
}
