import { isCodec } from '../../plan/declaration.js';
import { checkCount, checkFunction } from '../../plan/options.js';
import { type PlainSize, type SizeSpec, planSize } from '../../plan/sizes/plan-size.js';
import type { Infer, InferInput, LooseRecord, SizeTie, SizesOf, Traits, Type } from '../../plan/types.js';
import { type UserFunction, bindFunction } from '../../plan/user-function.js';
import { type Codec, define } from '../codec.js';
import { ArrayNode } from './array-node.js';
import { SlotsNode } from './slots.js';

/**
 * An array of `size` elements, or of those up to and including the first that `until` accepts. With `slots`, room
 * for that many is always stored, and blanks fill what `size` leaves unused (COBOL's OCCURS DEPENDING ON).
 */
export function array<C extends Type, const S extends PlainSize = never, R = LooseRecord>(
  type: C,
  size: SizeSpec<S, R> | { until: (item: Infer<C>) => boolean },
  options: { slots?: number } = {},
): Codec<Infer<C>[]> & Traits<readonly InferInput<C>[], SizeTie<S> | SizesOf<C>> {
  return define((planner) => {
    const isUntil = typeof size === 'object' && size !== null && !isCodec(size);
    planner.checkOptions('array()', options, ['slots']);
    if (isUntil) planner.checkOptions('the size of array()', size, ['until']);
    const count = isUntil ? undefined : planSize(planner, size, 'element');
    const { looks } = planner;
    const extent = count
      ? { size: count }
      : { until: bindFunction(planner, checkFunction('until', (size as { until: UserFunction }).until), true) };
    const element = options.slots === undefined ? planner.bitNode(type) : planner.node(type);
    const keepsNesting = planner.looks > looks;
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
