import { isCodec } from '../plan/declaration.js';
import type { LayoutOptions } from '../plan/options.js';
import type { Infer, Type } from '../plan/types.js';
import { type FieldDecorator, type Undeclared, fieldDecorator } from './field-decorator.js';
import type { FieldOptions } from './metadata.js';

/** The options of a tagged property. */
export interface PropertyOptions extends LayoutOptions {
  /** A number, bigint or char without an initial value is `undefined` when absent, not zero. */
  optional?: boolean;
  /** A description, for schemas and tables. */
  doc?: string;
}

/** A field of any codec, in position. */
export function ByteProperty<C extends Type, R = unknown>(
  type: C,
  options?: FieldOptions<R>,
): FieldDecorator<Infer<C>, never, R>;
/** A tagged property of a `@ByteEntity` class, of the field's own type. */
export function ByteProperty(id: number, options?: PropertyOptions): FieldDecorator<Undeclared>;
/** A field of a `@Tlv` class whose tag may stand several times. */
export function ByteProperty<C extends Type>(
  tag: number | string,
  type: C,
  options: LayoutOptions & { repeats: true; doc?: string },
): FieldDecorator<Infer<C>[]>;
/** A field with its id, number or tag, in a `@ByteEntity`, `@Bitmapped` or `@Tlv` class. */
export function ByteProperty<C extends Type = never>(
  id: number,
  type: C | undefined,
  options?: PropertyOptions,
): FieldDecorator<[C] extends [never] ? Undeclared : Infer<C>>;
/** A field of a `@Tlv` class whose tags are text. */
export function ByteProperty<C extends Type>(
  tag: string,
  type: C,
  options?: LayoutOptions & { doc?: string },
): FieldDecorator<Infer<C>>;
export function ByteProperty(first: unknown, second?: unknown, third?: object): unknown {
  const decorator = '@ByteProperty';
  if (typeof first !== 'number' && typeof first !== 'string')
    return fieldDecorator({ decorator, options: { ...(second as object) }, typeAt: () => first });
  const typeless = typeof second === 'object' && !isCodec(second);
  return fieldDecorator({
    decorator,
    id: first,
    options: { ...(typeless ? second : third) },
    typeAt: () => (typeless ? undefined : second),
  });
}
