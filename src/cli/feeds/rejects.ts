import { LONGEST_ON_ZOS, WORD_BYTES } from '../../stream/framings/descriptor-words.js';
import type { LineEnds } from '../../stream/lines/line-ends.js';
import type { RecordReader } from '../../stream/record-reader.js';
import { OutputBuffer } from '../convert/output-buffer.js';
import { Tape, placeOf } from './tape.js';

const LONGEST_SEGMENT = LONGEST_ON_ZOS - 2 * WORD_BYTES;
const wordOf = (length: number, flag = 0): Uint8Array => Uint8Array.of(length >> 8, length & 0xff, flag, 0);

/** The records that are not written, as they came. Each runs up to the next, so that it has its whole line end. */
export class Rejects {
  readonly output = new OutputBuffer();
  tape = new Tape();
  private reader!: RecordReader;
  /** The last record was bad, and the tape stands inside it. */
  private isOpen = false;
  /** The line end that the last reject of an earlier file lacks. */
  private owed: Uint8Array | undefined;
  private lastUnit: Uint8Array = new Uint8Array(0);

  /** `ends` is set for a file of lines. */
  constructor(
    private readonly isInBlocks: boolean,
    private readonly ends: LineEnds | undefined,
  ) {}

  beginFile(reader: RecordReader): void {
    this.reader = reader;
    this.tape = new Tape(reader.input.base);
  }

  private get frameStart(): number {
    return this.reader.input.base + this.reader.framer.frameStart;
  }

  /** The record that the reader has just found is good. */
  pass(): void {
    if (this.isOpen) this.advanceTo(this.frameStart);
    this.isOpen = false;
  }

  /** It is bad. `noise` is given where `resync` has passed over that. */
  add(noise?: Uint8Array): void {
    const { framer } = this.reader;
    if (noise && this.isOpen) this.isOpen = false;
    else this.pass();
    this.payOwed();
    if (noise) return this.append(noise);
    if (this.isInBlocks && !framer.lost) return this.addAsBlocks();
    this.tape.dropTo(this.frameStart);
    this.isOpen = true;
  }

  private payOwed(): void {
    if (this.owed) this.append(this.owed);
    this.owed = undefined;
  }

  /** The rejects of a piece, which end where a record does. */
  addWhole(bytes: Uint8Array): void {
    this.payOwed();
    this.append(bytes);
  }

  /** A record cannot stand outside a block, so it gets one of its own. */
  private addAsBlocks(): void {
    const { framer, input } = this.reader;
    if (framer.places === undefined) {
      const record = input.bytes.subarray(Math.max(framer.frameStart, framer.start - WORD_BYTES), framer.end);
      const hasWord = framer.start - framer.frameStart >= WORD_BYTES;
      // One that is cut short must be so again.
      const length = framer.cutShort && hasWord ? record[0] * 256 + record[1] : record.length;
      if (hasWord) this.append(wordOf(length + WORD_BYTES));
      return this.append(record);
    }
    const whole = framer.raw();
    for (let at = 0; at === 0 || at < whole.length; at += LONGEST_SEGMENT) {
      const segment = whole.subarray(at, at + LONGEST_SEGMENT);
      const flag = (at > 0 ? 2 : 0) + (at + LONGEST_SEGMENT < whole.length ? 1 : 0);
      this.append(wordOf(segment.length + 2 * WORD_BYTES));
      this.append(wordOf(segment.length + WORD_BYTES, flag));
      this.append(segment);
    }
  }

  private append(bytes: Uint8Array): void {
    this.output.append(bytes, 0, bytes.length);
    this.output.keep();
  }

  /** Lets go of the input before this place. */
  advanceTo(offset = this.reader.framer.lost ? this.frameStart : placeOf(this.reader)): void {
    const { output, tape, ends } = this;
    if (!this.isOpen) return tape.dropTo(offset);
    tape.moveTo(offset, output);
    if (ends && output.length > output.kept)
      this.lastUnit = output.bytes.slice(output.length - ends.unit, output.length);
    output.keep();
  }

  /** `end` is where the records end. */
  endFile(end: number): void {
    const { ends, isOpen } = this;
    this.advanceTo(end);
    this.isOpen = false;
    if (isOpen && ends && !this.reader.framer.form?.isRun && ends.find(this.lastUnit, 0, ends.unit) < 0)
      this.owed = ends.blank.map((byte) => (byte === 0 ? 0 : ends.lf));
  }
}
