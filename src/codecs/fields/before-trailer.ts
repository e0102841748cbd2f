import type { ReadEmitter } from '../../compile/read-emitter.js';
import { made } from '../../compile/recipes.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Fault, toFault } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { plural } from '../../errors/show.js';
import type { Field } from '../../plan/field.js';
import { InPlaceNode, type Node } from '../../plan/node.js';
import type { FullLayout } from '../../plan/options.js';
import type { Sink } from '../../plan/sink.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { withRoom } from '../ground/room.js';
import { layOut } from '../struct/struct-layout.js';

export const endOf = (writer: Writer): number => writer.endAt;

/** If a field has just asked for the input to end, it ends after the trailer, which takes `room` bytes. */
export function moveEnd(writer: Writer, endBefore: number, room: number): void {
  const { endAt } = writer;
  if (endBefore >= 0 || endAt !== writer.pos + Math.sign(writer.bit)) return;
  writer.endAt = -1;
  writer.mustEnd(endAt + room);
}

export const roomBefore =
  (room: number) =>
  (writer: Writer): number =>
    writer.roomLeft() - room;

/** A field that may run to the end of the input, and for which that end comes before the fields that follow it. */
export class BeforeTrailerNode extends InPlaceNode {
  /** `room` is the size of those fields. */
  constructor(
    content: Node,
    private readonly room: number,
  ) {
    super(content, { leavesRoom: true });
  }

  read(reader: Reader): unknown {
    if (reader.edge !== 'line' || this.content.facts.greedy) return this.readUpToTrailer(reader);
    // A case that has a size of its own leaves the trailer free to have been trimmed from the line.
    const { pos } = reader;
    const mark = reader.mark();
    try {
      return this.readUpToTrailer(reader);
    } catch (thrown) {
      if (toFault(thrown).code !== 'short-input') throw thrown;
      reader.rewind(pos, mark);
      return this.content.read(reader);
    }
  }

  private readUpToTrailer(reader: Reader): unknown {
    const { end, edge } = reader;
    if (this.content.facts.greedy && end - reader.pos < this.room)
      throw reader.shortInput(this.room, say`the fields after it need ${known(plural(this.room, 'byte'))}`);
    reader.end = Math.max(reader.pos, end - this.room);
    if (edge === 'line') reader.edge = 'closed';
    try {
      return this.content.read(reader);
    } catch (thrown) {
      if (thrown instanceof Fault && thrown.needed > 0) thrown.needed += this.room;
      throw thrown;
    } finally {
      reader.end = end;
      reader.edge = edge;
    }
  }

  write(writer: Writer, value: unknown): void {
    const { endAt } = writer;
    this.content.write(writer, value);
    moveEnd(writer, endAt, this.room);
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string | undefined {
    if (this.facts.bitOrder !== undefined) return undefined;
    if (code.standalone) {
      if (this.content.facts.greedy) code.demand(String(this.room));
      const end = code.local('end');
      code.moveTo(code.position);
      code.line(`end = Math.max(p, end - ${this.room});`);
      const value = code.read(this.content, sink);
      code.line(`end = ${end};`);
      return value;
    }
    const value = code.local();
    code.block(`if (${code.state}.edge === 'closed' && p + ${this.room} <= end)`, () => {
      code.line(`end -= ${this.room};`);
      code.line(`${value} = ${code.read(this.content, sink)};`);
      code.line(`end += ${this.room};`);
    });
    code.block('else', () => code.line(`${value} = ${code.walk(this)};`));
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (this.facts.bitOrder !== undefined) return false;
    const endBefore = code.ask(endOf);
    code.write(this.content, value);
    code.run(moveEnd, endBefore, this.room);
    return true;
  }
}

/** Lets each field that may take all the bytes leave room for the fixed-size fields after it. */
export function leaveRoomForTrailers(fields: readonly Field[], pack: FullLayout['pack']): void {
  fields.forEach((field, i) => {
    if (!field.node.facts.mayBeGreedy) return;
    const later = fields.slice(i + 1);
    const trailer = later.filter(({ conditional, node }) => !conditional && node.facts.minBits > 0);
    // An ignorable field would always find the trailer's bytes there, and padding depends on where the trailer starts.
    const beforeLast = later.slice(0, later.indexOf(trailer.at(-1)!));
    if (
      trailer.length === 0 ||
      beforeLast.some(({ presence }) => presence?.ignorable) ||
      trailer.some(({ node }) => node.facts.bits === undefined)
    )
      return;
    const { bits, alignment } = layOut(trailer, pack, false);
    if (alignment > 1) return;
    const content = withRoom(field.node, made(roomBefore, bits! / 8));
    field.change({ node: new BeforeTrailerNode(content, bits! / 8) });
  });
}
