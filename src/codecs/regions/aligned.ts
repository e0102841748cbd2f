import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { invalid } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { type Details, InPlaceNode, type Node } from '../../plan/node.js';
import { checkCount } from '../../plan/options.js';
import type { Sink } from '../../plan/sink.js';
import { truncate } from '../../plan/sizes/expression-size.js';
import type { Infer, InferInput, TiesOf, Traits, Type } from '../../plan/types.js';
import { type Cursor, gapAfter } from '../../runtime/cursor.js';
import type { Reader } from '../../runtime/reader.js';
import { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import { type Rule, explainRule, planRule } from '../fields/derived/rule.js';
import type { LooseTree } from '../fields/scoped.js';
import { type FillOptions, planFill } from './fill.js';

export class AlignedNode extends InPlaceNode {
  constructor(
    private readonly multiple: number | Rule,
    content: Node,
    private readonly fill: Uint8Array,
  ) {
    const isFixed = typeof multiple === 'number';
    const padded = (bits: number): number => (isFixed ? bits + gapAfter(bits / 8, multiple) * 8 : bits);
    const { bits, minBits } = content.facts;
    super(content, {
      bits: bits === undefined || !isFixed ? undefined : padded(bits),
      minBits: padded(minBits),
      startsWithBits: false,
    });
  }

  override details(): Details {
    const { multiple, fill } = this;
    return { type: 'aligned', multiple: typeof multiple === 'number' ? multiple : multiple.declared, fill };
  }

  /** On encoding, a later pass may yet work out the field that gives it. */
  multipleIn(cursor: Cursor): number {
    const { multiple } = this;
    if (typeof multiple === 'number') return multiple;
    const value = multiple.valueIn(cursor);
    const count = truncate(value);
    if (count >= 1 && Number.isSafeInteger(count)) return count;
    const fault = invalid(
      say`the multiple of aligned() must be 1 or more, but ${explainRule(multiple, cursor, value)}`,
    );
    if (!(cursor instanceof Writer)) throw fault;
    cursor.doubt(fault);
    return 1;
  }

  read(reader: Reader): unknown {
    const start = reader.pos;
    const multiple = this.multipleIn(reader);
    const value = this.content.read(reader);
    reader.take(gapAfter(reader.pos - start, multiple));
    return value;
  }

  write(writer: Writer, value: unknown): void {
    const start = writer.pos;
    const multiple = this.multipleIn(writer);
    this.content.write(writer, value);
    writer.repeat(gapAfter(writer.pos - start, multiple), this.fill);
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const start = code.local(code.position);
    const multiple =
      typeof this.multiple === 'number' ? this.multiple : code.walk({ read: (reader) => this.multipleIn(reader) });
    const value = code.read(this.content, sink);
    code.takeVariable(code.local(code.call(gapAfter, `${code.position} - ${start}`, multiple)));
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (this.fill.length > 1) return false;
    const start = code.local(code.position);
    const multiple = typeof this.multiple === 'number' ? this.multiple : code.walk(this, 'multipleIn');
    code.write(this.content, value);
    code.fillVariable(code.local(code.call(gapAfter, `${code.position} - ${start}`, multiple)), this.fill[0]);
    return true;
  }
}

/** A value, then zeros, or `fill`, until its size is a multiple of `multiple`, which an expression or a function may give. */
export function aligned<C extends Type, R = LooseTree>(
  multiple: number | string | ((record: R) => number | bigint),
  type: C,
  options?: FillOptions,
): Codec<Infer<C>> & Traits<InferInput<C>, TiesOf<C>> {
  return define((planner) => {
    if (typeof multiple === 'string' || typeof multiple === 'function')
      return new AlignedNode(
        planRule(planner, multiple, 'aligned()'),
        planner.node(type),
        planFill(planner, 'aligned()', options, true),
      );
    checkCount('the multiple of aligned()', multiple, 1);
    const content = planner.node(type);
    const mayWrite = (content.facts.size ?? 1) % multiple !== 0;
    return new AlignedNode(multiple, content, planFill(planner, 'aligned()', options, mayWrite));
  });
}
