import { Fault, invalid } from '../../errors/fault.js';
import { plural } from '../../errors/show.js';
import { blockLengthIn, WORD_BYTES, wordAt } from '../framings/descriptor-words.js';
import { Framer } from './framer.js';

/** Blocks, each after its length, of records that each follow theirs. A block need not be whole before its first record is read. */
export class BlockFramer extends Framer {
  /** Bytes of the current block that are still to be read. */
  private left = 0;

  advance(): boolean {
    const { input } = this;
    if (this.left === 0) {
      if (input.available === 0) return false;
      if (input.available < WORD_BYTES) return this.lacks("a block's descriptor word");
      const length = blockLengthIn(wordAt(input.bytes, input.start));
      if (length instanceof Fault) return this.giveUp(length, WORD_BYTES);
      this.left = length - WORD_BYTES;
      input.start += WORD_BYTES;
    }
    if (this.left < WORD_BYTES)
      return this.giveUp(invalid(`the block has ${plural(this.left, 'byte')} left, too few for a record`), 0);
    if (input.available < WORD_BYTES)
      return this.lacks(`a block, ${plural(this.left - input.available, 'byte')} before its end`);
    const length = recordLengthIn(wordAt(input.bytes, input.start), this.left);
    if (length instanceof Fault) return this.giveUp(length, WORD_BYTES);
    const content = length - WORD_BYTES;
    if (input.available < length)
      return this.lacks(`the record: it has ${plural(content, 'byte')}, but ${input.available - WORD_BYTES} came`);
    this.left -= length;
    return this.found(WORD_BYTES, content, 0, content > this.maxBytes ? this.tooLong() : undefined);
  }

  /** Waits for more input. If none will come, what there is makes a last, bad record. */
  private lacks(place: string): boolean {
    const { available, ended } = this.input;
    if (!ended) return false;
    const word = Math.min(available, WORD_BYTES);
    this.left = 0;
    return this.found(word, available - word, 0, new Fault('short-input', `the input ends inside ${place}`));
  }
}

/** The length in a record's word, if the block has that much `left`. */
function recordLengthIn(word: number, left: number): number | Fault {
  const length = word >>> 16;
  if (word % 0x10000 !== 0)
    return invalid("a record's descriptor word must end in two zero bytes; spanned records are not read");
  if (length < WORD_BYTES) return invalid(`the record's length, ${length}, must count its prefix of 4 bytes`);
  return length <= left
    ? length
    : invalid(`the record's length is ${length}, but its block has ${plural(left, 'byte')} left`);
}
