import { type DataType, decimal128, int32, int64, uint64 } from '@uwdata/flechette';
import type { ReadEmitter } from '../compile/read-emitter.js';
import { invalid, unexpected } from '../errors/fault.js';
import { known, say } from '../errors/redaction.js';
import { show } from '../errors/show.js';
import type { ValueType } from '../plan/facts.js';
import { EXACT_DIGITS, decimalToUnits, isDecimal, numberToDecimal, powerOfTen } from '../text/decimal.js';
import { type ExactType, MOST_DIGITS, digitsOf } from './column-types.js';
import { FixedVector, type Place } from './vector.js';

const WORD = 2 ** 32;

interface Storage {
  readonly type: DataType;
  readonly name: string;
  readonly words: number;
  readonly min: bigint;
  readonly max: bigint;
}

const INTEGERS: readonly Storage[] = [
  { type: int32(), name: 'Int32', words: 1, min: -(2n ** 31n), max: 2n ** 31n - 1n },
  { type: int64(), name: 'Int64', words: 2, min: -(2n ** 63n), max: 2n ** 63n - 1n },
  { type: uint64(), name: 'Uint64', words: 2, min: 0n, max: 2n ** 64n - 1n },
];

function storageOf(exact: ExactType): Storage {
  const { scale, isDecimal: needsDecimal } = exact;
  const integer = needsDecimal ? undefined : INTEGERS.find(({ min, max }) => min <= exact.min && exact.max <= max);
  const precision = Math.min(MOST_DIGITS, Math.max(scale, digitsOf(exact)));
  const max = 10n ** BigInt(precision) - 1n;
  return (
    integer ?? {
      type: decimal128(precision, scale),
      name: `Decimal128(${precision}, ${scale})`,
      words: 4,
      min: -max,
      max,
    }
  );
}

/** A vector whose slots are integers of one, two or four words, the lowest first. */
export abstract class WordVector extends FixedVector<Int32Array> {
  constructor(place: Place, words: number) {
    super(place, new Int32Array(0), words);
  }

  /** It must be a safe integer that fits. */
  protected setNumber(units: number): true {
    const { values, stride } = this;
    const at = this.level.count * stride;
    values[at] = units;
    if (stride > 1) values[at + 1] = Math.floor(units / WORD);
    if (stride > 2) values[at + 2] = values[at + 3] = units < 0 ? -1 : 0;
    return true;
  }

  protected setBigInt(units: bigint): true {
    const at = this.level.count * this.stride;
    for (let i = 0, rest = units; i < this.stride; i++, rest >>= 32n)
      this.values[at + i] = Number(BigInt.asIntN(32, rest));
    return true;
  }
}

/** Integers and decimals, as units of their last place. */
export class ExactVector extends WordVector {
  readonly type: DataType;
  readonly scale: number;
  readonly storage: Storage;
  private readonly factor: number;
  /** The units that fit, as far as a `Number` with this scale tells them exactly. */
  private readonly least: number;
  private readonly most: number;

  constructor(place: Place, exact: ExactType) {
    const storage = storageOf(exact);
    super(place, storage.words);
    this.type = storage.type;
    this.storage = storage;
    this.scale = exact.scale;
    // Past 10^22 a power of ten is inexact.
    this.factor = exact.scale <= 22 ? powerOfTen(exact.scale) : NaN;
    const limit = exact.scale === 0 ? Number.MAX_SAFE_INTEGER : powerOfTen(EXACT_DIGITS) - 1;
    this.least = Math.max(-limit, Number(storage.min));
    this.most = Math.min(limit, Number(storage.max));
  }

  /** Each of these three returns whether the value fits, and has been put. */
  putNumber(value: number): boolean {
    const units = Math.round(value * this.factor);
    return units / this.factor === value && units >= this.least && units <= this.most && this.setNumber(units);
  }

  putUnits(units: bigint): boolean {
    const small = Number(units);
    if (small >= this.least && small <= this.most) return this.setNumber(small);
    return units >= this.storage.min && units <= this.storage.max && this.setBigInt(units);
  }

  putDecimal(text: string): boolean {
    if (!isDecimal(text)) return false;
    if (text.length <= EXACT_DIGITS && this.putNumber(Number(text))) return true;
    const point = text.indexOf('.');
    const hasMore = point >= 0 && /[1-9]/.test(text.slice(point + 1 + this.scale));
    return !hasMore && this.putUnits(BigInt(decimalToUnits(text, this.scale)));
  }

  protected putContent(plain: unknown): void {
    if (typeof plain === 'number' && this.putNumber(plain)) return;
    // A whole number beyond the safe ones is still exact in binary.
    const text =
      typeof plain !== 'number' ? plain : Number.isInteger(plain) ? String(BigInt(plain)) : numberToDecimal(plain);
    if (typeof text !== 'string') throw unexpected('a number', plain);
    if (!this.putDecimal(text))
      throw invalid(say`${show(plain)} does not fit its column of ${known(this.storage.name)}`);
  }

  override emitPut(code: ReadEmitter, valueType: ValueType, value: string): string | undefined {
    const vector = code.bind(this);
    if (valueType === 'string') return `typeof ${value} === 'string' && ${vector}.putDecimal(${value})`;
    if (valueType === 'bigint')
      return `typeof ${value} === 'bigint' && ${vector}.putUnits(${value}${this.scale > 0 ? ` * ${10n ** BigInt(this.scale)}n` : ''})`;
    if (valueType !== 'number') return undefined;
    return this.stride === 1
      ? `typeof ${value} === 'number' && (${value} | 0) === ${value} && (${vector}.values[${this.slot(code)}] = ${value}, true)`
      : `typeof ${value} === 'number' && ${vector}.putNumber(${value})`;
  }
}
