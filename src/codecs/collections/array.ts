import { LayoutError } from '../../errors/errors.js';
import { isCodec } from '../../plan/declaration.js';
import type { Node } from '../../plan/node.js';
import { checkCount, checkFunction } from '../../plan/options.js';
import { Planner } from '../../plan/planner.js';
import { type PlainSize, type SizeSpec, planSize } from '../../plan/sizes/plan-size.js';
import type { Infer, InferInput, LooseRecord, Matching, SizeTie, SizesOf, Traits, Type } from '../../plan/types.js';
import { type UserFunction, bindFunction } from '../../plan/user-function.js';
import { type Codec, define } from '../codec.js';
import { ArrayNode } from '../ground/array-node.js';
import type { Lookahead } from '../ground/array-shape.js';
import { SlotsNode } from './slots.js';

export function isMatching(size: unknown): size is Matching {
  return '~matching' in Object(size);
}

function planMatching(planner: Planner, type: Type, size: Matching, slots: number | undefined): Node {
  if (slots !== undefined) throw new LayoutError('slots need a count, which matching does not give');
  const { nestingUses } = planner;
  const element = planner.node(type);
  planner.bitChecks?.checkElement(planner, element);
  // It brings its own code, so that a bundle without it has none.
  const lookAhead = size['~matching'] as (planner: Planner, element: Node) => Lookahead;
  return new ArrayNode(element, { lookahead: lookAhead(planner, element) }, planner.nestingUses > nestingUses);
}

/**
 * An array of `size` elements, of those that are `matching`, or of those up to and including the first that `until` accepts. With `slots`, room
 * for that many is always stored, and blanks fill what `size` leaves unused (COBOL's OCCURS DEPENDING ON).
 */
export function array<C extends Type, const S extends PlainSize = never, R = LooseRecord>(
  type: C,
  size: SizeSpec<S, R> | Matching | { until: (item: Infer<C>) => boolean },
  options: { slots?: number } = {},
): Codec<Infer<C>[]> & Traits<readonly InferInput<C>[], SizeTie<S> | SizesOf<C>> {
  return define((planner) => {
    planner.checkOptions('array()', options, ['slots']);
    if (isMatching(size)) return planMatching(planner, type, size, options.slots);
    const isUntil = typeof size === 'object' && size !== null && !isCodec(size);
    if (isUntil) planner.checkOptions('the size of array()', size, ['until']);
    const count = isUntil ? undefined : planSize(planner, size, 'element');
    const { nestingUses } = planner;
    const extent = count
      ? { size: count }
      : { until: bindFunction(planner, checkFunction('until', (size as { until: UserFunction }).until), true) };
    const element = options.slots === undefined ? planner.bitNode(type) : planner.node(type);
    if (count?.fixed !== 1) planner.bitChecks?.checkElement(planner, element);
    const keepsNesting = planner.nestingUses > nestingUses;
    if (options.slots === undefined) return new ArrayNode(element, extent, keepsNesting);
    return new SlotsNode(
      element,
      count,
      checkCount('the number of slots', options.slots),
      planner.charset,
      keepsNesting,
    );
  });
}
