import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { invalid } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import type { OwnFacts } from '../../plan/facts.js';
import { Node } from '../../plan/node.js';
import { integersOf } from '../../plan/values/holding.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { checkInteger } from './integer-range.js';

/** How a kind of varint is read and written. */
export interface VarintForm {
  readonly name: string;
  readonly bits: number;
  read(reader: Reader, form: Pick<VarintForm, 'name' | 'bits'>): number | bigint;
  write(writer: Writer, value: unknown): void;
}

/** Takes a varint, which must be in its shortest form, and returns where it starts. */
export function takeGroups(reader: Reader, { name, bits }: Pick<VarintForm, 'name' | 'bits'>): number {
  const { bytes, pos: start } = reader;
  let last = start;
  while (last < reader.end && bytes[last] >= 0x80 && (last - start + 1) * 7 < bits) last++;
  reader.take(last - start + 1);
  if (bytes[last] >= 2 ** Math.min(7, bits - (last - start) * 7))
    throw invalid(say`the ${known(name)} has more than ${known(bits)} bits`);
  if (bytes[last] === 0 && last > start)
    throw invalid(say`the ${known(name)} is overlong: it ends in a needless zero byte`);
  return start;
}

export const readVarint: VarintForm['read'] = (reader, form) =>
  readGroups(reader.bytes, takeGroups(reader, form), reader.pos - 1) | 0;

export function writeVarint(writer: Writer, value: unknown): void {
  writeGroups(writer, checkInteger(value, -(2 ** 31), 2 ** 31 - 1) >>> 0);
}

/** For generated code, whose reader may be one that all plans share, and so has no bytes. */
export function readLongVarint(
  reader: Reader,
  bytes: Uint8Array,
  pos: number,
  end: number,
  form: VarintForm,
): number | bigint {
  const own = reader.bytes;
  reader.bytes = bytes;
  reader.pos = pos;
  reader.end = end;
  try {
    return form.read(reader, form);
  } finally {
    reader.bytes = own;
  }
}

/** Seven bits a byte, least significant first; by default of a 32-bit integer. */
export class VarintNode extends Node<number | bigint> {
  constructor(
    private readonly form: VarintForm = { name: 'varint', bits: 32, read: readVarint, write: writeVarint },
    facts?: OwnFacts,
  ) {
    super(form.name, {
      minBits: 8,
      valueType: 'number',
      holds: integersOf(form.bits, true),
      signature: form.name,
      smallIsOneByte: true,
      ...facts,
    });
  }

  read(reader: Reader): number | bigint {
    return this.form.read(reader, this.form);
  }

  write(writer: Writer, value: unknown): void {
    this.form.write(writer, value);
  }

  /** The code has up to 32 bits inline, and calls the form's function for more. */
  override emitRead(code: ReadEmitter): string {
    const value = code.local(`b[${code.take(1)()}]`);
    const long = code.local('false');
    code.block(`if (${value} >= 0x80)`, () => {
      code.line(`${value} &= 0x7f;`);
      code.line(`for (let shift = 7, byte = 0x80; byte >= 0x80; shift += 7) {`);
      code.line(`byte = p < end ? b[p] : 0;`);
      code.line(
        `if (byte === 0 || (shift === 28 && byte > ${this.form.bits === 32 ? 15 : 7})) { p -= shift / 7; ${long} = true; break; }`,
      );
      code.line(`p++; ${value} |= (byte & 0x7f) << shift; }`);
    });
    const result = code.local(this.emitValue?.(value) ?? value);
    // That function needs no more of the cursor than the bytes, so the plan stays free of state.
    code.line(
      `if (${long}) { ${result} = ${code.call(readLongVarint, 's, b, p, end', code.bind(this.form))}; p = s.pos; }`,
    );
    return result;
  }

  /** Source for the value of groups of up to 31 bits, and for the groups of such a value or else a negative number. */
  protected emitValue?(groups: string): string;
  protected emitGroups?(value: string): string;

  override emitWrite(code: WriteEmitter, value: string): void {
    // Only up to 31 bits, which keeps the loop in the engine's integers.
    const rest = code.local(this.emitGroups?.(value) ?? `${isInt32(value)} ? ${value} | 0 : -1`);
    code.block(`if (${rest} >= 0)`, () => {
      code.demand('5');
      code.line(`for (; ${rest} > 0x7f; ${rest} >>= 7) b[p++] = ${rest} | 0x80;`);
      code.line(`b[p++] = ${rest};`);
    });
    code.block('else', () => code.run(this.form.write, value));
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
