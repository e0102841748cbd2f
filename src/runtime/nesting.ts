/**
 * A record, an array element, a region or a `given` that a run is inside of. Only those that hold something which looks around itself, such
 * as `$index` or `computed`, make one.
 */
export interface Level {
  readonly parent: Level | undefined;
  /** In the nearest array. */
  readonly index: number | undefined;
  /** Set for an element: those of its array that are done. */
  readonly items: readonly unknown[] | undefined;
  region: Region | undefined;
  /** The parameters of a `given`. */
  parameters?: object;
  /** Set for a record. On encoding it is changed as values are worked out. */
  record: object | undefined;
  /** How often that has been. After the first time, the record is a copy, and is changed in place. */
  changes: number;
  /** What waits for the record's end. */
  checks: (() => void)[] | undefined;
}

/** A `sized`, a frame or the message. Both offsets count from the start of the message. */
export interface Region {
  readonly start: number;
  /** On encoding it is NaN until a pass has come to that end. */
  end(): number;
}

export function regionAround(level: Level | undefined): Region | undefined {
  return level && (level.region ?? regionAround(level.parent));
}

/** A value that was written otherwise than it was given, since something in it is computed. */
export interface Rewritten {
  readonly given: unknown;
  readonly written: unknown;
}
