import type { ReadEmitter } from '../../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../../compile/write-emitter.js';
import { InPlaceNode, type Node } from '../../../../plan/node.js';
import type { Sink } from '../../../../plan/sink.js';
import type { Reader } from '../../../../runtime/reader.js';
import type { Writer } from '../../../../runtime/writer.js';

/** What is done before and after a struct, for a target that needs one of its fields. */
export interface StructHooks {
  beforeRead?(reader: Reader): void;
  afterRead?(reader: Reader): void;
  beforeWrite(writer: Writer, record: unknown): void;
  afterWrite(writer: Writer): void;
}

export class AroundStructNode extends InPlaceNode {
  constructor(
    struct: Node,
    private readonly hooks: StructHooks,
  ) {
    super(struct);
  }

  read(reader: Reader): unknown {
    this.hooks.beforeRead?.(reader);
    const value = this.content.read(reader);
    this.hooks.afterRead?.(reader);
    return value;
  }

  write(writer: Writer, value: unknown): void {
    this.hooks.beforeWrite(writer, value);
    this.content.write(writer, value);
    this.hooks.afterWrite(writer);
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    if (this.hooks.beforeRead) code.line(`${code.bind(this.hooks)}.beforeRead(${code.state});`);
    const value = code.read(this.content, sink);
    if (this.hooks.afterRead) code.line(`${code.bind(this.hooks)}.afterRead(s);`);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.invoke(this.hooks, 'beforeWrite', value);
    code.write(this.content, value);
    code.walk(this.hooks, 'afterWrite');
  }
}
