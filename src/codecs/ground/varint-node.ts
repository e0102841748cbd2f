import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { invalid } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { Node } from '../../plan/node.js';
import { integersOf } from '../../plan/values/holding.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { IntegerRange, checkBigInt } from './integer-range.js';

/** The bits of each form. A zigzag's sign takes one more than a safe integer has. */
const BITS = { varint: 32, varlong: 64, uvarint: 53, zigzag: 54 };
const { MAX_SAFE_INTEGER } = Number;

/** Seven bits a byte, least significant first. Only the shortest form of a number is accepted. */
export class VarintNode extends Node<number | bigint> {
  private readonly range: IntegerRange;

  constructor(
    private readonly form: keyof typeof BITS,
    name: string = form,
  ) {
    super(name, {
      minBits: 8,
      valueType: form === 'varlong' ? 'bigint' : 'number',
      holds: {
        ...integersOf(BITS[form], form !== 'uvarint'),
        ...(form === 'zigzag' && { min: BigInt(-MAX_SAFE_INTEGER) }),
      },
      signature: name,
      smallIsOneByte: form !== 'zigzag',
    });
    this.range =
      form === 'varint'
        ? IntegerRange.ofBits(32, true)
        : new IntegerRange(form === 'zigzag' ? -MAX_SAFE_INTEGER : 0, MAX_SAFE_INTEGER);
  }

  read(reader: Reader): number | bigint {
    const { bytes, pos: start } = reader;
    const bits = BITS[this.form];
    let last = start;
    while (last < reader.end && bytes[last] >= 0x80 && (last - start + 1) * 7 < bits) last++;
    reader.take(last - start + 1);
    if (bytes[last] >= 2 ** Math.min(7, bits - (last - start) * 7))
      throw invalid(say`the ${known(this.form)} has more than ${known(bits)} bits`);
    if (bytes[last] === 0 && last > start)
      throw invalid(say`the ${known(this.form)} is overlong: it ends in a needless zero byte`);
    // The first byte is kept apart, so that `high` is exact in a double for all but a varlong.
    const low = bytes[start] & 0x7f;
    let high = 0;
    for (let at = last; at > start; at--) high = high * 128 + (bytes[at] & 0x7f);
    if (this.form === 'varint') return (high * 128 + low) | 0;
    if (this.form === 'uvarint') return high * 128 + low;
    if (this.form === 'zigzag') {
      const half = high * 64 + (low >> 1);
      if (half === MAX_SAFE_INTEGER && low & 1) throw invalid(say`the zigzag is not a safe integer`);
      return low & 1 ? -half - 1 : half;
    }
    if (last - start < 7) return BigInt(high * 128 + low);
    let value = 0n;
    for (let at = last; at >= start; at--) value = (value << 7n) | BigInt(bytes[at] & 0x7f);
    return BigInt.asIntN(64, value);
  }

  write(writer: Writer, value: unknown): void {
    if (this.form === 'varlong') {
      const unsigned = BigInt.asUintN(64, checkBigInt(value, 64, true));
      // Four full groups come off first if the rest would not be exact in a double.
      if (unsigned <= MAX_SAFE_INTEGER) return writeGroups(writer, Number(unsigned));
      const low = Number(unsigned & 0xfffffffn);
      for (let shift = 0; shift < 28; shift += 7) writeByte(writer, (low >> shift) | 0x80);
      return writeGroups(writer, Number(unsigned >> 28n));
    }
    const number = this.range.check(value);
    if (this.form !== 'zigzag') return writeGroups(writer, number < 0 ? number >>> 0 : number);
    const half = number < 0 ? -number - 1 : number;
    writeByte(writer, (half % 64) * 2 + (number < 0 ? 1 : 0) + (half >= 64 ? 0x80 : 0));
    if (half >= 64) writeGroups(writer, Math.floor(half / 64));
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
        `if (byte === 0 || (shift === 28 && byte > ${this.form === 'varint' ? 15 : 7})) { p -= shift / 7; ${long} = true; break; }`,
      );
      code.line(`p++; ${value} |= (byte & 0x7f) << shift; }`);
    });
    const short = { varlong: `BigInt(${value})`, zigzag: `(${value} >>> 1) ^ -(${value} & 1)` }[
      this.form as string
    ];
    const result = code.local(short ?? value);
    // The walker's part needs no more of the cursor than the bytes, so the plan stays free of state.
    code.line(`if (${long}) { ${result} = ${code.bind(this)}.readAt(s, b, p, end); p = s.pos; }`);
    return result;
  }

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
    const isSmall = `typeof ${value} === 'number' && (${value} | 0) === ${value}`;
    const groups = {
      varint: `${isSmall} ? ${value} | 0 : -1`,
      uvarint: `${isSmall} ? ${value} | 0 : -1`,
      zigzag: `${isSmall} ? (${value} << 1) ^ (${value} >> 31) : -1`,
      varlong: `typeof ${value} === 'bigint' && ${value} >= 0n && ${value} <= 0x7fffffffn ? Number(${value}) | 0 : -1`,
    };
    const rest = code.local(groups[this.form]);
    code.block(`if (${rest} >= 0)`, () => {
      code.demand('5');
      code.line(`for (; ${rest} > 0x7f; ${rest} >>= 7) b[p++] = ${rest} | 0x80;`);
      code.line(`b[p++] = ${rest};`);
    });
    code.block('else', () => code.walk(this, 'write', value));
  }
}

function writeByte(writer: Writer, byte: number): void {
  const at = writer.reserve(1);
  writer.bytes[at] = byte;
}

function writeGroups(writer: Writer, value: number): void {
  let rest = value;
  for (; rest > 0x7f; rest = Math.floor(rest / 128)) writeByte(writer, rest | 0x80);
  writeByte(writer, rest);
}
