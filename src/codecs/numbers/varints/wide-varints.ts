// The varints of more than 32 bits. They stand apart, since every bundle has the node that they extend.
import { invalid } from '../../../errors/fault.js';
import { say } from '../../../errors/redaction.js';
import { integersOf } from '../../../plan/values/holding.js';
import type { Writer } from '../../../runtime/writer.js';
import { IntegerRange, checkBigInt } from '../../ground/integer-range.js';
import { VarintNode, isInt32, readGroups, writeByte, writeGroups } from '../../ground/varint-node.js';

export class UvarintNode extends VarintNode {
  private readonly range = new IntegerRange(0, Number.MAX_SAFE_INTEGER);

  constructor(name = 'uvarint') {
    super(name, 53, { holds: integersOf(53, false) });
  }

  protected override valueIn(bytes: Uint8Array, start: number, last: number): number {
    return readGroups(bytes, start, last);
  }

  override write(writer: Writer, value: unknown): void {
    writeGroups(writer, this.range.check(value));
  }
}

/** Its sign takes one bit more than a safe integer has, so the first byte is kept apart. */
export class ZigzagNode extends VarintNode {
  private readonly range = new IntegerRange(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);

  constructor() {
    const holds = { ...integersOf(54, true), min: BigInt(Number.MIN_SAFE_INTEGER) };
    super('zigzag', 54, { holds, smallIsOneByte: false });
  }

  protected override valueIn(bytes: Uint8Array, start: number, last: number): number {
    const low = bytes[start] & 0x7f;
    const half = readGroups(bytes, start + 1, last) * 64 + (low >> 1);
    if (half === Number.MAX_SAFE_INTEGER && low & 1) throw invalid(say`the zigzag is not a safe integer`);
    return low & 1 ? -half - 1 : half;
  }

  override write(writer: Writer, value: unknown): void {
    const number = this.range.check(value);
    const half = number < 0 ? -number - 1 : number;
    writeByte(writer, (half % 64) * 2 + (number < 0 ? 1 : 0) + (half >= 64 ? 0x80 : 0));
    if (half >= 64) writeGroups(writer, Math.floor(half / 64));
  }

  protected override emitValue(groups: string): string {
    return `(${groups} >>> 1) ^ -(${groups} & 1)`;
  }

  protected override emitGroups(value: string): string {
    return `${isInt32(value)} ? (${value} << 1) ^ (${value} >> 31) : -1`;
  }
}

/** Where the groups would not be exact in a double, the first four are kept apart. */
export class VarlongNode extends VarintNode {
  constructor() {
    super('varlong', 64, { valueType: 'bigint' });
  }

  protected override valueIn(bytes: Uint8Array, start: number, last: number): bigint {
    if (last - start < 7 || (last - start === 7 && bytes[last] < 16)) return BigInt(readGroups(bytes, start, last));
    const [low, high] = [readGroups(bytes, start, start + 3), readGroups(bytes, start + 4, last)];
    return BigInt.asIntN(64, (BigInt(high) << 28n) | BigInt(low));
  }

  override write(writer: Writer, value: unknown): void {
    const unsigned = BigInt.asUintN(64, checkBigInt(value, 64, true));
    if (unsigned <= Number.MAX_SAFE_INTEGER) return writeGroups(writer, Number(unsigned));
    const low = Number(unsigned & 0xfffffffn);
    for (let shift = 0; shift < 28; shift += 7) writeByte(writer, (low >> shift) | 0x80);
    writeGroups(writer, Number(unsigned >> 28n));
  }

  protected override emitValue(groups: string): string {
    return `BigInt(${groups})`;
  }

  protected override emitGroups(value: string): string {
    return `typeof ${value} === 'bigint' && ${value} >= 0n && ${value} <= 0x7fffffffn ? Number(${value}) | 0 : -1`;
  }
}
