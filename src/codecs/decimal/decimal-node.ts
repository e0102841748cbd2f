import { LayoutError } from '../../errors/errors.js';
import { overflow, unexpected } from '../../errors/fault.js';
import { show } from '../../errors/show.js';
import type { At } from '../../plan/emitter.js';
import { Node } from '../../plan/node.js';
import { checkCount } from '../../plan/options.js';
import type { ReadEmitter } from '../../plan/read-emitter.js';
import type { Reader } from '../../plan/reader.js';
import type { WriteEmitter } from '../../plan/write-emitter.js';
import type { Writer } from '../../plan/writer.js';
import {
  EXACT_DIGITS,
  decimalToNumber,
  decimalToUnits,
  numberToUnits,
  powerOfTen,
  scaleUp,
  unitsToDecimal,
} from '../../text/decimal.js';

/** What a decimal is read as. */
export type DecimalType = NumberConstructor | BigIntConstructor | StringConstructor;
export type DecimalValue<As> = As extends BigIntConstructor
  ? bigint
  : As extends StringConstructor
    ? string
    : number;

/** A COBOL picture: `S9(5)V99` is 7 digits at scale 2. */
export interface DecimalOptions<As extends DecimalType = DecimalType> {
  /** All the digits, decimals included. */
  digits: number;
  /** How many of them are decimals. */
  scale?: number;
  /** `Number` by default. Above 15 digits, `BigInt`, or `String` for an exact decimal. */
  as?: As;
}

export interface Picture {
  readonly digits: number;
  readonly scale: number;
  readonly as: DecimalType;
  readonly signed: boolean;
}

export function checkPicture(options: DecimalOptions, signed: boolean): Picture {
  const digits = checkCount('digits', options?.digits, 1, 63);
  const { as = Number, scale = 0 } = options;
  checkCount('scale', scale, 0, 63);
  if (as !== Number && as !== BigInt && as !== String)
    throw new LayoutError(`as must be Number, BigInt or String, not ${show(as)}`);
  if (as === Number && digits > EXACT_DIGITS) {
    throw new LayoutError(
      `a Number cannot hold ${digits} digits exactly; add as: BigInt, or as: String for decimals`,
    );
  }
  if (as === BigInt && scale > 0)
    throw new LayoutError('a BigInt has no decimals; use as: String, or drop scale to count in units');
  return { digits, scale, as, signed };
}

/** A number stored digit by digit. A subclass knows the bytes; this class knows the value. */
export abstract class DecimalNode extends Node {
  constructor(
    kind: string,
    width: number,
    protected readonly picture: Picture,
  ) {
    super(kind, width * 8);
    this.valueType = picture.as === BigInt ? 'bigint' : picture.as === String ? 'string' : 'number';
  }

  /** The digits, after a minus if negative. */
  protected abstract readUnits(bytes: Uint8Array): string;
  protected abstract writeUnits(bytes: Uint8Array, at: number, digits: string, negative: boolean): void;
  /** Returns a local with the signed integer. It bails on bad data. Only for pictures that a double holds. */
  protected abstract emitReadUnits(code: ReadEmitter, at: At): string;
  protected abstract emitWriteUnits(code: WriteEmitter, at: At, magnitude: string, negative: string): void;

  read(reader: Reader): unknown {
    const units = this.readUnits(reader.bytes.subarray(reader.take(this.size!), reader.pos));
    if (this.valueType === 'bigint') return BigInt(units);
    const decimal = unitsToDecimal(units, this.picture.scale);
    return this.valueType === 'string' ? decimal : decimalToNumber(decimal);
  }

  write(writer: Writer, value: unknown): void {
    const { digits, scale, signed } = this.picture;
    if (this.valueType === 'bigint' && typeof value !== 'bigint') throw unexpected('a bigint', value);
    const units =
      this.valueType === 'number'
        ? numberToUnits(value, scale)
        : this.valueType === 'string'
          ? decimalToUnits(value, scale)
          : String(value);
    const negative = units[0] === '-';
    const magnitude = negative ? units.slice(1) : units;
    if (negative && !signed) throw overflow(`${show(value)} is negative, but the field has no sign`);
    if (magnitude.length > digits)
      throw overflow(`${show(value)} takes ${magnitude.length} digits, but the field has ${digits}`);
    const at = writer.reserve(this.size!);
    this.writeUnits(writer.bytes, at, magnitude.padStart(digits, '0'), negative);
  }

  private get fitsDouble(): boolean {
    return this.valueType === 'number' && this.picture.digits <= EXACT_DIGITS && this.picture.scale <= 22;
  }

  override emitRead(code: ReadEmitter): string | undefined {
    if (!this.fitsDouble) return undefined;
    const units = this.emitReadUnits(code, code.take(this.size!));
    return this.picture.scale > 0 ? code.local(`${units} / ${powerOfTen(this.picture.scale)}`) : units;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (!this.fitsDouble) return false;
    const { digits, scale, signed } = this.picture;
    code.bailIf(scale > 0 ? `typeof ${value} !== 'number'` : `!Number.isInteger(${value})`);
    const units = scale > 0 ? code.local(code.call(scaleUp, value, powerOfTen(scale))) : value;
    const magnitude = code.local(`Math.abs(${units})`);
    code.bailIf(`!(${magnitude} < ${powerOfTen(digits)})${signed ? '' : ` || ${units} < 0`}`);
    this.emitWriteUnits(code, code.take(this.size!), magnitude, `${units} < 0`);
    return true;
  }
}

/** Returns a local for each of the `count` digits of an integer, first digit first. */
export function emitDigitsOf(code: WriteEmitter, magnitude: string, count: number): string[] {
  const digits: string[] = [];
  // In halves, so that all but one division is of 32-bit integers.
  const high = count > 9 ? code.local(`Math.floor(${magnitude} / 1e9) | 0`) : '0';
  let rest = code.local(`(${magnitude} - ${high} * 1e9) | 0`);
  for (let i = 0; i < count; i++) {
    if (i === 9) rest = high;
    const next = code.local(`${rest} / 10 | 0`);
    digits.unshift(code.local(`${rest} - ${next} * 10`));
    rest = next;
  }
  return digits;
}

/** Returns a local with the integer that these digits make. It bails if one is not from 0 to 9. */
export function emitNumberOf(code: ReadEmitter, sources: string[]): string {
  const digits = sources.map((source) => code.local(source));
  code.bailIf(`(${digits.map((digit) => `${digit} | 9 - ${digit}`).join(' | ')}) < 0`);
  const join = (part: string[]): string => part.reduce((sum, digit) => `(${sum}) * 10 + ${digit}`);
  return code.local(
    digits.length > 9 ? `(${join(digits.slice(0, -9))}) * 1e9 + (${join(digits.slice(-9))})` : join(digits),
  );
}
