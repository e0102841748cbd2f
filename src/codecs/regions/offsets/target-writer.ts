import type { Writer } from '../../../runtime/writer.js';
import { takeTests } from '../../ground/trial-writing.js';
import type { Within } from './ahead/within.js';
import type { BasePlan } from './base.js';
import type { Heap } from './heap.js';
import { type Pass, passOf } from './pass.js';
import type { Pointer } from './pointer.js';
import { type StoragePlan, heapOf } from './storage.js';
import { type Anchor, Target, type TargetRules } from './target.js';

export interface AtPlan {
  readonly pointer: Pointer;
  readonly storage: StoragePlan | undefined;
  readonly base: BasePlan | undefined;
  /** `from` and `in` are the same field. */
  readonly baseIsStorage: boolean;
  readonly within: Within | undefined;
  readonly align: number;
  readonly none: number | bigint | undefined;
}

/** What the writer was at when a target began. */
interface Departure {
  readonly target: Target | undefined;
  readonly pos: number;
  readonly bit: number;
  readonly origin: number;
  readonly pinnedAt: number;
  readonly outerEnd: number;
  readonly waiting: number;
}

/** Takes the writer from an `at` to its target, and back. */
export class TargetWriter {
  constructor(
    private readonly plan: AtPlan,
    private readonly rules: TargetRules,
  ) {}

  /** Writes the offset. Unless there is no target, the writer is then ready for it, and `arrive` must follow. */
  depart(writer: Writer, value: unknown): Departure | undefined {
    const { pointer, none, within } = this.plan;
    const pass = passOf(writer);
    const pointerPos = writer.pos;
    if (value === undefined && none !== undefined) {
      const fault = pointer.write(writer, none).set(none);
      if (fault) writer.doubt(fault);
      return undefined;
    }
    const number = pass ? pass.shared.met++ : 0;
    const memory = pass?.shared.memories.get(number);
    if (memory?.fault && writer.final) throw memory.fault;
    const claim = pointer.write(writer);
    // Where a value is only tried out, any offset will do.
    if (!pass && claim.isFree) claim.set(claim.current() || claim.reachable(Number(none === 0 || none === 0n)));
    const { pos, bit, origin, pinnedAt } = writer;
    // A byte is left free, so that no position is in two pieces.
    writer.alignToByte();
    writer.fill(1);
    const heap = this.plan.storage && heapOf(writer, this.plan.storage);
    const target =
      pass &&
      new Target(
        writer.pos,
        pass.piece,
        pointerPos,
        this.anchorIn(writer, pass, heap),
        heap,
        claim,
        this.rules,
        number,
        memory,
      );
    if (target) {
      const outer = pass.piece instanceof Target ? pass.piece.input : undefined;
      target.input = within
        ? { name: within.name, start: target.base, bytes: heap ? undefined : within.bytesFor(writer) }
        : outer;
      pass.piece = target;
      // An unknown position counts as 0. A float in this field would slow every other layout down.
      writer.origin = target.start - (target.input ? 0 : pass.shift) - (memory ? memory.position | 0 : 0);
    }
    writer.pinnedAt = -1;
    return {
      target,
      pos,
      bit,
      origin,
      pinnedAt,
      outerEnd: writer.openRegion(),
      waiting: pass?.targets.length ?? 0,
    };
  }

  /** Where the offset counts from. */
  private anchorIn(writer: Writer, pass: Pass, heap: Heap | undefined): Anchor {
    const { base, baseIsStorage, within } = this.plan;
    const start = pass.anchorAt(pass.message.start);
    if (within) return heap?.content ?? start;
    if (base === undefined)
      return heap ?? (pass.piece instanceof Target ? pass.piece.input?.start : undefined) ?? start;
    if (baseIsStorage) return heap!.field;
    return base.anchor === undefined
      ? pass.anchorAt(writer.variables[base.start] as number)
      : (writer.variables[base.anchor] as Anchor);
  }

  /** Takes the target's bytes out of the writer. */
  arrive(writer: Writer, { target, pos, bit, origin, pinnedAt, outerEnd, waiting }: Departure): void {
    const tests = takeTests(writer);
    if (target) {
      target.endsInput = writer.endAt >= 0;
      target.usesPosition = writer.pinnedAt >= 0;
      target.tests = tests;
      passOf(writer)!.add(writer, target, waiting);
    }
    writer.closeRegion(outerEnd);
    writer.pos = pos;
    writer.bit = bit;
    writer.origin = origin;
    writer.pinnedAt = pinnedAt;
  }
}
