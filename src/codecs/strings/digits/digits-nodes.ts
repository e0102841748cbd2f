import type { Emitter } from '../../../compile/emitter.js';
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { invalid, unexpected } from '../../../errors/fault.js';
import { show, toHex } from '../../../errors/show.js';
import { roundUpToBytes } from '../../../plan/facts.js';
import { Node } from '../../../plan/node.js';
import { extentOf } from '../../../plan/sizes/plan-size.js';
import type { Size } from '../../../plan/sizes/size.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { type Alphabet, alphabetOf } from '../../../text/alphabet.js';
import type { Charset } from '../../../text/charset.js';
import { utf8 } from '../../../text/charsets/utf8.js';
import { fromHex } from '../../../text/hex.js';
import { encodeText, tryEncodeText } from '../../../text/transcode.js';
import { emitDecode } from '../text/string-code.js';
import {
  MOST_DIGITS,
  MOST_IN_LINE,
  emitJoin,
  emitSplit,
  gatherPacked,
  gatherText,
  gathered,
  putPacked,
  putText,
} from './digit-code.js';

export interface DigitSettings {
  readonly size: Size;
  /** The size counts bytes, and not digits. */
  readonly countsBytes: boolean;
  /** `=` may stand among the digits. */
  readonly separator: boolean;
}

/** A string of digits. A subclass knows its bytes. */
abstract class DigitsNode extends Node<string> {
  protected readonly characters: string;

  /** `digitBits` is what one digit takes. */
  constructor(
    kind: string,
    protected readonly settings: DigitSettings,
    private readonly digitBits: number,
    charset?: Charset,
  ) {
    const { size, countsBytes } = settings;
    const { bits, minBits, ...extent } = extentOf(size, countsBytes ? 8 : digitBits);
    super(kind, {
      ...extent,
      bits: roundUpToBytes(bits),
      minBits: roundUpToBytes(minBits),
      valueType: 'string',
      charset,
      weight: 2,
    });
    this.characters = settings.separator ? '0123456789=' : '0123456789';
  }

  /** `count` is how many digits the bytes have, unless the size counts bytes. */
  protected abstract digitsIn(bytes: Uint8Array, count: number | undefined): string;

  protected abstract bytesOf(digits: string): Uint8Array;

  protected lengthFor(count: number): number {
    return Math.ceil((count * this.digitBits) / 8);
  }

  protected isValid(digits: string): boolean {
    return (this.settings.separator ? /^[\d=]*$/ : /^\d*$/).test(digits);
  }

  protected get expected(): string {
    return this.settings.separator ? 'digits and "="' : 'digits';
  }

  read(reader: Reader): string {
    const { size, countsBytes } = this.settings;
    const count = size.read(reader);
    const start = reader.take(countsBytes ? count : this.lengthFor(count));
    return this.digitsIn(reader.bytes.subarray(start, reader.pos), countsBytes ? undefined : count);
  }

  write(writer: Writer, value: unknown): void {
    if (typeof value !== 'string' || !this.isValid(value)) throw unexpected(`a string of ${this.expected}`, value);
    const bytes = this.bytesOf(value);
    this.settings.size.write(writer, this.settings.countsBytes ? bytes.length : value.length);
    writer.append(bytes);
    if (this.facts.greedy) writer.mustEnd();
  }

  override leastBytes(value: unknown): number {
    return typeof value === 'string' ? this.lengthFor(value.length) : 0;
  }

  /** The number of digits, if that is fixed and small. */
  protected get fewDigits(): number | undefined {
    const { size, countsBytes } = this.settings;
    return !countsBytes && size.fixed! <= MOST_IN_LINE ? size.fixed : undefined;
  }

  /** For `fewDigits`: checks the value, and returns source for its digits as they are stored. */
  protected emitFew(code: WriteEmitter, alphabet: Alphabet, value: string): string[] {
    code.bailIf(`typeof ${value} !== 'string' || ${value}.length !== ${this.fewDigits}`);
    return emitSplit(code, alphabet, value, this.fewDigits!);
  }

  /** Source for the bytes of so many digits. */
  private emitLength(code: Emitter, count: string | number): string | number {
    if (typeof count === 'number') return this.lengthFor(count);
    return this.digitBits === 8 ? count : code.local(`Math.ceil(${count} / 2)`);
  }

  /** Takes the field's bytes. Returns source for their start and end, and for the size. */
  protected emitTake(code: ReadEmitter): [start: string, end: string, size: string] {
    const { size, countsBytes } = this.settings;
    const count = size.fixed ?? size.emitRead(code);
    return [...code.takeSized(countsBytes ? count : this.emitLength(code, count)), String(count)];
  }

  /** `gather` is source that checks `count` digits and puts them into `gathered`. More than fit there are left to the walker's code. */
  protected emitString(code: ReadEmitter, [start, end, size]: string[], count: string, gather: string): string {
    const value = code.local();
    code.line(`if (${count} <= ${MOST_DIGITS}) {`);
    code.bailIf(`!(${gather})`);
    code.line(`${value} = ${emitDecode(code, utf8, '0', count, code.bind(gathered))};`);
    code.line(
      `} else ${value} = ${code.bind(this)}.digitsIn(b.subarray(${start}, ${end}), ${this.settings.countsBytes ? undefined : size});`,
    );
    return value;
  }

  /** Writes the size, and returns source for the start of the room for the digits. */
  protected emitReserve(code: WriteEmitter, value: string): string {
    const { size, countsBytes } = this.settings;
    code.bailIf(`typeof ${value} !== 'string'`);
    const count = code.local(`${value}.length`);
    const length = String(this.emitLength(code, count));
    size.emitWrite(code, countsBytes ? length : count);
    const [start] = code.takeSized(size.fixed === undefined ? length : this.facts.size!);
    if (this.facts.greedy) code.tell('mustEnd', code.position);
    return start;
  }
}

/** Digits as text in a charset. */
export class TextDigitsNode extends DigitsNode {
  private readonly alphabet: Alphabet | undefined;

  constructor(
    settings: DigitSettings,
    private readonly charset: Charset,
  ) {
    super('digits', settings, charset.unit * 8, charset);
    this.alphabet = alphabetOf(this.characters, (char) => tryEncodeText(charset, char));
  }

  protected digitsIn(bytes: Uint8Array): string {
    const text = this.charset.decode(bytes, 0, bytes.length);
    // Shifts that enclose nothing would be lost.
    if (text !== undefined && this.isValid(text) && this.lengthFor(text.length) === bytes.length) return text;
    throw invalid(`expected ${this.expected}, found ${show(text ?? bytes)}`);
  }

  protected bytesOf(digits: string): Uint8Array {
    return encodeText(this.charset, digits);
  }

  override emitRead(code: ReadEmitter): string | undefined {
    if (this.alphabet === undefined) return undefined;
    if (this.fewDigits !== undefined) {
      const at = code.take(this.fewDigits);
      return emitJoin(
        code,
        this.alphabet,
        Array.from({ length: this.fewDigits }, (_, i) => `b[${at(i)}]`),
      );
    }
    const taken = this.emitTake(code);
    const [start, , count] = taken;
    return this.emitString(
      code,
      taken,
      count,
      code.call(gatherText, code.bind(this.alphabet.asciiOf), 'b', start, count),
    );
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (this.alphabet === undefined) return false;
    if (this.fewDigits !== undefined) {
      const units = this.emitFew(code, this.alphabet, value);
      const at = code.take(units.length);
      units.forEach((unit, i) => code.line(`b[${at(i)}] = ${unit};`));
      return true;
    }
    const start = this.emitReserve(code, value);
    code.bailIf(`!${code.call(putText, code.bind(this.alphabet.byteOf), value, 'b', start)}`);
    return true;
  }
}

/** Digits at two a byte. */
export class PackedDigitsNode extends DigitsNode {
  private readonly alphabet: Alphabet;

  /** `fill` stands before an odd count of digits if `fillsFirst`, and otherwise after them. */
  constructor(
    settings: DigitSettings,
    private readonly fillsFirst: boolean,
    private readonly fill: number,
  ) {
    super('digits(packed)', settings, 4);
    this.alphabet = alphabetOf(this.characters, (char) => Uint8Array.of(char.charCodeAt(0) & 15))!;
  }

  protected digitsIn(bytes: Uint8Array, count: number | undefined): string {
    const halves = toHex(bytes);
    const filling = this.fillsFirst ? halves[0] : halves.at(-1);
    const isFill = filling === this.fill.toString(16);
    const isOdd = count === undefined ? this.fill > 9 && isFill : count % 2 === 1;
    if (isOdd && !isFill)
      throw invalid(
        `expected ${this.fill.toString(16)} as the ${this.fillsFirst ? 'first' : 'last'} half-byte, found ${show(bytes)}`,
      );
    const digits = (!isOdd ? halves : this.fillsFirst ? halves.slice(1) : halves.slice(0, -1)).replaceAll('d', '=');
    if (this.isValid(digits)) return digits;
    throw invalid(`expected packed ${this.expected}, found ${show(bytes)}`);
  }

  protected bytesOf(digits: string): Uint8Array {
    const isOdd = digits.length % 2 === 1;
    if (isOdd && this.hidesOddCount)
      throw invalid(
        'has an odd number of digits, which a size in bytes cannot show; add a digit, or give the field a fill that is no digit',
      );
    const filling = isOdd ? this.fill.toString(16) : '';
    return fromHex((this.fillsFirst ? filling + digits : digits + filling).replaceAll('=', 'd'))!;
  }

  private get hidesOddCount(): boolean {
    return this.settings.countsBytes && this.fill <= 9;
  }

  private emitReadFew(code: ReadEmitter, count: number): string {
    const at = code.take(this.facts.size!);
    const halves = Array.from({ length: 2 * this.facts.size! }, (_, i) =>
      i % 2 ? `(b[${at(i >> 1)}] & 15)` : `b[${at(i >> 1)}] >> 4`,
    );
    if (count % 2 === 1) code.bailIf(`${this.fillsFirst ? halves.shift() : halves.pop()} !== ${this.fill}`);
    return emitJoin(code, this.alphabet, halves);
  }

  private emitWriteFew(code: WriteEmitter, value: string): void {
    const halves = this.emitFew(code, this.alphabet, value);
    if (halves.length % 2 === 1) halves.splice(this.fillsFirst ? 0 : halves.length, 0, String(this.fill));
    const at = code.take(halves.length / 2);
    for (let i = 0; i < halves.length; i += 2) code.line(`b[${at(i / 2)}] = ${halves[i]} << 4 | ${halves[i + 1]};`);
  }

  override emitRead(code: ReadEmitter): string {
    if (this.fewDigits !== undefined) return this.emitReadFew(code, this.fewDigits);
    const taken = this.emitTake(code);
    const [start, end, size] = taken;
    const { countsBytes } = this.settings;
    const isFill = `${this.fillsFirst ? `b[${start}] >> 4` : `(b[${end} - 1] & 15)`} === ${this.fill}`;
    const odd = code.local(
      this.hidesOddCount ? '0' : countsBytes ? `${size} > 0 && ${isFill} ? 1 : 0` : `${size} & 1`,
    );
    if (!countsBytes) code.bailIf(`${odd} && !(${isFill})`);
    const count = countsBytes ? code.local(`2 * ${size} - ${odd}`) : size;
    return this.emitString(
      code,
      taken,
      count,
      code.call(gatherPacked, code.bind(this.alphabet.asciiOf), 'b', start, this.fillsFirst ? odd : 0, count),
    );
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    if (this.fewDigits !== undefined) return this.emitWriteFew(code, value);
    const start = this.emitReserve(code, value);
    const odd = `(${value}.length & 1)`;
    if (this.hidesOddCount) code.bailIf(odd);
    code.bailIf(
      `!${code.call(putPacked, code.bind(this.alphabet.byteOf), value, 'b', start, this.fillsFirst ? odd : 0, this.fill)}`,
    );
  }
}
