import { LayoutError } from '../errors/errors.js';
import { type Fault, invalid } from '../errors/fault.js';
import { say } from '../errors/redaction.js';
import { show } from '../errors/show.js';
import type { Charset } from './charset.js';
import { tryEncodeText } from './transcode.js';

const DIGITS = '0123456789ABCDEF';

/** Bytes as hex text in a charset. Upper case is written, and either case is read. */
export class HexText {
  /** The bytes of text that one byte becomes. */
  readonly width: number;
  /** By a unit of text: its value as a digit, or -1. */
  private readonly values: Int8Array;
  /** The text of each digit. */
  private readonly digits: Uint8Array;

  constructor(readonly charset: Charset) {
    const { unit } = charset;
    const digits = tryEncodeText(charset, DIGITS);
    if (digits?.length !== 16 * unit) throw new LayoutError(`the charset ${charset.name} has no hex digits`);
    this.digits = digits;
    this.width = 2 * unit;
    this.values = new Int8Array(256 ** unit).fill(-1);
    for (const char of DIGITS + DIGITS.toLowerCase()) {
      const bytes = tryEncodeText(charset, char);
      if (bytes?.length === unit) this.values[this.unitAt(bytes, 0)] = parseInt(char, 16);
    }
  }

  private unitAt(bytes: Uint8Array, at: number): number {
    return this.width === 2 ? bytes[at] : (bytes[at] << 8) | bytes[at + 1];
  }

  /** The byte whose text starts at `at`, or a negative number. */
  byteAt(bytes: Uint8Array, at: number): number {
    return (this.values[this.unitAt(bytes, at)] << 4) | this.values[this.unitAt(bytes, at + (this.width >> 1))];
  }

  /** `count` bytes, from their text at `start`. */
  decode(text: Uint8Array, start: number, count: number): Uint8Array {
    const bytes = new Uint8Array(count);
    for (let i = 0; i < count; i++) {
      const byte = this.byteAt(text, start + i * this.width);
      if (byte < 0) throw this.malformed(text.subarray(start + i * this.width, start + (i + 1) * this.width));
      bytes[i] = byte;
    }
    return bytes;
  }

  private malformed(text: Uint8Array): Fault {
    return invalid(say`expected hex digits, found ${show(this.charset.decode(text, 0, text.length) ?? text)}`);
  }

  put(byte: number, text: Uint8Array, at: number): void {
    const unit = this.width >> 1;
    for (let i = 0; i < unit; i++) {
      text[at + i] = this.digits[(byte >> 4) * unit + i];
      text[at + unit + i] = this.digits[(byte & 15) * unit + i];
    }
  }

  /** Turns the `count` bytes at `start` into their text, for which there must be room. */
  expand(bytes: Uint8Array, start: number, count: number): void {
    for (let i = count - 1; i >= 0; i--) this.put(bytes[start + i], bytes, start + i * this.width);
  }
}
