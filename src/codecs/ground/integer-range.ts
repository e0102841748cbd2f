import type { Emitter } from '../../compile/emitter.js';
import { overflow, unexpected } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';

/** The integers that a field holds. */
export class IntegerRange {
  constructor(
    readonly min: number,
    readonly max: number,
  ) {}

  static ofBits(bits: number, signed: boolean): IntegerRange {
    return signed ? new IntegerRange(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) : new IntegerRange(0, 2 ** bits - 1);
  }

  check(value: unknown): number {
    return checkInteger(value, this.min, this.max);
  }

  emitCheck(code: Emitter, value: string): void {
    const { min, max } = this;
    let outside = `!Number.isInteger(${value}) || ${value} < ${min} || ${value} > ${max}`;
    // A value that survives a round trip through the field's bits is an integer in range.
    const spare = Math.clz32(max);
    const allOnes = max === 2 ** (32 - spare) - 1;
    if (allOnes && min === 0)
      outside = spare === 0 ? `${value} >>> 0 !== ${value}` : `(${value} & ${max}) !== ${value}`;
    else if (allOnes && spare > 0 && min === -max - 1)
      outside = `${value} << ${spare - 1} >> ${spare - 1} !== ${value}`;
    code.bailIf(`typeof ${value} !== 'number' || ${outside}`, checkInteger, value, min, max);
  }
}

export function checkInteger(value: unknown, min: number, max: number): number {
  if (typeof value !== 'number' || !Number.isInteger(value)) throw unexpected('an integer', value);
  if (value < min || value > max) throw overflow(say`${value} is outside the range ${known(min)} to ${known(max)}`);
  return value;
}

export function checkBigInt(value: unknown, bits: number, signed: boolean): bigint {
  if (typeof value !== 'bigint') throw unexpected('a bigint', value);
  if ((signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value)) === value) return value;
  throw overflow(say`${show(value)} does not fit in ${known(bits)} ${known(signed ? 'signed' : 'unsigned')} bits`);
}
