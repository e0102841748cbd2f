import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import type { Cursor } from '../runtime/cursor.js';
import type { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';
import { type Facts, type OwnFacts, completeFacts } from './facts.js';
import type { Binding } from './names/outer-names.js';
import { Node } from './node.js';
import type { Sink } from './sink.js';
import type { Shape } from './values/value-shape.js';

/** Stands for a type inside that same type. It is the only way round a plan, so it alone counts depth. */
export class RecursionNode extends Node {
  /** The one record that is replaced: the type's least size is known only once all of it has been planned. */
  declare facts: Facts;
  private target: Node | undefined = undefined;

  private copies: (readonly [from: number, to: number])[] | undefined = undefined;

  /** `here` and `there` say what the type's outer names stand for at this place, and where it was built. `inBits` is set if it is unaligned. */
  constructor(
    private readonly here: readonly Binding[],
    private readonly there: readonly Binding[],
    private readonly inBits?: OwnFacts,
  ) {
    super('recursive', { ...inBits });
  }

  /** Enters the next level, in which each outer name has its nearest value. */
  descend(cursor: Cursor): unknown[] {
    const outer = cursor.descend();
    this.copies ??= this.here.flatMap((binding, i) => {
      const targets = this.there[i].variables();
      return binding.variables().flatMap((from, j) => (from === targets[j] ? [] : [[from!, targets[j]!] as const]));
    });
    for (const [from, to] of this.copies) cursor.variables[to] = outer[from];
    return outer;
  }

  tie(target: Node): void {
    this.target = target;
    this.facts = completeFacts({ ...this.inBits, minBits: target.facts.minBits, spacing: target.facts.spacing });
  }

  /** It has no `children`, so that a walk over those ends. */
  override shape(): Shape {
    return this.target ? { is: 'same', content: this.target, recursive: true } : super.shape();
  }

  read(reader: Reader): unknown {
    const outer = this.descend(reader);
    try {
      const value = this.target!.read(reader);
      if (!this.inBits) reader.alignToByte();
      return value;
    } finally {
      reader.ascend(outer);
    }
  }

  write(writer: Writer, value: unknown): void {
    const outer = this.descend(writer);
    try {
      this.target!.write(writer, value);
      if (!this.inBits) writer.alignToByte();
    } finally {
      writer.ascend(outer);
    }
  }

  /** The value may be cyclic. */
  override leastBytes(): number {
    return 0;
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string | undefined {
    if (this.target!.facts.bitOrder !== undefined) return undefined;
    const outer = code.local(`${code.bind(this)}.descend(${code.state})`);
    const value = code.readApart(this.target!, sink);
    code.line(`s.ascend(${outer});`);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (this.target!.facts.bitOrder !== undefined) return false;
    const outer = code.invoke(this, 'descend');
    code.writeApart(this.target!, value);
    code.tell('ascend', outer);
    return true;
  }
}
