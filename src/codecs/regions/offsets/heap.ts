import { sameBytes } from '../../../buffer/binary.js';
import type { LedgerEntry } from '../../../runtime/ledger.js';
import { LARGEST_MESSAGE, type Writer, tooLarge } from '../../../runtime/writer.js';
import { type Pass, SLOTS } from './pass.js';
import { type Anchor, type Holder, type Piece, Target } from './target.js';

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
/**
 * After this many passes, no target moves back. A varint that grows can shorten the gap before an aligned target, and so shrink
 * again, without end.
 */
const FREE_PASSES = 12;

/** How a field holds targets. */
export interface StorageRules {
  readonly name: string;
  /** The bytes that fill its gaps. `undefined` for a field of bytes, which is kept. */
  readonly fill: Uint8Array | undefined;
  /** An offset comes after it, so its content is whole only at the end of its record, and is written in the next pass. */
  readonly isLate: boolean;
  /** A checksum may have covered it by then, so it cannot be changed in place. */
  readonly isSummed: boolean;
}

/** Builds the content of a field that holds targets, for one record in one pass. */
export class Heap implements Holder {
  readonly piece: Piece;
  pos: number;
  readonly field: Anchor;
  readonly content: Anchor;
  readonly end: Anchor;
  private kept: Uint8Array = NO_BYTES;
  private readonly firstTarget: number;
  /** The content that the last pass found. */
  private readonly entry: LedgerEntry;
  private readonly firstSettled: number;
  length = 0;
  /** None of its targets waits, so the next may be placed at once. */
  private isUpToDate = false;

  constructor(
    private readonly writer: Writer,
    private readonly pass: Pass,
    private readonly rules: StorageRules,
    variable: number,
  ) {
    const { piece } = pass;
    this.piece = piece;
    this.pos = writer.pos;
    this.field = { piece, pos: NaN };
    this.content = { piece, pos: NaN };
    this.end = { piece, pos: NaN };
    this.firstTarget = pass.targets.length;
    this.firstSettled = pass.settled.length;
    this.entry = writer.ledger.keep(variable);
  }

  get name(): string {
    return this.rules.name;
  }

  get keeps(): boolean {
    return this.rules.fill === undefined;
  }

  get keptLength(): number {
    return this.kept.length;
  }

  private get own(): Target[] {
    return this.pass.targets.slice(this.firstTarget).filter(({ storage }) => storage === this);
  }

  /** What the field has at `start`: the bytes that it keeps, and then its targets. */
  contentAt(start: number, kept: Uint8Array = NO_BYTES): Uint8Array {
    this.content.pos = start;
    this.kept = kept;
    this.length = kept.length;
    if (!this.rules.isLate) return this.build();
    const { memories, passes } = this.pass.shared;
    this.isUpToDate = memories.size === 0 && passes < FREE_PASSES && this.own.length === 0;
    return (this.entry.value ??= kept) as Uint8Array;
  }

  settleAtOnce(target: Target, holdsWaiting: boolean): boolean {
    const { length } = this;
    const first = this.offsetOfContent(target);
    this.isUpToDate &&=
      target.isPlaced &&
      !Number.isNaN(first) &&
      !(holdsWaiting || target.endsInput || target.usesPosition || target.tests);
    if (!this.isUpToDate) return false;
    this.place(target);
    this.isUpToDate = first + target.place !== target.rules.none && !target.claim.set(first + target.place);
    if (this.isUpToDate)
      this.pass.settled.push(this, length, target.place, target.from, target.from + target.length);
    else this.length = length;
    return this.isUpToDate;
  }

  /** At the end of its record. */
  close(): void {
    const { writer, entry } = this;
    this.end.pos = writer.pos;
    if (this.own.some(({ endsInput }) => endsInput)) writer.mustEnd();
    if (!this.rules.isLate || Number.isNaN(this.content.pos)) return;
    const content = this.build();
    const written = entry.value as Uint8Array;
    if (content.length === written.length && !this.rules.isSummed) writer.bytes.set(content, this.content.pos);
    else if (!sameBytes(content, written)) writer.ledger.solve(entry, content);
  }

  private build(): Uint8Array {
    const { own, kept } = this;
    const { settled, shared } = this.pass;
    for (const target of own) {
      if (target.isPlaced || !target.memory?.reserved) continue;
      target.place = target.memory.reserved.place;
      this.length = Math.max(this.length, target.place + target.length);
    }
    this.placeAll(own.filter(({ isPlaced }) => isPlaced));
    if (this.length === kept.length) return kept;
    if (this.length > LARGEST_MESSAGE) throw tooLarge();
    const content = new Uint8Array(this.length);
    const fill = this.rules.fill ?? NO_BYTES;
    if (fill.some(Boolean)) for (let i = 0; i < content.length; i++) content[i] = fill[i % fill.length];
    content.set(kept);
    for (let i = this.firstSettled; i < settled.length; i += SLOTS)
      if (settled[i] === this)
        content.set(
          shared.store.bytes.subarray(settled[i + 3] as number, settled[i + 4] as number),
          settled[i + 2] as number,
        );
    for (const target of own) if (target.place >= 0) content.set(this.pass.bytesOf(target), target.place);
    return content;
  }

  /** Children come first, but for those whose offset counts from within a parent and cannot be negative. */
  private placeAll(targets: readonly Target[]): void {
    const followers = new Map<Piece, Target[]>();
    const placeWithFollowers = (target: Target): void => {
      this.place(target);
      followers.get(target)?.forEach(placeWithFollowers);
    };
    for (const target of targets) {
      const holder = target.base.piece;
      const waits = holder instanceof Target && holder.storage === this && holder.isPlaced && !target.rules.signed;
      if (!waits) placeWithFollowers(target);
      else if (!followers.get(holder)?.push(target)) followers.set(holder, [target]);
    }
  }

  /** The offset that the start of the content has for a target. NaN if that shows only once all is placed. */
  private offsetOfContent({ base: { piece, pos } }: Target): number {
    if (piece === this.piece) return this.content.pos - pos;
    return piece instanceof Target && piece.storage === this && piece.place >= 0
      ? piece.start - pos - piece.place
      : NaN;
  }

  private place(target: Target): void {
    const { align, none } = target.rules;
    const first = this.offsetOfContent(target);
    const memory = this.pass.shared.passes >= FREE_PASSES ? this.pass.memoryOf(target) : undefined;
    const least = Math.max(this.length, memory?.place ?? 0);
    const aligned = (offset: number): number => Math.ceil(offset / align) * align;
    if (Number.isNaN(first)) {
      const inRecord = this.content.pos - this.pos;
      target.place = Math.max(0, aligned(inRecord + least) - inRecord);
    } else {
      let offset = first + least;
      // The steps of an expression and of `align` meet within that many tries, or never.
      for (let tries = 0; tries <= align + 1; tries++) {
        offset = target.claim.reachable(aligned(offset));
        if (offset === none) offset++;
        else if (offset % align === 0) break;
      }
      target.place = Math.max(0, offset - first);
    }
    if (memory) memory.place = target.place;
    this.length = target.place + target.length;
  }
}
