import type { AbsentForms, Missing } from '../codecs/ground/absent.js';
import {
  TEXT_OPTIONS,
  textOf,
  type Blank,
  type TextOptions,
  type TextType,
  type TextValue,
} from '../codecs/strings/text/text.js';
import { fieldDecorator, type FieldDecorator, type Undeclared } from './field-decorator.js';
import { requireDesignType, type FieldOptions } from './metadata.js';

/** A field of padded text. Without `type`, the field's own type decides; under standard decorators it is a string. */
export function ConvertData<
  const K extends TextType = never,
  const Name extends string = never,
  const Optional extends boolean = false,
  R = unknown,
  const Absent extends AbsentForms = never,
>(
  width: number | (TextOptions<Name, Optional, Absent> & FieldOptions<R>),
  type?: K,
): FieldDecorator<[K] extends [never] ? Undeclared : TextValue<K> | Blank<Optional> | Missing<Absent>, Name, R> {
  const options = typeof width === 'number' ? { value: width } : { ...width };
  return fieldDecorator({
    decorator: '@ConvertData',
    ownOptions: TEXT_OPTIONS,
    options,
    typeAt: (site) =>
      textOf(options, type ?? (site.standard ? String : requireDesignType(site, '@ConvertData(8, String)'))),
  });
}
