import { made } from '../../../compile/recipes.js';
import { LayoutError } from '../../../errors/errors.js';
import { invalid } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import type { ValueType } from '../../../plan/facts.js';
import { commonType, membersHolding, membersOf, oneOfThese, translating } from '../../numbers/enumeration.js';
import type { TextFormat } from './format.js';
import { numberFormat } from './number-format.js';
import { emitReadText, emitWriteText } from './string-format.js';

export const wordParser =
  (valueByWord: Map<string, unknown>, anyCase: boolean) =>
  (text: string): unknown => {
    const value = valueByWord.get(text) ?? (anyCase ? valueByWord.get(text.toLowerCase()) : undefined);
    if (value === undefined)
      throw invalid(say`expected ${known(oneOfThese([...valueByWord.keys()]))}, found ${show(text)}`);
    return value;
  };

/** A number's text is looked up in its shortest form. */
export const memberParser =
  (number: (text: string) => unknown, word: (text: string) => unknown) =>
  (text: string): unknown =>
    word(String(number(text)));

/** One of a few words. With `anyCase`, they are in lower case and are read in any. */
function wordFormat(name: string, valueType: ValueType, words: [string, unknown][], anyCase = false): TextFormat {
  const valueByWord = new Map(words);
  const wordByValue = new Map(words.toReversed().map(([word, value]) => [value, word]));
  return {
    name,
    valueType,
    holds: membersHolding([...wordByValue.keys()].toReversed()),
    declared: { words },
    verbatim: valueByWord.has(''),
    parse: made(wordParser, valueByWord, anyCase),
    format: made(translating, [...wordByValue.keys()], [...wordByValue.values()], false),
    emitRead(code, slot) {
      const text = emitReadText(code, slot);
      const value = text && code.local(`${text} ? ${code.bind(valueByWord)}.get(${text}) : undefined`);
      if (text && !anyCase) code.bailIf(`${value} === undefined && ${text} > '!'`);
      return value;
    },
    emitWrite: (code, slot, value) =>
      emitWriteText(code, slot, code.local(`${code.bind(wordByValue)}.get(${value})`)),
  };
}

/** `anyCase` is for peers of Java's `parseBoolean`. */
export function booleanFormat(format: string | undefined, anyCase: boolean): TextFormat {
  const [yes, no, ...extra] = (format ?? 'true/false').split('/').map((word) => word.trim());
  if (no === undefined || yes === no || extra.length > 0) {
    throw new LayoutError(`the format of a Boolean is its two words, as in 'Y/N', not ${show(format)}`);
  }
  return wordFormat(
    'Boolean',
    'boolean',
    [
      [yes, true],
      [no, false],
    ],
    anyCase && format === undefined,
  );
}

export function enumFormat(type: unknown, byName: boolean): TextFormat {
  const members = membersOf(type);
  const values = members.map(([, value]) => value);
  const valueType = commonType(values);
  if (byName) return wordFormat('enum', valueType, members);
  const words = wordFormat(
    'enum',
    valueType,
    values.map((value) => [String(value), value]),
  );
  if (valueType !== 'number') return words;
  const number = numberFormat(undefined, undefined, false);
  const known = new Set(values);
  return {
    name: 'enum',
    valueType,
    holds: words.holds,
    declared: { members },
    numeric: true,
    parse: made(memberParser, number.parse, words.parse),
    format: words.format,
    emitRead(code, slot) {
      const read = number.emitRead!(code, slot);
      if (read) code.bailIf(`${read} !== undefined && !${code.bind(known)}.has(${read})`);
      return read;
    },
    emitWrite: (code, slot, value) =>
      number.emitWrite!(code, slot, code.local(`${code.bind(known)}.has(${value}) ? ${value} : undefined`)),
  };
}
