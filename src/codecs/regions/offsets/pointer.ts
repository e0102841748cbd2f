import type { ReadEmitter } from '../../../compile/read-emitter.js';
import { type Fault, invalid, toFault, unexpected } from '../../../errors/fault.js';
import { say } from '../../../errors/redaction.js';
import type { Node } from '../../../plan/node.js';
import { writeProvisionally } from '../../../plan/provisional.js';
import type { Cursor } from '../../../runtime/cursor.js';
import type { Ledger, LedgerEntry } from '../../../runtime/ledger.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';

/** One offset in one pass of encoding. It is worked out once the targets have their places. */
export interface Claim {
  /** Whether encoding may choose it. */
  readonly isFree: boolean;
  /** What the bytes of this pass say. NaN if they say nothing yet. */
  current(): number;
  /** What the value that was given says, unless something else has settled it. */
  original(): number;
  /** The least offset of `least` or more that it can express. */
  reachable(least: number): number;
  /** Keeps other fields from working it out. */
  take(): void;
  /** Keeps what an earlier pass has worked out, but lets other fields change it. */
  hold(): void;
  /** Returns the fault if it cannot be that. */
  set(offset: number | bigint): Fault | undefined;
}

/** Where an offset comes from. */
export interface Pointer {
  /** Its bytes, if it is stored where the `at` stands. */
  readonly stored?: Node;
  /** It can be negative. */
  readonly signed: boolean;
  read(reader: Reader): unknown;
  emitRead(code: ReadEmitter): string;
  /** `known` is the offset, if that is known already. */
  write(writer: Writer, known?: number | bigint): Claim;
}

/** An offset that encoding cannot choose. */
export class FixedClaim implements Claim {
  constructor(protected offset: number) {}

  get isFree(): boolean {
    return false;
  }

  current(): number {
    return this.offset;
  }

  original(): number {
    return this.current();
  }

  reachable(least: number): number {
    return least;
  }

  take(): void {}

  hold(): void {}

  set(offset: number | bigint): Fault | undefined {
    const current = this.current();
    return current === Number(offset)
      ? undefined
      : invalid(say`its offset is ${current}, and cannot be worked out to be ${offset}`);
  }
}

/** An offset that was written as the last pass found it. */
class StoredClaim extends FixedClaim {
  constructor(
    private readonly ledger: Ledger,
    private readonly entry: LedgerEntry,
  ) {
    super(Number(entry.value));
  }

  override get isFree(): boolean {
    return true;
  }

  override original(): number {
    return NaN;
  }

  override set(offset: number | bigint): undefined {
    if (this.entry.value !== offset) this.ledger.solve(this.entry, offset);
    this.offset = Number(offset);
    return undefined;
  }
}

/** A number that stands where the `at` does. */
export class StoredPointer implements Pointer {
  readonly signed: boolean;

  constructor(
    readonly stored: Node,
    private readonly variable: number,
  ) {
    this.signed = stored.facts.storedAs === 'signed';
  }

  read(reader: Reader): unknown {
    const mark = reader.mark();
    const offset = this.stored.read(reader);
    reader.trace?.truncate(mark);
    return offset;
  }

  emitRead(code: ReadEmitter): string {
    return code.read(this.stored);
  }

  write(writer: Writer, known?: number | bigint): Claim {
    const entry = writer.ledger.keep(this.variable);
    const offset = (entry.value = known ?? entry.value) as number | bigint | undefined;
    const raw =
      offset === undefined ? offset : this.stored.facts.valueType === 'bigint' ? BigInt(offset) : Number(offset);
    try {
      if (writer.final && raw !== undefined) this.stored.write(writer, raw);
      else writeProvisionally(writer, this.stored, raw);
    } catch (thrown) {
      const fault = toFault(thrown);
      fault.reason = say`the offset cannot be ${offset}: ${fault.reason}`;
      throw fault;
    }
    return new StoredClaim(writer.ledger, entry);
  }
}

/** A number, or what a user's function says. */
export class GivenPointer implements Pointer {
  readonly signed = true;

  constructor(private readonly compute: (cursor: Cursor) => unknown) {}

  read(reader: Reader): unknown {
    return this.compute(reader);
  }

  emitRead(code: ReadEmitter): string {
    return code.walk(this);
  }

  write(writer: Writer): Claim {
    try {
      return new FixedClaim(checkOffset(this.compute(writer)));
    } catch (thrown) {
      // A field that it needs may yet be worked out.
      writer.doubt(toFault(thrown));
      return new FixedClaim(NaN);
    }
  }
}

export function checkOffset(offset: unknown): number {
  if (typeof offset === 'bigint' || Number.isInteger(offset)) return Number(offset);
  throw invalid(unexpected('a whole number as the offset', offset).reason);
}
