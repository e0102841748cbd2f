import {
  type DataType,
  TimeUnit,
  binary,
  bool,
  dateDay,
  float32,
  float64,
  timestamp,
  utf8 as utf8Type,
} from '@uwdata/flechette';
import type { ReadEmitter } from '../compile/read-emitter.js';
import { invalid } from '../errors/fault.js';
import { known, say } from '../errors/redaction.js';
import { show } from '../errors/show.js';
import { readIso } from '../json/iso-date.js';
import { SCALARS, present } from '../json/json-value.js';
import type { ValueType } from '../plan/facts.js';
import { DAY_MS } from '../text/calendar.js';
import { utf8 } from '../text/charsets/utf8.js';
import { isDecimal } from '../text/decimal.js';
import type { Reading } from '../text/instant.js';
import { type TimeZone, timeZoneNamed } from '../text/time-zone.js';
import type { BytesType, TimeType } from './column-types.js';
import { WordVector } from './exact-vector.js';
import { type Buffers, FixedVector, type Place, RunVector, packedBits, resized } from './vector.js';

export class FloatVector extends FixedVector<Float32Array | Float64Array> {
  readonly type: DataType;

  constructor(place: Place, isSingle: boolean) {
    super(place, isSingle ? new Float32Array(0) : new Float64Array(0));
    this.type = isSingle ? float32() : float64();
  }

  protected putContent(plain: unknown): void {
    const number = typeof plain === 'string' && isDecimal(plain) ? Number(plain) : SCALARS.number!.fromJson(plain);
    this.values[this.level.count] = present(number as number | undefined, 'a number', plain);
  }

  override emitPut(code: ReadEmitter, valueType: ValueType, value: string): string | undefined {
    if (valueType !== 'number') return undefined;
    // JSON has one NaN, whatever its bits were.
    return `typeof ${value} === 'number' && ${value} === ${value} && (${code.bind(this)}.values[${this.slot(code)}] = ${value}, true)`;
  }
}

export class BooleanVector extends FixedVector<Uint8Array> {
  readonly type = bool();

  constructor(place: Place) {
    super(place, new Uint8Array(0));
  }

  protected putContent(plain: unknown): void {
    this.values[this.level.count] = Number(present(SCALARS.boolean!.fromJson(plain), 'a boolean', plain));
  }

  override emitPut(code: ReadEmitter, _valueType: ValueType, value: string): string {
    return `typeof ${value} === 'boolean' && (${code.bind(this)}.values[${this.slot(code)}] = +${value}, true)`;
  }

  protected override buffers(count: number): Buffers {
    return { values: packedBits(this.values, count) };
  }
}

export abstract class DateVector extends WordVector {
  /** Returns whether it is a time, and has been put. */
  abstract putTime(epochMs: number): boolean;

  /** Temporal ends its text with the zone, and rounds the offset before that to minutes. */
  protected readingOf(plain: unknown): Reading {
    const [, text, zone] = (typeof plain === 'string' && /^([^[]*)(?:\[([^\]]+)\])?$/.exec(plain)) || [];
    const reading = present(text === undefined ? undefined : readIso(text), 'an ISO date', plain);
    if (zone === undefined || reading.offset === undefined) return reading;
    const offset = timeZoneNamed(zone).offsetAt(reading.wallMs - reading.offset);
    return Math.abs(offset - reading.offset) < 60_000 ? { ...reading, offset } : reading;
  }

  override emitPut(code: ReadEmitter, valueType: ValueType, value: string): string | undefined {
    return valueType === 'date'
      ? `${value} instanceof Date && ${code.bind(this)}.putTime(${value}.getTime())`
      : undefined;
  }
}

/** The day as it is written, which is that of the field's zone. */
export class DayVector extends DateVector {
  readonly type = dateDay();

  constructor(
    place: Place,
    private readonly zone: TimeZone | undefined,
  ) {
    super(place, 1);
  }

  putTime(epochMs: number): boolean {
    if (Number.isNaN(epochMs)) return false;
    this.values[this.level.count] = Math.floor((epochMs + (this.zone?.offsetAt(epochMs) ?? 0)) / DAY_MS);
    return true;
  }

  protected putContent(plain: unknown): void {
    this.putTime(this.readingOf(plain).wallMs);
  }
}

const TIME_UNITS = { 3: TimeUnit.MILLISECOND, 6: TimeUnit.MICROSECOND, 9: TimeUnit.NANOSECOND };

export class TimeVector extends DateVector {
  readonly type: DataType;
  private readonly decimals: number;

  constructor(place: Place, { decimals, isUtc }: TimeType) {
    super(place, 2);
    this.type = timestamp(TIME_UNITS[decimals], isUtc ? 'UTC' : null);
    this.decimals = decimals;
  }

  putTime(epochMs: number): boolean {
    return this.decimals === 3 && !Number.isNaN(epochMs) && this.setNumber(epochMs);
  }

  protected putContent(plain: unknown): void {
    const { wallMs, offset = 0, nano } = this.readingOf(plain);
    const nanos = BigInt(wallMs - offset) * 1_000_000n + BigInt(nano);
    const step = 10n ** BigInt(9 - this.decimals);
    const count = nanos / step;
    if (nanos % step !== 0n || BigInt.asIntN(64, count) !== count)
      throw invalid(say`${show(plain)} does not fit its column, a timestamp with ${known(this.decimals)} decimals`);
    this.setBigInt(count);
  }
}

/** Text as UTF-8, or bytes. */
export class BytesVector extends RunVector {
  readonly type: DataType;
  /** It takes the bytes of text as they are. */
  readonly isText: boolean;
  /** It has no width, by which its size could be known. */
  readonly isMeasured: boolean;
  bytes = new Uint8Array(0);
  view = new DataView(this.bytes.buffer);
  end = 0;

  constructor(
    place: Place,
    private readonly content: BytesType,
  ) {
    super(place, 4 + (content.width ?? 0));
    this.type = content.is === 'text' ? utf8Type() : binary();
    this.isText = content.is === 'text' && !content.isJson;
    this.isMeasured = content.width === undefined;
  }

  private resizeBytes(length: number): void {
    this.bytes = resized(this.bytes, length);
    this.view = new DataView(this.bytes.buffer);
  }

  roomFor(length: number): Uint8Array {
    const needed = this.end + length;
    if (needed > this.bytes.length) this.resizeBytes(Math.max(needed, 2 * this.bytes.length));
    return this.bytes;
  }

  private endAt(end: number): true {
    if (this.isMeasured) this.level.used.bytes += end - this.end;
    this.offsets[this.level.count + 1] = this.end = end;
    return true;
  }

  /** Only if `asciiOf` has a character for each byte. Returns whether it has. */
  copyText(source: Uint8Array, start: number, end: number, asciiOf: Uint8Array): boolean {
    const bytes = this.roomFor(end - start);
    let next = this.end;
    for (let at = start; at < end; at++) {
      const unit = asciiOf[source[at]];
      if (unit === 0) return false;
      bytes[next++] = unit;
    }
    return this.endAt(next);
  }

  putText(text: string): boolean {
    const end = utf8.encode(text, this.roomFor(3 * text.length), this.end);
    return end >= 0 && this.endAt(end);
  }

  putBytes(bytes: Uint8Array): boolean {
    this.roomFor(bytes.length).set(bytes, this.end);
    return this.endAt(this.end + bytes.length);
  }

  protected putContent(plain: unknown): void {
    if (this.content.is === 'bytes')
      this.putBytes(present(SCALARS.bytes!.fromJson(plain) as Uint8Array | undefined, 'bytes as hex', plain));
    else if (!this.putText(typeof plain === 'string' && this.isText ? plain : textOf(plain)))
      throw invalid(say`${show(plain)} has half a character, for which UTF-8 has no form`);
  }

  override emitPut(code: ReadEmitter, valueType: ValueType, value: string): string | undefined {
    if (valueType === 'string' && this.isText)
      return `typeof ${value} === 'string' && ${code.bind(this)}.putText(${value})`;
    const isBytes = valueType === 'bytes' && this.content.is === 'bytes';
    return isBytes ? `${value} instanceof Uint8Array && ${code.bind(this)}.putBytes(${value})` : undefined;
  }

  override resize(capacity: number): void {
    super.resize(capacity);
    if (capacity === 0) this.resizeBytes(0);
  }

  override clear(from: number, to: number): void {
    this.end = this.startOf(from);
    super.clear(from, to);
  }

  /** Some of its values, evenly spread over the batch, in their order. */
  samples(most: number): Uint8Array[] {
    const { count } = this.level;
    const offsets = this.offsetsOf(count);
    const length = Math.min(most, count);
    const slots = Array.from({ length }, (_, i) => Math.floor((i * count) / length));
    return slots.map((slot) => this.bytes.subarray(offsets[slot], offsets[slot + 1]));
  }

  protected buffers(count: number): Buffers {
    const offsets = this.offsetsOf(count);
    return { offsets, values: this.bytes.subarray(0, offsets[count]) };
  }
}

/** class-transformer leaves a date as it is. */
const textOf = (plain: unknown): string =>
  (plain instanceof Date ? plain.toJSON() : undefined) ?? JSON.stringify(plain) ?? 'null';
