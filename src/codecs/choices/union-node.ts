import { INLINE_WEIGHT } from '../../compile/emitter.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Node } from '../../plan/node.js';

/** One of several nodes. A subclass says which. */
export abstract class UnionNode extends Node {
  /** Many cases in one function would be too long to optimise. */
  private readonly apart: boolean;

  constructor(
    kind: string,
    readonly cases: readonly Node[],
  ) {
    const bits = cases[0]?.bits;
    super(
      kind,
      cases.every((node) => node.bits === bits) ? bits : undefined,
      Math.min(...cases.map((node) => node.minBits)),
    );
    const weight = cases.reduce((sum, node) => sum + node.weight, 1);
    this.apart = weight > INLINE_WEIGHT;
    this.weight = this.apart ? 2 + cases.length : weight;
    this.alignment = Math.max(1, ...cases.map((node) => node.alignment));
    this.charset = cases.find((node) => node.charset)?.charset;
    this.startsWithBits = cases.some((node) => node.startsWithBits);
    this.omittable = cases.some((node) => node.omittable);
  }

  /** `labels` are the values of `index` that stand for the cases. */
  protected emitReadCase(code: ReadEmitter, index: string, labels = [...this.cases.keys()]): string {
    const value = code.local();
    code.switch(index, labels, (i) =>
      code.line(`${value} = ${this.apart ? code.readApart(this.cases[i]) : code.read(this.cases[i])};`),
    );
    return value;
  }

  protected emitWriteCase(code: WriteEmitter, index: string, value: string): void {
    code.switch(index, [...this.cases.keys()], (i) =>
      this.apart ? code.writeApart(this.cases[i], value) : code.write(this.cases[i], value),
    );
  }
}
