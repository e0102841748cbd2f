import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import type { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';
import { roundUpToBytes } from './facts.js';
import { InPlaceNode, type Node } from './node.js';
import type { Sink } from './sink.js';

/** A bit field that stands alone, and so takes the rest of its last byte. */
export class WholeBytesNode extends InPlaceNode {
  constructor(run: Node) {
    const { bits, minBits } = run.facts;
    super(run, {
      bits: roundUpToBytes(bits),
      minBits: roundUpToBytes(minBits),
      bitOrder: undefined,
      unitBytes: undefined,
    });
  }

  read(reader: Reader): unknown {
    const value = this.content.read(reader);
    reader.alignToByte();
    return value;
  }

  write(writer: Writer, value: unknown): void {
    this.content.write(writer, value);
    writer.alignToByte();
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const value = code.read(this.content, sink);
    code.alignToByte();
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.write(this.content, value);
    code.alignToByte();
  }
}
