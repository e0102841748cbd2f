import type { Infer, Type } from '../plan/types.js';
import { type FieldDecorator, fieldDecorator } from './field-decorator.js';
import { type FieldOptions, requireDesignType } from './metadata.js';
import { isDescription } from './older-proposal.js';

/** A nested class. */
export function Embeddable<C extends Type = Type<never>, R = unknown>(
  type?: C,
  options?: FieldOptions<R>,
): FieldDecorator<Infer<C>, never, R>;
/** A nested class, of the field's own type. This form needs `emitDecoratorMetadata`. */
export function Embeddable(target: object, key: string): void;
export function Embeddable(first?: unknown, second?: unknown, place?: unknown): unknown {
  const bare =
    typeof place === 'number' ||
    isDescription(first) ||
    typeof second === 'string' ||
    typeof (second as DecoratorContext | undefined)?.addInitializer === 'function';
  const decorator = fieldDecorator({
    decorator: '@Embeddable',
    options: bare ? {} : { ...(second as FieldOptions) },
    typeAt: (site) => (bare ? undefined : first) ?? requireDesignType(site, '@Embeddable(() => Address)'),
  });
  return bare ? decorator(first, second, place) : decorator;
}
