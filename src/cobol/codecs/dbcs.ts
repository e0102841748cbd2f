import { type Codec, define } from '../../codecs/codec.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { type Fault, invalid, overflow, unexpected } from '../../errors/fault.js';
import { counted, known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { type Details, Node } from '../../plan/node.js';
import { checkCount } from '../../plan/options.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { SHIFT_IN, SHIFT_OUT } from '../../text/charsets/shifted.js';
import { encodeText } from '../../text/transcode.js';

const WIDE_SPACE = '\u3000';

/** No user's code runs while it is in use. */
let scratch = /* @__PURE__ */ new Uint8Array(256);

function scratchOf(length: number): Uint8Array {
  if (length > scratch.length) scratch = new Uint8Array(length);
  return scratch;
}

class DbcsNode extends Node<string> {
  /** The charset has shifts, which such a field goes without. */
  private readonly shifts: boolean;
  private readonly blank: Uint8Array;
  private readonly space: number;

  constructor(
    private readonly length: number,
    private readonly charset: Charset,
    private readonly justified: boolean,
  ) {
    super('dbcs', {
      bits: length * 16,
      valueType: 'string',
      holds: { is: 'text', width: length, unit: 'character' },
      charset,
    });
    this.shifts = charset.charStarts !== undefined;
    const narrow = encodeText(charset, ' ');
    this.blank = this.encodePairs(WIDE_SPACE) < 0 ? narrow : scratch.slice(Number(this.shifts)).slice(0, 2);
    this.space = narrow[0];
  }

  override details(): Details {
    return { type: 'dbcs', charset: this.charset, align: this.justified ? 'right' : 'left' };
  }

  /** Encodes text into `scratch`, and returns how many bytes it has there, less any shifts. -1 unless each character takes two. */
  private encodePairs(text: string): number {
    const { charset, shifts } = this;
    const end = charset.encode(text, scratchOf(text.length * charset.maxBytes), 0);
    if (!shifts || text === '') return end === 2 * text.length ? end : -1;
    if (end < 0 || scratch[0] !== SHIFT_OUT) return -1;
    for (let at = 1; at < end - 1; at++) if (scratch[at] === SHIFT_IN) return -1;
    return end - 2;
  }

  private isPadding(bytes: Uint8Array, at: number): boolean {
    return (
      (bytes[at] === bytes[at + 1] && (bytes[at] === 0 || bytes[at] === this.space)) ||
      (bytes[at] === this.blank[0] && bytes[at + 1] === this.blank[1])
    );
  }

  private unpadded(bytes: Uint8Array, first: number): [start: number, end: number] {
    let [start, end] = [first, first + this.facts.size!];
    if (this.justified) while (start < end && this.isPadding(bytes, start)) start += 2;
    else while (end > start && this.isPadding(bytes, end - 2)) end -= 2;
    return [start, end];
  }

  textAt(bytes: Uint8Array, first: number): string | undefined {
    const [start, end] = this.unpadded(bytes, first);
    const length = end - start;
    const whole = scratchOf(length + 2);
    whole[0] = SHIFT_OUT;
    for (let i = 0; i < length; i++) whole[1 + i] = bytes[start + i];
    whole[1 + length] = SHIFT_IN;
    const text = this.shifts ? this.charset.decode(whole, 0, length + 2) : this.charset.decode(bytes, start, end);
    return text !== undefined && this.encodePairs(text) === length ? text : undefined;
  }

  /** Returns whether it has written the field. */
  writeAt(bytes: Uint8Array, start: number, text: string): boolean {
    const size = this.facts.size!;
    const length = text.length <= size ? this.encodePairs(text) : -1;
    if (length < 0 || length > size) return false;
    const { blank } = this;
    const first = start + (this.justified ? size - length : 0);
    const shift = this.shifts ? 1 : 0;
    for (let i = 0; i < size; i++) bytes[start + i] = blank[i & (blank.length - 1)];
    for (let i = 0; i < length; i++) bytes[first + i] = scratch[shift + i];
    return true;
  }

  private notPairs(found: unknown): Fault {
    return invalid(
      say`expected characters of two bytes in the charset ${known(this.charset.name)}, found ${show(found)}`,
    );
  }

  read(reader: Reader): string {
    const start = reader.take(this.facts.size!);
    const text = this.textAt(reader.bytes, start);
    if (text === undefined) throw this.notPairs(reader.bytes.subarray(...this.unpadded(reader.bytes, start)));
    return text;
  }

  write(writer: Writer, value: unknown): void {
    if (typeof value !== 'string') throw unexpected('a string', value);
    const start = writer.reserve(this.facts.size!);
    if (this.writeAt(writer.bytes, start, value)) return;
    const length = this.encodePairs(value);
    if (length < 0) throw this.notPairs(value);
    throw overflow(
      say`${show(value)} takes ${counted(length / 2, 'character')}, but the field has ${known(this.length)}`,
    );
  }

  override emitRead(code: ReadEmitter): string {
    const text = code.local(`${code.bind(this)}.textAt(b, ${code.take(this.facts.size!)()})`);
    code.bailIf(`${text} === undefined`);
    return text;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const at = code.take(this.facts.size!);
    code.bailIf(`typeof ${value} !== 'string' || !${code.bind(this)}.writeAt(b, ${at()}, ${value})`);
  }
}

/** COBOL's PIC G: `length` characters of two bytes each, without a shift-out and a shift-in, padded with wide spaces. */
export function dbcs(length: number, options?: { align?: 'left' | 'right'; charset?: string }): Codec<string> {
  return define((planner) => {
    planner.checkOptions('dbcs()', options, ['align', 'charset']);
    const charset = planner.with(options, () => planner.charset);
    return new DbcsNode(checkCount('the length of dbcs()', length), charset, options?.align === 'right');
  });
}
