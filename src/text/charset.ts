import type { JoinShort } from './code-units.js';

/** A strict two-way mapping between text and bytes. It never substitutes a character. */
export interface Charset {
  /** As it was asked for, such as `cp949`. */
  readonly name: string;
  /** The name of its table, where that is another, such as `euc-kr`. */
  readonly usualName?: string;
  /** Bytes in a code unit: 2 for UTF-16, otherwise 1. */
  readonly unit: 1 | 2;
  /** The most bytes that one UTF-16 unit can become. */
  readonly maxBytes: number;
  /** `'ascii'`: a run of bytes below 0x80 is that ASCII text. `'ebcdic'`: blank is 0x40, digits are 0xF0 to 0xF9. */
  readonly family: 'ascii' | 'ebcdic' | 'other';
  /** The text, or `undefined` if the bytes are malformed. */
  decode(bytes: Uint8Array, start: number, end: number, joinShort?: JoinShort): string | undefined;
  /**
   * Returns where the text ends, or -1 if a character has no bytes. With less room than `text.length * maxBytes`,
   * text that does not fit gives -1 or an end past that of `bytes`.
   */
  encode(text: string, bytes: Uint8Array, start: number): number;
  /** Bytes in the character at `at`. Absent if that depends on what came before. */
  charLength?(bytes: Uint8Array, at: number, end: number): number;
  /** With shifts: makes a function that is given each byte in turn, and says whether it stands outside any shift. */
  charStarts?(): (byte: number) => boolean;
  /** With shifts: for each byte, the character that starts there, `''` inside one, or else `undefined`. */
  split?(bytes: Uint8Array): (string | undefined)[];
}
