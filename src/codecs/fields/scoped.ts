import { LayoutError } from '../../errors/errors.js';
import { checkFunction } from '../../plan/options.js';
import type { Planner } from '../../plan/planner.js';
import type { LooseRecord } from '../../plan/types.js';
import {
  BIND,
  type Binder,
  type BoundFunction,
  type UserFunction,
  bindFunction,
} from '../../plan/user-function.js';
import type { Cursor } from '../../runtime/cursor.js';
import { type Level, regionAround } from '../../runtime/nesting.js';
import { Reader } from '../../runtime/reader.js';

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

/** All that a function gets. Programs make `Surroundings` of their own to test a function, so that type gains no member. */
export interface FullSurroundings<
  Outer = LooseTree,
  Root = LooseTree,
  Item = LooseTree,
  Given = LooseTree,
> extends Surroundings<Outer, Root> {
  /** The offsets at which the nearest `sized`, frame or message starts and ends. */
  readonly start: number;
  readonly end: number;
  /** The elements of the nearest array that come before this one. */
  readonly items: readonly Item[];
  /** The records from `outer` to `root`. */
  readonly parents: readonly LooseTree[];
  /** The parameters of each `given` around the field. */
  readonly given: Given;
}

/** The levels of the records around a level, innermost first. */
export function recordLevels(innermost: Level | undefined): Level[] {
  const levels: Level[] = [];
  for (let level = innermost; level; level = level.parent) if (level.record !== undefined) levels.push(level);
  return levels;
}

/** Most functions ask for little, so the rest is found only when asked for. */
class Around implements FullSurroundings<unknown, unknown, unknown, unknown> {
  readonly outer: unknown;
  readonly root: unknown;
  readonly index: number;
  declare readonly position: number;
  readonly #cursor: Cursor;
  readonly #level: Level | undefined;
  readonly #ofElement: boolean;
  readonly #pos: number;
  readonly #origin: number;

  constructor(cursor: Cursor, level: Level | undefined, pos: number, ofElement: boolean, origin: number) {
    let outer: object | undefined;
    let root: object | undefined;
    let skipped = ofElement ? 0 : 1;
    for (let one = level; one; one = one.parent) {
      if (one.record === undefined) continue;
      root = one.record;
      if (skipped-- === 0) outer = root;
    }
    this.outer = outer;
    this.root = root;
    this.index = level?.index as number;
    this.#cursor = cursor;
    this.#level = level;
    this.#ofElement = ofElement;
    this.#pos = pos;
    this.#origin = origin;
    // An object literal with a getter would take ten times as long to make.
    if (cursor instanceof Reader) this.position = pos - origin;
    else Object.defineProperty(this, 'position', POSITION);
  }

  /** On encoding, bytes whose position has been asked for must not move. */
  pin(): number {
    this.#cursor.pinnedAt = Math.max(this.#cursor.pinnedAt, this.#pos);
    return this.#pos - this.#origin;
  }

  get start(): number {
    this.pin();
    return regionAround(this.#level)?.start ?? NaN;
  }

  get end(): number {
    this.pin();
    return regionAround(this.#level)?.end() ?? NaN;
  }

  get items(): readonly unknown[] {
    let level = this.#level;
    while (level && !level.items) level = level.parent;
    const { items = [], index = 0 } = level ?? {};
    // While a stream only seeks a record's end, a long array drops its elements.
    const standIn = items.length < index && (this.#cursor as Reader).resumption?.standIn();
    return (standIn as unknown[]) || (items.length > index ? items.slice(0, index) : items);
  }

  get parents(): LooseTree[] {
    return recordLevels(this.#level)
      .slice(this.#ofElement ? 0 : 1)
      .map(({ record }) => record as LooseTree);
  }

  get given(): unknown {
    return parametersIn(this.#level);
  }
}

const POSITION: PropertyDescriptor = {
  enumerable: true,
  get(this: Around) {
    return this.pin();
  },
};

export function parametersIn(level: Level | undefined): object {
  return level ? (level.parameters ?? parametersIn(level.parent)) : {};
}

/** For what stands at `pos`, inside `level`. With `ofElement`, the nearest record is already the outer one. */
export function surroundingsOf(
  cursor: Cursor,
  level: Level | undefined,
  pos: number,
  ofElement = false,
  origin = cursor.origin,
): FullSurroundings<unknown, unknown, unknown, unknown> {
  return new Around(cursor, level, pos, ofElement, origin);
}

/** An engine forgets a shape that no object has at a full collection, and with it the fast code of every function that was given one. */
const keepers: Around[] = [];

/** For a function that gets its surroundings. One that declares the record alone pays nothing for regions. */
export function planSurroundings(planner: Planner, compute: { readonly length: number }): void {
  keepers[0] ??= new Around(new Reader(new Uint8Array(0), 0), undefined, 0, false, 0);
  if (compute.length === 1) planner.nestingUses++;
  else planner.useRegions();
}

/** Binds a function that gets its surroundings, whether or not it is `scoped`. */
export function bindScoped(planner: Planner, compute: UserFunction, ofElement = false): BoundFunction {
  return bindFunction(planner, Object.hasOwn(compute, BIND) ? compute : scoped(compute), ofElement);
}

/** Gives the function of a `when`, a size or an `until` a second argument, which says where the field stands. */
export function scoped<
  R = LooseRecord,
  Result = unknown,
  Outer = LooseTree,
  Root = LooseTree,
  Item = LooseTree,
  Given = LooseTree,
>(compute: (value: R, surroundings: FullSurroundings<Outer, Root, Item, Given>) => Result): (value: R) => Result {
  const bind: Binder = (planner, ofElement) => {
    checkFunction('the argument of scoped()', compute);
    planSurroundings(planner, compute);
    return (value, cursor) =>
      compute(value as R, surroundingsOf(cursor, cursor.nesting, cursor.pos, ofElement) as never);
  };
  const misplaced = (): never => {
    throw new LayoutError('scoped() is for the function of a when, a size or an until, and cannot be called');
  };
  return Object.assign(misplaced, { [BIND]: bind, toString: () => String(compute) });
}
