import { type Targets, Writer } from '../../../runtime/writer.js';
import { type Anchor, type Piece, type Target, TargetMemory } from './target.js';

/** What all the passes of one call share. */
export class Shared {
  /** The bytes of the targets of the current pass. */
  readonly store = new Writer();
  passes = 0;
  /** How many targets the current pass has met. */
  met = 0;
  /** By a target's number. */
  readonly memories = new Map<number, TargetMemory>();
  /** By node and by value: what `.map` functions have given, so that each runs once. */
  readonly unmapped = new Map<object, Map<unknown, unknown>>();
}

/** The targets of one message, in one pass of encoding. Each comes after those inside it. */
export class Pass implements Targets {
  readonly targets: Target[] = [];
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

  mark(): () => void {
    const { piece, targets } = this;
    const { length } = targets;
    return () => {
      this.piece = piece;
      targets.length = length;
    };
  }

  /** For a position of the writer in one of the pieces that are being written. */
  anchorAt(pos: number): Anchor {
    let { piece } = this;
    while (pos < piece.start && piece.outer) piece = piece.outer;
    return { piece, pos };
  }

  memoryOf(target: Target): TargetMemory {
    if (target.memory === undefined) this.shared.memories.set(target.number, (target.memory = new TargetMemory()));
    return target.memory;
  }

  bytesOf({ from, length }: Target): Uint8Array {
    return this.shared.store.bytes.subarray(from, from + length);
  }
}

/** `undefined` where a value is only tried out, as a `constant` or JSON does. */
export function passOf(writer: Writer): Pass | undefined {
  return writer.targets as Pass | undefined;
}
