import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Node } from '../../plan/node.js';
import { integersOf } from '../../plan/values/holding.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type EndianCodec, defineEndian } from '../codec.js';
import { IntegerRange } from '../ground/integer-range.js';

/** Source for the signed integer made of up to four bytes, given most significant first. */
export function joinBytes(bytes: string[]): string {
  return `(${bytes.map((byte, i) => `${byte} << ${8 * (bytes.length - 1 - i)}`).join(' | ')})`;
}

/** One to six bytes, in two's complement if signed. */
export class IntegerNode extends Node<number> {
  readonly range: IntegerRange;
  /** Where each byte lies, most significant first. */
  private readonly order: number[];

  constructor(
    readonly width: number,
    readonly signed: boolean,
    readonly little: boolean,
  ) {
    const name = `${signed ? 'i' : 'u'}${width * 8}${little && width > 1 ? '.le' : ''}`;
    const wide = width === 2 || width === 4;
    super(name, {
      bits: width * 8,
      valueType: 'number',
      holds: integersOf(width * 8, signed),
      signature: name,
      storedAs: signed ? 'signed' : undefined,
      alignment: wide ? width : 1,
      hasWideNumbers: wide,
    });
    this.range = IntegerRange.ofBits(width * 8, signed);
    this.order = Array.from({ length: width }, (_, i) => (little ? width - 1 - i : i));
  }

  read(reader: Reader): number {
    const at = reader.take(this.width);
    let value = 0;
    for (let i = 0; i < this.width; i++) value = value * 256 + reader.bytes[at + this.order[i]];
    return value > this.range.max ? value + 2 * this.range.min : value;
  }

  write(writer: Writer, value: unknown): void {
    let rest = this.range.check(value);
    const at = writer.reserve(this.width);
    for (let i = this.width - 1; i >= 0; i--, rest = Math.floor(rest / 256))
      writer.bytes[at + this.order[i]] = rest;
  }

  override emitRead(code: ReadEmitter): string {
    const { width, signed } = this;
    const at = code.take(width);
    if (code.hasView && (this.facts.hasWideNumbers || width === 1)) {
      return code.local(`d.get${signed ? 'Int' : 'Uint'}${width * 8}(${at()} | 0, ${this.little})`);
    }
    const bytes = this.order.map((place) => `b[${at(place)}]`);
    const top = width > 4 ? width - 3 : width;
    let source = joinBytes(bytes.slice(0, top));
    if (signed) source = `(${source} << ${32 - top * 8} >> ${32 - top * 8})`;
    else if (top === 4) source = `${source} >>> 0`;
    return code.local(width > 4 ? `${source} * 0x1000000 + ${joinBytes(bytes.slice(top))}` : source);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    this.range.emitCheck(code, value);
    const at = code.take(this.width);
    if (this.facts.hasWideNumbers)
      return code.line(`d.setUint${this.width * 8}(${at()} | 0, ${value}, ${this.little});`);
    const high = this.width > 4 ? code.local(`Math.floor(${value} / 0x100000000)`) : '';
    this.order
      .toReversed()
      .forEach((place, i) => code.line(`b[${at(place)}] = ${i < 4 ? value : high} >> ${(i % 4) * 8};`));
  }
}

function integer(width: number, signed: boolean): EndianCodec<number> {
  return defineEndian((little) => new IntegerNode(width, signed, little));
}

/** An unsigned byte. */
export const u8: EndianCodec<number, Uint8Array> = /* @__PURE__ */ integer(1, false);
/** A signed byte. */
export const i8: EndianCodec<number, Int8Array> = /* @__PURE__ */ integer(1, true);
/** An unsigned 16-bit integer. */
export const u16: EndianCodec<number, Uint16Array> = /* @__PURE__ */ integer(2, false);
/** A signed 16-bit integer. */
export const i16: EndianCodec<number, Int16Array> = /* @__PURE__ */ integer(2, true);
/** An unsigned 24-bit integer. */
export const u24: EndianCodec<number> = /* @__PURE__ */ integer(3, false);
/** A signed 24-bit integer. */
export const i24: EndianCodec<number> = /* @__PURE__ */ integer(3, true);
/** An unsigned 32-bit integer. */
export const u32: EndianCodec<number, Uint32Array> = /* @__PURE__ */ integer(4, false);
/** A signed 32-bit integer. */
export const i32: EndianCodec<number, Int32Array> = /* @__PURE__ */ integer(4, true);
/** An unsigned 48-bit integer. */
export const u48: EndianCodec<number> = /* @__PURE__ */ integer(6, false);
/** A signed 48-bit integer. */
export const i48: EndianCodec<number> = /* @__PURE__ */ integer(6, true);
