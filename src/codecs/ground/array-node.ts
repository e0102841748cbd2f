import { isList } from '../../buffer/binary.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { invalid, locate, locateIn, unexpected } from '../../errors/fault.js';
import { counted, say } from '../../errors/redaction.js';
import { type OwnFacts, onBytesOf, roundUpToBytes } from '../../plan/facts.js';
import { type Child, Node, leastBytesOfAll } from '../../plan/node.js';
import type { Sink } from '../../plan/sink.js';
import { extentOf } from '../../plan/sizes/plan-size.js';
import type { Size } from '../../plan/sizes/size.js';
import { givenFor } from '../../plan/values/nulls.js';
import type { Shape } from '../../plan/values/value-shape.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import {
  emitArrayRead,
  emitArrayWrite,
  isEmittable,
  leaveElement,
  noteElements,
  takesNoBytes,
} from './array-code.js';
import type { ArrayShape, EndMark, Extent, Lookahead } from './array-shape.js';

interface ArrayProgress {
  readonly count: number;
  readonly items: unknown[];
  index: number;
}

function factsOfArray(element: Node, end: Extent): OwnFacts {
  const size = 'size' in end ? end.size : undefined;
  const own = element.facts;
  const extent = size
    ? extentOf(size, own.bits, own.minBits)
    : { bits: undefined, minBits: 'until' in end ? own.minBits : 0, greedy: false };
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
    unitBytes: undefined,
    lengthSize: extent.greedy ? undefined : size,
  };
}

export class ArrayNode extends Node<unknown[]> implements ArrayShape {
  readonly count: Size | undefined;
  readonly until: EndMark | undefined;
  readonly lookahead: Lookahead | undefined;

  constructor(
    readonly element: Node,
    extent: Extent,
    readonly keepsNesting = false,
  ) {
    super('array', factsOfArray(element, extent));
    this.count = 'size' in extent && !this.facts.greedy ? extent.size : undefined;
    this.until = 'until' in extent ? extent.until : undefined;
    this.lookahead = 'lookahead' in extent ? extent.lookahead : undefined;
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
    const { pos, bit, nesting } = reader;
    let last: boolean;
    try {
      if (this.facts.greedy && this.exhausted(reader)) return false;
      if (this.lookahead?.hasNext(reader, index, items) === false) return false;
      if (this.keepsNesting) reader.enter(undefined, index, items);
      const item = reader.child(this.element, index);
      last = Boolean(this.until?.isLast(item, reader));
      items.push(item);
    } catch (thrown) {
      throw locateIn(thrown, index, pos, this.element);
    } finally {
      reader.nesting = nesting;
    }
    if (reader.pos === pos && reader.bit === bit) reader.countEmptyItem();
    return !last;
  }

  finish(reader: Reader, { items }: ArrayProgress): unknown[] {
    if (this.facts.bitOrder === undefined) reader.alignToByte();
    if (this.facts.greedy) reader.pos = reader.after(this.facts.spacing);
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
    throw reader.shortInput(least, say`a count of ${count} needs at least ${counted(least, 'byte')}`);
  }

  /** The bits that fill the last byte are no element. */
  private exhausted(reader: Reader): boolean {
    const spare = reader.bit > 0 && 8 - reader.bit < this.element.facts.minBits;
    return reader.atEnd(spare ? reader.pos + 1 : reader.after(this.facts.spacing));
  }

  write(writer: Writer, value: unknown): void {
    if (!isList(value)) throw unexpected('an array', value);
    const { length } = value;
    this.count?.write(writer, length);
    const checkEnd = this.until?.checker(writer, length);
    const { nesting } = writer;
    const done: unknown[] = [];
    for (let index = 0; index < length; index++) {
      const { pos, bit } = writer;
      try {
        if (this.keepsNesting) writer.enter(undefined, index, done);
        writer.child(this.element, index, givenFor(this.element, value[index]));
        checkEnd?.(value[index], index, pos * 8 + bit);
        if ((this.facts.greedy || this.lookahead) && writer.pos === pos && writer.bit === bit) throw takesNoBytes();
        if (this.keepsNesting) leaveElement(writer, value[index], done);
      } catch (thrown) {
        writer.nesting = nesting;
        writer.fail(locate(thrown, index, pos));
      }
    }
    if (this.keepsNesting) noteElements(writer, value, done);
    this.lookahead?.guardEnd(writer, value);
    if (this.facts.greedy && writer.bit > 0 && 8 - writer.bit >= this.element.facts.minBits) {
      throw invalid(say`the bits that fill its last byte would be read back as another element`);
    }
    if (this.facts.greedy) writer.mustEnd(writer.pos + Math.sign(writer.bit));
    if (this.facts.bitOrder === undefined) writer.alignToByte();
  }

  override leastBytes(value: unknown): number {
    return leastBytesOfAll(this.element, value);
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string | undefined {
    // `until` looks at each element's value, and a function may look at those so far.
    return isEmittable(this, code)
      ? emitArrayRead(code, this, this.until || this.keepsNesting ? undefined : sink?.array?.(this))
      : undefined;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean | void {
    return isEmittable(this, code) && emitArrayWrite(code, this, value);
  }
}
