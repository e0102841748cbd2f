/**
 * A record or an array element that a run is inside of. Only those that hold something which looks around itself, such
 * as `$index` or `computed`, make one.
 */
export interface Level {
  readonly parent: Level | undefined;
  /** In the nearest array. */
  readonly index: number | undefined;
  /** `undefined` for an element. On encoding it is changed as values are worked out. */
  record: object | undefined;
  /** How often that has been. After the first time, the record is a copy, and is changed in place. */
  changes: number;
  /** What waits for the record's end. */
  checks: (() => void)[] | undefined;
}

/** A value that was written otherwise than it was given, since something in it is computed. */
export interface Rewritten {
  readonly given: unknown;
  readonly written: unknown;
}
