import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Fault } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { type Node, WrapperNode } from '../../plan/node.js';
import { writeProvisionally } from '../../plan/provisional.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { atRecordEnd, spotOf } from './at-record-end.js';
import { internetChecksum, overRange } from './checksum-algorithms.js';

/** Computes a checksum. It must not keep or change the bytes. */
export type ChecksumAlgorithm = (bytes: Uint8Array) => number | bigint;

function showSum(sum: unknown): string {
  return (typeof sum === 'number' || typeof sum === 'bigint') && sum >= 0
    ? `0x${sum.toString(16)} (${sum})`
    : show(sum);
}

/** The variables for the first and the last position that a checksum covers. */
interface Covered {
  start: number;
  end: number;
}

/** A checksum of earlier fields. */
export class ChecksumNode extends WrapperNode {
  /** How many values a signed integer has that holds the sum; otherwise 1. */
  private readonly signedRange: number;
  private readonly sumOver: (bytes: Uint8Array, start: number, end: number) => number | bigint;

  constructor(
    stored: Node,
    private readonly algorithm: ChecksumAlgorithm,
    protected readonly covered: Covered,
  ) {
    super(stored, { omittable: true }, `checksum(${stored.kind})`);
    this.sumOver = overRange(algorithm);
    this.signedRange = stored.facts.storedAs === 'signed' && stored.facts.bits! <= 32 ? 2 ** stored.facts.bits! : 1;
  }

  protected coveredBytes({ bytes, variables }: Reader | Writer): Uint8Array {
    return bytes.subarray(variables[this.covered.start] as number, variables[this.covered.end] as number);
  }

  /** `copy` stands in for the covered bytes. */
  compute({ bytes, variables }: Reader | Writer, copy?: Uint8Array): number | bigint {
    const { start, end } = this.covered;
    const sum = copy
      ? this.algorithm(copy)
      : this.sumOver(bytes, variables[start] as number, variables[end] as number);
    return this.facts.valueType === 'bigint' ? BigInt(sum) : this.asStored(sum);
  }

  /** Java has no unsigned integers, so a peer may declare a 32-bit sum as an int. */
  private asStored<T>(sum: T): T | number {
    const range = this.signedRange;
    return (typeof sum === 'number' || typeof sum === 'bigint') && range > 1 && sum >= range / 2 && sum < range
      ? Number(sum) - range
      : sum;
  }

  /** A `.map` may have made the stored int unsigned again. */
  matches(found: unknown, expected: number | bigint): boolean {
    return found === expected || this.asStored(found) === expected || this.isOtherZero(found, expected);
  }

  /** In ones' complement ffff is zero too, and UDP sends that, since 0 means no checksum. */
  private isOtherZero(found: unknown, expected: number | bigint): boolean {
    return (
      this.algorithm === internetChecksum &&
      Number(expected) === 0 &&
      this.asStored(Number(found)) === this.asStored(0xffff)
    );
  }

  protected verify(found: unknown, expected: number | bigint): void {
    if (!this.matches(found, expected))
      throw new Fault('checksum-mismatch', say`expected ${showSum(expected)}, found ${showSum(found)}`);
  }

  read(reader: Reader): unknown {
    const found = this.content.read(reader);
    this.verify(found, this.compute(reader));
    return found;
  }

  write(writer: Writer): void {
    this.content.write(writer, this.compute(writer));
  }

  override emitRead(code: ReadEmitter): string | undefined {
    const found = code.read(this.content);
    const self = code.bind(this);
    code.bailIf(`!${self}.matches(${found}, ${self}.compute(${code.state}))`);
    return found;
  }

  override emitWrite(code: WriteEmitter): boolean {
    code.write(this.content, code.invoke(this, 'compute'));
    return true;
  }
}

interface Ahead {
  readonly name: string;
  /** Its place in the ledger. */
  readonly variable: number;
  /** What its own bytes count as, if it covers them. */
  readonly self: number | undefined;
}

/** One that covers later fields, or itself. It is settled at its record's end, and written in the next pass. */
export class ChecksumAheadNode extends ChecksumNode {
  constructor(
    stored: Node,
    algorithm: ChecksumAlgorithm,
    covered: Covered,
    private readonly ahead: Ahead,
  ) {
    super(stored, algorithm, covered);
  }

  /** Its own bits start `bit` bits into the byte at `start`. */
  private computeAround(cursor: Reader | Writer, start: number, bit: number): number | bigint {
    const { self } = this.ahead;
    if (self === undefined) return this.compute(cursor);
    const bytes = new Uint8Array(this.coveredBytes(cursor));
    const lowFirst = this.facts.bitOrder === 'marked' ? cursor.little : this.facts.bitOrder === 'lsb';
    const first = start - (cursor.variables[this.covered.start] as number);
    for (let from = bit, to = bit + this.facts.bits!, at = first; to > 0; from = 0, to -= 8, at++) {
      const low = lowFirst ? from : Math.max(0, 8 - to);
      const mask = ((1 << (Math.min(to, 8) - from)) - 1) << low;
      bytes[at] = (bytes[at] & ~mask) | (self & mask);
    }
    return this.compute(cursor, bytes);
  }

  verifyLater(reader: Reader, start: number, bit: number, found: unknown): void {
    if (reader.skimming) return;
    atRecordEnd(spotOf(reader, this.ahead.name, this, start), () =>
      this.verify(found, this.computeAround(reader, start, bit)),
    );
  }

  override read(reader: Reader): unknown {
    const { pos, bit } = reader;
    const found = this.content.read(reader);
    this.verifyLater(reader, pos, bit, found);
    return found;
  }

  /** The sum that the last pass found, or else zero. */
  valueToWrite(writer: Writer): unknown {
    const { pos, bit, ledger } = writer;
    const entry = ledger.enter(this.ahead.variable, this.facts.valueType === 'bigint' ? 0n : 0, false);
    entry.fixed = true;
    atRecordEnd(spotOf(writer, this.ahead.name, this, pos), () => {
      const sum = this.computeAround(writer, pos, bit);
      if (!Object.is(sum, entry.value)) ledger.solve(entry, sum);
    });
    return entry.value;
  }

  override write(writer: Writer): void {
    const sum = this.valueToWrite(writer);
    if (writer.final) this.content.write(writer, sum);
    else writeProvisionally(writer, this.content, sum);
  }

  override emitRead(code: ReadEmitter): string | undefined {
    const { phase } = code;
    if (phase === undefined) return undefined;
    const start = code.local(code.position);
    const found = code.read(this.content);
    code.line(`${code.bind(this)}.verifyLater(${code.state}, ${start}, ${phase}, ${found});`);
    return found;
  }

  override emitWrite(code: WriteEmitter): boolean {
    if (this.facts.bitOrder !== undefined) return false;
    code.sharePosition();
    code.write(this.content, code.invoke(this, 'valueToWrite'));
    return true;
  }
}
