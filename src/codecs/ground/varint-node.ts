import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { invalid } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import type { OwnFacts } from '../../plan/facts.js';
import { Node } from '../../plan/node.js';
import { integersOf } from '../../plan/values/holding.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { IntegerRange } from './integer-range.js';

const RANGE = /* @__PURE__ */ IntegerRange.ofBits(32, true);

/** Seven bits a byte, least significant first, of a 32-bit integer. Only the shortest form is accepted. The wider forms extend it. */
export class VarintNode extends Node<number | bigint> {
  constructor(
    name = 'varint',
    private readonly bits = 32,
    facts?: OwnFacts,
  ) {
    super(name, {
      minBits: 8,
      valueType: 'number',
      holds: integersOf(bits, true),
      signature: name,
      smallIsOneByte: true,
      ...facts,
    });
  }

  read(reader: Reader): number | bigint {
    const { bytes, pos: start } = reader;
    const { bits, kind } = this;
    let last = start;
    while (last < reader.end && bytes[last] >= 0x80 && (last - start + 1) * 7 < bits) last++;
    reader.take(last - start + 1);
    if (bytes[last] >= 2 ** Math.min(7, bits - (last - start) * 7))
      throw invalid(say`the ${known(kind)} has more than ${known(bits)} bits`);
    if (bytes[last] === 0 && last > start)
      throw invalid(say`the ${known(kind)} is overlong: it ends in a needless zero byte`);
    return this.valueIn(bytes, start, last);
  }

  /** `last` is the last of its bytes. */
  protected valueIn(bytes: Uint8Array, start: number, last: number): number | bigint {
    return readGroups(bytes, start, last) | 0;
  }

  write(writer: Writer, value: unknown): void {
    writeGroups(writer, RANGE.check(value) >>> 0);
  }

  /** The code has up to 32 bits inline, and calls the walker for more. */
  override emitRead(code: ReadEmitter): string {
    const value = code.local(`b[${code.take(1)()}]`);
    const long = code.local('false');
    code.block(`if (${value} >= 0x80)`, () => {
      code.line(`${value} &= 0x7f;`);
      code.line(`for (let shift = 7, byte = 0x80; byte >= 0x80; shift += 7) {`);
      code.line(`byte = p < end ? b[p] : 0;`);
      code.line(
        `if (byte === 0 || (shift === 28 && byte > ${this.bits === 32 ? 15 : 7})) { p -= shift / 7; ${long} = true; break; }`,
      );
      code.line(`p++; ${value} |= (byte & 0x7f) << shift; }`);
    });
    const result = code.local(this.emitValue?.(value) ?? value);
    // The walker's part needs no more of the cursor than the bytes, so the plan stays free of state.
    code.line(`if (${long}) { ${result} = ${code.bind(this)}.readAt(s, b, p, end); p = s.pos; }`);
    return result;
  }

  /** Source for the value of groups of up to 31 bits, and for the groups of such a value or else a negative number. */
  protected emitValue?(groups: string): string;
  protected emitGroups?(value: string): string;

  readAt(reader: Reader, bytes: Uint8Array, pos: number, end: number): number | bigint {
    const own = reader.bytes;
    reader.bytes = bytes;
    reader.pos = pos;
    reader.end = end;
    try {
      return this.read(reader);
    } finally {
      reader.bytes = own;
    }
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    // Only up to 31 bits, which keeps the loop in the engine's integers.
    const rest = code.local(this.emitGroups?.(value) ?? `${isInt32(value)} ? ${value} | 0 : -1`);
    code.block(`if (${rest} >= 0)`, () => {
      code.demand('5');
      code.line(`for (; ${rest} > 0x7f; ${rest} >>= 7) b[p++] = ${rest} | 0x80;`);
      code.line(`b[p++] = ${rest};`);
    });
    code.block('else', () => code.walk(this, 'write', value));
  }
}

export const isInt32 = (value: string): string => `typeof ${value} === 'number' && (${value} | 0) === ${value}`;

/** Exact up to 53 bits. */
export function readGroups(bytes: Uint8Array, start: number, last: number): number {
  let value = 0;
  for (let at = last; at >= start; at--) value = value * 128 + (bytes[at] & 0x7f);
  return value;
}

export function writeByte(writer: Writer, byte: number): void {
  const at = writer.reserve(1);
  writer.bytes[at] = byte;
}

export function writeGroups(writer: Writer, value: number): void {
  let rest = value;
  for (; rest > 0x7f; rest = Math.floor(rest / 128)) writeByte(writer, rest | 0x80);
  writeByte(writer, rest);
}
