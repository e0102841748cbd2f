// What a copybook or a C header says, as calls of byteplan's public codecs. `codec.ts` makes the calls and `source.ts`
// prints them, so a loaded layout and its imported classes cannot differ.
import type { LayoutOptions } from '../plan/options.js';

export type Part = Call | RecordPart;

/** A TypeScript type: as it is written, or made of a part's. */
export type Yield = string | EnumPart | { readonly arrayOf: Part } | { readonly like: Part };

/** A public codec, or a call of a function that makes one. */
export class Call {
  constructor(
    readonly module: string,
    /** It may end in a member, as `u16.be` does. */
    readonly name: string,
    readonly value: unknown,
    /** Parts, enums and plain data. */
    readonly args: readonly unknown[] | undefined,
    /** `'undefined'` for padding. */
    readonly yields: Yield,
    /** Its value may be `undefined`. */
    readonly mayBeAbsent = false,
  ) {}
}

export class EnumPart {
  constructor(
    readonly name: string,
    readonly members: ReadonlyMap<string, number>,
  ) {}
}

/** How a getter's source refers to what is around it. */
export interface GetterScope {
  /** Source for a property of `this`. */
  property(name: string): string;
  /** Source for a part, an enum or plain data. */
  print(value: unknown): string;
  /** The name of one of the module's helper functions, which `declare` writes on its first use. */
  helper(name: string, declare: (name: string) => string): string;
  /** The name under which an export of byteplan is imported. A type is asked for as `type Name`. */
  imported(name: string): string;
}

/** A test of a record's fields, which only the imported class has. */
export interface Getter {
  readonly name: string;
  readonly notes: readonly string[];
  /** With any, it is a method. */
  readonly parameters?: string;
  /** One of these must hold, with all its tests. */
  alternatives(scope: GetterScope): string[][];
}

export interface FieldPart {
  readonly name: string;
  readonly part: Part;
  /** What the source says of it. */
  readonly notes?: readonly string[];
  readonly when?: string;
  readonly redefines?: { readonly name: string; readonly offset?: number; readonly bitOffset?: number };
  /** A view that takes room only while its `when` holds. */
  readonly ownSize?: boolean;
}

export class RecordPart {
  readonly fields: FieldPart[] = [];
  readonly getters: Getter[] = [];

  constructor(
    /** For its class. */
    readonly name: string,
    readonly notes: readonly string[],
    readonly layout?: LayoutOptions,
  ) {}
}

export interface Kind {
  readonly tag: Part;
  readonly tagName: string;
  /** `undefined` if the tag is a field of another kind only. */
  readonly offset: number | undefined;
  readonly values: readonly unknown[];
  /** Any value that no other kind has chooses it too. */
  readonly isOtherwise: boolean;
}

/** A type that a user can ask for. */
export interface Root {
  /** What it is called where it is loaded. */
  readonly names: readonly string[];
  /** What it is exported as. */
  readonly exports: readonly string[];
  /** It is meant where none is named. */
  readonly isDefault?: boolean;
  /** For a record that `select` names: where its tag lies, and the values that choose it. */
  readonly kind?: Kind;
  readonly part: RecordPart;
}

const PASS_ABSENCE_ON = ['capped', 'zeroFilled', 'numericDate'];

type Maker = (yields: Yield, ...args: unknown[]) => Call;

/** For each of a module's functions, a function that describes a call of it. */
export function callsOf<Name extends string>(
  module: string,
  functions: Record<Name, unknown>,
): Record<Name, Maker> {
  const makerOf =
    (name: string, value: unknown): Maker =>
    (yields, ...args) => {
      const given = args.map(withoutUndefined);
      while (given.length > 0 && given.at(-1) === undefined) given.pop();
      return new Call(
        module,
        name,
        value,
        given,
        yields,
        name === 'ifReached' ||
          given.some(
            (arg) => 'absent' in Object(arg) || (PASS_ABSENCE_ON.includes(name) && (arg as Call).mayBeAbsent),
          ),
      );
    };
  return Object.fromEntries(
    Object.entries(functions).map(([name, value]) => [name, makerOf(name, value)]),
  ) as Record<Name, Maker>;
}

export function isOptions(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** An argument that is a record of no fields, and no options. */
export const EMPTY_RECORD = Object.freeze({});

/** Options that are not set are left out, and so is an object of none. */
function withoutUndefined(arg: unknown): unknown {
  if (!isOptions(arg) || arg === EMPTY_RECORD) return arg;
  const entries = Object.entries(arg).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** What the source says of a field, as its `doc`. */
export function docOf({ notes = [] }: FieldPart): string | undefined {
  return notes.filter(Boolean).join('\n') || undefined;
}

/** The names of the fields that share their bytes, have a condition or may not be reached, and so may be `undefined`. */
export function optionalFields({ fields }: RecordPart): Set<string> {
  return new Set(
    fields.flatMap(({ name, part, when, redefines }) =>
      redefines
        ? [name, redefines.name]
        : when !== undefined || (part instanceof Call && part.name === 'ifReached')
          ? [name]
          : [],
    ),
  );
}
