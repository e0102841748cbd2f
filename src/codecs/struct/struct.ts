import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { LAYOUT_OPTIONS } from '../../plan/option-names.js';
import type { LayoutOptions } from '../../plan/options.js';
import { Property, isRecord } from '../../plan/property.js';
import type { Infer, InferInput, Role, SizesOf, Switch, TiesOf, Traits, Type } from '../../plan/types.js';
import { type Codec, define } from '../codec.js';
import { planStruct } from './plan-struct.js';

type Flat<T> = T extends unknown ? { [K in keyof T]: T[K] } : never;
type KeysWith<F, Tie> = { [K in keyof F]: [Extract<TiesOf<F[K]>, Tie>] extends [never] ? never : K }[keyof F];
type Sometimes<F> = KeysWith<F, Role<'conditional'>>;
type Padding<F> = KeysWith<F, Role<'padding'>>;

type Plain<F> = { -readonly [K in keyof F as Exclude<K, Sometimes<F> | Padding<F>>]: Infer<F[K]> } & {
  -readonly [K in keyof F as Extract<K, Sometimes<F>>]?: Infer<F[K]>;
};

type Unpadded<Key> = Key extends `${infer Text} `
  ? Unpadded<Text>
  : Key extends ` ${infer Text}`
    ? Unpadded<Text>
    : Key;

/** The number that a key such as `'05'` spells. */
type Spelled<Key> = Key extends `0${infer Rest extends `${number}`}`
  ? Spelled<Rest>
  : Key extends `${infer Value extends number}`
    ? Value
    : never;

/** A case's key as the value of its field: `switchOn`'s keys are strings or numbers whatever the field is. */
type TagValue<Key, Tag> = Key extends Tag
  ? Key | Extract<Unpadded<Key>, Tag>
  : Tag extends unknown
    ? `${Tag & (boolean | number)}` extends Key
      ? Tag
      : Tag extends string | bigint
        ? Tag
        : Key extends number
          ? Extract<Tag, number> extends Key
            ? Tag
            : never
          : Extract<Spelled<Unpadded<Key>>, Tag>
    : never;

/** One variant for each case of the `switchOn` in field `K`, so that testing the tag narrows the record. */
type Variants<V, K extends keyof V, S> =
  S extends Switch<infer Tag extends keyof V, infer Cases, infer Fallback>
    ? | {
          [Key in keyof Cases]: Omit<V, K | Tag> & { [T in Tag]: TagValue<Key, V[Tag]> } & { [B in K]: Cases[Key] };
        }[keyof Cases]
      | ([Fallback] extends [never] ? never : Omit<V, K> & { [B in K]: Fallback })
    : V;

type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

type StructValue<F, K = KeysWith<F, Switch>> = Flat<
  [IsUnion<K>] extends [false]
    ? [K] extends [never]
      ? Plain<F>
      : Variants<Plain<F>, K & keyof Plain<F>, Extract<TiesOf<F[K & keyof F]>, Switch>>
    : Plain<F>
>;

/** The names in a size expression. */
type Words<S> = S extends `${infer Left}${' ' | '+' | '-' | '*' | '/' | '^' | '(' | ')'}${infer Right}`
  ? Words<Left> | Words<Right>
  : S;
type Named<F> = Words<SizesOf<F[keyof F]>>;
type Rest<Names, K> = Names extends `${K & string}.${infer Inner}` ? Inner : never;

/** `T`, with the fields at these dotted paths made optional. */
type Loosen<T, Names> = [Names] extends [never]
  ? T
  : T extends unknown
    ? Flat<
        { readonly [K in keyof T as Exclude<K, Names>]: Loosen<T[K], Rest<Names, K>> } & {
          readonly [K in keyof T as Extract<K, Names>]?: T[K];
        }
      >
    : never;

type Omittable<F> = { [K in keyof F]: undefined extends InferInput<F[K]> ? K : never }[keyof F];
type StructInput<F> = Loosen<{ readonly [K in keyof F]: InferInput<F[K]> }, Named<F> | Omittable<F>>;

/** Named fields, in the order written, as a plain object. */
export function struct<const F extends Record<string, Type>>(
  fields: F,
  options?: LayoutOptions,
): Codec<StructValue<F>> & Traits<StructInput<F>, SizesOf<F[keyof F]>> {
  return define((planner) => {
    if (!isRecord(fields)) throw new LayoutError(`struct() takes an object of fields, not ${show(fields)}`);
    planner.checkOptions('struct()', options, LAYOUT_OPTIONS);
    const names = Object.keys(fields);
    const numbered = names.filter((name) => /^(0|[1-9]\d{0,8})$/.test(name));
    if (numbered.length > 0 && numbered.length < names.length) {
      throw new LayoutError(
        `JavaScript moves the key ${numbered[0]} before all named fields; call it f${numbered[0]}`,
      );
    }
    const members = names.map((name) => ({ property: new Property(name), type: fields[name], options: {} }));
    return planner.with(options, () => planStruct(planner, members));
  });
}
