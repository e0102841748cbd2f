import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import type { MakeRoom } from '../../plan/facts.js';
import { InPlaceNode, type Node } from '../../plan/node.js';
import type { Sink } from '../../plan/sink.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';

/** Returns the room around this one, for `leaveRoom`. */
export function enterRoom(writer: Writer, lengthIn: (writer: Writer) => number): Writer['room'] {
  const { room, level, pos } = writer;
  writer.room = { level, end: pos + lengthIn(writer) };
  return room;
}

export function leaveRoom(writer: Writer, outer: Writer['room']): void {
  writer.room = outer;
}

/** Tells what is in it how many bytes there are, so that `padding(rest)` can fill them up. */
export class RoomNode extends InPlaceNode {
  constructor(
    content: Node,
    private readonly lengthIn: (writer: Writer) => number,
  ) {
    super(content);
  }

  read(reader: Reader): unknown {
    return this.content.read(reader);
  }

  write(writer: Writer, value: unknown): void {
    const outer = enterRoom(writer, this.lengthIn);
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
    const outer = code.run(enterRoom, code.bind(this.lengthIn));
    code.write(this.content, value);
    code.ask(leaveRoom, outer);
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
