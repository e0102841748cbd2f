import type { Infer, InferInput, Redefinition, Role, SizesOf, Switch, TiesOf } from '../../plan/types.js';

/**
 * How a struct's types follow from its fields. The declaration of a generic function that makes a struct can mention
 * any of these steps, and tsc runs out of memory if it has to spell one out, so each has a public name.
 */
export declare namespace StructTypes {
  type Flat<T> = T extends unknown ? { [K in keyof T]: T[K] } : never;
  type KeysWith<F, Tie> = { [K in keyof F]: [Extract<TiesOf<F[K]>, Tie>] extends [never] ? never : K }[keyof F];
  type Sometimes<F> = KeysWith<F, Role<'conditional'>>;
  type Padding<F> = KeysWith<F, Role<'padding'>>;

  /** The fields that another lies over. */
  type Redefined<F> = Extract<TiesOf<F[keyof F]>, Redefinition>['redefines'];

  type Plain<F> = {
    -readonly [K in keyof F as Exclude<K, Sometimes<F> | Padding<F>>]:
      Infer<F[K]> | (K extends Redefined<F> ? undefined : never);
  } & {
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
        : Tag extends string | bigint | Uint8Array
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
            [Key in keyof Cases]: Omit<V, K | Tag> & { [T in Tag]: TagValue<Key, V[Tag]> } & {
              [B in K]: Cases[Key];
            };
          }[keyof Cases]
        | ([Fallback] extends [never] ? never : Omit<V, K> & { [B in K]: Fallback })
      : V;

  type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

  /** The value that decoding a struct of these fields gives. */
  type Value<F, K = KeysWith<F, Switch>> = Flat<
    [IsUnion<K>] extends [false]
      ? [K] extends [never]
        ? Plain<F>
        : Variants<Plain<F>, K & keyof Plain<F>, Extract<TiesOf<F[K & keyof F]>, Switch>>
      : Plain<F>
  >;

  /** The names in a size expression, and other words that are no field's name. */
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

  /** The value that encoding it takes. */
  type Input<F> = Loosen<
    { readonly [K in keyof F]: InferInput<F[K]> | (K extends Redefined<F> ? undefined : never) },
    Named<F> | Omittable<F> | Redefined<F>
  >;
}
