import type { Emitter } from '../../../compile/emitter.js';
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { type Fault, unexpected } from '../../../errors/fault.js';
import { roundUpToBytes } from '../../../plan/facts.js';
import { type Details, Node } from '../../../plan/node.js';
import { extentOf } from '../../../plan/sizes/plan-size.js';
import { type Size, sizeMismatch } from '../../../plan/sizes/size.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import type { Alphabet } from '../../../text/alphabet.js';
import type { Charset } from '../../../text/charset.js';
import { utf8 } from '../../../text/charsets/utf8.js';
import { makeRoom } from '../../ground/room.js';
import { emitDecode } from '../text/string-code.js';
import { MOST_DIGITS, MOST_IN_LINE, emitSplit, gathered } from './digit-code.js';

export interface DigitSettings {
  readonly size: Size;
  /** The size counts bytes, and not digits. */
  readonly countsBytes: boolean;
  /** `=` may stand among the digits. With `'D'`, it is written so. */
  readonly separator: boolean | 'D';
  /** Filling takes up the bytes that the digits leave of a given size. */
  readonly fills: boolean;
}

const areDigits = (text: string, hasSeparator: boolean): boolean =>
  (hasSeparator ? /^[\d=]*$/ : /^\d*$/).test(text);

/** For a value that is not `count` digits. */
export function wrongDigits(value: unknown, count: number, hasSeparator: boolean): Fault {
  return typeof value === 'string' && areDigits(value, hasSeparator)
    ? sizeMismatch(value.length, count, 'digit')
    : unexpected('a string of digits', value);
}

/** A string of digits. A subclass knows its bytes. */
export abstract class DigitsNode extends Node<string> {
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
      holds: {
        is: 'text',
        name: 'digits',
        width: size.fixed && size.fixed * (countsBytes ? 8 / digitBits : 1),
        unit: 'character',
      },
      charset,
      fillsRoom: settings.fills && extent.greedy ? makeRoom : undefined,
      weight: 2,
    });
    this.characters = settings.separator ? '0123456789=' : '0123456789';
  }

  override details(): Details {
    const { size, separator } = this.settings;
    return { type: 'digits', length: size, separator: separator || undefined, charset: this.facts.charset };
  }

  /** `count` is how many digits the bytes have, unless the size counts bytes. */
  protected abstract digitsIn(bytes: Uint8Array, count: number | undefined): string;

  /** `least` is how many bytes there must be, if the field `fills`. */
  protected abstract bytesOf(digits: string, least: number): Uint8Array;

  protected lengthFor(count: number): number {
    return Math.ceil((count * this.digitBits) / 8);
  }

  protected isValid(digits: string): boolean {
    return areDigits(digits, Boolean(this.settings.separator));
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
    const { fills, size } = this.settings;
    const bytes = this.bytesOf(
      value,
      !fills ? 0 : this.facts.greedy ? writer.roomLeft() : size.required(writer) || 0,
    );
    size.write(writer, this.settings.countsBytes ? bytes.length : value.length);
    writer.append(bytes);
    if (this.facts.greedy) writer.mustEnd();
  }

  override leastBytes(value: unknown): number {
    return typeof value === 'string' ? this.lengthFor(value.length) : 0;
  }

  /** The number of digits, if that is fixed and small. */
  get fewDigits(): number | undefined {
    const { size, countsBytes } = this.settings;
    return !countsBytes && size.fixed! <= MOST_IN_LINE ? size.fixed : undefined;
  }

  /** For `fewDigits`: checks the value, and returns source for its digits as they are stored. */
  protected emitFew(code: WriteEmitter, alphabet: Alphabet, value: string): string[] {
    code.bailIf(
      `typeof ${value} !== 'string' || ${value}.length !== ${this.fewDigits}`,
      wrongDigits,
      value,
      this.fewDigits,
      Boolean(this.settings.separator),
    );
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
