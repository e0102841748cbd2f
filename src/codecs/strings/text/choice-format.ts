import { LayoutError } from '../../../errors/errors.js';
import { invalid, unexpected } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import type { ValueType } from '../../../plan/facts.js';
import { commonType, membersHolding, membersOf, oneOfThese } from '../../numbers/enumeration.js';
import type { TextFormat } from './format.js';
import { numberFormat } from './number-format.js';
import { emitReadText, emitWriteText } from './string-format.js';

/** One of a few words. `fold` gives a second spelling to try. */
function wordFormat(
  name: string,
  valueType: ValueType,
  words: [string, unknown][],
  fold?: (text: string) => string,
): TextFormat {
  const valueByWord = new Map(words);
  const wordByValue = new Map(words.toReversed().map(([word, value]) => [value, word]));
  return {
    name,
    valueType,
    holds: membersHolding([...wordByValue.keys()].toReversed()),
    declared: { words },
    verbatim: valueByWord.has(''),
    parse(text) {
      const value = valueByWord.get(text) ?? (fold && valueByWord.get(fold(text)));
      if (value === undefined)
        throw invalid(say`expected ${known(oneOfThese([...valueByWord.keys()]))}, found ${show(text)}`);
      return value;
    },
    format(value) {
      if (!wordByValue.has(value)) throw unexpected(oneOfThese([...wordByValue.keys()]), value);
      return wordByValue.get(value)!;
    },
    emitRead(code, slot) {
      const text = emitReadText(code, slot);
      const value = text && code.local(`${text} ? ${code.bind(valueByWord)}.get(${text}) : undefined`);
      if (text && !fold) code.bailIf(`${value} === undefined && ${text} > '!'`);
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
  const fold = anyCase && format === undefined ? (text: string) => text.toLowerCase() : undefined;
  return wordFormat(
    'Boolean',
    'boolean',
    [
      [yes, true],
      [no, false],
    ],
    fold,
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
    parse: (text) => words.parse(String(number.parse(text))),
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
