import { LayoutError } from '../../errors/errors.js';
import { checkFunction } from '../../plan/options.js';
import type { Infer, InferInput, LooseRecord, Role, SizesOf, Traits, Type } from '../../plan/types.js';
import { Codec } from '../codec.js';

/** When a field is there. */
export interface Presence {
  when?: (record: never) => unknown;
  ignorable?: boolean;
}

/** A type with its presence. Only a struct can act on that, so the struct takes it apart. */
export class Conditional extends Codec {
  constructor(
    readonly type: unknown,
    readonly presence: Presence,
  ) {
    super(() => {
      throw new LayoutError(
        'when() and ignorable() must be the outermost part of a field; for a value with a flag, use .optional()',
      );
    });
  }
}

/** A field's own type, and all the conditions that were wrapped around it. */
export function splitPresence(type: unknown, { when: outer, ignorable: mayEnd }: Presence): [unknown, Presence] {
  if (outer !== undefined) checkFunction('when', outer);
  if (!(type instanceof Conditional)) return [type, { when: outer, ignorable: mayEnd }];
  const [own, inner] = splitPresence(type.type, type.presence);
  const both = outer && inner.when ? (record: never) => outer(record) && inner.when!(record) : undefined;
  return [own, { when: both ?? outer ?? inner.when, ignorable: mayEnd || inner.ignorable }];
}

type Sometimes<C> = Codec<Infer<C> | undefined> &
  Traits<InferInput<C> | undefined, Role<'conditional'> | SizesOf<C>>;

/** A struct's field that is there only if `condition` holds for the record. */
export function when<C extends Type, R = LooseRecord>(condition: (record: R) => unknown, type: C): Sometimes<C> {
  return new Conditional(type, { when: condition }) as never;
}

/** A struct's field that may be missing at the end of the input, and is not written when `undefined`. */
export function ignorable<C extends Type>(type: C): Sometimes<C> {
  return new Conditional(type, { ignorable: true }) as never;
}
