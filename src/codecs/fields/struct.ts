import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { LAYOUT_OPTIONS } from '../../plan/option-names.js';
import { type LayoutOptions, isBoolean } from '../../plan/options.js';
import { Property, isRecord } from '../../plan/property.js';
import type { Generic, SizesOf, Traits, Type } from '../../plan/types.js';
import { type Codec, define } from '../codec.js';
import { FIELD_STEPS } from './field-steps.js';
import { planStruct } from './plan-struct.js';
import type { StructTypes } from './struct-types.js';
import { UNALIGNED } from './unaligned.js';

/** For an object of fields whose order matters. */
export function checkKeyOrder(names: readonly string[]): void {
  const numbered = names.filter((name) => /^(0|[1-9]\d{0,8})$/.test(name));
  if (numbered.length > 0 && numbered.length < names.length)
    throw new LayoutError(
      `JavaScript moves the key ${numbered[0]} before all named fields; call it f${numbered[0]}`,
    );
}

/** Named fields, in the order written, as a plain object. */
export function struct<const F extends Record<string, Type>>(
  fields: F,
  options?: LayoutOptions & {
    /** It starts and ends wherever in a byte the bit fields around it do, also as an element or a case. */
    unaligned?: boolean;
  },
): Codec<StructTypes.Value<F>> &
  Traits<StructTypes.Input<F>, SizesOf<F[keyof F]>> &
  Generic.IfOpen<Generic.Probe<F>, Generic.Struct<F>, unknown> {
  return define((planner) => {
    if (!isRecord(fields)) throw new LayoutError(`struct() takes an object of fields, not ${show(fields)}`);
    planner.checkOptions('struct()', options, [...LAYOUT_OPTIONS, 'unaligned']);
    const unaligned = planner.newOption('unaligned', options?.unaligned, 'true or false', isBoolean);
    const steps = unaligned ? [UNALIGNED, ...FIELD_STEPS] : FIELD_STEPS;
    const names = Object.keys(fields);
    checkKeyOrder(names);
    const members = names.map((name) => ({ property: new Property(name), type: fields[name], options: {} }));
    return planner.with(options, () => planStruct(planner, members, undefined, steps));
  });
}
