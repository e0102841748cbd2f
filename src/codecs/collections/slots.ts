import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { type Fault, invalid, overflow } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { type Node, WrapperNode } from '../../plan/node.js';
import type { Sink } from '../../plan/sink.js';
import { RestSize, Size } from '../../plan/sizes/size.js';
import type { Reader } from '../../runtime/reader.js';
import { type Writer, repeatUnit } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { encodeText } from '../../text/transcode.js';
import { ArrayNode } from '../ground/array-node.js';

export const countAboveSlots = (count: number, slots: number): Fault =>
  invalid(say`the count is ${count}, but there are ${known(slots)} slots`);

export const lengthAboveSlots = (length: number, slots: number): Fault =>
  overflow(say`the value has ${length} elements, but there are ${known(slots)} slots`);

/** A count that may not pass the number of slots. */
class BoundedSize extends Size {
  constructor(
    override readonly inner: Size,
    private readonly slots: number,
  ) {
    super('element');
    this.prefixBits = inner.prefixBits;
  }

  read(reader: Reader): number {
    const count = this.inner.read(reader);
    if (count > this.slots) throw countAboveSlots(count, this.slots);
    return count;
  }

  write(writer: Writer, count: number): void {
    if (count > this.slots) throw lengthAboveSlots(count, this.slots);
    this.inner.write(writer, count);
  }

  override emitRead(code: ReadEmitter): string {
    const count = this.inner.emitRead(code);
    code.bailIf(`${count} > ${this.slots}`, countAboveSlots, count, this.slots);
    return count;
  }

  override emitWrite(code: WriteEmitter, count: string): void {
    code.bailIf(`${count} > ${this.slots}`, lengthAboveSlots, count, this.slots);
    this.inner.emitWrite(code, count);
  }
}

/** Room for a fixed number of elements, of which the first few are used. */
export class SlotsNode extends WrapperNode<unknown[]> {
  readonly blank: Uint8Array;

  constructor(
    private readonly element: Node,
    count: Size,
    readonly slots: number,
    charset: Charset,
    keepsNesting: boolean,
  ) {
    if (element.facts.bits === undefined)
      throw new LayoutError('slots need elements of one fixed size; give only the count');
    if (count instanceof RestSize || count.prefixBits === undefined) {
      throw new LayoutError('slots need a count from a field or a fixed-size prefix');
    }
    const bits = count.prefixBits + slots * element.facts.bits;
    const used = new ArrayNode(element, { size: new BoundedSize(count, slots) }, keepsNesting);
    super(used, { bits, minBits: bits, lengthSize: count }, `array(${slots} slots)`);
    this.blank = encodeText(charset, ' ');
  }

  private unused(items: unknown): number {
    return (this.slots - (items as unknown[]).length) * this.element.facts.size!;
  }

  read(reader: Reader): unknown[] {
    // All the slots first: then a stream never has to resume between the used ones and the rest.
    if (reader.lacks(this.facts.size!)) throw reader.shortInput(this.facts.size!);
    const items = this.content.read(reader) as unknown[];
    reader.skip(this.unused(items));
    return items;
  }

  write(writer: Writer, value: unknown): void {
    this.content.write(writer, value);
    writer.repeat(this.unused(value), this.blank);
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string | undefined {
    if (code.stepwise) return undefined;
    const start = code.takeVariable(String(this.facts.size));
    code.moveTo(start);
    const items = code.read(this.content, sink);
    code.moveTo(`${start} + ${this.facts.size}`);
    return items;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.write(this.content, value);
    code.run(repeatUnit, `(${this.slots} - ${value}.length) * ${this.element.facts.size}`, code.bind(this.blank));
  }
}
