import { INLINE_WEIGHT, emitSwitch } from '../../compile/emitter.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { type OwnFacts, spacingAmong, totalWeight } from '../../plan/facts.js';
import { type Child, Node } from '../../plan/node.js';
import type { Sink } from '../../plan/sink.js';
import type { Shape } from '../../plan/values/value-shape.js';

/** One of several nodes. A subclass says which. */
export abstract class UnionNode extends Node {
  /** Many cases in one function would be too long to optimise. */
  private readonly apart: boolean;

  constructor(
    kind: string,
    readonly cases: readonly Node[],
    own: OwnFacts = {},
  ) {
    const all = cases.map(({ facts }) => facts);
    const weight = totalWeight(cases) + 1;
    super(kind, {
      bits: all.every(({ bits }) => bits === all[0].bits) ? all[0]?.bits : undefined,
      minBits: Math.min(...all.map(({ minBits }) => minBits)),
      weight: weight > INLINE_WEIGHT ? 2 + cases.length : weight,
      alignment: Math.max(1, ...all.map(({ alignment }) => alignment)),
      charset: all.find(({ charset }) => charset)?.charset,
      spacing: spacingAmong(cases),
      bitOrder: all[0]?.bitOrder,
      unaligned: all[0]?.bitOrder !== undefined,
      startsWithBits: all.some(({ startsWithBits }) => startsWithBits),
      omittable: all.some(({ omittable }) => omittable),
      mayBeGreedy: all.some(({ mayBeGreedy }) => mayBeGreedy),
      ...own,
    });
    this.apart = weight > INLINE_WEIGHT;
  }

  override children(): readonly Child[] {
    return this.cases.map((node) => ({ node, isCase: true, bitOffset: 0 }));
  }

  abstract override shape(): Shape;

  /** `labels` are the values of `index` that stand for the cases. */
  protected emitReadCase(code: ReadEmitter, index: string, sink?: Sink, labels = [...this.cases.keys()]): string {
    const value = code.local();
    emitSwitch(code, index, labels, (i) =>
      code.line(`${value} = ${this.apart ? code.readApart(this.cases[i], sink) : code.read(this.cases[i], sink)};`),
    );
    return value;
  }

  protected emitWriteCase(code: WriteEmitter, index: string, value: string): void {
    emitSwitch(code, index, [...this.cases.keys()], (i) =>
      this.apart ? code.writeApart(this.cases[i], value) : code.write(this.cases[i], value),
    );
  }
}
