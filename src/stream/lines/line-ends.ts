import { endOfContent } from '../../runtime/trimmed-line.js';
import type { Charset } from '../../text/charset.js';
import { encodeText } from '../../text/transcode.js';

export const CR = 0x0d;
export const DOS_END_MARK = 0x1a;
const EBCDIC_NEXT_LINE = 0x15;

/** Which byte of a little-endian word is the first to have a bit set. */
function firstMarked(word: number): number {
  return (31 - Math.clz32(word & -word)) >> 3;
}

/** The bytes that were searched last and a view of them, which the caller keeps so that it is made once. */
export interface Viewed {
  bytes?: Uint8Array;
  view?: DataView;
}

/** Finds CR, LF and, in EBCDIC, NL. */
export class LineEnds {
  readonly unit: number;
  readonly lf: number;
  readonly blank: Uint8Array;
  private readonly nextLine: number;
  private readonly little: boolean;
  /** In each of four bytes: one more than the greatest line end. */
  private readonly bound: number;

  constructor(charset: Charset) {
    const ebcdic = charset.family === 'ebcdic';
    this.unit = charset.unit;
    this.lf = ebcdic ? 0x25 : 0x0a;
    this.nextLine = ebcdic ? EBCDIC_NEXT_LINE : this.lf;
    this.little = charset.name === 'utf-16le';
    this.bound = (Math.max(CR, this.lf) + 1) * 0x01010101;
    this.blank = encodeText(charset, ' ');
  }

  unitAt(bytes: Uint8Array, at: number): number {
    if (this.unit === 1) return bytes[at];
    return this.little ? bytes[at] | (bytes[at + 1] << 8) : (bytes[at] << 8) | bytes[at + 1];
  }

  isEnd(unit: number): boolean {
    return unit === this.lf || unit === CR || unit === this.nextLine;
  }

  /** The length of a range without its trailing blanks. */
  contentLength(bytes: Uint8Array, start: number, end: number): number {
    return endOfContent(bytes, start, end, this.blank) - start;
  }

  /** Whether a range has nothing but end-of-file marks, with which some systems fill a file's last block. */
  onlyEndMarks(bytes: Uint8Array, start: number, end: number): boolean {
    for (let at = start; at < end; at += this.unit) if (this.unitAt(bytes, at) !== DOS_END_MARK) return false;
    return true;
  }

  /** Where the first line end starts, or -1. With `viewed` it is faster on all but short text. */
  find(bytes: Uint8Array, start: number, end: number, viewed?: Viewed): number {
    const { unit } = this;
    for (let at = start; at + unit <= end; at += unit) {
      if (unit === 1 && viewed) at = this.skipText(bytes, at, end, viewed);
      if (at < end && this.isEnd(this.unitAt(bytes, at))) return at;
    }
    return -1;
  }

  /** Whether the line that starts at `start` ends at `stop`. */
  endsAt(bytes: Uint8Array, start: number, stop: number, end: number, viewed: Viewed): boolean {
    // The place of the line end first, so that a line of another length is not searched.
    return stop < end && this.isEnd(this.unitAt(bytes, stop)) && this.find(bytes, start, end, viewed) === stop;
  }

  /** Passes over text eight bytes at a time, and stops at the first byte that is low enough to be a line end. */
  private skipText(bytes: Uint8Array, start: number, end: number, viewed: Viewed): number {
    if (bytes !== viewed.bytes) {
      viewed.bytes = bytes;
      viewed.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    const { bound } = this;
    const view = viewed.view!;
    let at = start;
    for (; at + 8 <= end; at += 8) {
      const first = view.getInt32(at, true);
      const second = view.getInt32(at + 4, true);
      // Subtracting the bound sets the top bit of a byte that was below it.
      const early = (first - bound) & ~first & 0x80808080;
      const late = (second - bound) & ~second & 0x80808080;
      if ((early | late) !== 0) return early === 0 ? at + 4 + firstMarked(late) : at + firstMarked(early);
    }
    while (at < end && bytes[at] >= (bound & 0xff)) at++;
    return at;
  }
}
