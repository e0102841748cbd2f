import { ISO_LENGTH, usualDateAt } from '../../json/iso-date.js';
import { unitBuffer, unitsToString } from '../../text/code-units.js';
import type { PackedText } from './output-buffer.js';
import { setOwn } from '../../plan/property.js';
import { utf8 } from '../../text/charsets/utf8.js';
import { EXACT_DIGITS, POWERS } from '../../text/decimal.js';

/** Gives a short run of ASCII as a string, or `undefined`. */
export type DecodeShort = (bytes: Uint8Array, start: number, end: number) => string | undefined;

const [SPACE, QUOTE, COMMA, MINUS, POINT, ZERO, COLON] = [0x20, 0x22, 0x2c, 0x2d, 0x2e, 0x30, 0x3a];
const [OPEN_ARRAY, BACKSLASH, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5c, 0x5d, 0x7b, 0x7d];
const [LETTER_N, LETTER_U] = [0x6e, 0x75];
const WORDS = [true, false, null].map((value) => ({ value, bytes: Buffer.from(String(value)) }));
const MOST_KEYS = 10_000;
const LONGEST_KEY = 200;
const DEEPEST = 200;

interface Key {
  readonly name: string;
  /** The name as it stood in the input, in its quotes. */
  readonly bytes: Uint8Array;
  /** No object inherits a property of that name. */
  readonly isOrdinary: boolean;
  /** The key that came after this one the last time, and most likely will again. */
  next: Key | undefined;
}

/**
 * Reads the usual JSON straight from UTF-8, in a third of the time that making a string and `JSON.parse` take. It gives `undefined`
 * for all that is wrong or unusual, such as an exponent or a sixteenth digit, which is then left to those.
 */
export class JsonReader {
  private bytes: Uint8Array = new Uint8Array(0);
  private view: DataView = new DataView(this.bytes.buffer);
  private at = 0;
  private end = 0;
  private readonly keys = new Map<string, Key>();
  private last: Key = { name: '', bytes: this.bytes, isOrdinary: true, next: undefined };

  constructor(private readonly decodeShort: DecodeShort) {}

  /** `readValue` may know what to expect. */
  read(bytes: Uint8Array, start: number, end: number, readValue?: (reader: JsonReader) => unknown): unknown {
    if (bytes !== this.bytes) this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.bytes = bytes;
    this.at = start;
    this.end = end;
    const value = readValue ? readValue(this) : this.value(0);
    return this.peek() < 0 ? value : undefined;
  }

  /** Where an object starts, or -1. `takesKey` and `closes` go on from its brace. */
  opens(): number {
    return this.peek() === OPEN_OBJECT ? this.at : -1;
  }

  /** Whether the next key of the object at `start` is this one, with its quotes and its colon. */
  takesKey({ words, length }: PackedText, start: number): boolean {
    const { bytes, view } = this;
    let { at } = this;
    if (at !== start && bytes[at] !== COMMA) return false;
    at += bytes[at + 1] === SPACE ? 2 : 1;
    if (at + length >= this.end) return false;
    const whole = length >> 2;
    for (let i = 0; i < whole; i++) if (view.getInt32(at + 4 * i, true) !== words[i]) return false;
    const left = 8 * (length & 3);
    if (left > 0 && view.getInt32(at + length - 4, true) >>> (32 - left) !== (words[whole] & ((1 << left) - 1)))
      return false;
    this.at = at + length;
    return true;
  }

  isAtNull(): boolean {
    return this.peek() === LETTER_N;
  }

  closes(start: number): boolean {
    if (this.at === start) this.at++;
    return this.takes(CLOSE_OBJECT);
  }

  /** A string in the form that `toJSON` gives. It takes nothing otherwise. */
  date(): Date | undefined {
    const { bytes, end } = this;
    const last = this.peek() === QUOTE ? this.at + ISO_LENGTH + 1 : end;
    const date = last < end && bytes[last] === QUOTE ? usualDateAt(bytes, this.at + 1) : undefined;
    if (date) this.at = last + 1;
    return date;
  }

  /** The next byte that is no space, or -1. */
  private peek(): number {
    const { bytes, end } = this;
    while (this.at < end && bytes[this.at] === SPACE) this.at++;
    return this.at < end ? bytes[this.at] : -1;
  }

  private takes(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  private takesAll(wanted: Uint8Array): boolean {
    const { bytes, at } = this;
    if (at + wanted.length > this.end) return false;
    for (let i = 0; i < wanted.length; i++) if (bytes[at + i] !== wanted[i]) return false;
    this.at += wanted.length;
    return true;
  }

  value(depth: number): unknown {
    const first = this.peek();
    if (first === QUOTE) return this.string();
    if (first <= ZERO + 9) return this.number();
    if (first === OPEN_OBJECT) return depth < DEEPEST ? this.object(depth + 1) : undefined;
    if (first === OPEN_ARRAY) return depth < DEEPEST ? this.array(anyValue, depth + 1) : undefined;
    return WORDS.find(({ bytes }) => this.takesAll(bytes))?.value;
  }

  private string(): string | undefined {
    const { bytes, end } = this;
    const start = this.at + 1;
    let hasEscape = false;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) {
        this.at = at + 1;
        if (hasEscape) return unescapedAscii(bytes, start, at) ?? unescaped(utf8.decode(bytes, start - 1, at + 1));
        return this.decodeShort(bytes, start, at) ?? utf8.decode(bytes, start, at);
      }
      if (byte < SPACE) return undefined;
      if (byte === BACKSLASH) {
        hasEscape = true;
        at++;
      }
    }
    return undefined;
  }

  private number(): number | undefined {
    const { bytes, end } = this;
    const isNegative = bytes[this.at] === MINUS;
    const start = isNegative ? this.at + 1 : this.at;
    let units = 0;
    let point = -1;
    let at = start;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 <= 9) units = units * 10 + digit;
      else if (bytes[at] === POINT && point < 0) point = at;
      else break;
    }
    const wholeDigits = (point < 0 ? at : point) - start;
    const decimals = point < 0 ? 0 : at - point - 1;
    const isWellFormed =
      wholeDigits > 0 && (wholeDigits === 1 || bytes[start] !== ZERO) && (point < 0 || decimals > 0);
    if (!isWellFormed || wholeDigits + decimals > EXACT_DIGITS) return undefined;
    this.at = at;
    // Both are exact, so their quotient is the nearest number.
    const size = decimals === 0 ? units : units / POWERS[decimals];
    return isNegative ? -size : size;
  }

  array(readItem: (reader: JsonReader, depth: number) => unknown, depth = 0): unknown[] | undefined {
    const items: unknown[] = [];
    if (!this.takes(OPEN_ARRAY)) return undefined;
    if (this.takes(CLOSE_ARRAY)) return items;
    do {
      const item = readItem(this, depth);
      if (item === undefined) return undefined;
      items.push(item);
    } while (this.takes(COMMA));
    return this.takes(CLOSE_ARRAY) ? items : undefined;
  }

  private object(depth: number): object | undefined {
    const record: Record<string, unknown> = {};
    this.at++;
    if (this.takes(CLOSE_OBJECT)) return record;
    do {
      const key = this.peek() === QUOTE ? this.key() : undefined;
      const value = key && this.takes(COLON) ? this.value(depth) : undefined;
      if (value === undefined) return undefined;
      if (key!.isOrdinary) record[key!.name] = value;
      else setOwn(record, key!.name, value);
    } while (this.takes(COMMA));
    return this.takes(CLOSE_OBJECT) ? record : undefined;
  }

  private key(): Key | undefined {
    const { last, keys, at: start } = this;
    if (last.next && this.takesAll(last.next.bytes)) return (this.last = last.next);
    const name = this.string();
    if (name === undefined || name.length > LONGEST_KEY || keys.size > MOST_KEYS) return undefined;
    if (!keys.has(name)) {
      const bytes = Uint8Array.from(this.bytes.subarray(start, this.at));
      // As an object's key, a string becomes the one copy by which the engine finds a property at once.
      const [shared] = Object.keys({ [name]: true });
      keys.set(name, { name: shared, bytes, isOrdinary: !(name in Object.prototype), next: undefined });
    }
    return (this.last = last.next = keys.get(name)!);
  }
}

const anyValue = (reader: JsonReader, depth: number): unknown => reader.value(depth);

/** By byte: its value as a digit of hex, or -1. */
const HEX = Int8Array.from({ length: 256 }, (_, byte) => {
  const digit = Number.parseInt(String.fromCharCode(byte), 16);
  return Number.isNaN(digit) ? -1 : digit;
});

/** For ASCII whose escapes are all `\u`, as low-values in a host's text are. */
function unescapedAscii(bytes: Uint8Array, start: number, end: number): string | undefined {
  const units = unitBuffer(end - start);
  let count = 0;
  for (let at = start; at < end; at++) {
    let unit = bytes[at];
    if (unit === BACKSLASH) {
      if (at + 5 >= end || bytes[at + 1] !== LETTER_U) return undefined;
      unit =
        (HEX[bytes[at + 2]] << 12) | (HEX[bytes[at + 3]] << 8) | (HEX[bytes[at + 4]] << 4) | HEX[bytes[at + 5]];
      at += 5;
    } else if (unit >= 0x80) return undefined;
    if (unit < 0) return undefined;
    units[count++] = unit;
  }
  return unitsToString(units, 0, count);
}

function unescaped(quoted: string | undefined): string | undefined {
  try {
    return quoted && JSON.parse(quoted);
  } catch {
    return undefined;
  }
}
