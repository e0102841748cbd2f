import { BytesNode } from '../codecs/strings/bytes.js';
import type { ReadEmitter } from '../compile/read-emitter.js';
import { overflow, withoutOffset } from '../errors/fault.js';
import { known, say } from '../errors/redaction.js';
import { type Node, WrapperNode } from '../plan/node.js';
import { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';

/** A node of whole bytes that starts, or ends, inside a byte. It sees its bits moved to the start of a copy. */
export class ShiftedNode extends WrapperNode {
  /** Bits of the content's last byte that are not stored. */
  private readonly spare: number;

  constructor(
    content: Node,
    private readonly bits: number,
  ) {
    super(content, { bits, minBits: bits, weight: 1, bitOrder: 'msb' });
    this.spare = content.facts.bits! - bits;
  }

  read(reader: Reader): unknown {
    const { bytes, bit } = reader;
    const start = reader.take(Math.ceil((bit + this.bits) / 8));
    const copy = new Uint8Array(this.content.facts.size!);
    for (let i = 0; i < copy.length; i++) {
      copy[i] = (bytes[start + i] << bit) | (start + i + 1 < reader.pos ? bytes[start + i + 1] >> (8 - bit) : 0);
    }
    copy[copy.length - 1] &= 0xff << this.spare;
    this.advance(reader, start, bit);
    try {
      return this.content.read(new Reader(copy, copy.length, reader.options));
    } catch (thrown) {
      throw withoutOffset(thrown);
    }
  }

  write(writer: Writer, value: unknown): void {
    const { pos: start, bit } = writer;
    // The content is written on the next byte boundary, and then moved back into place.
    const from = start + Math.sign(bit);
    writer.pos = from;
    writer.bit = 0;
    this.content.write(writer, value);
    const { bytes, pos: end } = writer;
    if (bytes[end - 1] & ((1 << this.spare) - 1))
      throw overflow(say`has bits set past the ${known(this.bits)} that the block holds`);
    for (let at = from; bit > 0 && at < end; at++) {
      bytes[at - 1] |= bytes[at] >> bit;
      bytes[at] <<= 8 - bit;
    }
    this.advance(writer, start, bit);
  }

  /** Bytes need no second step, and are the usual content: the spare bits beside some flags. */
  override emitRead(code: ReadEmitter): string | undefined {
    if (!(this.content instanceof BytesNode) || this.facts.size! > 16) return undefined;
    const phase = code.phase!;
    const at = code.takeBits(this.bits);
    const copy = code.local(`new Uint8Array(${this.facts.size})`);
    for (let i = 0; i < this.facts.size!; i++) {
      const next = phase + this.bits > 8 * (i + 1) ? ` | b[${at(i + 1)}] >> ${8 - phase}` : '';
      code.line(
        `${copy}[${i}] = (b[${at(i)}] << ${phase}${next}) & ${0xff << (i === this.facts.size! - 1 ? this.spare : 0)};`,
      );
    }
    return copy;
  }

  private advance(cursor: Reader | Writer, start: number, bit: number): void {
    cursor.pos = start + Math.floor((bit + this.bits) / 8);
    cursor.bit = (bit + this.bits) % 8;
  }
}
