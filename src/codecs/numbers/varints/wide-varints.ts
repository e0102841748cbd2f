// The varints of more than 32 bits. They stand apart, since every bundle has the node that they extend.
import { invalid } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { integersOf } from '../../../plan/values/holding.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { checkBigInt, checkInteger } from '../../ground/integer-range.js';
import {
  type VarintForm,
  VarintNode,
  isInt32,
  readGroups,
  takeGroups,
  writeByte,
  writeGroups,
} from '../../ground/varint-node.js';

/** What a 64-bit number takes. */
const MOST_BYTES = 10;

export const readUvarint: VarintForm['read'] = (reader, form) =>
  readGroups(reader.bytes, takeGroups(reader, form), reader.pos - 1);

/** A `uvarint` that may end in groups of zeros, which a linker leaves as room for a later value. */
export function readPaddedUvarint(reader: Reader): number {
  const { bytes, pos, end } = reader;
  let last = pos;
  while (last < end && bytes[last] >= 0x80) {
    if (++last - pos === MOST_BYTES) throw invalid(say`the uvarint has more than ${known(MOST_BYTES)} bytes`);
  }
  reader.take(last - pos + 1);
  const value = readGroups(bytes, pos, last);
  if (value > Number.MAX_SAFE_INTEGER) throw invalid(say`the uvarint has more than 53 bits`);
  return value;
}

export function writeUvarint(writer: Writer, value: unknown): void {
  writeGroups(writer, checkInteger(value, 0, Number.MAX_SAFE_INTEGER));
}

export class UvarintNode extends VarintNode {
  constructor(name = 'uvarint', read = readUvarint) {
    super({ name, bits: 53, read, write: writeUvarint }, { holds: integersOf(53, false) });
  }
}

/** Its sign takes one bit more than a safe integer has, so the first byte is kept apart. */
export const readZigzag: VarintForm['read'] = (reader, form) => {
  const start = takeGroups(reader, form);
  const low = reader.bytes[start] & 0x7f;
  const half = readGroups(reader.bytes, start + 1, reader.pos - 1) * 64 + (low >> 1);
  if (half === Number.MAX_SAFE_INTEGER && low & 1) throw invalid(say`the zigzag is not a safe integer`);
  return low & 1 ? -half - 1 : half;
};

export function writeZigzag(writer: Writer, value: unknown): void {
  const number = checkInteger(value, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  const half = number < 0 ? -number - 1 : number;
  writeByte(writer, (half % 64) * 2 + (number < 0 ? 1 : 0) + (half >= 64 ? 0x80 : 0));
  if (half >= 64) writeGroups(writer, Math.floor(half / 64));
}

export class ZigzagNode extends VarintNode {
  constructor() {
    const holds = { ...integersOf(54, true), min: BigInt(Number.MIN_SAFE_INTEGER) };
    super({ name: 'zigzag', bits: 54, read: readZigzag, write: writeZigzag }, { holds, smallIsOneByte: false });
  }

  protected override emitValue(groups: string): string {
    return `(${groups} >>> 1) ^ -(${groups} & 1)`;
  }

  protected override emitGroups(value: string): string {
    return `${isInt32(value)} ? (${value} << 1) ^ (${value} >> 31) : -1`;
  }
}

/** Where the groups would not be exact in a double, the first four are kept apart. */
export const readVarlong: VarintForm['read'] = (reader, form) => {
  const { bytes } = reader;
  const start = takeGroups(reader, form);
  const last = reader.pos - 1;
  if (last - start < 7 || (last - start === 7 && bytes[last] < 16)) return BigInt(readGroups(bytes, start, last));
  const [low, high] = [readGroups(bytes, start, start + 3), readGroups(bytes, start + 4, last)];
  return BigInt.asIntN(64, (BigInt(high) << 28n) | BigInt(low));
};

export function writeVarlong(writer: Writer, value: unknown): void {
  const unsigned = BigInt.asUintN(64, checkBigInt(value, 64, true));
  if (unsigned <= Number.MAX_SAFE_INTEGER) return writeGroups(writer, Number(unsigned));
  const low = Number(unsigned & 0xfffffffn);
  for (let shift = 0; shift < 28; shift += 7) writeByte(writer, (low >> shift) | 0x80);
  writeGroups(writer, Number(unsigned >> 28n));
}

export class VarlongNode extends VarintNode {
  constructor() {
    super({ name: 'varlong', bits: 64, read: readVarlong, write: writeVarlong }, { valueType: 'bigint' });
  }

  protected override emitValue(groups: string): string {
    return `BigInt(${groups})`;
  }

  protected override emitGroups(value: string): string {
    return `typeof ${value} === 'bigint' && ${value} >= 0n && ${value} <= 0x7fffffffn ? Number(${value}) | 0 : -1`;
  }
}
