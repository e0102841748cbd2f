import { type Codec, define } from '../codecs/codec.js';
import { declarationOf } from '../plan/declaration.js';
import type { LayoutOptions } from '../plan/options.js';
import type { Dialect } from '../plan/planner.js';

/** A type as a converter sees it. The result must be the root of its plan, since the dialect holds for all of that. */
export function inDialect(type: unknown, dialect: Dialect, options?: LayoutOptions): Codec {
  return define((planner) => {
    planner.dialect = dialect;
    return planner.with(options, () => planner.node(type));
  }, declarationOf(type).title);
}
