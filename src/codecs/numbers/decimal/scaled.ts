import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { Fault, invalid, overflow } from '../../../errors/fault.js';
import { say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { type ValueType, onBytesOf } from '../../../plan/facts.js';
import { type Child, type Details, Node } from '../../../plan/node.js';
import { checkCount } from '../../../plan/options.js';
import type { Sink } from '../../../plan/sink.js';
import type { Typed } from '../../../plan/types.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { EXACT_DIGITS, powerOfTen, scaleUp, unitsToDecimal } from '../../../text/decimal.js';
import { type Codec, define } from '../../codec.js';
import { planInteger } from '../stored-integer.js';
import {
  type DecimalType,
  type DecimalValue,
  checkDecimalType,
  unitsToValue,
  valueToUnits,
  valueTypeOf,
} from './decimal-node.js';

/** `unitsToDecimal`, for units with no leading zeros. */
export function withPoint(units: string, scale: number): string {
  const point = units.length - scale;
  return point > 1 ? `${units.slice(0, point)}.${units.slice(point)}` : unitsToDecimal(units, scale);
}

/** The units of a decimal that has all its decimals written. */
export function withoutPoint(decimal: unknown, scale: number): bigint | undefined {
  if (typeof decimal !== 'string' || !/^-?\d+\.\d+$/.test(decimal)) return undefined;
  const point = decimal.length - scale - 1;
  return decimal[point] === '.' ? BigInt(decimal.slice(0, point) + decimal.slice(point + 1)) : undefined;
}

export interface Scaling {
  readonly scale: number;
  readonly valueType: ValueType;
  readonly storesBigInt: boolean;
}

export function scaledValue(units: unknown, { scale, valueType, storesBigInt }: Scaling): unknown {
  if (storesBigInt ? typeof units !== 'bigint' : !Number.isSafeInteger(units))
    throw invalid(say`expected an integer to scale, found ${show(units)}`);
  return unitsToValue(String(units), scale, valueType);
}

export function scaledUnits(value: unknown, { scale, valueType, storesBigInt }: Scaling): number | bigint {
  const units = valueToUnits(value, scale, valueType);
  if (storesBigInt) return BigInt(units);
  if (!Number.isSafeInteger(Number(units))) throw overflow(say`${show(value)} is too large for the field`);
  return Number(units);
}

/** An integer that counts units of a power of ten, such as cents or thousands. */
export class ScaledNode extends Node {
  private readonly storesBigInt: boolean;
  private readonly scaling: Scaling;

  constructor(
    readonly integer: Node,
    private readonly scale: number,
    as: DecimalType,
  ) {
    const {
      min,
      max,
      signed,
      digits = max === undefined ? undefined : String(max).length,
    } = integer.facts.holds ?? {};
    super(`scaled(${integer.kind}, ${scale})`, {
      ...onBytesOf(integer),
      valueType: valueTypeOf(as),
      holds: { is: 'decimal', min, max, digits, scale, signed },
    });

    this.storesBigInt = integer.facts.valueType === 'bigint';
    this.scaling = { scale, valueType: valueTypeOf(as), storesBigInt: this.storesBigInt };
  }

  override details(): Details {
    return { type: 'scaled', scale: this.scale };
  }

  override children(): readonly Child[] {
    return [{ node: this.integer, bitOffset: 0 }];
  }

  read(reader: Reader): unknown {
    return scaledValue(this.integer.read(reader), this.scaling);
  }

  write(writer: Writer, value: unknown): void {
    const units = scaledUnits(value, this.scaling);
    try {
      this.integer.write(writer, units);
    } catch (thrown) {
      if (thrown instanceof Fault) thrown.reason = say`${show(value)} is stored as ${units}, but ${thrown.reason}`;
      throw thrown;
    }
  }

  /** Whether one division or product is exact for up to 15 digits. Past 10^22 a power of ten is itself inexact. */
  private get goesByNumber(): boolean {
    return this.facts.valueType === 'number' && this.scale > -EXACT_DIGITS && this.scale <= 22;
  }

  private get goesByText(): boolean {
    return this.storesBigInt && this.facts.valueType === 'string' && this.scale > 0;
  }

  private get isWhole(): boolean {
    return this.storesBigInt && this.facts.valueType === 'bigint' && this.scale === 0;
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const copied = sink?.copy?.(code, this);
    if (copied) return copied;
    const units = code.read(this.integer);
    const exactly = code.call(scaledValue, units, code.bind(this.scaling));
    if (this.goesByText)
      return code.local(
        `typeof ${units} === 'bigint' ? ${code.call(withPoint, `String(${units})`, this.scale)} : ${exactly}`,
      );
    if (this.isWhole) return code.local(`typeof ${units} === 'bigint' ? ${units} : ${exactly}`);
    if (!this.goesByNumber) return code.local(exactly);
    const { scale } = this;
    const count = this.storesBigInt ? code.local(`typeof ${units} === 'bigint' ? Number(${units}) : NaN`) : units;
    const small = `Number.isInteger(${count}) && Math.abs(${count}) < ${powerOfTen(EXACT_DIGITS + Math.min(scale, 0))}`;
    return code.local(
      `${small} ? ${count} ${scale < 0 ? '*' : '/'} ${powerOfTen(Math.abs(scale))} + 0 : ${exactly}`,
    );
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const exactly = code.call(scaledUnits, value, code.bind(this.scaling));
    if (this.goesByText)
      return code.write(this.integer, code.local(`${code.call(withoutPoint, value, this.scale)} ?? ${exactly}`));
    if (this.isWhole)
      return code.write(this.integer, code.local(`typeof ${value} === 'bigint' ? ${value} : ${exactly}`));
    if (!this.goesByNumber) return code.write(this.integer, code.local(exactly));
    const factor = powerOfTen(Math.abs(this.scale));
    const inUnits =
      this.scale < 0
        ? `Math.abs(${value}) < 1e15 && ${value} % ${factor} === 0 ? ${value} / ${factor} : NaN`
        : code.call(scaleUp, value, factor);
    const units = code.local(`typeof ${value} === 'number' ? ${inUnits} : NaN`);
    const stored = this.storesBigInt ? `BigInt(${units})` : `${units} + 0`;
    code.write(this.integer, code.local(`Number.isNaN(${units}) ? ${exactly} : ${stored}`));
  }
}

/**
 * An integer with `scale` implied decimals: `scaled(i16, 1)` stores 21.5 as 215. A negative scale stands for zeros that
 * are not stored. The value is a `Number`, or with `as` a `BigInt` or an exact decimal `String`.
 */
export function scaled<As extends DecimalType = NumberConstructor>(
  integer: Typed<number | bigint>,
  scale: number,
  options?: { as?: As },
): Codec<DecimalValue<As>> {
  return define((planner) => {
    planner.checkOptions('scaled()', options, ['as']);
    const node = planInteger(planner, 'scaled()', integer);
    return new ScaledNode(node, scale, checkDecimalType(options?.as, checkCount('scale', scale, -63, 63)));
  });
}
