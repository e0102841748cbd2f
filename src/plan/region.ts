import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import type { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';
import { InPlaceNode, type Node } from './node.js';
import type { Sink } from './sink.js';

/** Enters a level of `Cursor.nesting` that is no record and no element. */
export abstract class LevelNode extends InPlaceNode {
  abstract enterRead(reader: Reader): void;
  abstract enterWrite(writer: Writer): void;

  read(reader: Reader): unknown {
    const { nesting } = reader;
    try {
      this.enterRead(reader);
      return this.content.read(reader);
    } finally {
      reader.nesting = nesting;
    }
  }

  write(writer: Writer, value: unknown): void {
    const { nesting } = writer;
    try {
      this.enterWrite(writer);
      this.content.write(writer, value);
      writer.leave();
    } finally {
      writer.nesting = nesting;
    }
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    code.sharePosition();
    code.line(`s.end = end; ${code.bind(this)}.enterRead(s);`);
    const value = code.read(this.content, sink);
    code.line('s.leave();');
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.sharePosition();
    code.invoke<LevelNode>(this, 'enterWrite');
    code.write(this.content, value);
    code.sharePosition();
    code.tell('leave');
  }
}

/** Tells what is in a `sized`, a frame or the message where that starts and ends. */
export class RegionNode extends LevelNode {
  constructor(
    content: Node,
    private readonly variable: number,
    private readonly lengthIn?: (writer: Writer) => number,
  ) {
    super(content);
  }

  enterRead(reader: Reader): void {
    const { pos, end, origin, edge } = reader;
    reader.enter().region = {
      start: pos - origin,
      // A stream must first come to its end.
      end: () => (edge === 'open' ? reader.rest(origin, Math.max(end, reader.end)) : end - origin),
    };
  }

  /** An end that is asked for is found by this pass, and used by the next. */
  enterWrite(writer: Writer): void {
    const { pos, origin, ledger } = writer;
    const entry = ledger.keep(this.variable);
    const length = this.lengthIn?.(writer) ?? NaN;
    const level = writer.enter();
    const start = pos - origin;
    level.region = {
      start,
      end() {
        writer.endUses++;
        if (length >= 0) return start + length;
        level.checks ??= [() => entry.value !== writer.pos - pos && ledger.solve(entry, writer.pos - pos)];
        return start + (entry.value as number);
      },
    };
  }
}
