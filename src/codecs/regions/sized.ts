import { made } from '../../compile/recipes.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { locate } from '../../errors/fault.js';
import { type Child, type Details, type Node, WrapperNode } from '../../plan/node.js';
import type { Planner } from '../../plan/planner.js';
import type { Sink } from '../../plan/sink.js';
import { type PlainSize, type SizeSpec, extentOf, planSize } from '../../plan/sizes/plan-size.js';
import type { Size } from '../../plan/sizes/size.js';
import type { Infer, InferInput, LooseRecord, SizeTie, TiesOf, Traits, Type } from '../../plan/types.js';
import type { Mark } from '../../plan/values/value-shape.js';
import { type Reader, passToEnd, trailingBytes } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import { withRoom } from '../ground/room.js';
import { marksOf, shiftMarks } from '../struct/marks.js';

/** Reads content that must take the bytes from `start` up to the reader's position. Its field starts at `fieldStart`. */
export function readWindow(
  reader: Reader,
  content: Node,
  start: number,
  fieldStart: number,
  where?: string,
): unknown {
  const { end, edge } = reader;
  reader.end = reader.pos;
  reader.pos = start;
  reader.edge = 'closed';
  try {
    const value = content.read(reader);
    passToEnd(reader, content.facts.spacing, where);
    return value;
  } catch (thrown) {
    throw locate(thrown, undefined, fieldStart, reader.end - fieldStart);
  } finally {
    reader.end = end;
    reader.edge = edge;
  }
}

/** `readWindow`, for the next `length` bytes, which are known to be there. */
export function emitWindow(code: ReadEmitter, content: Node, length: string, sink?: Sink): string {
  const end = code.local('end');
  const edge = code.local('s.edge');
  code.moveTo(code.position);
  code.line(`end = p + ${length}; s.edge = 'closed';`);
  const value = code.read(content, sink);
  code.bailIf(`${code.after(content.facts.spacing)} !== end`, trailingBytes, code.position, 'end');
  code.moveTo('end');
  code.line(`end = ${end}; s.edge = ${edge};`);
  return value;
}

export class SizedNode extends WrapperNode {
  constructor(
    readonly length: Size,
    content: Node,
  ) {
    const { alignment } = length.minPrefixBits > 0 ? length : content.facts;
    super(content, { ...extentOf(length, 8), startsWithBits: false, alignment, byteSize: length });
  }

  override details(): Details {
    return { type: 'sized', length: this.length };
  }

  override children(): readonly Child[] {
    return [{ node: this.content, bitOffset: this.length.prefixBits }];
  }

  read(reader: Reader): unknown {
    const { pos } = reader;
    return readWindow(reader, this.content, reader.take(this.length.read(reader)), pos);
  }

  write(writer: Writer, value: unknown): void {
    const start = this.length.open(writer);
    const outer = writer.openRegion();
    this.content.write(writer, value);
    writer.closeRegion(outer);
    this.length.close(writer, start);
    if (this.facts.greedy) writer.mustEnd();
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const start = code.standalone && code.local(code.position);
    const length = this.length.emitRead(code);
    code.demand(length);
    code.standalone?.enter('undefined', start);
    return emitWindow(code, this.content, length, sink);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    this.length.emitAround(code, () => {
      const outer = code.tell('openRegion');
      code.write(this.content, value);
      code.tell('closeRegion', outer, code.position);
    });
    if (this.facts.greedy) code.tell('mustEnd', code.position);
  }

  override marks(): Mark[] {
    return shiftMarks(marksOf(this.content), this.length.prefixBits);
  }
}

export const requiredBy =
  (size: Size) =>
  (writer: Writer): number =>
    size.required(writer);

export function sizedNode(planner: Planner, size: Size, build: () => Node): Node {
  const lengthIn = size.minPrefixBits > 0 ? undefined : made(requiredBy, size);
  const content = planner.region(() => (lengthIn ? withRoom(build(), lengthIn) : build()), lengthIn);
  return planner.offsets?.sized(size, content) ?? new SizedNode(size, content);
}

/** A value in exactly `size` bytes. Inside, `rest` and `ignorable` see those bytes as the whole input. */
export function sized<C extends Type, const S extends PlainSize = never, R = LooseRecord>(
  size: SizeSpec<S, R>,
  type: C,
): Codec<Infer<C>> & Traits<InferInput<C>, SizeTie<S> | TiesOf<C>> {
  return define((planner) => sizedNode(planner, planSize(planner, size, 'byte'), () => planner.node(type)));
}
