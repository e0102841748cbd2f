import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import type { OwnFacts } from '../../../plan/facts.js';
import { type Details, Node } from '../../../plan/node.js';
import { integersOf } from '../../../plan/values/holding.js';
import type { BitOrder } from '../../../runtime/cursor.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { IntegerRange } from '../../ground/integer-range.js';

/** What a number holds exactly. */
export const MOST_BITS = 53;

/** The part of a bit field that lies in one byte. */
interface Piece {
  shiftInByte: number;
  mask: number;
  /** What a 1 in this piece is worth in the value. */
  worth: number;
}

export class BitsNode extends Node<number> {
  private readonly range: IntegerRange;
  private readonly piecesByPhase: Piece[][] = [];

  constructor(
    private readonly width: number,
    private readonly signed: boolean,
    order: BitOrder,
    /** Those of a C bit field. */
    unit?: OwnFacts,
  ) {
    super(`bits(${width})`, {
      bits: width,
      bitOrder: order,
      startsWithBits: true,
      valueType: 'number',
      holds: integersOf(width, signed),
      signature: `bits ${width} ${signed} ${order}`,
      ...unit,
    });
    this.range = IntegerRange.ofBits(width, signed && width > 0);
  }

  override details(): Details {
    return { type: 'bits', bits: this.width, signed: this.signed, bitOrder: this.facts.bitOrder };
  }

  private pieces(phase: number): Piece[] {
    if (this.piecesByPhase[phase]) return this.piecesByPhase[phase];
    const pieces: Piece[] = [];
    for (let done = 0, used = phase; done < this.width; used = 0) {
      const count = Math.min(8 - used, this.width - done);
      const msb = this.facts.bitOrder === 'msb';
      pieces.push({
        shiftInByte: msb ? 8 - used - count : used,
        mask: (1 << count) - 1,
        worth: 2 ** (msb ? this.width - done - count : done),
      });
      done += count;
    }
    return (this.piecesByPhase[phase] = pieces);
  }

  read(reader: Reader): number {
    const pieces = this.pieces(reader.bit);
    const at = reader.take(pieces.length);
    let value = 0;
    for (let i = 0; i < pieces.length; i++)
      value += ((reader.bytes[at + i] >> pieces[i].shiftInByte) & pieces[i].mask) * pieces[i].worth;
    this.advance(reader, at);
    return value > this.range.max ? value + 2 * this.range.min : value;
  }

  write(writer: Writer, value: unknown): void {
    const number = this.range.check(value);
    const pieces = this.pieces(writer.bit);
    const at = writer.reserve(pieces.length);
    for (let i = 0; i < pieces.length; i++) {
      const earlier = i === 0 && writer.bit > 0 ? writer.bytes[at] : 0;
      writer.bytes[at + i] =
        earlier | ((Math.floor(number / pieces[i].worth) & pieces[i].mask) << pieces[i].shiftInByte);
    }
    this.advance(writer, at);
  }

  private advance(cursor: Reader | Writer, start: number): void {
    cursor.pos = start + ((cursor.bit + this.width) >> 3);
    cursor.bit = (cursor.bit + this.width) & 7;
  }

  override emitRead(code: ReadEmitter): string {
    const pieces = this.pieces(code.phase!);
    const at = code.takeBits(this.width);
    const terms = pieces.map(
      ({ shiftInByte, mask, worth }, i) => `(b[${at(i)}] >> ${shiftInByte} & ${mask}) * ${worth}`,
    );
    const value = code.local(terms.join(' + '));
    if (this.signed) code.line(`if (${value} > ${this.range.max}) ${value} -= ${2 ** this.width};`);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const phase = code.phase!;
    this.range.emitCheck(code, value);
    const at = code.takeBits(this.width);
    this.pieces(phase).forEach(({ shiftInByte, mask, worth }, i) => {
      const shifted =
        this.width <= 32 ? `${value} >> ${31 - Math.clz32(worth)}` : `Math.floor(${value} / ${worth})`;
      code.line(`b[${at(i)}] ${i === 0 && phase > 0 ? '|=' : '='} (${shifted} & ${mask}) << ${shiftInByte};`);
    });
  }
}
