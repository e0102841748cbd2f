import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { Fault } from '../../errors/fault.js';
import { show } from '../../errors/show.js';
import type { Field } from '../../plan/field.js';
import { type Node, WrapperNode } from '../../plan/node.js';
import { checkFunction } from '../../plan/options.js';
import type { Scope } from '../../plan/scope.js';
import type { Traits, Typed } from '../../plan/types.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';

/** Computes a checksum. It must not keep or change the bytes. */
export type ChecksumAlgorithm = (bytes: Uint8Array) => number | bigint;

function showSum(sum: unknown): string {
  return (typeof sum === 'number' || typeof sum === 'bigint') && sum >= 0
    ? `0x${sum.toString(16)} (${sum})`
    : show(sum);
}

class ChecksumNode extends WrapperNode {
  /** The width of a signed integer that holds the sum; otherwise 0. */
  private readonly signedBits: number;

  constructor(
    stored: Node,
    private readonly algorithm: ChecksumAlgorithm,
    private readonly startVariable: number,
    private readonly endVariable: number,
  ) {
    super(stored, { omittable: true }, `checksum(${stored.kind})`);
    this.signedBits = stored.facts.storedAs === 'signed' && stored.facts.bits! <= 32 ? stored.facts.bits! : 0;
  }

  compute({ bytes, variables }: Reader | Writer): number | bigint {
    const sum = this.algorithm(
      bytes.subarray(variables[this.startVariable] as number, variables[this.endVariable] as number),
    );
    return this.facts.valueType === 'bigint' ? BigInt(sum) : this.asStored(sum);
  }

  /** Java has no unsigned integers, so a peer may declare a 32-bit sum as an int. */
  private asStored<T>(sum: T): T | number {
    const range = 2 ** this.signedBits;
    return (typeof sum === 'number' || typeof sum === 'bigint') && range > 1 && sum >= range / 2 && sum < range
      ? Number(sum) - range
      : sum;
  }

  /** A `.map` may have made the stored int unsigned again. */
  matches(found: unknown, expected: number | bigint): boolean {
    return found === expected || this.asStored(found) === expected;
  }

  read(reader: Reader): unknown {
    const found = this.content.read(reader);
    const expected = this.compute(reader);
    if (!this.matches(found, expected))
      throw new Fault('checksum-mismatch', `expected ${showSum(expected)}, found ${showSum(found)}`);
    return found;
  }

  write(writer: Writer): void {
    this.content.write(writer, this.compute(writer));
  }

  override emitRead(code: ReadEmitter): string {
    const found = code.read(this.content);
    const self = code.bind(this);
    code.bailIf(`!${self}.matches(${found}, ${self}.compute(${code.state}))`);
    return found;
  }

  override emitWrite(code: WriteEmitter): void {
    code.write(this.content, code.invoke(this, 'compute'));
  }
}

function fieldNamed(scope: Scope, name: string | undefined, fallback: Field | undefined): Field {
  const field = name === undefined ? fallback : scope.find(name);
  if (field !== undefined) return field;
  const earlier = scope.fields.map((known) => known.name).join(', ') || 'none';
  throw new LayoutError(
    `a checksum covers earlier fields of its struct (${earlier})${name === undefined ? '' : `, not ${show(name)}`}`,
  );
}

/**
 * A checksum of the fields `from` to `to`, both included; by default all that come before it in its struct.
 * Decoding verifies it, and encoding computes it, whatever is given.
 */
export function checksum<T extends number | bigint>(
  codec: Typed<T>,
  algorithm: ChecksumAlgorithm,
  range: { from?: string; to?: string } = {},
): Codec<T> & Traits<T | undefined> {
  return define((planner) => {
    planner.checkOptions('checksum()', range, ['from', 'to']);
    const scope = planner.enclosing('checksum()');
    const first = fieldNamed(scope, range.from, scope.fields[0]);
    const last = fieldNamed(scope, range.to, scope.fields.at(-1));
    if (scope.fields.indexOf(first) > scope.fields.indexOf(last)) {
      throw new LayoutError(`${first.name} comes after ${last.name}; swap from and to`);
    }
    const stored = planner.bitNode(codec);
    if (last.node.facts.bitOrder && stored.facts.bitOrder && last === scope.fields.at(-1)) {
      throw new LayoutError(
        `a checksum of bits could share a byte with ${last.name}; end the range at an earlier field`,
      );
    }
    return new ChecksumNode(
      stored,
      checkFunction('the algorithm', algorithm),
      scope.variableOf(first, 'startVariable'),
      scope.variableOf(last, 'endVariable'),
    );
  });
}
