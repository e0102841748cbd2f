import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Fault, invalid } from '../../errors/fault.js';
import { counted, say } from '../../errors/redaction.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { Node } from '../node.js';
import { Size, checkSize } from './size.js';

/** A number that stands just before the data. */
export class PrefixSize extends Size {
  private readonly big: boolean;
  /** The room that `open` leaves for the number. */
  private readonly room: number;

  constructor(
    readonly prefix: Node,
    unit: string,
  ) {
    super(unit);
    this.big = prefix.facts.valueType === 'bigint';
    this.room = prefix.facts.minBits / 8;
    this.minPrefixBits = prefix.facts.minBits;
    this.prefixBits = prefix.facts.bits;
    this.alignment = prefix.facts.alignment;
  }

  read(reader: Reader): number {
    return checkSize(this.prefix.read(reader));
  }

  write(writer: Writer, count: number): void {
    try {
      this.prefix.write(writer, this.big ? BigInt(count) : count);
    } catch (fault) {
      if (fault instanceof Fault)
        fault.reason = say`the prefix cannot count ${counted(count, this.unit)}: ${fault.reason}`;
      throw fault;
    }
  }

  override open(writer: Writer): number {
    return writer.reserve(this.room) + this.room;
  }

  /** What the number says of the bytes from `start` up to `end`. */
  protected countOf(_writer: Writer, start: number, end: number): number {
    return end - start;
  }

  override close(writer: Writer, start: number): void {
    // How long the number is shows only once it is written, so it goes after the data and then changes places.
    const end = writer.pos;
    this.write(writer, this.countOf(writer, start, end));
    const { bytes } = writer;
    const extra = writer.pos - end - this.room;
    if (extra === 0) {
      bytes.copyWithin(start - this.room, end, writer.pos);
    } else {
      if (writer.pinnedAt >= start)
        throw invalid(
          say`a position inside it was used, which a longer prefix would move; give the prefix a fixed size`,
        );
      const number = bytes.slice(end, writer.pos);
      bytes.copyWithin(start + extra, start, end).set(number, start - this.room);
    }
    writer.pos = end + extra;
  }

  override emitRead(code: ReadEmitter): string {
    const value = code.read(this.prefix);
    if (this.prefix.facts.valueType !== 'number') return code.local(code.call(checkSize, value));
    code.bailIf(`!(Number.isInteger(${value}) && ${value} >= 0)`, checkSize, value);
    return value;
  }

  override emitWrite(code: WriteEmitter, count: string): void {
    code.write(this.prefix, this.big ? code.local(`BigInt(${count})`) : count);
  }

  override emitAround(code: WriteEmitter, body: () => void): void {
    code.take(this.room);
    const start = code.local(code.position);
    body();
    code.flush();
    const length = code.local(`p - ${start}`);
    if (this.prefixBits !== undefined) {
      code.moveTo(`${start} - ${this.room}`);
      code.assume(this.room);
      this.emitWrite(code, length);
      code.moveTo(`${start} + ${length}`);
      return;
    }

    code.line(`if (${this.prefix.facts.smallIsOneByte} && ${length} < 128) b[${start} - 1] = ${length};`);
    code.block('else', () => code.walk<Size>(this, 'close', start));
  }
}
