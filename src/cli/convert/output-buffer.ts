import { printable } from '../../errors/show.js';
import { ISO_LENGTH, writeIso } from '../../json/iso-date.js';
import { utf8 } from '../../text/charsets/utf8.js';
import { POWERS, decimalsOf } from '../../text/decimal.js';
import { countDigits, writeDigits } from '../../text/digits.js';

const FIRST_CAPACITY = 1 << 16;
const QUOTE = 0x22;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const OPEN_ARRAY = 0x5b;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
/** Below this, JavaScript writes a number with an exponent. */
const SMALLEST_PLAIN = 1e-6;
const LONGEST_NUMBER = 32;
const LONGEST_ESCAPE = '\\u0000'.length;
const PIECE = 1 << 14;
/** Up to this many bytes, a loop is faster than making the view that `set` needs. */
const SHORT_COPY = 256;

/** For each run of 256 characters, once it has been met: whether all are printable. */
const printablePages: boolean[] = [];

function isPrintable(unit: number): boolean {
  if (unit < 0x100) return unit >= 0xa0;
  if (printablePages[unit >> 8] === undefined) {
    const page = String.fromCharCode(...Array.from({ length: 256 }, (_, i) => (unit & 0xff00) + i));
    printablePages[unit >> 8] = printable(page) === page;
  }
  return printablePages[unit >> 8];
}

function isWidePlain(text: string, allowed: Uint8Array): boolean {
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80 ? allowed[unit] === 0 : !isPrintable(unit)) return false;
  }
  return true;
}

/** By ASCII code: 1 for the printable characters that are not among these. */
export function asciiBut(excepted: string): Uint8Array {
  return Uint8Array.from({ length: 0x80 }, (_, unit) =>
    Number(unit >= 0x20 && unit < 0x7f && !excepted.includes(String.fromCharCode(unit))),
  );
}

/** Text that is written often, as little-endian words. */
export interface PackedText {
  readonly words: readonly number[];
  readonly length: number;
}

export function packText(text: string): PackedText {
  const length = Buffer.byteLength(text);
  const bytes = Buffer.from(`${text}   `);
  return { words: Array.from({ length: Math.ceil(length / 4) }, (_, i) => bytes.readInt32LE(i * 4)), length };
}

/** Gathers output as bytes. Strings would have to be joined and encoded, which costs more than decoding the records does. */
export class OutputBuffer {
  bytes = new Uint8Array(FIRST_CAPACITY);
  view = new DataView(this.bytes.buffer);
  length = 0;
  kept = 0;
  /** Some record has been given out. */
  hasKept = false;
  /** The bytes that were appended last, and a view of them. */
  private source: { bytes?: Uint8Array; view?: DataView } = {};

  /** Ends a record. Only whole records are given out. */
  keep(): void {
    this.kept = this.length;
  }

  /** Drops what there is of a record, and returns where the next one starts. */
  drop(): number {
    return (this.length = this.kept);
  }

  /** The whole records, which must be written before more are added. The buffer is then empty. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.kept);
    this.hasKept = true;
    this.length = this.kept = 0;
    return taken;
  }

  /** The bytes, with room for `count` more. */
  private roomFor(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) this.grow(this.length + count);
    return this.bytes;
  }

  private grow(capacity: number): void {
    const larger = new Uint8Array(Math.max(capacity, this.bytes.length * 2));
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  byte(byte: number): void {
    this.roomFor(1)[this.length++] = byte;
  }

  append(bytes: Uint8Array, start: number, end: number): void {
    const target = this.roomFor(end - start + 4);
    const shift = this.length - start;
    this.length += end - start;
    if (end - start > SHORT_COPY || end + 4 > bytes.length)
      return target.set(bytes.subarray(start, end), shift + start);
    if (bytes !== this.source.bytes)
      this.source = { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length) };
    const from = this.source.view!;
    const to = this.view;
    for (let at = start; at < end; at += 4) to.setInt32(shift + at, from.getInt32(at, true), true);
  }

  /** Adds a key of a JSON object, with the comma before it, four bytes at a time. */
  key({ words, length }: PackedText): void {
    const start = this.advance(length);
    const { view } = this;
    for (let i = 0; i < words.length; i++) view.setInt32(start + i * 4, words[i], true);
  }

  /** Takes so many bytes, with room for a word more, and returns where they start. */
  advance(count: number): number {
    const start = this.length;
    if (start + count + 4 > this.bytes.length) this.grow(start + count + 4);
    this.length = start + count;
    return start;
  }

  /** Makes an object of the keys and values from `start` on. */
  closeObject(start: number): void {
    this.enclose(start, OPEN_OBJECT, CLOSE_OBJECT);
  }

  /** Makes an array of the elements from `start` on, each of which follows a comma. */
  closeArray(start: number): void {
    this.enclose(start, OPEN_ARRAY, CLOSE_ARRAY);
  }

  /** `open` takes the place of the first comma. */
  private enclose(start: number, open: number, close: number): void {
    const bytes = this.roomFor(2);
    if (this.length === start) this.length++;
    bytes[start] = open;
    bytes[this.length++] = close;
  }

  /** Adds text between any `quote`, only if `asciiOf` has a character for each of its bytes. Returns whether it has. */
  copyText(source: Uint8Array, start: number, end: number, asciiOf: Uint8Array, quote = QUOTE): boolean {
    const bytes = this.roomFor(end - start + 2);
    let next = this.length;
    if (quote !== 0) bytes[next++] = quote;
    for (let at = start; at < end; at++) {
      const unit = asciiOf[source[at]];
      if (unit === 0) return false;
      bytes[next++] = unit;
    }
    if (quote !== 0) bytes[next++] = quote;
    this.length = next;
    return true;
  }

  /** Adds what `number` would for these digits, only if they are all digits. Returns whether they are. */
  copyDigits(source: Uint8Array, start: number, end: number, decimals: number, zero: number): boolean {
    const bytes = this.roomFor(end - start + 2);
    const point = end - decimals;
    let next = this.length;
    let first = start;
    let last = end;
    while (first < point && source[first] === zero) first++;
    while (last > point && source[last - 1] === zero) last--;
    if (first === point) bytes[next++] = ZERO;
    for (let at = first; at < last; at++) {
      const digit = source[at] - zero;
      if (digit >>> 0 > 9) return false;
      if (at === point) bytes[next++] = POINT;
      bytes[next++] = ZERO + digit;
    }
    this.length = next;
    return true;
  }

  /** Adds a time as an ISO date between any `quote`, only if its year has four digits. Returns whether it has. */
  date(epochMs: number, quote = QUOTE): boolean {
    const bytes = this.roomFor(ISO_LENGTH + 2);
    const { length } = this;
    const quotes = Math.sign(quote);
    bytes[length] = bytes[length + 1 + ISO_LENGTH] = quote;
    if (!writeIso(bytes, length + quotes, epochMs)) return false;
    this.length += ISO_LENGTH + 2 * quotes;
    return true;
  }

  /** It must have no lone surrogate. */
  text(text: string): void {
    this.length = utf8.encode(text, this.roomFor(text.length * 3), this.length);
  }

  /** Adds text by way of `escape`, a piece at a time: a regular expression takes many times the memory of a long text. */
  escaped(text: string, escape: (piece: string) => string): void {
    for (let start = 0, end; start < text.length; start = end) {
      end = start + PIECE;
      if (text.codePointAt(end - 1)! > 0xffff) end++;
      this.text(escape(text.slice(start, end)));
    }
  }

  /** Adds text only if it is printable, and its ASCII characters are `allowed`. Returns whether it is. Any `quote` goes around it. */
  plainText(text: string, allowed: Uint8Array, quote = 0): boolean {
    const bytes = this.roomFor(text.length * 3 + 2);
    const start = this.length + Math.sign(quote);
    bytes[this.length] = quote;
    let all = 0;
    let isAllowed = 1;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      all |= unit;
      isAllowed &= allowed[unit & 0x7f];
      bytes[start + i] = unit;
    }
    if (all < 0x80 ? isAllowed === 0 : !isWidePlain(text, allowed)) return false;
    const end = all < 0x80 ? start + text.length : utf8.encode(text, bytes, start);
    bytes[end] = quote;
    this.length = end + Math.sign(quote);
    return true;
  }

  /** Adds text in quotes, with `escapes[unit]` for each unit that has one, only if the others are printable. Returns whether they are. */
  quotedText(text: string, escapes: readonly (PackedText | undefined)[]): boolean {
    const bytes = this.roomFor(text.length * LONGEST_ESCAPE + 4);
    const { view } = this;
    let next = this.length;
    bytes[next++] = QUOTE;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      const escape = unit < escapes.length ? escapes[unit] : undefined;
      if (escape) {
        for (let word = 0; word < escape.words.length; word++)
          view.setInt32(next + 4 * word, escape.words[word], true);
        next += escape.length;
      } else if (unit < 0x80) bytes[next++] = unit;
      else if (isPrintable(unit)) next = utf8.encode(text[i], bytes, next);
      else return false;
    }
    bytes[next++] = QUOTE;
    this.length = next;
    return true;
  }

  /** Adds what `String` gives for a finite number. */
  number(value: number): void {
    const size = Math.abs(value);
    const decimals = (size | 0) === size ? 0 : size < SMALLEST_PLAIN ? NaN : decimalsOf(size);
    if (Number.isNaN(decimals)) return this.text(String(value));
    const bytes = this.roomFor(LONGEST_NUMBER);
    if (value < 0) bytes[this.length++] = MINUS;
    const whole = Math.floor(size);
    writeDigits(bytes, this.length, (this.length += countDigits(whole)), whole, ZERO);
    if (decimals === 0) return;
    bytes[this.length++] = POINT;
    const fraction = Math.round(size * POWERS[decimals]) - whole * POWERS[decimals];
    writeDigits(bytes, this.length, (this.length += decimals), fraction, ZERO);
  }
}
