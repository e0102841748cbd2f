import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { type Details, InPlaceNode, type Node } from '../../plan/node.js';
import { checkCount } from '../../plan/options.js';
import type { Sink } from '../../plan/sink.js';
import type { Infer, InferInput, TiesOf, Traits, Type } from '../../plan/types.js';
import { gapAfter } from '../../runtime/cursor.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import { type FillOptions, planFill } from './fill.js';

class AlignedNode extends InPlaceNode {
  constructor(
    private readonly multiple: number,
    content: Node,
    private readonly fill: Uint8Array,
  ) {
    const padded = (bits: number): number => bits + gapAfter(bits / 8, multiple) * 8;
    const { bits, minBits } = content.facts;
    super(content, {
      bits: bits === undefined ? undefined : padded(bits),
      minBits: padded(minBits),
      startsWithBits: false,
    });
  }

  override details(): Details {
    return { type: 'aligned', multiple: this.multiple, fill: this.fill };
  }

  read(reader: Reader): unknown {
    const start = reader.pos;
    const value = this.content.read(reader);
    reader.take(gapAfter(reader.pos - start, this.multiple));
    return value;
  }

  write(writer: Writer, value: unknown): void {
    const start = writer.pos;
    this.content.write(writer, value);
    writer.repeat(gapAfter(writer.pos - start, this.multiple), this.fill);
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const start = code.local(code.position);
    const value = code.read(this.content, sink);
    code.takeVariable(code.local(code.call(gapAfter, `${code.position} - ${start}`, this.multiple)));
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (this.fill.length > 1) return false;
    const start = code.local(code.position);
    code.write(this.content, value);
    code.fillVariable(code.local(code.call(gapAfter, `${code.position} - ${start}`, this.multiple)), this.fill[0]);
    return true;
  }
}

/** A value, then zeros, or `fill`, until its size is a multiple of `multiple`. */
export function aligned<C extends Type>(
  multiple: number,
  type: C,
  options?: FillOptions,
): Codec<Infer<C>> & Traits<InferInput<C>, TiesOf<C>> {
  return define((planner) => {
    checkCount('the multiple of aligned()', multiple, 1);
    const content = planner.node(type);
    const mayWrite = (content.facts.size ?? 1) % multiple !== 0;
    return new AlignedNode(multiple, content, planFill(planner, 'aligned()', options, mayWrite));
  });
}
