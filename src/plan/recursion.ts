import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import type { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';
import { type Facts, completeFacts } from './facts.js';
import { Node, type Shape } from './node.js';

/** Stands for a type inside that same type. It is the only way round a plan, so it alone counts depth. */
export class RecursionNode extends Node {
  /** The one record that is replaced: the type's least size is known only once all of it has been planned. */
  declare facts: Facts;
  private target: Node | undefined = undefined;

  constructor() {
    super('recursive', {});
  }

  tie(target: Node): void {
    this.target = target;
    this.facts = completeFacts({ minBits: target.facts.minBits, spacing: target.facts.spacing });
  }

  /** It has no `children`, so that a walk over those ends. */
  override shape(): Shape {
    return this.target ? { is: 'same', content: this.target, recursive: true } : super.shape();
  }

  read(reader: Reader): unknown {
    const outer = reader.descend();
    try {
      const value = this.target!.read(reader);
      reader.alignToByte();
      return value;
    } finally {
      reader.ascend(outer);
    }
  }

  write(writer: Writer, value: unknown): void {
    const outer = writer.descend();
    try {
      this.target!.write(writer, value);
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
    if (this.target!.facts.bitOrder !== undefined) return undefined;
    const outer = code.local(`${code.state}.descend()`);
    const value = code.readApart(this.target!);
    code.line(`s.ascend(${outer});`);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (this.target!.facts.bitOrder !== undefined) return false;
    const outer = code.tell('descend');
    code.writeApart(this.target!, value);
    code.tell('ascend', outer);
    return true;
  }
}
