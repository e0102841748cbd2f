import { type FieldDeclaration, recordFor, siteOf } from './metadata.js';
import { markDecorated } from './scanner.js';

/** Stands for a type that was left out. Only `experimentalDecorators` can then tell anything but a string. */
export interface Undeclared {
  readonly '~undeclared': true;
}

/** Its one key is the compiler's message. */
type Refusal<Message extends string> = { [Key in Message]: never };

/** A field may be narrower than its codec's value (a union of literals for a string), but must allow its absence. */
type Fits<Value, Field> = [Value] extends [Field]
  ? true
  : [NonNullable<Field>] extends [Value]
    ? [Extract<Value, null | undefined>] extends [Field]
      ? true
      : false
    : false;

type CheckValue<Value, Field, WhenUndeclared> =
  Fits<[Value] extends [Undeclared] ? WhenUndeclared : Value, Field> extends true
    ? unknown
    : Refusal<"the field's type does not fit its codec">;

type Operator = '.' | ' ' | '+' | '-' | '*' | '/' | '^' | '(' | '#';
type HasPrivateFields<This> = { [Key in keyof This]: This[Key] } extends This ? false : true;

/** A plain name must be a field. Private fields cannot be listed, so a class that has any is let through. */
type CheckName<This, Name> = string extends Name
  ? unknown
  : [Name] extends [keyof This | `${string}${Operator}${string}`]
    ? unknown
    : HasPrivateFields<This> extends true
      ? unknown
      : Refusal<'the class has no field of that name'>;

type Context<This, Field> = ClassFieldDecoratorContext<This, Field> | ClassAccessorDecoratorContext<This, Field>;

/** A decorator, in either mode, for a field that holds `Value`. `R` lets a `when` see the class. */
export interface FieldDecorator<Value, Name = never, R = unknown> {
  <This, Field = unknown, Key extends string = never>(
    target: This | undefined | ClassAccessorDecoratorTarget<This, Field>,
    context: (
      | (Key & (Key extends keyof This ? CheckValue<Value, This[Key], This[Key]> : unknown))
      | (Context<This, Field> & CheckValue<Value, Field, string>)
    ) &
      CheckName<This, Name>,
  ): void;
  /** Never called. TypeScript infers `R` from it, which it cannot do from a generic signature. */
  (target: R | undefined, context: ClassFieldDecoratorContext<R, never>, ...uncallable: [never, never]): void;
}

let sequence = 0;

export function fieldDecorator(declaration: FieldDeclaration): (target: unknown, context: unknown) => void {
  const made = sequence++;
  return (target, context) => {
    const [owner, site] = siteOf(target, context);
    markDecorated(owner);
    // One codec for all plans, so that it warns once.
    let type: unknown;
    const typeAt = (): unknown => (type ??= declaration.typeAt(site));
    recordFor(owner).fields.push({ ...site, ...declaration, typeAt, sequence: made });
  };
}
