import { Fault, invalid, locate } from '../../errors/fault.js';
import { type Reason, counted, say } from '../../errors/redaction.js';
import { WORD_BYTES, blockLengthIn, wordAt } from '../framings/descriptor-words.js';
import { type Probe, blockProbe } from '../resync/probes.js';
import { FIRST_SEGMENT, Segments, faultOfStraySegment } from './segments.js';
import { Framer } from './framer.js';

/** Blocks, each after its length, of records that each follow theirs. A block need not be whole before its first record is read. */
export class BlockFramer extends Framer {
  /** Bytes of the current block that are still to be read. */
  left = 0;
  private segments: Segments | undefined = undefined;

  override newProbe(): Probe {
    return blockProbe(this.plan, this.options);
  }

  override passOver(bytes: Uint8Array, start: number, end: number): void {
    super.passOver(bytes, start, end);
    this.left = 0;
    this.segments = undefined;
  }

  override get isBetweenFrames(): boolean {
    return this.left === 0;
  }

  override get trustsFrames(): boolean {
    return !this.lost && !this.cutShort;
  }

  advance(): boolean {
    const { bytes, start, available } = this.input;
    // A block's word is taken together with its first record.
    const lead = this.left === 0 ? WORD_BYTES : 0;
    if (lead > 0 && available < lead) return available > 0 && this.lacks(0, say`a block's descriptor word`);
    const block = lead > 0 ? blockLengthIn(wordAt(bytes, start)) : this.left;
    if (block instanceof Fault) return this.giveUp(block, lead);
    const left = block - lead;
    const header = lead + WORD_BYTES;
    if (left < WORD_BYTES)
      return this.giveUp(invalid(say`the block has ${counted(left, 'byte')} left, too few for a record`), 0);
    if (available < header)
      return this.lacks(lead, say`a block, ${counted(block - available, 'byte')} before its end`);
    const word = wordAt(bytes, start + lead);
    if (word % 0x10000 === FIRST_SEGMENT) {
      const segments = (this.segments ??= new Segments(lead, left, this.maxBytes));
      const joined = segments.join(this.input);
      if (joined === undefined) return false;
      this.left = segments.left;
      this.segments = undefined;
      return this.foundJoined(header, joined);
    }
    const stray = faultOfStraySegment(word);
    const length = recordLengthIn(stray ? word - (word % 0x10000) : word, left);
    if (length instanceof Fault) return this.giveUp(locate(length, undefined, start + lead, WORD_BYTES), header);
    const content = length - WORD_BYTES;
    if (available < header + content)
      return this.lacks(lead, say`the record: it has ${counted(content, 'byte')}, but ${available - header} came`);
    this.left = left - length;
    return this.found(header, content, 0, content > this.maxBytes ? this.tooLong() : stray);
  }

  /** Waits for more input. If none will come, what there is after `lead` bytes makes a last, bad record. */
  private lacks(lead: number, place: Reason): boolean {
    const { start, available, ended } = this.input;
    if (!ended) return false;
    const header = Math.min(available, lead + WORD_BYTES);
    const fault = new Fault('short-input', say`the input ends inside ${place}`);
    this.left = 0;
    this.cutShort = true;
    return this.found(header, available - header, 0, locate(fault, undefined, start + lead, header - lead));
  }
}

/** The length in a record's word, if the block has that much `left`. */
function recordLengthIn(word: number, left: number): number | Fault {
  const length = word >>> 16;
  if (word % 0x10000 !== 0)
    return invalid(say`a record's descriptor word must end in two zero bytes, or mark a segment`);
  if (length < WORD_BYTES) return invalid(say`the record's length, ${length}, must count its prefix of 4 bytes`);
  return length <= left
    ? length
    : invalid(say`the record's length is ${length}, but its block has ${counted(left, 'byte')} left`);
}
