import {
  type Blank,
  TEXT_OPTIONS,
  type TextOptions,
  type TextType,
  type TextValue,
  textOf,
} from '../codecs/strings/text/text.js';

import { type FieldDecorator, type Undeclared, fieldDecorator } from './field-decorator.js';
import { type FieldOptions, requireDesignType } from './metadata.js';

/** A field of padded text. Without `type`, the field's own type decides; under standard decorators it is a string. */
export function ConvertData<
  const K extends TextType = never,
  const Name extends string = never,
  const Optional extends boolean = false,
  R = unknown,
>(
  width: number | (TextOptions<Name, Optional> & FieldOptions<R>),
  type?: K,
): FieldDecorator<[K] extends [never] ? Undeclared : TextValue<K> | Blank<Optional>, Name, R> {
  const options = typeof width === 'number' ? { value: width } : { ...width };
  return fieldDecorator({
    decorator: '@ConvertData',
    ownOptions: TEXT_OPTIONS,
    options,
    typeAt: (site) =>
      textOf(options, type ?? (site.standard ? String : requireDesignType(site, '@ConvertData(8, String)'))),
  });
}
