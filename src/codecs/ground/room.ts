import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import type { MakeRoom } from '../../plan/facts.js';
import { InPlaceNode, type Node } from '../../plan/node.js';
import type { Sink } from '../../plan/sink.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';

/** Tells what is in it how many bytes there are, so that `padding(rest)` can fill them up. */
class RoomNode extends InPlaceNode {
  constructor(
    content: Node,
    private readonly lengthIn: (writer: Writer) => number,
  ) {
    super(content);
  }

  read(reader: Reader): unknown {
    return this.content.read(reader);
  }

  /** Returns the room around this one, for `leave`. */
  enter(writer: Writer): Writer['room'] {
    const { room, level, pos } = writer;
    writer.room = { level, end: pos + this.lengthIn(writer) };
    return room;
  }

  leave(writer: Writer, outer: Writer['room']): void {
    writer.room = outer;
  }

  write(writer: Writer, value: unknown): void {
    const outer = this.enter(writer);
    try {
      this.content.write(writer, value);
    } finally {
      writer.room = outer;
    }
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    return code.read(this.content, sink);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const outer = code.walk(this, 'enter');
    code.write(this.content, value);
    code.invoke(this, 'leave', outer);
  }
}

export const makeRoom: MakeRoom = (content, lengthIn) => new RoomNode(content, lengthIn);

function fillerIn(node: Node): MakeRoom | undefined {
  let filler = node.facts.fillsRoom;
  if (node.facts.mayBeGreedy) for (const child of node.children()) filler ??= fillerIn(child.node);
  return filler;
}

/** `lengthIn` gives NaN where the length follows from what is written. */
export function withRoom(content: Node, lengthIn: (writer: Writer) => number): Node {
  return fillerIn(content)?.(content, lengthIn) ?? content;
}
