// The types by which TypeScript follows a declaration. None of this exists at run time.
import type { Declaration } from './declaration.js';
import type { Class } from './property.js';

/** A codec, as far as its value's type goes. */
export interface Typed<T = unknown> extends Declaration {
  /** For the type checker only. */
  readonly '~value': T;
}

/** What a struct needs to know of a codec beyond its value: the `Input` of `encode`, and its ties to other fields. */
export interface Traits<Input, Ties = never> {
  /** For the type checker only. */
  readonly '~traits': { input: Input; ties: Ties };
}

/**
 * A class whose constructor is private. With its only member optional, TypeScript asks that a value has that member as its own,
 * which a class has and a function lacks.
 */
export type SealedClass<T = unknown> = { readonly prototype?: T };

/** A codec, a decorated class, or a function that returns one. */
export type Type<T = unknown> = Typed<T> | Class<T> | SealedClass<T> | (() => Typed<T> | Class<T> | SealedClass<T>);

/** The value that decoding a type gives. */
export type Infer<C> = C extends { readonly '~value': infer T }
  ? T
  : C extends Class<infer T>
    ? T
    : C extends () => infer R
      ? Infer<R>
      : C extends SealedClass<infer T>
        ? T
        : never;

type Opaque = Date | Uint8Array | ReadonlyMap<unknown, unknown> | ((...args: never[]) => unknown);

/** A class's fields, in a plain object. Its type does not show which may be left out, so all may. */
export type FieldsOf<T> = T extends Opaque
  ? T
  : T extends readonly (infer Item)[]
    ? readonly FieldsOf<Item>[]
    : T extends object
      ? { readonly [K in keyof T]?: T[K] | FieldsOf<T[K]> }
      : T;

/** The value that encoding a type takes: `Infer`, less whatever can be worked out. */
export type InferInput<C> =
  C extends Traits<infer Input, unknown>
    ? Input
    : C extends { readonly '~value': infer T }
      ? T
      : C extends Class<infer T>
        ? T | FieldsOf<T>
        : C extends () => infer R
          ? InferInput<R>
          : C extends SealedClass<infer T>
            ? T | FieldsOf<T>
            : never;

/** The sizes (as strings) and the `switchOn` of a type. */
export type TiesOf<C> = C extends Traits<unknown, infer Ties> ? Ties : never;

/** Only the sizes of a type. */
export type SizesOf<C> = Extract<TiesOf<C>, string>;

/** The tie that a size makes: its text, if that is known. */
export type SizeTie<S> = S extends string ? (string extends S ? never : S) : never;

/** The record so far, for a function whose parameter has no annotation: numbers and nested records. */
export interface LooseRecord {
  readonly [field: string]: number & LooseRecord;
}

/** Ties that change how a struct treats the field. */
export interface Role<Name extends string> {
  readonly role: Name;
}

/** The tie of a `switchOn`: the value for each case of a field, and for any other. */
export interface Switch<Field = string, Cases = unknown, Fallback = unknown> {
  readonly field: Field;
  readonly cases: Cases;
  readonly fallback: Fallback;
}

/** The type of `matching`. */
export interface Matching {
  /** For byteplan alone. */
  readonly '~matching': unknown;
}

/** The tie of a `redefines`: the field that it lies over, which may then be `undefined` too. */
export interface Redefinition<Name = string> {
  readonly redefines: Name;
}

/** What makes a type of your own as good as a built-in one. `Plain` is its JSON. */
export interface OwnTypeOptions<T, Plain = never> {
  /** Shows in the inspector, in tables and in schemas. */
  name?: string;
  /** Its JSON form, and the JSON Schema of that. */
  json?: {
    to?(value: T): [Plain] extends [never] ? unknown : Plain;
    from?(plain: Plain): T;
    schema?: object;
  };
}

/** It only carries a type. Any two are alike, so it never keeps one codec from standing for another. */
export interface Phantom<_Carried> {}

/** Lets `null` stand wherever `undefined` may, and a typed array wherever an array of numbers may. */
type Relaxed<T> = T extends undefined
  ? T | null
  : T extends Opaque | ArrayBufferView
    ? T
    : T extends readonly (infer Item)[]
      ? number extends T['length']
        ? readonly Relaxed<Item>[] | (ArrayBufferView & ArrayLike<Item>)
        : T
      : T extends object
        ? { readonly [K in keyof T]: Relaxed<T[K]> }
        : T;

/**
 * In a function such as `<C extends Type>(body: C) => struct({ id: u8, body })`, TypeScript cannot work the struct's types out, since
 * it does not know whether `body` is optional. There, and only there, the struct also has these simpler types.
 */
export declare namespace Generic {
  /** The fields that must be given, as far as each says so itself. */
  type Needed<F> = { [K in keyof F]: undefined extends InferInput<F[K]> ? never : K }[keyof F];

  /** A mapped type has no members while its key is not known. The outer test keeps it from being judged in its own declaration. */
  type Probe<F> = F extends unknown
    ? { probe: { [K in Needed<F> | TiesOf<F[keyof F]> extends never ? 'key' : 'key']: true } }
    : never;
  type IfOpen<Probed, Then, Else> = Probed extends { probe: { key?: false } } ? Then : Else;

  interface Struct<F> extends Typed {
    /** For the type checker only. */
    readonly '~fields': Phantom<F>;
  }

  type Value<C> =
    C extends Struct<infer F>
      ? unknown extends F
        ? unknown
        : IfOpen<Probe<F>, { -readonly [K in keyof F]: Infer<F[K]> & Value<F[K]> }, unknown>
      : unknown;

  type Input<C> =
    C extends Struct<infer F>
      ? unknown extends F
        ? never
        : IfOpen<
            Probe<F>,
            | Infer<C>
            | ({ readonly [K in keyof F]?: Encodable<F[K]> | Infer<F[K]> } & {
                readonly [K in Needed<F>]: unknown;
              }),
            never
          >
      : never;
}

/** What `encode` takes: `InferInput`, in which `null` may stand for `undefined`, and a typed array for an array. */
export type Encodable<C> = InferInput<C> | Relaxed<InferInput<C>> | Generic.Input<C>;
