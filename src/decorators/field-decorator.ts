import { type FieldDeclaration, recordFor, siteOf } from './metadata.js';
import { inAnyMode } from './older-proposal.js';
import { markDecorated } from './scanner.js';

/** Stands for a type that was left out. Only `experimentalDecorators` can then tell anything but a string. */
export interface Undeclared {
  readonly '~undeclared': true;
}

/** A field may be narrower than its codec's value (a union of literals for a string), but must allow its absence. */
type Fits<Value, Field> = [Value] extends [Field]
  ? true
  : [NonNullable<Field>] extends [Value]
    ? [Extract<Value, null | undefined>] extends [Field]
      ? true
      : false
    : false;

// A decorator must return `void`. These give something else for a mistake, since TypeScript prints that in its error's first line.

type CheckValue<Value, Field> = Fits<Value, Field> extends true ? void : { "the field's type must be": Value };

type Operator = '.' | ' ' | '+' | '-' | '*' | '/' | '^' | '(' | '#';
type HasPrivateFields<This> = { [Key in keyof This]: This[Key] } extends This ? false : true;

/** A plain name must be a field. Private fields cannot be listed, so a class that has any is let through. */
type CheckName<This, Name, Otherwise> = string extends Name
  ? Otherwise
  : [Name] extends [keyof This | `${string}${Operator}${string}`]
    ? Otherwise
    : HasPrivateFields<This> extends true
      ? Otherwise
      : { 'the class has no field named': Name };

/** Unlike a test of the types themselves, this one has an answer where they are one type parameter. */
type Unless<Value, Field, Otherwise> = { value: Value } extends { value: Field } ? void : Otherwise;

/** `Key` is the field's name under `experimentalDecorators`. Standard decorators are told its type, `Field`. */
type CheckField<Value, This, Field, Key> = string extends Key
  ? Unless<Value, Field, CheckValue<[Value] extends [Undeclared] ? string : Value, Field>>
  : Key extends keyof This
    ? Unless<Value, This[Key], [Value] extends [Undeclared] ? void : CheckValue<Value, This[Key]>>
    : void;

type Context<This, Field> = ClassFieldDecoratorContext<This, Field> | ClassAccessorDecoratorContext<This, Field>;

/** A decorator, in either mode, for a field that holds `Value`. `R` lets a `when` see the class. */
export interface FieldDecorator<Value, Name = never, R = unknown> {
  <This, Field = unknown, Key extends string = string>(
    target: This | undefined | ClassAccessorDecoratorTarget<This, Field>,
    context: Key | Context<This, Field>,
  ): CheckName<This, Name, CheckField<Value, This, Field, Key>>;
  <This, Field>(
    getter: (this: This) => Field,
    context: ClassGetterDecoratorContext<This, Field>,
  ): CheckName<This, Name, CheckField<Value, This, Field, string>>;
  /** Never called. TypeScript infers `R` from it, which it cannot do from a generic signature. */
  (target: R | undefined, context: ClassFieldDecoratorContext<R, never>, ...uncallable: [never, never]): void;
}

let sequence = 0;

/** Its result is typed `never`, which passes for whatever a `FieldDecorator` says that it returns. */
export function fieldDecorator(
  declaration: FieldDeclaration,
): (target: unknown, context: unknown, place?: unknown) => never {
  const made = sequence++;
  return inAnyMode((target, context, place) => {
    const [owner, site] = siteOf(target, context, place);
    markDecorated(owner);
    // One codec for all plans, so that it warns once.
    let type: unknown;
    const typeAt = (): unknown => (type ??= declaration.typeAt(site));
    recordFor(owner).fields.push({ ...site, ...declaration, typeAt, sequence: made });
  }) as never;
}
