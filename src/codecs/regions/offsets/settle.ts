import { standsAt } from '../../../buffer/binary.js';
import { Fault, invalid } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import type { Writer } from '../../../runtime/writer.js';
import { type Search, findAll } from './find-earlier.js';
import type { Pass } from './pass.js';
import { type Holder, type Piece, Target, positionOf } from './target.js';

/**
 * Works out the offsets of a message at the end of a pass. Whether a target agrees with the bytes at its offset is judged only in a
 * pass that has changed nothing else, since the bytes are stale in any other.
 */
export class Settlement {
  private readonly bytes: Uint8Array;

  constructor(
    private readonly writer: Writer,
    private readonly pass: Pass,
  ) {
    this.bytes = writer.bytes.subarray(pass.message.start, writer.pos);
  }

  run(): void {
    const { ledger } = this.writer;
    const { targets } = this.pass;
    for (let i = targets.length - 1; i >= 0; i--) this.locate(targets[i]);
    if (!ledger.changed) this.findLoose(targets.filter(({ storage }) => storage === undefined));
    if (!ledger.changed) for (const target of targets) if (target.storage) this.judgeStored(target, target.storage);
    const fault = targets.find(({ memory }) => memory?.fault)?.memory!.fault;
    if (fault) this.writer.doubt(fault);
  }

  private blame(target: Target, fault: Fault | undefined): void {
    if (fault || target.memory) this.pass.memoryOf(target).fault = fault;
  }

  /** Gives a target its position. Those around it have theirs. */
  private locate(target: Target): void {
    const { storage, claim } = target;
    const base = positionOf(target.base);
    this.blame(target, undefined);
    if (target.isPlaced && target.place >= 0) {
      target.position = positionOf(storage!.content) + target.place;
      if (!Number.isNaN(target.position - base)) this.blame(target, claim.set(target.position - base));
    } else {
      target.position = base + claim.current();
      claim.hold();
    }
    if (!target.usesPosition) return;
    const memory = this.pass.memoryOf(target);
    const position = target.position - (target.input ? positionOf(target.input.start) : 0);
    if (!Object.is(memory.position, position)) this.writer.ledger.changed = true;
    memory.position = position;
  }

  private inputOf({ input }: Target): Uint8Array {
    return input?.bytes?.() ?? this.bytes;
  }

  /** Where its input ends. */
  private endOf(target: Target, position: number): number {
    const { storage, input, base } = target;
    if (storage && input?.start === base) return positionOf(storage.content) + storage.length;
    const isInRecord = storage && position >= positionOf(storage) && position <= positionOf(storage.end);
    return isInRecord ? positionOf(storage.end) : this.inputOf(target).length;
  }

  /** Whether reading at this offset would give the target. */
  private agrees(target: Target, offset: number): boolean {
    const position = positionOf(target.base) + offset;
    if (!(position >= 0) || offset === target.rules.none) return false;
    if (
      target.input?.start === target.base &&
      target.length > 0 &&
      (offset < 0 || position + target.length > this.endOf(target, position))
    )
      return false;
    return (
      (target.length === 0 || standsAt(this.pass.bytesOf(target), this.inputOf(target), position)) &&
      !this.misreading(target, position)
    );
  }

  /** Why what follows a target would be read as a part of it. */
  private misreading(target: Target, position: number): Fault | undefined {
    const { endsInput, tests, input } = target;
    if (!endsInput && !tests) return undefined;
    const end = this.endOf(target, position);
    if (endsInput && position + target.length !== end)
      return invalid(say`runs to the end of the input, but other bytes come after it; give it a size`);
    const bytes = input?.bytes?.();
    const start = bytes ? 0 : this.pass.message.start;
    const fault = tests?.(start + position - target.start, start + end, bytes);
    return fault && Object.assign(fault, { offset: -1, sibling: undefined });
  }

  /** Targets without a storage must be in the message already. */
  private findLoose(targets: readonly Target[]): void {
    const searches = new Map<Uint8Array, Search[]>();
    for (const target of targets) {
      const { claim } = target;
      const offset = claim.original();
      if (this.agrees(target, offset)) this.blame(target, claim.set(offset));
      else if (!claim.isFree) this.blame(target, differs(target, 'and that offset cannot be worked out'));
      else {
        this.blame(
          target,
          invalid(
            say`its bytes stand nowhere ${known(target.input ? `in ${target.input.name}` : 'earlier in the message')}; to have them written, give at() the option in`,
          ),
        );
        const input = this.inputOf(target);
        if (!searches.get(input)?.push(this.searchFor(target))) searches.set(input, [this.searchFor(target)]);
      }
    }
    for (const [input, some] of searches) findAll(input, some);
  }

  private searchFor(target: Target): Search {
    const { claim, rules } = target;
    const base = positionOf(target.base);
    return {
      bytes: this.pass.bytesOf(target),
      lowest: rules.signed ? 0 : base || 0,
      highest: target.input?.bytes ? Infinity : pointerPosition(target),
      accept: (position) => {
        const offset = position - base;
        if (offset % rules.align !== 0 || claim.reachable(offset) !== offset || !this.agrees(target, offset))
          return false;
        this.blame(target, claim.set(offset));
        return true;
      },
    };
  }

  private judgeStored(target: Target, storage: Holder): void {
    const { claim, memory } = target;
    const offset = claim.current();
    if (target.isPlaced) {
      this.blame(target, memory?.fault ?? this.faultOfPlaced(target, storage, offset));
    } else if (memory?.reserved || !this.agrees(target, offset)) {
      if (claim.isFree) this.move(target);
      else this.reserve(target, storage, offset);
    }
  }

  private faultOfPlaced(target: Target, storage: Holder, offset: number): Fault | undefined {
    if (target.place < 0) return new Fault('missing-value', say`${known(storage.name)}, which holds it, is absent`);
    if (offset === target.rules.none) return invalid(say`its offset, ${offset}, would be read as none`);
    return this.misreading(target, target.position);
  }

  /** The targets around one that moves have its offset in their bytes, and so move too. */
  private move(first: Target): void {
    for (
      let target: Piece = first;
      target instanceof Target && target.storage?.keeps && target.claim.isFree;
      target = target.outer
    )
      this.pass.memoryOf(target).moved = true;
    this.pass.memoryOf(first).reserved = undefined;
    this.writer.ledger.changed = true;
  }

  /** An offset that cannot be chosen says where in its storage the target must stand. */
  private reserve(target: Target, storage: Holder, offset: number): void {
    const memory = this.pass.memoryOf(target);
    const place = target.position - positionOf(storage.content);
    const mayStand =
      place >= storage.keptLength && offset !== target.rules.none && offset === (memory.reserved?.offset ?? offset);
    if (mayStand && place !== memory.reserved?.place) {
      memory.reserved = { offset, place };
      this.writer.ledger.changed = true;
    } else if (!this.agrees(target, offset)) {
      memory.fault = differs(
        target,
        `and that offset can neither be worked out nor given to it in ${storage.name}`,
      );
    }
  }
}

function differs({ claim, input }: Target, why: string): Fault {
  const offset = claim.current();
  if (Number.isNaN(offset)) return new Fault('missing-value', say`its offset is missing, and cannot be worked out`);
  return invalid(
    say`${known(input?.name ?? 'the message')} has other bytes at its offset, ${offset}, ${known(why)}`,
  );
}

/** Where its offset stands. Inside a target that has yet to be found, that of the outer offset must do. */
function pointerPosition({ pointerPos, outer }: Target): number {
  const own = positionOf({ piece: outer, pos: pointerPos }) || 0;
  return outer instanceof Target && !outer.isPlaced ? Math.max(own, pointerPosition(outer)) : own;
}
