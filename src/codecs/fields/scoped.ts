import { LayoutError } from '../../errors/errors.js';
import { checkFunction } from '../../plan/options.js';
import type { LooseRecord } from '../../plan/types.js';
import { BIND, type Binder } from '../../plan/user-function.js';
import type { Cursor } from '../../runtime/cursor.js';
import type { Level } from '../../runtime/nesting.js';
import { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';

/** `LooseRecord`, for a function that may also go through arrays. */
export interface LooseTree {
  readonly [field: string]: number & LooseTree & readonly LooseTree[];
}

/** Where a field stands. For exact types, annotate the parameter, as in `({ outer }: Surroundings<Batch>)`. */
export interface Surroundings<Outer = LooseTree, Root = LooseTree> {
  /** The record around the field's own. `undefined` in the outermost struct. */
  readonly outer: Outer;
  /** The outermost record. */
  readonly root: Root;
  /** In the nearest array. `undefined` outside any. */
  readonly index: number;
  /** The field's offset in the message. */
  readonly position: number;
}

/** The levels of the records around a level, innermost first. */
export function recordLevels(innermost: Level | undefined): Level[] {
  const levels: Level[] = [];
  for (let level = innermost; level; level = level.parent) if (level.record !== undefined) levels.push(level);
  return levels;
}

/** Bytes whose position has been asked for must not move. An object literal with a getter would take ten times as long to make. */
class WrittenSurroundings implements Surroundings<unknown, unknown> {
  declare readonly position: number;
  readonly #writer: Writer;
  readonly #pos: number;
  readonly #origin: number;

  constructor(
    readonly outer: unknown,
    readonly root: unknown,
    readonly index: number,
    writer: Writer,
    pos: number,
    origin: number,
  ) {
    this.#writer = writer;
    this.#pos = pos;
    this.#origin = origin;
    Object.defineProperty(this, 'position', POSITION);
  }

  pin(): number {
    this.#writer.pinnedAt = Math.max(this.#writer.pinnedAt, this.#pos);
    return this.#pos - this.#origin;
  }
}

const POSITION: PropertyDescriptor = {
  enumerable: true,
  get(this: WrittenSurroundings) {
    return this.pin();
  },
};

/** For what stands at `pos`, inside `level`. With `ofElement`, the nearest record is already the outer one. */
export function surroundingsOf(
  cursor: Cursor,
  level: Level | undefined,
  pos: number,
  ofElement = false,
  origin = cursor.origin,
): Surroundings<unknown, unknown> {
  const records = recordLevels(level);
  const outer = records[ofElement ? 0 : 1]?.record;
  const root = records[records.length - 1]?.record;
  const index = level?.index as number;
  if (cursor instanceof Reader) return { outer, root, index, position: pos - origin };
  return new WrittenSurroundings(outer, root, index, cursor as Writer, pos, origin);
}

/** Gives the function of a `when`, a size or an `until` a second argument, which says where the field stands. */
export function scoped<R = LooseRecord, Result = unknown, Outer = LooseTree, Root = LooseTree>(
  compute: (value: R, surroundings: Surroundings<Outer, Root>) => Result,
): (value: R) => Result {
  const bind: Binder = (planner, ofElement) => {
    checkFunction('the argument of scoped()', compute);
    planner.nestingUses++;
    return (value, cursor) =>
      compute(value as R, surroundingsOf(cursor, cursor.nesting, cursor.pos, ofElement) as never);
  };
  const misplaced = (): never => {
    throw new LayoutError('scoped() is for the function of a when, a size or an until, and cannot be called');
  };
  return Object.assign(misplaced, { [BIND]: bind, toString: () => String(compute) });
}
