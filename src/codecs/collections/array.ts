import { LayoutError } from '../../errors/errors.js';
import { isCodec } from '../../plan/declaration.js';
import { type Node, unwrap } from '../../plan/node.js';
import { checkCount, checkFunction } from '../../plan/options.js';
import { Planner } from '../../plan/planner.js';
import { type PlainSize, type SizeSpec, planSize } from '../../plan/sizes/plan-size.js';
import type { Infer, InferInput, LooseRecord, Matching, SizeTie, SizesOf, Traits, Type } from '../../plan/types.js';
import { type UserFunction, bindFunction } from '../../plan/user-function.js';
import { WholeBytesNode } from '../../plan/whole-bytes.js';
import { type Codec, define } from '../codec.js';
import { isUnaligned } from '../fields/unaligned.js';
import { ArrayNode } from '../ground/array-node.js';
import { SlotsNode } from './slots.js';
import { Until } from './until.js';

export function isMatching(size: unknown): size is Matching {
  return '~matching' in Object(size);
}

/** `matching` plans its own array, so that a bundle without it has none of that code. */
export type PlanMatching = (planner: Planner, type: Type, slots: number | undefined) => Node;

function planUntil(planner: Planner, type: Type, size: object, slots: number | undefined): Node {
  planner.checkOptions('the size of array()', size, ['until']);
  const { nestingUses } = planner;
  const isLast = bindFunction(planner, checkFunction('until', (size as { until: UserFunction }).until), true);
  if (slots !== undefined) throw new LayoutError('slots need a count, which until does not give');
  const element = planner.bitNode(type);
  planner.bitChecks?.checkElement(planner, element);
  const keepsNesting = planner.nestingUses > nestingUses;
  return new ArrayNode(element, { until: new Until(isLast, element, keepsNesting) }, keepsNesting);
}

/** All but `until`, which the decorators do not have, and so need not bring into a bundle. */
export function planArray(planner: Planner, type: Type, size: unknown, slots?: number): Node {
  if (isMatching(size)) return (size['~matching'] as PlanMatching)(planner, type, slots);
  const count = planSize(planner, size, 'element');
  const { nestingUses } = planner;
  const element = slots === undefined ? planner.bitNode(type) : planner.node(type);
  if (count.fixed !== 1) planner.bitChecks?.checkElement(planner, element);
  const keepsNesting = planner.nestingUses > nestingUses;
  if (slots === undefined) return new ArrayNode(element, { size: count }, keepsNesting);
  return new SlotsNode(element, count, checkCount('the number of slots', slots), planner.charset, keepsNesting);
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
    const isUntil = typeof size === 'object' && size !== null && !isCodec(size) && !isMatching(size);
    const node = (isUntil ? planUntil : planArray)(planner, type, size as object, options.slots);
    const shape = unwrap(node).shape();
    if (shape.is === 'array' && shape.element instanceof WholeBytesNode && isUnaligned(shape.element.content))
      throw new LayoutError('matching and slots take elements of whole bytes, so leave unaligned out');
    return node;
  });
}
