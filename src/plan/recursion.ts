import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import type { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';
import { Node } from './node.js';

/** Stands for a type inside that same type. It is the only way round a plan, so it alone counts depth. */
export class RecursionNode extends Node {
  constructor() {
    super('recursive', undefined);
  }

  tie(target: Node): void {
    this.inner = target;
    this.minBits = target.minBits;
  }

  read(reader: Reader): unknown {
    const outer = reader.descend();
    try {
      const value = this.inner!.read(reader);
      reader.alignToByte();
      return value;
    } finally {
      reader.ascend(outer);
    }
  }

  write(writer: Writer, value: unknown): void {
    const outer = writer.descend();
    try {
      this.inner!.write(writer, value);
      writer.alignToByte();
    } finally {
      writer.ascend(outer);
    }
  }

  /** The value may be cyclic. */
  override leastBytes(): number {
    return 0;
  }

  override emitRead(code: ReadEmitter): string | undefined {
    if (this.inner!.bitOrder !== undefined) return undefined;
    const outer = code.local(`${code.state}.descend()`);
    const value = code.readApart(this.inner!);
    code.line(`s.ascend(${outer});`);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (this.inner!.bitOrder !== undefined) return false;
    const outer = code.tell('descend');
    code.writeApart(this.inner!, value);
    code.tell('ascend', outer);
    return true;
  }
}
