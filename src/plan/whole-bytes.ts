import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import type { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';
import { type Mark, Node, roundUpToBytes } from './node.js';

/** A bit field that stands alone, and so takes the rest of its last byte. */
export class WholeBytesNode extends Node {
  constructor(private readonly run: Node) {
    super(run.kind, roundUpToBytes(run.bits), roundUpToBytes(run.minBits));
    this.passOn(run);
  }

  read(reader: Reader): unknown {
    const value = this.run.read(reader);
    reader.alignToByte();
    return value;
  }

  write(writer: Writer, value: unknown): void {
    this.run.write(writer, value);
    writer.alignToByte();
  }

  override emitRead(code: ReadEmitter): string {
    const value = code.read(this.run);
    code.alignToByte();
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.write(this.run, value);
    code.alignToByte();
  }

  override marks(): Mark[] {
    return this.run.marks();
  }
}
