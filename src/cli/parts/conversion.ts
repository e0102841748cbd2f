// What `--part` and `--jobs` need of `decode` and of `encode`.
import type { BadRecords, LoggedError } from '../convert/bad-records.js';
import type { Counts } from '../feeds/tally.js';
import type { Write } from '../output.js';
import type { InputFile, NamedInput } from '../source.js';
import type { Part, ReadAs } from './cuts.js';

export interface Outputs {
  readonly rows: Write;
  readonly rejects?: Write;
  readonly errors?: Write;
}

/** What a piece has been converted to, ahead of its turn. */
export interface PieceResult {
  readonly rows: Uint8Array;
  readonly rejects: Uint8Array;
  readonly errors: LoggedError[];
  readonly warnings: string[];
  readonly counts: Counts | undefined;
  /** How many records it has. `undefined` if something has ended the run. */
  readonly records: number | undefined;
}

/** Converts inputs in their order, and counts what becomes of them. */
export interface Run {
  readonly bad: BadRecords;
  readonly tally?: Counts;
  /** Returns the number of the last record. */
  readFile(input: InputFile, part: Part | undefined, outputs: Outputs): Promise<number>;
  /** Goes on as if it had read that piece itself. */
  absorb(input: NamedInput, result: PieceResult, outputs: Outputs): Promise<void>;
}

export interface Conversion {
  readonly readAs: ReadAs;
  /** The least and the most input that a job takes at once. */
  readonly pieceBytes: readonly [number, number];
  /** Its errors do not depend on earlier pieces, but for the numbers of records and lines. */
  readonly hasOwnErrors: boolean;
  newRun(bad: BadRecords): Run;
}

export const USUAL_PIECE = [1 << 16, 1 << 21] as const;
