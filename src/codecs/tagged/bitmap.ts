import type { Emitter } from '../../compile/emitter.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import type { Field } from '../../plan/field.js';
import { type Details, Node } from '../../plan/node.js';
import type { Planner } from '../../plan/planner.js';
import { emitNullAsAbsent } from '../../plan/values/nulls.js';
import type { Cursor } from '../../runtime/cursor.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { HexText } from '../../text/hex-text.js';
import { joinBytes } from '../numbers/integer.js';

/** A bitmap is held in words of three bytes, which engines keep as small integers. */
const WORD_BITS = 24;

/** The bits of a record's bitmaps, in the cursor's variables. Bits count from 1. */
export class Bitmap {
  private readonly variables: number[];
  /** By word: the bits that mean something. */
  private readonly declared: number[];

  /** `bytes` is the size of one bitmap. There are from `least` to `most`, and the first bit of each says whether another follows. */
  constructor(
    planner: Planner,
    readonly bytes: number,
    readonly least: number,
    readonly most: number,
    numbers: readonly number[],
  ) {
    this.variables = Array.from({ length: Math.ceil(this.lastBit / WORD_BITS) }, () => planner.newVariable());
    this.declared = this.wordsOf([...this.links, ...numbers]);
  }

  get lastBit(): number {
    return this.bytes * 8 * this.most;
  }

  /** The bits that are no fields. */
  get links(): number[] {
    return Array.from({ length: this.most - 1 }, (_, i) => i * this.bytes * 8 + 1);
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

  /** `tests` is source that says whether each bit is set. Returns source for each byte. */
  emitSetBits(code: WriteEmitter, tests: readonly [bit: number, test: string][]): string[] {
    const words = this.variables.map(() => code.local('0'));
    for (const [bit, test] of tests) {
      const [word, mask] = this.placeOf(bit);
      code.line(`if (${test}) ${words[word]} |= ${mask};`);
    }
    const bytes = Array.from(
      { length: this.lastBit / 8 },
      (_, i) => `(${words[Math.floor(i / 3)]} >> ${16 - 8 * (i % 3)} & 255)`,
    );
    for (const [i, link] of [...this.links.entries()].toReversed()) {
      const [word, mask] = this.placeOf(link);
      const next = bytes.slice((i + 1) * this.bytes, (i + 2) * this.bytes);
      code.line(`if (${i + 1 < this.least} || (${next.join(' | ')}) !== 0) ${words[word]} |= ${mask};`);
    }
    this.variables.forEach((variable, i) => code.setVariable(variable, words[i]));
    return bytes;
  }
}

/** The bitmaps in the data. Its value on encoding is the whole record, from whose fields it is worked out. */
export class BitmapNode extends Node<undefined> {
  /** What one byte of it takes. */
  private readonly width: number;

  constructor(
    private readonly bitmap: Bitmap,
    /** By its number. The fields are planned after the bitmap. */
    private readonly fields: ReadonlyMap<number, Field>,
    private readonly hex: HexText | undefined,
  ) {
    const width = hex?.width ?? 1;
    const bits = bitmap.bytes * width * 8;
    const own = { valueType: 'none', omittable: true, charset: hex?.charset, weight: bitmap.bytes } as const;
    super(hex ? 'bitmap(hex)' : 'bitmap', { ...own, bits: bitmap.most > 1 ? undefined : bits, minBits: bits });
    this.width = width;
  }

  override details(): Details {
    const { bytes, least, most } = this.bitmap;
    return { type: 'bitmap', each: bytes, least, most, hex: this.hex && true, charset: this.hex?.charset };
  }

  read(reader: Reader): undefined {
    const { bitmap, hex } = this;
    const start = reader.pos;
    const take = (count: number): Uint8Array => {
      reader.pos = start;
      reader.take(count * this.width);
      return hex?.decode(reader.bytes, start, count) ?? reader.bytes.subarray(start, reader.pos);
    };
    let bytes = take(bitmap.bytes);
    while (bytes.length < bitmap.lastBit / 8 && bytes.at(-bitmap.bytes)! >= 0x80)
      bytes = take(bytes.length + bitmap.bytes);
    const bits: number[] = [];
    for (let i = 0; i < bytes.length * 8; i++) if (bytes[i >> 3] & (0x80 >> (i & 7))) bits.push(i + 1);
    bitmap.set(reader, bits);
    reader.trace?.amend({
      note: `fields ${bits.filter((bit) => !bitmap.links.includes(bit)).join(', ') || 'none'}`,
    });
    return undefined;
  }

  write(writer: Writer, record: unknown): void {
    const { bitmap } = this;
    const bits = [...this.fields]
      .filter(([, field]) => field.givenIn(record as object) !== undefined)
      .map(([id]) => id);
    const bitmaps = Math.max(bitmap.least, Math.ceil((bits.at(-1) ?? 0) / (bitmap.bytes * 8)));
    bits.push(...bitmap.links.slice(0, bitmaps - 1));
    bitmap.set(writer, bits);
    const count = bitmap.bytes * bitmaps;
    const start = writer.pos;
    writer.fill(count * this.width);
    for (const bit of bits) writer.bytes[start + ((bit - 1) >> 3)] |= 0x80 >> ((bit - 1) & 7);
    this.hex?.expand(writer.bytes, start, count);
  }

  /** `bytes` is source for each byte of all the bitmaps. `emit` gets those of one, where that is there. */
  private emitEach(code: Emitter, bytes: string[], emit: (bytes: string[]) => void): void {
    const size = this.bitmap.bytes;
    emit(bytes.slice(0, size));
    if (bytes.length > size)
      code.block(`if (${bytes[0]} >= 0x80)`, () => this.emitEach(code, bytes.slice(size), emit));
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
    this.emitEach(code, bytes, take);
    bitmap.emitSetBytes(code, bytes);
    return 'undefined';
  }

  override emitWrite(code: WriteEmitter, record: string): void {
    const { bitmap, hex, width } = this;
    const bytes = bitmap.emitSetBits(
      code,
      Array.from(this.fields, ([id, { node, property }]) => [
        id,
        `${emitNullAsAbsent(code, node, property.emitGet(code, record))} !== undefined`,
      ]),
    );
    const put = (sources: string[]): void => {
      const at = code.take(sources.length * width);
      sources.forEach((byte, i) =>
        code.line(hex ? `${code.bind(hex)}.put(${byte}, b, ${at(i * width)});` : `b[${at(i)}] = ${byte};`),
      );
    };
    this.emitEach(code, bytes, put);
  }
}
