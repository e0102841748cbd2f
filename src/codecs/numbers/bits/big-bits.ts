import { ReadEmitter } from '../../../compile/read-emitter.js';
import { WriteEmitter } from '../../../compile/write-emitter.js';
import type { OwnFacts } from '../../../plan/facts.js';
import { type Details, Node } from '../../../plan/node.js';
import { integersOf } from '../../../plan/values/holding.js';
import type { BitOrder } from '../../../runtime/cursor.js';
import { Reader } from '../../../runtime/reader.js';
import { Writer } from '../../../runtime/writer.js';
import { checkBigInt } from '../../ground/integer-range.js';
import { BitsNode } from './bits-node.js';

/** A bit field that is too wide for a number, or is of a 64-bit C type, as a bigint. It is stored in two parts, each of which a number holds. */
export class BigBitsNode extends Node<bigint> {
  /** In the order of the data. */
  private readonly parts: readonly { node: BitsNode; shift: bigint; width: number }[];

  constructor(
    private readonly width: number,
    private readonly signed: boolean,
    order: BitOrder,
    unit?: OwnFacts,
  ) {
    super(`bits(${width})`, {
      bits: width,
      bitOrder: order,
      startsWithBits: true,
      valueType: 'bigint',
      holds: integersOf(width, signed),
      ...unit,
    });
    const part = (bits: number, shift: bigint) => ({ node: new BitsNode(bits, false, order), shift, width: bits });
    const lowFirst = width > 32 ? [part(32, 0n), part(width - 32, 32n)] : [part(width, 0n)];
    this.parts = order === 'lsb' ? lowFirst : lowFirst.toReversed();
  }

  override details(): Details {
    return { type: 'bits', bits: this.width, signed: this.signed, bitOrder: this.facts.bitOrder };
  }

  read(reader: Reader): bigint {
    const length = Math.ceil((reader.bit + this.width) / 8);
    if (length > reader.end - reader.pos) throw reader.shortInput(length);
    let value = 0n;
    for (const { node, shift } of this.parts) value |= BigInt(node.read(reader)) << shift;
    return this.signed ? BigInt.asIntN(this.width, value) : value;
  }

  write(writer: Writer, value: unknown): void {
    const whole = checkBigInt(value, this.width, this.signed);
    for (const { node, shift, width } of this.parts)
      node.write(writer, Number(BigInt.asUintN(width, whole >> shift)));
  }

  override emitRead(code: ReadEmitter): string {
    const value = this.parts.map(({ node, shift }) => `BigInt(${code.read(node)}) << ${shift}n`).join(' | ');
    return code.local(this.signed ? `BigInt.asIntN(${this.width}, ${value})` : value);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const whole = code.local(code.call(checkBigInt, value, this.width, this.signed));
    for (const { node, shift, width } of this.parts)
      code.write(node, code.local(`Number(BigInt.asUintN(${width}, ${whole} >> ${shift}n))`));
  }
}
