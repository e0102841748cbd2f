import type { At } from '../../compile/emitter.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { type Details, Node } from '../../plan/node.js';
import { endianOf } from '../../plan/options.js';
import type { Sink } from '../../plan/sink.js';
import { integersOf } from '../../plan/values/holding.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type EndianCodec, defineEndian } from '../codec.js';
import { checkBigInt } from '../ground/integer-range.js';
import { emitViewRead } from './staging.js';

/** An integer of any number of bytes, as a bigint. */
export class BigIntegerNode extends Node<bigint> {
  constructor(
    private readonly width: number,
    private readonly signed: boolean,
    readonly little: boolean,
  ) {
    const name = `${signed ? 'i' : 'u'}${width * 8}${little ? '.le' : ''}`;
    const wide = width === 8;
    super(name, {
      bits: width * 8,
      valueType: 'bigint',
      holds: integersOf(width * 8, signed),
      signature: `big ${name}`,
      storedAs: signed ? 'signed' : undefined,
      hasWideNumbers: wide,
      alignment: wide ? 8 : 1,
    });
  }

  override details(): Details {
    return { type: 'integer', bits: this.width * 8, signed: this.signed, endian: endianOf(this.little) };
  }

  read(reader: Reader): bigint {
    const { width, little } = this;
    const at = reader.take(width);
    let value = 0n;
    for (let i = 0; i < width; i++) value = (value << 8n) | BigInt(reader.bytes[at + (little ? width - 1 - i : i)]);
    return this.signed ? BigInt.asIntN(width * 8, value) : value;
  }

  write(writer: Writer, value: unknown): void {
    const { width, little } = this;
    let rest = checkBigInt(value, width * 8, this.signed);
    const at = writer.reserve(width);
    for (let i = 0; i < width; i++, rest >>= 8n)
      writer.bytes[at + (little ? i : width - 1 - i)] = Number(rest & 0xffn);
  }

  /** Where each run of up to four bytes starts, counted from the most significant, and its length. */
  private get runs(): [start: number, length: number][] {
    const first = this.width % 4 || 4;
    return Array.from({ length: Math.ceil(this.width / 4) }, (_, i) =>
      i === 0 ? [0, first] : [first + 4 * i - 4, 4],
    );
  }

  private byteAt(at: At, index: number): string {
    return `b[${at(this.little ? this.width - 1 - index : index)}]`;
  }

  /** Returns a local for each 32 bits, the lowest first, and one more for the sign: 0 or -1. */
  emitWords(code: ReadEmitter): string[] {
    const words = this.wordsAt(code.take(this.width)).map((word) => code.local(`${word} | 0`));
    return [...words.toReversed(), this.signed ? code.local(`${words[0]} >> 31`) : '0'];
  }

  /** Source for each run's number. */
  private wordsAt(at: At): string[] {
    return this.runs.map(([start, length]) => {
      const bytes = Array.from({ length }, (_, i) => `${this.byteAt(at, start + i)} << ${24 - 8 * i}`);
      return `(${bytes.join(' | ')}) ${this.signed && start === 0 ? '>>' : '>>>'} ${32 - 8 * length}`;
    });
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const copied = sink?.copy?.(code, this);
    if (copied) return copied;
    const at = code.take(this.width);
    if (this.width === 8) return emitViewRead(code, at, this.signed ? 'BigInt64' : 'BigUint64', 8, this.little);
    const runs = this.wordsAt(at).map((word) => `BigInt(${word})`);
    return code.local(runs.reduce((high, low) => `((${high} << 32n) + ${low})`));
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const { width } = this;
    code.bailIf(
      `typeof ${value} !== 'bigint' || BigInt.as${this.signed ? 'Int' : 'Uint'}N(${width * 8}, ${value}) !== ${value}`,
      checkBigInt,
      value,
      width * 8,
      this.signed,
    );
    const at = code.take(width);
    if (width === 8) return code.line(`d.setBigUint64(${at()}, ${value}, ${this.little});`);
    for (const [start, length] of this.runs) {
      const run = code.local(`Number(BigInt.asIntN(32, ${value} >> ${(width - start - length) * 8}n))`);
      for (let i = 0; i < length; i++)
        code.line(`${this.byteAt(at, start + i)} = ${run} >> ${8 * (length - 1 - i)};`);
    }
  }
}

/** An unsigned 64-bit integer, as a bigint. */
export const u64: EndianCodec<bigint, BigUint64Array> = /* @__PURE__ */ defineEndian(
  (little) => new BigIntegerNode(8, false, little),
);
/** A signed 64-bit integer, as a bigint. */
export const i64: EndianCodec<bigint, BigInt64Array> = /* @__PURE__ */ defineEndian(
  (little) => new BigIntegerNode(8, true, little),
);
