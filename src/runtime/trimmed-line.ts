import { Fault } from '../errors/fault.js';
import { say } from '../errors/redaction.js';

/** Where the trailing blanks of a range start. A blank is one or two bytes. */
export function endOfContent(bytes: Uint8Array, start: number, end: number, blank: Uint8Array): number {
  const unit = blank.length;
  let at = end;
  while (at - unit >= start && bytes[at - unit] === blank[0] && bytes[at - 1] === blank[unit - 1]) at -= unit;
  return at;
}

/** Repairs a line whose trailing blanks an editor has trimmed: it reads as if blanks followed without end. */
export class TrimmedLine {
  /** How many bytes of fields have been put together again. */
  restored = 0;
  /** Where the line's trailing blanks start, or -1 if that is not yet known. */
  private contentEnd = -1;

  constructor(
    readonly blank: Uint8Array,
    readonly maxBytes: number,
  ) {}

  /** Makes ready for another line. */
  reset(): void {
    this.restored = 0;
    this.contentEnd = -1;
  }

  /** Whether only blanks follow `pos`. */
  isBlankFrom(bytes: Uint8Array, pos: number, end: number): boolean {
    if (this.contentEnd < 0) this.contentEnd = endOfContent(bytes, pos, end, this.blank);
    return pos >= this.contentEnd;
  }

  /** The byte that was trimmed from this far into a field. */
  lostByte(distance: number): number {
    return this.blank[distance % this.blank.length];
  }

  /** A field of `length` bytes that starts at `pos` and runs past the line's end. `undefined` if no line is that long. */
  restore(bytes: Uint8Array, pos: number, end: number, length: number): Uint8Array | undefined {
    if (!(length <= this.maxBytes)) return undefined;
    // A count in the data could otherwise make a short line into any amount of text.
    if ((this.restored += length) > this.maxBytes)
      throw new Fault('limit', say`with its trimmed blanks, the record is larger than limits.maxRecordBytes`);
    const field = new Uint8Array(length);
    for (let i = 0; i < length; i++) field[i] = pos + i < end ? bytes[pos + i] : this.lostByte(i);
    return field;
  }
}
