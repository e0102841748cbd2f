import { standsAt } from '../../../buffer/binary.js';
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { LayoutError } from '../../../errors/errors.js';
import { type Fault, invalid, toFault } from '../../../errors/fault.js';
import { say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { withValueOf } from '../../../plan/facts.js';
import { type Child, type Details, Node } from '../../../plan/node.js';
import type { Infer, InferInput, SizesOf, Traits, Type } from '../../../plan/types.js';
import type { Holding } from '../../../plan/values/holding.js';
import { sameValue } from '../../../plan/values/same-value.js';
import type { Shape } from '../../../plan/values/value-shape.js';
import type { Reader } from '../../../runtime/reader.js';
import { Writer } from '../../../runtime/writer.js';
import { type Codec, define } from '../../codec.js';

/** A mark at the end of a range shortens it. */
function holdingWithout(holds: Holding | undefined, mark: unknown): Holding | undefined {
  if (holds?.members) return { ...holds, members: holds.members.filter((member) => member !== mark) };
  if (holds?.is !== 'integer' || holds.max === undefined) return holds;
  const [min, max, taken] = [holds.min!, holds.max, BigInt(mark as number)];
  return { ...holds, min: min === taken ? min + 1n : min, max: max === taken ? max - 1n : max };
}

export const readsAsSentinel = (value: unknown): Fault =>
  invalid(say`${show(value)} is written as the sentinel, and would be read back as undefined`);

export class SentinelNode extends Node {
  /** Another value may be written as the mark is, where the type rounds or pads. */
  private readonly readsBack: boolean;

  constructor(
    private readonly content: Node,
    private readonly mark: unknown,
    /** The mark's, if it takes whole bytes of a fixed number, in a known order. */
    private readonly bytes: Uint8Array | undefined,
  ) {
    const { holds, trimmable } = content.facts;
    super(`sentinel(${content.kind})`, {
      ...withValueOf(content),
      holds: holdingWithout(holds, mark),
      omittable: true,
      trimmable,
    });
    this.readsBack = holds?.is !== 'integer';
  }

  override details(): Details {
    return { type: 'sentinel', value: this.mark, bytes: this.bytes };
  }

  override children(): readonly Child[] {
    return [{ node: this.content, bitOffset: 0 }];
  }

  override shape(): Shape {
    return { is: 'optional', present: this.content, absent: undefined };
  }

  read(reader: Reader): unknown {
    const value = this.content.read(reader);
    return sameValue(this.mark, value) ? undefined : value;
  }

  write(writer: Writer, value: unknown): void {
    if (value === undefined) return this.content.write(writer, this.mark);
    const { pos, bit } = writer;
    this.content.write(writer, value);
    if (this.readsBack ? this.standsAt(writer, pos, bit) : value === this.mark) throw readsAsSentinel(value);
  }

  /** Whether what has just been written is the mark. */
  standsAt(writer: Writer, pos: number, bit: number): boolean {
    if (this.bytes) return standsAt(this.bytes, writer.bytes, pos);
    const reader = Object.assign(writer.readerAt(pos), { bit, end: writer.pos + Math.sign(writer.bit) });
    return sameValue(this.mark, this.content.read(reader));
  }

  override emitRead(code: ReadEmitter): string {
    const value = code.read(this.content);
    const mark = code.literal(this.mark);
    const isComparable = typeof this.mark !== 'object' && !Number.isNaN(this.mark);
    return code.local(
      `${isComparable ? `${value} === ${mark}` : code.call(sameValue, mark, value)} ? undefined : ${value}`,
    );
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (this.readsBack && !this.bytes) return false;
    const mark = code.literal(this.mark);
    const start = code.local(code.position);
    code.write(this.content, code.local(`${value} === undefined ? ${mark} : ${value}`));
    code.bailIf(
      this.readsBack
        ? `${value} !== undefined && ${code.call(standsAt, code.bind(this.bytes), 'b', start)}`
        : `${value} === ${mark}`,
      readsAsSentinel,
      value,
    );
    return true;
  }
}

/** The bytes of a mark, and what is read from them: an `f32` reads -999.9 as another number. */
function tryMark(content: Node, mark: unknown): [bytes: Uint8Array, read: unknown] {
  const advice = 'for a raw value, put sentinel() around the integer, as in linear(sentinel(u16, 0xffff), …)';
  const writer = new Writer();
  let read: unknown;
  try {
    content.write(writer, mark);
    writer.alignToByte();
    read = content.read(writer.readerAt(0));
  } catch (thrown) {
    throw new LayoutError(`the sentinel ${show(mark)} cannot be written: ${toFault(thrown).text}; ${advice}`);
  }
  if (content.facts.storedAs !== 'float' && content.facts.valueType === 'number' && read !== mark)
    throw new LayoutError(`the sentinel ${show(mark)} would be read back as ${show(read)}; ${advice}`);
  return [writer.bytes.slice(0, writer.pos), read];
}

/** A type in which one value means `undefined`, as 0xffff does for many devices. Giving that value is an error. */
export function sentinel<C extends Type>(
  type: C,
  value: InferInput<C> | (Infer<C> extends bigint ? number : never),
): Codec<Infer<C> | undefined> & Traits<InferInput<C> | undefined, SizesOf<C>> {
  return define((planner) => {
    if (value === undefined) throw new LayoutError('sentinel() takes a type and the value that means undefined');
    const content = planner.bitNode(type);
    const { valueType, size, bitOrder } = content.facts;
    const given = valueType === 'bigint' && Number.isSafeInteger(value) ? BigInt(value as number) : value;
    const [bytes, mark] = tryMark(content, given);
    // A float has several forms of NaN, and two zeros.
    const hasOneForm =
      size !== undefined &&
      !bitOrder &&
      !planner.byMark &&
      !Number.isNaN(mark) &&
      !(mark === 0 && content.facts.storedAs === 'float');
    return new SentinelNode(content, mark, hasOneForm ? bytes : undefined);
  });
}
