import { BAIL } from '../../compile/program.js';
import type { CompiledRead, ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { invalid, locate, toFault } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { type Child, type Details, type Node, WrapperNode } from '../../plan/node.js';
import { planMessage } from '../../plan/planner.js';
import { RegionNode } from '../../plan/region.js';
import { type PlainSize, type SizeSpec, extentOf, planSize } from '../../plan/sizes/plan-size.js';
import type { Size } from '../../plan/sizes/size.js';
import type { Infer, InferInput, LooseRecord, SizeTie, TiesOf, Traits, Type } from '../../plan/types.js';
import type { Mark } from '../../plan/values/value-shape.js';
import type { Reader } from '../../runtime/reader.js';
import { moveVisits } from '../../runtime/trace.js';
import type { Writer } from '../../runtime/writer.js';
import { HexText } from '../../text/hex-text.js';
import { ChecksumNode } from '../checks/checksum-nodes.js';
import { type Codec, define } from '../codec.js';
import { marksOf } from '../struct/marks.js';
import { readWholeCopy } from './copied.js';

class HexedNode extends WrapperNode {
  constructor(
    private readonly length: Size,
    content: Node,
    private readonly hex: HexText,
  ) {
    const extent = extentOf(length, hex.width * 8);
    const own = {
      startsWithBits: false,
      alignment: 1,
      hasWideNumbers: false,
      spacing: undefined,
      charset: hex.charset,
    };
    super(content, { ...extent, ...own }, `hexed(${content.kind})`);
  }

  override details(): Details {
    return { type: 'hexed', length: this.length, charset: this.hex.charset };
  }

  /** No part of the content stands in the data as it is. */
  override children(): readonly Child[] {
    return [{ node: this.content, bitOffset: undefined }];
  }

  override marks(): Mark[] {
    return marksOf(this.content).map((mark) => ({ ...mark, bitOffset: undefined, frame: undefined }));
  }

  /** `code` is the content's generated function. */
  read(reader: Reader, code?: CompiledRead): unknown {
    const { width } = this.hex;
    const fieldStart = reader.pos;
    const size = this.length.read(reader);
    const count = this.facts.greedy ? Math.ceil(size / width) : size;
    const start = reader.take(count * width);
    const copy = this.hex.decode(reader.bytes, start, count);
    const mark = reader.mark();
    const placeOf = (offset: number): number => start + offset * width;
    reader.pos = start;
    try {
      const value = readWholeCopy(reader, copy, this.content, code);
      // The walker is run next, and says why.
      if (value === BAIL) throw invalid(say``);
      reader.pos = placeOf(count);
      return value;
    } catch (thrown) {
      const fault = toFault(thrown);
      if (fault.offset >= 0)
        Object.assign(fault, {
          offset: placeOf(fault.offset),
          length: fault.length * width,
          charset: this.hex.charset,
        });
      fault.searchedTo = 0;
      reader.pos = placeOf(count);
      throw locate(fault, undefined, fieldStart, reader.pos - fieldStart);
    } finally {
      if (reader.trace) moveVisits(reader.trace, mark, placeOf);
    }
  }

  write(writer: Writer, value: unknown): void {
    const start = this.length.open(writer);
    const outer = writer.openRegion();
    try {
      this.content.write(writer, value);
      writer.closeRegion(outer);
    } catch (thrown) {
      const fault = toFault(thrown);
      if (fault.offset >= start) fault.offset = start + (fault.offset - start) * this.hex.width;
      throw fault;
    }
    this.finish(writer, start);
  }

  /** The content has been written from `start` on, as bytes. */
  finish(writer: Writer, start: number): void {
    const count = writer.pos - start;
    this.length.close(writer, start);
    const first = writer.pos - count;
    writer.reserve(count * (this.hex.width - 1));
    this.hex.expand(writer.bytes, first, count);
    if (this.facts.greedy) writer.mustEnd();
  }

  override emitRead(code: ReadEmitter): string {
    return code.walk(this, this.content);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const start = code.walk(this.length, 'open');
    const outer = code.tell('openRegion');
    code.write(this.content, value);
    code.tell('closeRegion', outer, code.position);
    code.walk(this, 'finish', start);
  }
}

/** `sized`, with the bytes as hex text in the charset. Upper case is written, and either is read. The size counts bytes, not characters. */
export function hexed<C extends Type, const S extends PlainSize = never, R = LooseRecord>(
  size: SizeSpec<S, R>,
  type: C,
): Codec<Infer<C>> & Traits<InferInput<C>, SizeTie<S> | TiesOf<C>> {
  return define((planner) => {
    const length = planSize(planner, size, 'byte');
    const content = planMessage(planner, type);
    if ((content instanceof RegionNode ? content.content : content) instanceof ChecksumNode)
      throw new LayoutError(
        'a checksum in hexed() cannot see the fields around it; write checksum(hexed(size, type), …)',
      );
    return new HexedNode(length, content, new HexText(planner.charset));
  });
}
