import type { Cursor } from '../runtime/cursor.js';
import type { Planner } from './planner.js';

export type UserFunction = (value: never) => unknown;

/** A user's function, ready to be called during a run. */
export type BoundFunction = ((value: unknown, cursor: Cursor) => unknown) & { readonly declared?: unknown };

/** The key under which a function from `scoped` says how it is bound. */
export const BIND: unique symbol = Symbol.for('byteplan.bind');

/** `ofElement`: the value is an array's element, not the nearest record. */
export type Binder = (planner: Planner, ofElement: boolean) => BoundFunction;

/** Unless it is `scoped`, the function gets the value alone: it may have a second parameter of its own. */
export function bindFunction(
  planner: Planner,
  given: UserFunction & { [BIND]?: Binder },
  ofElement = false,
): BoundFunction {
  return Object.assign(given[BIND]?.(planner, ofElement) ?? ((value: unknown) => given(value as never)), {
    declared: given,
  });
}
