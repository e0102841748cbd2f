import type { Emitter } from '../../compile/emitter.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Node } from '../../plan/node.js';
import type { Planner } from '../../plan/planner.js';
import type { Cursor } from '../../runtime/cursor.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { HexText } from '../../text/hex-text.js';
import { joinBytes } from '../numbers/integer.js';
import type { NumberedMember } from './numbered.js';

/** A bitmap is held in words of three bytes, which engines keep as small integers. */
const WORD_BITS = 24;

/** The bits of a record's bitmaps, in the cursor's variables. Bits count from 1. */
export class Bitmap {
  private readonly variables: number[];
  /** By word: the bits that mean something. */
  private readonly declared: number[];

  /** `bytes` is the size of one bitmap. */
  constructor(
    planner: Planner,
    readonly bytes: number,
    readonly extend: boolean,
    numbers: readonly number[],
  ) {
    this.variables = Array.from({ length: Math.ceil(this.lastBit / WORD_BITS) }, () => planner.newVariable());
    this.declared = this.wordsOf(extend ? [1, ...numbers] : numbers);
  }

  get lastBit(): number {
    return this.bytes * (this.extend ? 16 : 8);
  }

  /** Its word, and its mask there. */
  private placeOf(bit: number): [word: number, mask: number] {
    return [Math.floor((bit - 1) / WORD_BITS), 1 << (WORD_BITS - 1 - ((bit - 1) % WORD_BITS))];
  }

  private wordsOf(bits: readonly number[]): number[] {
    const words = this.variables.map(() => 0);
    for (const [word, mask] of bits.map((bit) => this.placeOf(bit))) words[word] |= mask;
    return words;
  }

  /** Makes these the bits that are set. */
  set({ variables }: Cursor, bits: readonly number[]): void {
    this.wordsOf(bits).forEach((word, i) => (variables[this.variables[i]] = word));
  }

  has({ variables }: Cursor, bit: number): boolean {
    const [word, mask] = this.placeOf(bit);
    return ((variables[this.variables[word]] as number) & mask) !== 0;
  }

  emitHas(code: Emitter, bit: number): string {
    const [word, mask] = this.placeOf(bit);
    return `(${code.variable(this.variables[word])} & ${mask}) !== 0`;
  }

  /** `bytes` is source for each byte of the bitmaps. The code bails on a bit that is not declared. */
  emitSetBytes(code: ReadEmitter, bytes: readonly string[]): void {
    this.variables.forEach((variable, i) => {
      const word = code.local(joinBytes([0, 1, 2].map((place) => bytes[3 * i + place] ?? '0')));
      code.bailIf(`(${word} & ${~this.declared[i]}) !== 0`);
      code.setVariable(variable, word);
    });
  }

  /** `tests` is source that says whether each bit is set. Returns source for each byte, and for whether there is a second bitmap. */
  emitSetBits(
    code: WriteEmitter,
    tests: readonly [bit: number, test: string][],
  ): [bytes: string[], isExtended: string] {
    const words = this.variables.map(() => code.local('0'));
    for (const [bit, test] of tests) {
      const [word, mask] = this.placeOf(bit);
      code.line(`if (${test}) ${words[word]} |= ${mask};`);
    }
    const bytes = Array.from(
      { length: this.lastBit / 8 },
      (_, i) => `(${words[Math.floor(i / 3)]} >> ${16 - 8 * (i % 3)} & 255)`,
    );
    const isExtended = code.local(`(${['0', ...bytes.slice(this.bytes)].join(' | ')}) !== 0`);
    code.line(`if (${isExtended}) ${words[0]} |= ${this.placeOf(1)[1]};`);
    this.variables.forEach((variable, i) => code.setVariable(variable, words[i]));
    return [bytes, isExtended];
  }
}

/** The bitmaps in the data. Its value on encoding is the whole record, from whose fields it is worked out. */
export class BitmapNode extends Node<undefined> {
  /** What one byte of it takes. */
  private readonly width: number;

  constructor(
    private readonly bitmap: Bitmap,
    private readonly members: readonly NumberedMember[],
    private readonly hex: HexText | undefined,
  ) {
    const width = hex?.width ?? 1;
    const bits = bitmap.bytes * width * 8;
    const own = { valueType: 'none', omittable: true, charset: hex?.charset, weight: bitmap.bytes } as const;
    super(hex ? 'bitmap(hex)' : 'bitmap', { ...own, bits: bitmap.extend ? undefined : bits, minBits: bits });
    this.width = width;
  }

  read(reader: Reader): undefined {
    const { bitmap, hex } = this;
    const start = reader.pos;
    const take = (count: number): Uint8Array => {
      reader.pos = start;
      reader.take(count * this.width);
      return hex?.decode(reader.bytes, start, count) ?? reader.bytes.subarray(start, reader.pos);
    };
    const first = take(bitmap.bytes);
    const bytes = bitmap.extend && first[0] >= 0x80 ? take(2 * bitmap.bytes) : first;
    const bits: number[] = [];
    for (let i = 0; i < bytes.length * 8; i++) if (bytes[i >> 3] & (0x80 >> (i & 7))) bits.push(i + 1);
    bitmap.set(reader, bits);
    reader.trace?.amend({ note: `fields ${bits.filter((bit) => bit > 1 || !bitmap.extend).join(', ') || 'none'}` });
    return undefined;
  }

  write(writer: Writer, record: unknown): void {
    const { bitmap } = this;
    const bits = this.members
      .filter(({ property }) => property.get(record as object) !== undefined)
      .map(({ id }) => id);
    const isExtended = bits.some((bit) => bit > bitmap.bytes * 8);
    if (isExtended) bits.push(1);
    bitmap.set(writer, bits);
    const count = bitmap.bytes * (isExtended ? 2 : 1);
    const start = writer.pos;
    writer.fill(count * this.width);
    for (const bit of bits) writer.bytes[start + ((bit - 1) >> 3)] |= 0x80 >> ((bit - 1) & 7);
    this.hex?.expand(writer.bytes, start, count);
  }

  override emitRead(code: ReadEmitter): string {
    const { bitmap, hex, width } = this;
    const bytes = Array.from({ length: bitmap.lastBit / 8 }, () => code.local('0'));
    const take = (locals: string[]): void => {
      const at = code.take(locals.length * width);
      locals.forEach((local, i) =>
        code.line(`${local} = ${hex ? `${code.bind(hex)}.byteAt(b, ${at(i * width)})` : `b[${at(i)}]`};`),
      );
      if (hex) code.bailIf(`(${locals.join(' | ')}) < 0`);
    };
    take(bytes.slice(0, bitmap.bytes));
    if (bitmap.extend) code.block(`if (${bytes[0]} >= 0x80)`, () => take(bytes.slice(bitmap.bytes)));
    bitmap.emitSetBytes(code, bytes);
    return 'undefined';
  }

  override emitWrite(code: WriteEmitter, record: string): void {
    const { bitmap, hex, width } = this;
    const [bytes, isExtended] = bitmap.emitSetBits(
      code,
      this.members.map(({ id, property }) => [id, `${property.emitGet(code, record)} !== undefined`]),
    );
    const put = (sources: string[]): void => {
      const at = code.take(sources.length * width);
      sources.forEach((byte, i) =>
        code.line(hex ? `${code.bind(hex)}.put(${byte}, b, ${at(i * width)});` : `b[${at(i)}] = ${byte};`),
      );
    };
    put(bytes.slice(0, bitmap.bytes));
    if (bitmap.extend) code.block(`if (${isExtended})`, () => put(bytes.slice(bitmap.bytes)));
  }
}
