import type { SizeTie, Traits } from '../../../plan/types.js';
import { type Codec, define } from '../../codec.js';
import type { LooseTree, FullSurroundings } from '../scoped.js';
import { DerivedNode, planDerived } from './derived-node.js';
import { planRule } from './rule.js';

/** The type of an expression: `Declared`, or else what its text shows. The index keeps `Declared` from being inferred. */
export type ExpressionValue<Source, Declared = never> = [Declared] extends [never]
  ? Source extends `${string}?${infer Branches}`
    ? Branches extends `${string}${'"' | "'"}${string}:${string}${'"' | "'"}`
      ? string
      : number
    : Source extends `${infer Left}${'<<' | '>>'}${infer Right}`
      ? ExpressionValue<`${Left} ${Right}`>
      : Source extends `${string}${'=' | '<' | '>' | '!'}${string}`
        ? boolean
        : number
  : [Declared][Declared extends unknown ? 0 : never];

/**
 * A field of no bytes, which follows from earlier ones. Sizes, conditions, `switchOn` and `at` may name it. Encoding works it out
 * again. Where the text does not show the type, give it, as in `derived<string>('header.name')`.
 */
export function derived<T = never, const S extends string = string>(
  expression: S,
): Codec<ExpressionValue<S, T>> & Traits<ExpressionValue<S, T> | undefined, SizeTie<S>>;
/** A field of no bytes, which a function works out from the record so far and its surroundings. */
export function derived<T, R = LooseTree, Outer = LooseTree, Root = LooseTree, Item = LooseTree, Given = LooseTree>(
  compute: (record: R, surroundings: FullSurroundings<Outer, Root, Item, Given>) => T,
): Codec<T> & Traits<T | undefined>;
export function derived(rule: unknown): Codec {
  return define((planner) =>
    planDerived(planner, (facts) => new DerivedNode(planRule(planner, rule, 'derived()'), facts)),
  );
}
