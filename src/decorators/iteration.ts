import { define } from '../codecs/codec.js';
import { isMatching, planArray } from '../codecs/collections/array.js';
import { LayoutError } from '../errors/errors.js';
import type { Infer, Matching, Type } from '../plan/types.js';
import { type FieldDecorator, fieldDecorator } from './field-decorator.js';
import type { FieldOptions } from './metadata.js';

/** The options of `@Iteration`. With both, `value` slots are stored and `countField` of them are used. */
export interface IterationOptions<Name extends string = string> {
  /** The number of elements; -1 is to the end of the input, and `matching` for as long as their constants match. */
  value?: number | Matching;
  /** The earlier field that holds the number, or arithmetic over such fields. */
  countField?: Name;
}

/** An array of a class or a codec. */
export function Iteration<C extends Type, const Name extends string = never, R = unknown>(
  count: number | Matching | (IterationOptions<Name> & FieldOptions<R>),
  type: C,
): FieldDecorator<Infer<C>[], Name, R> {
  const options: IterationOptions & FieldOptions =
    typeof count === 'number' || isMatching(count) ? { value: count } : { ...count };
  const { value, countField } = options;
  return fieldDecorator({
    decorator: '@Iteration',
    ownOptions: ['value', 'countField'],
    options,
    typeAt() {
      if (type === undefined) throw new LayoutError("give the elements' type, as in @Iteration(3, () => Item)");
      if (countField !== undefined)
        return define((planner) => planArray(planner, type, countField, value as number));
      if (value === undefined) throw new LayoutError('give a count (value) or a countField');
      return define((planner) => planArray(planner, type, value));
    },
  });
}
