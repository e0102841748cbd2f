import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { type Fault, overflow, unexpected } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { type Details, Node } from '../../plan/node.js';
import { endianOf } from '../../plan/options.js';
import { inBytes } from '../../plan/values/holding.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type EndianCodec, defineEndian } from '../codec.js';
import { emitViewRead, staging } from './staging.js';

export function beyondSingle(value: number): Fault {
  return overflow(say`${value} is too large for f32`);
}

/** IEEE 754 single or double precision. A value is written as the nearest float, but never as a false infinity. */
export class FloatNode extends Node<number> {
  constructor(
    private readonly width: 4 | 8,
    readonly little: boolean,
  ) {
    const name = `f${width * 8}${little ? '.le' : ''}`;
    super(name, {
      bits: width * 8,
      valueType: 'number',
      holds: inBytes('float', width),
      storedAs: 'float',
      signature: name,
      hasWideNumbers: true,
      alignment: width,
    });
  }

  override details(): Details {
    return { type: 'float', bits: this.width * 8, endian: endianOf(this.little) };
  }

  read(reader: Reader): number {
    const at = reader.take(this.width);
    for (let i = 0; i < this.width; i++) staging.setUint8(i, reader.bytes[at + i]);
    return this.width === 4 ? staging.getFloat32(0, this.little) : staging.getFloat64(0, this.little);
  }

  write(writer: Writer, value: unknown): void {
    if (typeof value !== 'number') throw unexpected('a number', value);
    const at = writer.reserve(this.width);
    if (this.width === 8) return writer.view.setFloat64(at, value, this.little);
    if (Number.isFinite(value) && !Number.isFinite(Math.fround(value))) throw beyondSingle(value);
    writer.view.setFloat32(at, value, this.little);
  }

  override emitRead(code: ReadEmitter): string {
    return emitViewRead(code, code.take(this.width), `Float${this.facts.bits}`, this.width, this.little);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.bailIf(`typeof ${value} !== 'number'`);
    if (this.width === 4)
      code.bailIf(`Math.abs(Math.fround(${value})) === Infinity && Number.isFinite(${value})`, beyondSingle, value);
    code.line(`d.setFloat${this.facts.bits}(${code.take(this.width)()}, ${value}, ${this.little});`);
  }
}

/** A 32-bit float. */
export const f32: EndianCodec<number, Float32Array> = /* @__PURE__ */ defineEndian(
  (little) => new FloatNode(4, little),
);
/** A 64-bit float. */
export const f64: EndianCodec<number, Float64Array> = /* @__PURE__ */ defineEndian(
  (little) => new FloatNode(8, little),
);
