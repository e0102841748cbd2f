import { callThunk, declarationOf } from '../../plan/declaration.js';
import { checkFunction } from '../../plan/options.js';
import type { Infer, Type } from '../../plan/types.js';
import { type Codec, define } from '../codec.js';

const targets = new WeakMap<object, unknown>();

/** A type that is looked up on first use, so that a format can contain itself. */
export function lazy<C extends Type>(type: () => C): Codec<Infer<C>> {
  return define((planner) => {
    // By the function, not by this codec: `lazy(tree)` inside `tree()` must come back to the same declaration.
    if (!targets.has(type))
      targets.set(checkFunction('the argument of lazy()', type), declarationOf(callThunk(type)));
    return planner.bitNode(targets.get(type));
  });
}
