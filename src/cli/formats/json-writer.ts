import { printable } from '../../errors/show.js';
import type { Bag } from '../../plan/property.js';
import { type OutputBuffer, type PackedText, asciiBut, packText } from '../convert/output-buffer.js';

const [QUOTE, COMMA] = Buffer.from('",');
export const UNESCAPED = asciiBut('"\\');
/** Keys may come from the data, as in a JSON payload, so only so many are kept. */
const MOST_KEYS = 10_000;
const LONGEST_KEPT_KEY = 200;
/** What is deeper may be cyclic. */
const DEEPEST = 200;

/** `JSON.stringify` lets through some characters that steer a terminal. */
export const jsonText = (plain: unknown): string => printable(JSON.stringify(plain));

/** A comma, the name in quotes, and its colon. */
export const packKey = (name: string): PackedText => packText(`,${jsonText(name)}:`);

/** Room is made for the worst case, so a longer text goes a piece at a time. */
const LONGEST_QUOTED = 4096;
let escapes: (PackedText | undefined)[] | undefined;

/** Binary data under a view of text is full of these. */
function escapesOfLatin1(): (PackedText | undefined)[] {
  return Array.from({ length: 256 }, (_, unit) =>
    UNESCAPED[unit] ? undefined : packText(jsonText(String.fromCharCode(unit)).slice(1, -1)),
  );
}

interface Key {
  readonly name: string;
  readonly text: PackedText;
  /** The key that was written after this one the last time, and most likely will be again. */
  next: Key | undefined;
}

const keyOf = (name: string): Key => ({ name, text: packKey(name), next: undefined });

/** Writes what `jsonText` gives, straight into bytes. */
export class JsonWriter {
  private readonly keys = new Map<string, Key>();
  private last = keyOf('');

  constructor(private readonly output: OutputBuffer) {}

  write(plain: unknown): void {
    if (this.value(plain, 0)) return;
    this.output.drop();
    this.output.escaped(JSON.stringify(plain), printable);
  }

  /** Returns false at anything that is not plainly JSON. A `@Transform` may give that. */
  value(plain: unknown, depth: number): boolean {
    if (typeof plain === 'string') this.string(plain);
    else if (Number.isFinite(plain)) this.output.number(plain as number);
    else if (typeof plain === 'boolean' || plain === null) this.output.text(String(plain));
    else if (typeof plain !== 'object' || depth > DEEPEST) return false;
    else if (Object.getPrototypeOf(plain) === Object.prototype) return this.object(plain as Bag, depth + 1);
    else return Object.getPrototypeOf(plain) === Array.prototype && this.array(plain as unknown[], depth + 1);
    return true;
  }

  string(text: string): void {
    const { output } = this;
    if (output.plainText(text, UNESCAPED, QUOTE)) return;
    if (text.length <= LONGEST_QUOTED && output.quotedText(text, (escapes ??= escapesOfLatin1()))) return;
    output.byte(QUOTE);
    output.escaped(text, (piece) => jsonText(piece).slice(1, -1));
    output.byte(QUOTE);
  }

  private array(items: readonly unknown[], depth: number): boolean {
    const { output } = this;
    const start = output.length;
    for (let i = 0; i < items.length; i++) {
      output.byte(COMMA);
      if (!this.value(items[i], depth)) return false;
    }
    output.closeArray(start);
    return true;
  }

  private object(record: Bag, depth: number): boolean {
    const { output } = this;
    const start = output.length;
    for (const name in record) {
      const { last } = this;
      this.last = last.next?.name === name ? last.next : (last.next = this.find(name));
      output.key(this.last.text);
      if (!this.value(record[name], depth)) return false;
    }
    output.closeObject(start);
    return true;
  }

  private find(name: string): Key {
    const known = this.keys.get(name);
    if (known) return known;
    if (this.keys.size >= MOST_KEYS || name.length > LONGEST_KEPT_KEY) this.keys.clear();
    return this.keys.set(name, keyOf(name)).get(name)!;
  }
}
