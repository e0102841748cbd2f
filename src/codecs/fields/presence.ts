import { LayoutError } from '../../errors/errors.js';
import type {
  Infer,
  InferInput,
  LooseRecord,
  Redefinition,
  Role,
  SizeTie,
  TiesOf,
  Traits,
  Type,
} from '../../plan/types.js';
import type { UserFunction } from '../../plan/user-function.js';
import { Codec, documented } from '../codec.js';

export type When = string | UserFunction;

/** When a field is there, as it is declared. */
export interface PresenceOptions {
  when?: When;
  ignorable?: boolean;
}

/** A type with its presence. Only a struct can act on that, so the struct takes it apart. */
export class Conditional extends Codec {
  constructor(
    readonly type: unknown,
    readonly presence: PresenceOptions,
  ) {
    super(() => {
      throw new LayoutError(
        'when() and ignorable() must be the outermost part of a field; for a value with a flag, use .optional()',
      );
    });
  }

  override doc(text: string): never {
    return insidePresence(this, (own) => documented(own, text)) as never;
  }
}

/** Wraps a field's own type, and leaves its conditions outermost. */
export function insidePresence(type: unknown, wrap: (own: unknown) => Codec): Codec {
  return type instanceof Conditional ? new Conditional(insidePresence(type.type, wrap), type.presence) : wrap(type);
}

/** A field's own type, and all the conditions that were wrapped around it. */
export function splitPresence(
  type: unknown,
  { when, ignorable = false }: PresenceOptions,
): [own: unknown, conditions: When[], ignorable: boolean] {
  const [own, inner, mayEnd] =
    type instanceof Conditional ? splitPresence(type.type, type.presence) : [type, [], false];
  return [own, when === undefined ? inner : [when, ...inner], ignorable || mayEnd];
}

type Sometimes<C> = Codec<Infer<C> | undefined> &
  Traits<InferInput<C> | undefined, Role<'conditional'> | Extract<TiesOf<C>, string | Redefinition>>;

/**
 * A struct's field that is there only if an expression such as `'version >= 2'` holds. Encoding refuses a value that is
 * given while it does not, but works out a boolean field whose name is the whole expression.
 */
export function when<C extends Type, const S extends string>(
  condition: S,
  type: C,
): Codec<Infer<C> | undefined> &
  Traits<
    InferInput<C> | undefined,
    | Role<'conditional'>
    | Extract<TiesOf<C>, string | Redefinition>
    | (S extends `${string}${' ' | '+' | '-' | '*' | '/' | '^' | '('}${string}` ? never : SizeTie<S>)
  >;
/** A struct's field that is there only if `condition` holds for the record. */
export function when<C extends Type, R = LooseRecord>(condition: (record: R) => unknown, type: C): Sometimes<C>;
export function when(condition: When, type: Type): Codec {
  return new Conditional(type, { when: condition });
}

/** A struct's field that may be missing at the end of the input, and is not written when `undefined`. */
export function ignorable<C extends Type>(type: C): Sometimes<C> {
  return new Conditional(type, { ignorable: true }) as never;
}
