import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { invalid } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { show, toHex } from '../../../errors/show.js';
import type { Details, Node } from '../../../plan/node.js';
import { type Alphabet, alphabetOf } from '../../../text/alphabet.js';
import { fromHex } from '../../../text/hex.js';
import { countFilling, emitJoin, gatherPacked, putPacked } from './digit-code.js';
import { type DigitSettings, DigitsNode } from './digits-node.js';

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

  override details(): Details {
    return { ...super.details(), packed: true, fillNibble: this.fill, fillsFirst: this.fillsFirst };
  }

  protected digitsIn(bytes: Uint8Array, count: number | undefined): string {
    const halves = toHex(bytes);
    const filling = this.fillsFirst ? halves[0] : halves.at(-1);
    const isFill = filling === this.fill.toString(16);
    const isOdd = count !== undefined && count % 2 === 1;
    if (isOdd && !isFill)
      throw invalid(
        say`expected ${known(this.fill.toString(16))} as the ${known(this.fillsFirst ? 'first' : 'last')} half-byte, found ${show(bytes)}`,
      );
    const spare = this.settings.fills
      ? countFilling(bytes, 0, bytes.length, this.fill, this.fillsFirst)
      : Number(isOdd);
    const digits = (this.fillsFirst ? halves.slice(spare) : halves.slice(0, halves.length - spare)).replaceAll(
      'd',
      '=',
    );
    if (this.isValid(digits)) return digits;
    throw invalid(say`expected packed ${known(this.expected)}, found ${show(bytes)}`);
  }

  protected bytesOf(digits: string, least: number): Uint8Array {
    const isOdd = digits.length % 2 === 1;
    if (isOdd && this.hidesOddCount)
      throw invalid(
        say`has an odd number of digits, which a size in bytes cannot show; add a digit, or give the field a fill that is no digit`,
      );
    const filling = this.fill.toString(16).repeat(Math.max(Number(isOdd), 2 * least - digits.length));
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
    const spare = code.local(
      this.settings.fills
        ? code.call(countFilling, 'b', start, end, this.fill, this.fillsFirst)
        : countsBytes
          ? '0'
          : `${size} & 1`,
    );
    if (!countsBytes) code.bailIf(`${spare} && !(${isFill})`);
    const count = countsBytes ? code.local(`2 * ${size} - ${spare}`) : size;
    return this.emitString(
      code,
      taken,
      count,
      code.call(gatherPacked, code.bind(this.alphabet.asciiOf), 'b', start, this.fillsFirst ? spare : 0, count),
    );
  }

  override emitWrite(code: WriteEmitter, value: string): boolean | void {
    if (this.fewDigits !== undefined) return this.emitWriteFew(code, value);
    const { fills, size } = this.settings;
    if (!fills || size.minPrefixBits > 0) return this.emitWriteExact(code, value);
    if (!this.facts.greedy && size.fixed === undefined) return false;
    const room = size.fixed ?? code.tell('roomLeft', code.position);
    code.block(`if (${value}?.length + 1 < 2 * ${room})`, () => code.walk<Node>(this, 'write', value));
    code.block('else', () => this.emitWriteExact(code, value));
  }

  /** For digits that leave at most half a byte to fill. */
  private emitWriteExact(code: WriteEmitter, value: string): void {
    const start = this.emitReserve(code, value);
    const odd = `(${value}.length & 1)`;
    if (this.hidesOddCount) code.bailIf(odd);
    code.bailIf(
      `!${code.call(putPacked, code.bind(this.alphabet.byteOf), value, 'b', start, this.fillsFirst ? odd : 0, this.fill)}`,
    );
  }
}
