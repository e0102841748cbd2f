// A target is written after the bytes that the writer has so far, and then taken out again. Its place in the message is worked
// out at the end of the pass, and so is that of everything inside it.

import type { Fault } from '../../../errors/fault.js';
import type { MovedTests } from '../../ground/trial-writing.js';
import type { Claim } from './pointer.js';

/** The message's own bytes, or a target's. */
export interface Piece {
  /** Where it started in the writer. */
  readonly start: number;
  /** Where it starts in the message. */
  position: number;
  readonly outer: Piece | undefined;
}

/** A byte of a piece, by where it stood in the writer. */
export interface Anchor {
  readonly piece: Piece;
  pos: number;
}

export function positionOf({ piece, pos }: Anchor): number {
  return piece.position + pos - piece.start;
}

/** A field that holds targets, in one record. As an anchor, it is the start of that record. */
export interface Holder extends Anchor {
  readonly name: string;
  /** Whether it is bytes that are kept, and not padding. */
  readonly keeps: boolean;
  /** The start of the field, the start of its content, and the end of its record. */
  readonly field: Anchor;
  readonly content: Anchor;
  readonly end: Anchor;
  readonly keptLength: number;
  /** Of its content so far. */
  length: number;
  /**
   * Gives a target its place and its offset, if nothing about it has to wait for the end of the pass. One
   * that `holdsWaiting` targets must, since those need its position.
   */
  settleAtOnce(target: Target, holdsWaiting: boolean): boolean;
}

/** What one pass tells the next of a target. Most have nothing to tell, and so have none. */
export class TargetMemory {
  position = NaN;
  place = 0;
  /** Its given offset will not do, so it goes into its storage. */
  moved = false;
  /** Set if its offset cannot be chosen, and its storage must hold it there. */
  reserved: { readonly offset: number; place: number } | undefined = undefined;
  /** Found at the end of a pass. The last pass throws it at the field, which gives it its path. */
  fault: Fault | undefined = undefined;
}

/** What an `at` says of all its targets. */
export interface TargetRules {
  readonly align: number;
  readonly none: number | undefined;
  /** The offset can be negative. */
  readonly signed: boolean;
}

/** The field of the option `within`. */
export interface Input {
  readonly name: string;
  readonly start: Anchor;
  /** Set unless targets are placed in it. Positions then count in these bytes, and not in the message. */
  readonly bytes: (() => Uint8Array) | undefined;
}

/** The value of an `at`, as one pass has written it. */
export class Target implements Piece {
  position = NaN;
  /** Where its bytes are in the store of the pass. */
  from = 0;
  length = 0;
  /** Where it stands in its storage's content, or -1 if that has not been built with it. */
  place = -1;
  /** It reads on to the end of the input. */
  endsInput = false;
  /** A user's function inside it has asked for its position. */
  usesPosition = false;
  tests: MovedTests | undefined = undefined;
  /** Set if it, or a target around it, lies within a field. */
  input: Input | undefined = undefined;
  /** Whether its storage gives it a place, and so its offset. */
  readonly isPlaced: boolean;

  constructor(
    readonly start: number,
    /** The piece that has its offset, and where that stood in the writer. */
    readonly outer: Piece,
    readonly pointerPos: number,
    readonly base: Anchor,
    readonly storage: Holder | undefined,
    readonly claim: Claim,
    readonly rules: TargetRules,
    /** Counts the targets of a pass, and so finds the same one in the next. */
    readonly number: number,
    public memory: TargetMemory | undefined,
  ) {
    this.isPlaced =
      storage !== undefined && claim.isFree && (!storage.keeps || memory?.moved || Number.isNaN(claim.original()));
    if (this.isPlaced) claim.take();
  }
}
