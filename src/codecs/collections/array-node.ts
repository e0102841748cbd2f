import { BAIL } from '../../compile/program.js';
import { type CompiledRead, type ReadEmitter, compileRead } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { Fault, invalid, locate, locateIn, unexpected } from '../../errors/fault.js';
import { plural } from '../../errors/show.js';
import { isRefusal } from '../../errors/warnings.js';
import { onBytesOf, type OwnFacts, roundUpToBytes } from '../../plan/facts.js';
import { type Child, leastBytesOfAll, Node, type Shape } from '../../plan/node.js';
import { extentOf } from '../../plan/sizes/plan-size.js';
import type { Size } from '../../plan/sizes/size.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';

/** Says whether an element is the last. */
export type Until = (item: unknown) => unknown;

/** From this many bytes on, a `DataView` repays its making. */
const VIEW_FROM = 512;

interface ArrayProgress {
  readonly count: number;
  readonly items: unknown[];
  index: number;
}

/** `size` is absent where the elements themselves show the end. */
function factsOfArray(element: Node, size: Size | undefined): OwnFacts {
  const own = element.facts;
  const extent = size
    ? extentOf(size, own.bits, own.minBits)
    : { bits: undefined, minBits: own.minBits, greedy: false };
  const prefixed = size !== undefined && size.minPrefixBits > 0;
  // Bit fields stay packed, and join the run around them unless a prefix stands first.
  const bitOrder = prefixed ? undefined : own.bitOrder;
  return {
    ...onBytesOf(element),
    ...extent,
    minBits: bitOrder ? extent.minBits : roundUpToBytes(extent.minBits),
    bitOrder,
    startsWithBits: own.startsWithBits && !prefixed,
    alignment: prefixed ? size.alignment : own.alignment,
    lengthSize: extent.greedy ? undefined : size,
  };
}

/** Elements up to a count, to the end of the input, or up to and including one that `until` accepts. */
export class ArrayNode extends Node<unknown[]> {
  private readonly count: Size | undefined;
  private readonly until: Until | undefined;

  constructor(
    readonly element: Node,
    extent: Size | Until,
  ) {
    const [size, until] = typeof extent === 'function' ? [undefined, extent] : [extent, undefined];
    super('array', factsOfArray(element, size));
    this.until = until;
    this.count = this.facts.greedy ? undefined : size;
    if (element.facts.greedy && this.count?.fixed !== 1) {
      throw new LayoutError('the first element would take all the bytes; wrap the elements in sized()');
    }
  }

  override children(): readonly Child[] {
    return [{ node: this.element, key: 0, bitOffset: this.count === undefined ? 0 : this.count.prefixBits }];
  }

  override shape(): Shape {
    return { is: 'array', element: this.element };
  }

  read(reader: Reader): unknown[] {
    if (reader.resumption) return reader.resumption.read<Reader, ArrayProgress, unknown[]>(this, reader);
    const progress = this.begin(reader);
    const { count, items } = progress;
    for (let index = 0; index < count && this.readElement(reader, items, index); index++);
    return this.finish(reader, progress);
  }

  begin(reader: Reader): ArrayProgress {
    return { count: this.readCount(reader), items: [], index: 0 };
  }

  step(reader: Reader, progress: ArrayProgress): boolean {
    const { count, items, index } = progress;
    return index < count && this.readElement(reader, items, index) && ++progress.index < count;
  }

  /** Returns whether another element may follow. */
  private readElement(reader: Reader, items: unknown[], index: number): boolean {
    const { pos, bit } = reader;
    let last: boolean;
    try {
      if (this.facts.greedy && this.exhausted(reader)) return false;
      const item = reader.child(this.element, index);
      last = this.until !== undefined && Boolean(this.until(item));
      items.push(item);
    } catch (thrown) {
      throw locateIn(thrown, index, pos, this.element);
    }
    if (reader.pos === pos && reader.bit === bit) reader.countEmptyItem();
    return !last;
  }

  finish(reader: Reader, { items }: ArrayProgress): unknown[] {
    if (this.facts.bitOrder === undefined) reader.alignToByte();
    return items;
  }

  discard({ items }: ArrayProgress): void {
    items.pop();
  }

  private readCount(reader: Reader): number {
    if (this.count === undefined) return Infinity;
    const count = this.count.read(reader);
    // A declared count is not checked here, so that the error can name the element in which the input ends.
    if (this.count.fixed !== undefined) return count;
    const least = Math.ceil((reader.bit + count * this.element.facts.minBits) / 8);
    if (!reader.lacks(least)) return count;
    throw reader.shortInput(least, `a count of ${count} needs at least ${plural(least, 'byte')}`);
  }

  /** The bits that fill the last byte are no element. */
  private exhausted(reader: Reader): boolean {
    const spare = reader.bit > 0 && 8 - reader.bit < this.element.facts.minBits;
    return reader.atEnd(spare ? reader.pos + 1 : reader.pos);
  }

  write(writer: Writer, value: unknown): void {
    if (!Array.isArray(value)) throw unexpected('an array', value);
    const { length } = value;
    this.count?.write(writer, length);
    if (this.until && length === 0)
      throw new Fault('missing-value', 'is empty, but must have the element that ends it');
    const reader = this.readsBack ? writer.readerAt(0) : undefined;
    for (let index = 0; index < length; index++) {
      const { pos, bit } = writer;
      try {
        this.element.write(writer, value[index]);
        if (this.until) {
          const item = reader ? this.readBack(writer, reader, pos * 8 + bit, value[index]) : value[index];
          const last = index === length - 1;
          if (Boolean(this.until(item)) !== last) {
            writer.doubt(
              invalid(
                last
                  ? 'is the last element, but does not end the array'
                  : 'ends the array, but is not its last element',
              ),
            );
          }
        }
        if (this.facts.greedy && writer.pos === pos && writer.bit === bit)
          throw invalid('takes no bytes, so it would not be read back');
      } catch (thrown) {
        throw locate(thrown, index, pos);
      }
    }
    if (this.facts.greedy && writer.bit > 0 && 8 - writer.bit >= this.element.facts.minBits) {
      throw invalid('the bits that fill its last byte would be read back as another element');
    }
    if (this.facts.greedy) writer.mustEnd(writer.pos + Math.sign(writer.bit));
    if (this.facts.bitOrder === undefined) writer.alignToByte();
  }

  override leastBytes(value: unknown): number {
    return leastBytesOfAll(this.element, value);
  }

  /** Padding, rounding or a count that is worked out can make an end mark of a value that is given as none. */
  private get readsBack(): boolean {
    const { signature, charset, storedAs } = this.element.facts;
    const plainInteger = signature !== undefined && charset === undefined && storedAs !== 'float';
    return this.until !== undefined && !plainInteger;
  }

  /** The element that has just been written from the bit `start` on, as `until` will see it; `given` if that cannot be told. */
  readBack(writer: Writer, reader: Reader, start: number, given: unknown, read?: CompiledRead): unknown {
    reader.bytes = writer.bytes;
    reader.pos = Math.floor(start / 8);
    reader.bit = start % 8;
    reader.end = writer.pos + Math.sign(writer.bit);
    reader.emptyItems = reader.backtracked = 0;
    try {
      const item = read ? read(reader.bytes, reader.pos, reader.end, reader) : this.element.read(reader);
      if (item !== BAIL) return item;
    } catch (thrown) {
      if (isRefusal(thrown)) throw thrown;
    }
    return read ? this.readBack(writer, writer.readerAt(0), start, given) : given;
  }

  /** Loops that can stop inside a byte are rare, and left to the walker. */
  private get emittable(): boolean {
    return (
      this.element.facts.bitOrder === undefined || (this.count !== undefined && this.element.facts.bits! % 8 === 0)
    );
  }

  override emitRead(code: ReadEmitter): string | undefined {
    if (!this.emittable) return undefined;
    const { element } = this;
    const count = this.count?.emitRead(code);
    const { stepwise } = code;
    if (count !== undefined && element.facts.size && !stepwise)
      return this.emitReadFixed(code, count, element.facts.size);
    if (count !== undefined && !(stepwise && this.count!.fixed !== undefined))
      code.demandUnlessTrimmed(`${count} * ${Math.floor(element.facts.minBits / 8)}`);
    const items = code.local('[]');
    const index = code.local('0');
    const first = code.local(code.position);
    const more = count !== undefined ? `${index} < ${count}` : this.until ? 'true' : `!${code.atEnd()}`;
    code.block(`while (${more})`, () => {
      const start = element.facts.minBits === 0 || stepwise ? code.local('p') : undefined;
      const item = code.read(element);
      code.flush();
      code.collect(items, item, first);
      code.line(`${index}++;`);
      if (start) code.line(`if (p === ${start}) ${code.state}.countEmptyItem();`);

      if (this.until) code.line(`if (${code.call(this.until, item)}) break;`);
    });
    return code.collected(items, index);
  }

  /** Every element is known to be there, so the array is made at its length and the loop checks no bounds. */
  private emitReadFixed(code: ReadEmitter, count: string, size: number): string {
    const spill = code.phase === 0 ? 0 : 1;
    code.demand(`${count} * ${size}${code.phase ? ` + (${count} > 0 ? 1 : 0)` : ''}`);
    const items = code.local(`new Array(${count})`);
    const loop = (): void => {
      const index = code.program.fresh('i');
      code.block(`for (let ${index} = 0; ${index} < ${count}; ${index}++)`, () => {
        code.assume(size + spill);
        code.line(`${items}[${index}] = ${code.read(this.element)};`);
      });
    };
    const neverLong = this.count!.fixed !== undefined && this.facts.size! < VIEW_FROM;
    if (code.hasView || neverLong || !this.element.facts.hasWideNumbers) {
      loop();
      return items;
    }
    code.block(`if (${count} * ${size} < ${VIEW_FROM})`, loop);
    code.block('else', () => {
      code.line('d ??= new DataView(b.buffer, b.byteOffset, b.length);');
      code.hasView = true;
      loop();
      code.hasView = false;
    });
    return items;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (!this.emittable) return false;
    const { element } = this;
    code.bailIf(`!Array.isArray(${value})`);
    const count = code.local(`${value}.length`);
    this.count?.emitWrite(code, count);
    if (this.until) code.bailIf(`${count} === 0`);
    const room = element.facts.size && code.phase === 0 ? element.facts.size : 0;
    if (room) code.demand(`${count} * ${room}`);
    const index = code.program.fresh('i');
    const reader = this.readsBack && code.tell('readerAt', 0);
    code.block(`for (let ${index} = 0; ${index} < ${count}; ${index}++)`, () => {
      const start = (this.facts.greedy && element.facts.minBits === 0) || reader ? code.local('p') : undefined;
      let item = code.local(`${value}[${index}]`);
      code.assume(room);
      code.write(element, item);
      if (start && this.facts.greedy) code.bailIf(`${code.position} === ${start}`);
      if (reader) item = code.walk(this, 'readBack', reader, `${start} * 8`, item, code.bind(compileRead(element)));
      if (this.until) code.doubtIf(`!${code.call(this.until, item)} === (${index} === ${count} - 1)`);
    });
    if (this.facts.greedy) code.tell('mustEnd', code.position);
    return true;
  }
}
