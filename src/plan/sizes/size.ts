import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { type Fault, invalid, overflow, unexpected } from '../../errors/fault.js';
import { type Reason, counted, known, say } from '../../errors/redaction.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';

/** How many bytes, characters or elements a field has, and how that is known. */
export abstract class Size {
  fixed: number | undefined = undefined;
  /** The least that the size itself takes in the data, and the exact figure if it has one. */
  minPrefixBits = 0;
  prefixBits: number | undefined = 0;
  alignment = 1;
  protected asksPosition = false;
  /** For `specOf`: the size that this one only checks or steadies, and the bounds that it sets. */
  declare readonly inner?: Size;
  declare readonly bounds?: readonly [min: number, max: number];

  /** `unit` is what it counts, for messages. */
  constructor(readonly unit: string) {}

  abstract read(reader: Reader): number;

  /** Records a count, or checks it, before the data is written. */
  abstract write(writer: Writer, count: number): void;

  /** What the values given say that the size is. NaN if they do not say. */
  given(_writer: Writer): number {
    return NaN;
  }

  /** `given`, if writing cannot change it. Otherwise NaN. */
  required(writer: Writer): number {
    return this.given(writer);
  }

  /** The least size of `count` or more that it can have, if it is worked out. */
  roundUp(count: number): number {
    return count;
  }

  /** `write`, for data that is padded: returns the size, which is the given one if that is enough. */
  writeAtLeast(writer: Writer, count: number): number {
    const size = Math.max(this.roundUp(count), this.given(writer) || 0);
    this.write(writer, size);
    return size;
  }

  /** For a byte length known only afterwards: call `open`, write the data, and pass its result to `close`. */
  open(writer: Writer): number {
    return writer.pos;
  }

  close(writer: Writer, start: number): void {
    const end = writer.pos;
    // The size may ask for its position, which is where the data starts, as on reading.
    writer.pos = start;
    this.write(writer, end - start);
    writer.pos = end;
  }

  emitRead(code: ReadEmitter): string {
    return code.walk(this);
  }

  emitWrite(code: WriteEmitter, count: string): void {
    code.sharePosition();
    code.invoke<Size>(this, 'write', count);
  }

  /** `open` and `close`, around the code that `body` emits. */
  emitAround(code: WriteEmitter, body: () => void): void {
    const start = code.local(code.position);
    body();
    if (this.asksPosition) code.walk<Size>(this, 'close', start);
    else this.emitWrite(code, code.local(`${code.position} - ${start}`));
  }
}

/** `told` says what the size is, and from where. */
export function sizeMismatch(
  count: number,
  size: number,
  unit: string,
  told: Reason = say`the field has ${known(size)}`,
): Fault {
  return (count > size ? overflow : invalid)(say`the value has ${counted(count, unit)}, but ${told}`);
}

export function checkSize(size: unknown): number {
  const count = typeof size === 'bigint' ? Number(size) : size;
  // A count too large to be exact is still a count, and the input will be too short for it.
  if (typeof count === 'number' && Number.isInteger(count) && count >= 0) return count + 0;
  throw invalid(unexpected('a size of 0 or more', size).reason);
}

export class FixedSize extends Size {
  constructor(size: number, unit: string) {
    super(unit);
    this.fixed = size;
  }

  read(): number {
    return this.fixed!;
  }

  override given(): number {
    return this.fixed!;
  }

  write(_writer: Writer, count: number): void {
    if (count !== this.fixed) throw sizeMismatch(count, this.fixed!, this.unit);
  }

  override emitRead(): string {
    return String(this.fixed);
  }

  override emitWrite(code: WriteEmitter, count: string): void {
    code.bailIf(`${count} !== ${this.fixed}`, sizeMismatch, count, this.fixed, `'${this.unit}'`);
  }
}

/** Up to the end of the input or of the enclosing `sized`. After the data, the writer must be told `mustEnd`. */
export class RestSize extends Size {
  read(reader: Reader): number {
    return reader.rest();
  }

  write(): void {}

  override emitRead(code: ReadEmitter): string {
    return code.local(`s.rest(${code.position}, end)`);
  }

  override emitWrite(): void {}
}

/** Whatever a user's function of the record says. */
export class ComputedSize extends Size {
  protected override asksPosition = true;

  constructor(
    private readonly compute: (cursor: Reader | Writer) => unknown,
    unit: string,
    /** The user's function. */
    readonly declared: unknown,
  ) {
    super(unit);
  }

  read(reader: Reader): number {
    return checkSize(this.compute(reader));
  }

  override given(writer: Writer): number {
    const size = this.compute(writer);
    return typeof size === 'bigint' || Number.isInteger(size) ? Number(size) : NaN;
  }

  write(writer: Writer, count: number): void {
    const size = this.given(writer);
    if (size !== count) writer.doubt(sizeMismatch(count, size, this.unit, say`its size function gives ${size}`));
  }
}
