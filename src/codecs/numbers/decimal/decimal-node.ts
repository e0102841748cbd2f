import type { At } from '../../../compile/emitter.js';
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { LayoutError } from '../../../errors/errors.js';
import { overflow, unexpected } from '../../../errors/fault.js';
import { localType } from '../../../errors/realms.js';
import { known, say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import type { ValueType } from '../../../plan/facts.js';
import { Node } from '../../../plan/node.js';
import { checkCount } from '../../../plan/options.js';
import { Planner } from '../../../plan/planner.js';
import type { Sink } from '../../../plan/sink.js';
import { FixedSize } from '../../../plan/sizes/size.js';
import type { Holding } from '../../../plan/values/holding.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import type { Charset } from '../../../text/charset.js';
import {
  EXACT_DIGITS,
  decimalToNumber,
  decimalToUnits,
  numberToUnits,
  powerOfTen,
  scaleUp,
  unitsToDecimal,
} from '../../../text/decimal.js';
import { fromHex } from '../../../text/hex.js';
import { type AbsentForms, withAbsent } from '../../ground/absent.js';
import {
  type DigitGroup,
  emitDecimalOf,
  emitDigitsOf,
  emitDigitsOfBigInt,
  emitDigitsOfDecimal,
  joinToBigInt,
  joinToNumber,
  staged,
} from './digit-code.js';

export const MOST_DIGITS = 63;

/** What a decimal is read as. */
export type DecimalType = NumberConstructor | BigIntConstructor | StringConstructor;
export type DecimalValue<As> = As extends BigIntConstructor
  ? bigint
  : As extends StringConstructor
    ? string
    : number;

/** A COBOL picture: `S9(5)V99` is 7 digits at scale 2. */
export interface DecimalOptions<As extends DecimalType = DecimalType, Absent extends AbsentForms = AbsentForms> {
  /** What stands for `undefined`: a character or a byte that fills the field, its digits, or a list of these. */
  absent?: Absent;
  /** All the digits, decimals included. */
  digits: number;
  /** How many of them are decimals. Below zero: how many zeros follow them that are not stored, as COBOL's P. */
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

/** The option `as`, for a number with `scale` decimals. */
export function checkDecimalType(given: unknown, scale: number): DecimalType {
  const as = localType(given === undefined ? Number : given) as DecimalType;
  if (as !== Number && as !== BigInt && as !== String)
    throw new LayoutError(`as must be Number, BigInt or String, not ${show(as)}`);
  if (as === BigInt && scale > 0)
    throw new LayoutError('a BigInt has no decimals; use as: String, or drop scale to count in units');
  return as;
}

export const valueTypeOf = (as: DecimalType): ValueType =>
  as === BigInt ? 'bigint' : as === String ? 'string' : 'number';

/** The value of a number's digits, `scale` of which are decimals. */
export function unitsToValue(units: string, scale: number, valueType: ValueType): unknown {
  if (valueType === 'bigint') return BigInt(scale === 0 ? units : unitsToDecimal(units, scale));
  const decimal = unitsToDecimal(units, scale);
  return valueType === 'string' ? decimal : decimalToNumber(decimal);
}

/** A value's digits without its point, after a minus if it is negative. */
export function valueToUnits(value: unknown, scale: number, valueType: ValueType): string {
  if (valueType === 'number') return numberToUnits(value, scale);
  if (valueType === 'string') return decimalToUnits(value, scale);
  if (typeof value !== 'bigint') throw unexpected('a bigint', value);
  return scale === 0 ? String(value) : decimalToUnits(String(value), scale);
}

/** A value as exactly the picture's digits, and whether it is negative. */
export function digitsOf(
  value: unknown,
  { digits, scale, signed, as }: Picture,
): [digits: string, negative: boolean] {
  const units = valueToUnits(value, scale, valueTypeOf(as));
  const negative = units[0] === '-';
  const magnitude = negative ? units.slice(1) : units;
  if (negative && !signed) throw overflow(say`${show(value)} is negative, but the field has no sign`);
  if (magnitude.length > digits)
    throw overflow(say`${show(value)} takes ${magnitude.length} digits, but the field has ${known(digits)}`);
  return [magnitude.padStart(digits, '0'), negative];
}

/** What `writeDecimal` does with `staged`, for a value in any form. */
export function stageDigits(value: unknown, picture: Picture): number {
  const [digits, negative] = digitsOf(value, picture);
  for (let i = 0; i < digits.length; i++) staged[i] = Number(digits[i]);
  return negative ? -1 : 1;
}

export function pictureHolding({ digits, scale, signed }: Picture): Holding {
  return { is: 'decimal', digits, scale, signed };
}

export function checkPicture(options: DecimalOptions, signed: boolean): Picture {
  const digits = checkCount('digits', options?.digits, 1, MOST_DIGITS);
  const { scale = 0 } = options;
  const as = checkDecimalType(options.as, checkCount('scale', scale, -63, 63));
  const withZeros = digits - Math.min(scale, 0);
  if (as === Number && withZeros > EXACT_DIGITS) {
    throw new LayoutError(
      `a Number cannot hold ${withZeros} digits exactly; add as: BigInt, or as: String for decimals`,
    );
  }
  return { digits, scale, as, signed };
}

/** A number stored digit by digit. A subclass knows the bytes; this class knows the value. */
export abstract class DecimalNode extends Node {
  constructor(
    kind: string,
    width: number,
    protected readonly picture: Picture,
    charset?: Charset,
  ) {
    super(kind, {
      bits: width * 8,
      valueType: valueTypeOf(picture.as),
      holds: pictureHolding(picture),
      charset,
    });
  }

  /** The digits, after a minus if negative. */
  protected abstract readUnits(bytes: Uint8Array): string;
  protected abstract writeUnits(bytes: Uint8Array, at: number, digits: string, negative: boolean): void;
  /** The generated twins of those two. Reading bails on bad data. */
  abstract emitReadUnits(code: ReadEmitter, at: At): { groups: DigitGroup[]; negative: string };
  protected abstract emitWriteUnits(code: WriteEmitter, at: At, digits: string[], negative: string): void;

  read(reader: Reader): unknown {
    const units = this.readUnits(reader.bytes.subarray(reader.take(this.facts.size!), reader.pos));
    return unitsToValue(units, this.picture.scale, this.facts.valueType);
  }

  write(writer: Writer, value: unknown): void {
    const [digits, negative] = digitsOf(value, this.picture);
    const at = writer.reserve(this.facts.size!);
    this.writeUnits(writer.bytes, at, digits, negative);
  }

  /** The bytes of these digits as a positive number, if they fit. */
  protected bytesOfDigits(digits: string): Uint8Array | undefined {
    if (!/^\d+$/.test(digits) || digits.length > this.picture.digits) return undefined;
    const bytes = new Uint8Array(this.facts.size!);
    this.writeUnits(bytes, 0, digits.padStart(this.picture.digits, '0'), false);
    return bytes;
  }

  /** The ways in which the text of an absent form may stand in the field: as its digits, or as its bytes in hex. */
  protected spell(text: string): (Uint8Array | undefined)[] {
    return [this.bytesOfDigits(text) ?? (text.length === 2 * this.facts.size! ? fromHex(text) : undefined)];
  }

  /** This node, with the forms that the option `absent` gives. */
  orAbsent(planner: Planner, forms: AbsentForms | undefined): Node {
    return withAbsent(planner, this, forms, {
      width: new FixedSize(this.facts.size!, 'byte'),
      spell: (text) => this.spell(text),
    });
  }

  /** Past 10^22 a power of ten is inexact. */
  private get emittable(): boolean {
    return this.facts.valueType !== 'number' || (this.picture.digits <= EXACT_DIGITS && this.picture.scale <= 22);
  }

  /** An exact decimal needs no arithmetic, if it has a digit before its point. */
  private get goesByDigits(): boolean {
    return this.facts.valueType === 'string' && this.picture.scale >= 0 && this.picture.scale < this.picture.digits;
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string | undefined {
    const copied = sink?.copy?.(code, this);
    if (copied) return copied;
    if (!this.emittable) return undefined;
    const { scale } = this.picture;
    const { groups, negative } = this.emitReadUnits(code, code.take(this.facts.size!));
    if (this.goesByDigits) return emitDecimalOf(code, groups, scale, negative);
    const big = this.facts.valueType !== 'number';
    const magnitude = code.local(big ? joinToBigInt(groups) : joinToNumber(groups));
    const units = code.local(`${negative} ? ${big ? '' : '0 '}- ${magnitude} : ${magnitude}`);
    if (this.facts.valueType === 'string') return code.local(code.call(unitsToDecimal, `String(${units})`, scale));
    if (scale < 0) return code.local(`${units} * 1${'0'.repeat(-scale)}${big ? 'n' : ''}`);
    return scale > 0 ? code.local(`${units} / ${powerOfTen(scale)}`) : units;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (!this.emittable) return false;
    const { digits, scale, signed } = this.picture;
    if (this.goesByDigits) {
      const [split, sign] = emitDigitsOfDecimal(code, value, digits, scale);
      code.line(
        `if (!(${sign} >= ${signed ? -1 : 0})) ${sign} = ${code.call(stageDigits, value, code.bind(this.picture))};`,
      );
      this.emitWriteUnits(code, code.take(this.facts.size!), split, code.local(`${sign} < 0`));
      return true;
    }
    const big = this.facts.valueType !== 'number';
    code.bailIf(`typeof ${value} !== '${this.facts.valueType}'`);
    let units = value;
    if (this.facts.valueType === 'string' || scale < 0)
      units = code.local(
        `${big ? 'BigInt' : 'Number'}(${code.call(valueToUnits, value, scale, code.literal(this.facts.valueType))})`,
      );
    else if (!big) units = code.local(code.call(scaleUp, value, powerOfTen(scale)));
    const negative = code.local(`${units} < 0`);
    const magnitude = code.local(`${negative} ? -${units} : ${units}`);
    code.bailIf(
      `!(${magnitude} < 1${'0'.repeat(digits)}${big ? 'n' : ''})${signed ? '' : ` || ${negative}`}`,
      digitsOf,
      value,
      code.bind(this.picture),
    );
    const split = (big ? emitDigitsOfBigInt : emitDigitsOf)(code, magnitude, digits);
    this.emitWriteUnits(code, code.take(this.facts.size!), split, negative);
    return true;
  }
}
