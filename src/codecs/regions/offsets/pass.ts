import { type Targets, Writer } from '../../../runtime/writer.js';
import { type Anchor, type Holder, type Piece, type Target, TargetMemory } from './target.js';

export const SLOTS = 5;

/** What all the passes of one call share. */
export class Shared {
  /** The bytes of the targets of the current pass. */
  readonly store = new Writer();
  passes = 0;
  /** How many targets the current pass has met. */
  met = 0;
  /** By a target's number. */
  readonly memories = new Map<number, TargetMemory>();
  /** By node and by value: what users' functions have made. */
  readonly made = new Map<object, Map<unknown, unknown>>();
}

/** The targets of one message, in one pass of encoding. Each comes after those inside it. */
export class Pass implements Targets {
  readonly targets: Target[] = [];
  /**
   * The targets that were settled as soon as they were written. A large file has many, so each is only `SLOTS` values: its storage,
   * the length of that before, its place there, and the start and the end of its bytes in the store.
   */
  readonly settled: (Holder | number)[] = [];
  readonly message: Piece;
  /** The piece that is being written. */
  piece: Piece;
  /** How far the message is from where positions count. */
  readonly shift: number;

  constructor(
    writer: Writer,
    readonly shared: Shared,
  ) {
    this.piece = this.message = { start: writer.pos, position: 0, outer: undefined };
    this.shift = writer.pos - writer.origin;
  }

  get count(): number {
    return this.targets.length + this.settled.length;
  }

  mark(): () => void {
    const { piece, targets, settled } = this;
    const [length, slots] = [targets.length, settled.length];
    return () => {
      this.piece = piece;
      targets.length = length;
      for (; settled.length > slots; settled.length -= SLOTS)
        (settled.at(-SLOTS) as Holder).length = settled.at(1 - SLOTS) as number;
    };
  }

  /** For a position of the writer in one of the pieces that are being written. */
  anchorAt(pos: number): Anchor {
    let { piece } = this;
    while (pos < piece.start && piece.outer) piece = piece.outer;
    return { piece, pos };
  }

  once<T>(owner: object, value: unknown, make: () => T): T {
    // To a Map, -0 is 0.
    if (Object.is(value, -0)) return make();
    const { made } = this.shared;
    const known = made.get(owner) ?? made.set(owner, new Map()).get(owner)!;
    if (!known.has(value)) known.set(value, make());
    return known.get(value) as T;
  }

  memoryOf(target: Target): TargetMemory {
    if (target.memory === undefined) this.shared.memories.set(target.number, (target.memory = new TargetMemory()));
    return target.memory;
  }

  /** A target has been written, from its start up to the writer's position. `before` targets were waiting when it began. */
  add(writer: Writer, target: Target, before: number): void {
    const { store } = this.shared;
    target.from = store.pos;
    target.length = writer.pos - target.start;
    store.append(writer.bytes.subarray(target.start, writer.pos));
    this.piece = target.outer;

    if (!target.storage?.settleAtOnce(target, this.targets.length > before)) this.targets.push(target);
  }

  bytesOf({ from, length }: Target): Uint8Array {
    return this.shared.store.bytes.subarray(from, from + length);
  }
}

/** `undefined` where a value is only tried out, as a `constant` or JSON does. */
export function passOf(writer: Writer): Pass | undefined {
  return writer.targets as Pass | undefined;
}
