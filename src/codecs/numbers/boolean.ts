import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { invalid, unexpected } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { onBytesOf } from '../../plan/facts.js';
import { type Child, type Details, Node } from '../../plan/node.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import { BIT_CHECKS } from './bits/bit-runs.js';
import { BitsNode } from './bits/bits-node.js';
import { IntegerNode } from './integer.js';

/** A number with one value for true and one for false. Any other is an error, since it could not be written back. */
export class BooleanNode extends Node<boolean> {
  constructor(
    kind: string,
    readonly number: Node,
    private readonly yes = 1,
    private readonly no = 0,
  ) {
    super(kind, { ...onBytesOf(number), valueType: 'boolean' });
  }

  override details(): Details {
    return { type: 'boolean', true: this.yes, false: this.no };
  }

  override children(): readonly Child[] {
    return [{ node: this.number, bitOffset: 0 }];
  }

  read(reader: Reader): boolean {
    const number = this.number.read(reader);
    if (number === this.yes || number === this.no) return number === this.yes;
    throw invalid(say`expected ${known(this.yes)} for true or ${known(this.no)} for false, found ${number}`);
  }

  write(writer: Writer, value: unknown): void {
    if (typeof value !== 'boolean') throw unexpected('a boolean', value);
    this.number.write(writer, value ? this.yes : this.no);
  }

  override emitRead(code: ReadEmitter): string {
    const number = code.read(this.number);
    code.bailIf(`${number} !== ${this.yes} && ${number} !== ${this.no}`);
    return code.local(`${number} === ${this.yes}`);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.bailIf(`typeof ${value} !== 'boolean'`);
    code.write(this.number, code.local(`${value} ? ${this.yes} : ${this.no}`));
  }
}

/** A byte of 0 or 1. */
export const bool: Codec<boolean> = /* @__PURE__ */ define(
  () => new BooleanNode('bool', new IntegerNode(1, false, false)),
);
/** One bit. */
export const flag: Codec<boolean> = /* @__PURE__ */ define((planner) => {
  planner.bitChecks = BIT_CHECKS;
  return new BooleanNode('flag', new BitsNode(1, false, planner.layout.bitOrder));
});
