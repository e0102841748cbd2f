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

/** How a sum is worked out, and how it is stored. */
export interface Summing {
  readonly covered: Covered;
  readonly sumOver: (bytes: Uint8Array, start: number, end: number) => number | bigint;
  readonly isBig: boolean;
  /** How many values a signed integer has that holds the sum; otherwise 1. */
  readonly signedRange: number;
  /** In ones' complement ffff is zero too, and UDP sends that, since 0 means no checksum. */
  readonly hasTwoZeros: boolean;
}

/** Java has no unsigned integers, so a peer may declare a 32-bit sum as an int. */
function asStored<T>(sum: T, { signedRange: range }: Summing): T | number {
  return (typeof sum === 'number' || typeof sum === 'bigint') && range > 1 && sum >= range / 2 && sum < range
    ? Number(sum) - range
    : sum;
}

function sumIn(bytes: Uint8Array, start: number, end: number, summing: Summing): number | bigint {
  const sum = summing.sumOver(bytes, start, end);
  return summing.isBig ? BigInt(sum) : asStored(sum, summing);
}

export function sumOfCovered({ bytes, variables }: Reader | Writer, summing: Summing): number | bigint {
  const { start, end } = summing.covered;
  return sumIn(bytes, variables[start] as number, variables[end] as number, summing);
}

export function verifySum(found: unknown, expected: number | bigint, summing: Summing): void {
  // A `.map` may have made the stored int unsigned again.
  if (found === expected || asStored(found, summing) === expected) return;
  if (
    summing.hasTwoZeros &&
    Number(expected) === 0 &&
    asStored(Number(found), summing) === asStored(0xffff, summing)
  )
    return;
  throw new Fault('checksum-mismatch', say`expected ${showSum(expected)}, found ${showSum(found)}`);
}

/** A checksum of earlier fields. */
export class ChecksumNode extends WrapperNode {
  protected readonly summing: Summing;

  constructor(stored: Node, algorithm: ChecksumAlgorithm, covered: Covered) {
    super(stored, { omittable: true }, `checksum(${stored.kind})`);
    const { valueType, storedAs, bits } = stored.facts;
    this.summing = {
      covered,
      sumOver: overRange(algorithm),
      isBig: valueType === 'bigint',
      signedRange: storedAs === 'signed' && bits! <= 32 ? 2 ** bits! : 1,
      hasTwoZeros: algorithm === internetChecksum,
    };
  }

  read(reader: Reader): unknown {
    const found = this.content.read(reader);
    verifySum(found, sumOfCovered(reader, this.summing), this.summing);
    return found;
  }

  write(writer: Writer): void {
    this.content.write(writer, sumOfCovered(writer, this.summing));
  }

  override emitRead(code: ReadEmitter): string | undefined {
    const found = code.read(this.content);
    const summing = code.bind(this.summing);
    code.line(`${code.call(verifySum, found, code.call(sumOfCovered, code.state, summing), summing)};`);
    return found;
  }

  override emitWrite(code: WriteEmitter): boolean {
    code.write(this.content, code.ask(sumOfCovered, code.bind(this.summing)));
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

export interface SummingAhead extends Summing, Ahead {
  /** The field that holds the sum. */
  readonly stored: Node;
}

/** The sum's own bits start `bit` bits into the byte at `start`. */
function sumAround(cursor: Reader | Writer, summing: SummingAhead, start: number, bit: number): number | bigint {
  const { self, covered } = summing;
  if (self === undefined) return sumOfCovered(cursor, summing);
  const { bitOrder, bits } = summing.stored.facts;
  const first = cursor.variables[covered.start] as number;
  const bytes = new Uint8Array(cursor.bytes.subarray(first, cursor.variables[covered.end] as number));
  const lowFirst = bitOrder === 'marked' ? cursor.little : bitOrder === 'lsb';
  for (let from = bit, to = bit + bits!, at = start - first; to > 0; from = 0, to -= 8, at++) {
    const low = lowFirst ? from : Math.max(0, 8 - to);
    const mask = ((1 << (Math.min(to, 8) - from)) - 1) << low;
    bytes[at] = (bytes[at] & ~mask) | (self & mask);
  }
  return sumIn(bytes, 0, bytes.length, summing);
}

export function verifySumLater(
  reader: Reader,
  summing: SummingAhead,
  start: number,
  bit: number,
  found: unknown,
): void {
  if (reader.skimming) return;
  atRecordEnd(spotOf(reader, summing.name, summing.stored, start), () =>
    verifySum(found, sumAround(reader, summing, start, bit), summing),
  );
}

/** The sum that the last pass found, or else zero. */
export function sumSoFar(writer: Writer, summing: SummingAhead, pos: number, bit: number): unknown {
  const { ledger } = writer;
  const entry = ledger.enter(summing.variable, summing.isBig ? 0n : 0, false);
  entry.fixed = true;
  atRecordEnd(spotOf(writer, summing.name, summing.stored, pos), () => {
    const sum = sumAround(writer, summing, pos, bit);
    if (!Object.is(sum, entry.value)) ledger.solve(entry, sum);
  });
  return entry.value;
}

/** One that covers later fields, or itself. It is settled at its record's end, and written in the next pass. */
export class ChecksumAheadNode extends ChecksumNode {
  private readonly ahead: SummingAhead;

  constructor(stored: Node, algorithm: ChecksumAlgorithm, covered: Covered, ahead: Ahead) {
    super(stored, algorithm, covered);
    this.ahead = { ...this.summing, ...ahead, stored };
  }

  override read(reader: Reader): unknown {
    const { pos, bit } = reader;
    const found = this.content.read(reader);
    verifySumLater(reader, this.ahead, pos, bit, found);
    return found;
  }

  override write(writer: Writer): void {
    const sum = sumSoFar(writer, this.ahead, writer.pos, writer.bit);
    if (writer.final) this.content.write(writer, sum);
    else writeProvisionally(writer, this.content, sum);
  }

  override emitRead(code: ReadEmitter): string | undefined {
    const { phase } = code;
    if (phase === undefined) return undefined;
    const start = code.local(code.position);
    const found = code.read(this.content);
    code.line(`${code.call(verifySumLater, code.state, code.bind(this.ahead), start, phase, found)};`);
    return found;
  }

  override emitWrite(code: WriteEmitter): boolean {
    const { phase } = code;
    if (phase === undefined) return false;
    code.write(this.content, code.ask(sumSoFar, code.bind(this.ahead), code.position, phase), true);
    return true;
  }
}
