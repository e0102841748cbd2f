// A whole number that stands for something else: an identifier with its leading zeros, or a date.
import { made } from '../compile/recipes.js';
import { type Codec, define } from '../codecs/codec.js';
import { MappedNode } from '../codecs/mapped.js';
import { dateFormat } from '../codecs/strings/text/date-format.js';
import { dateMistakes } from '../codecs/strings/text/date-mistakes.js';
import { LayoutError } from '../errors/errors.js';
import { overflow, unexpected } from '../errors/fault.js';
import { known, say } from '../errors/redaction.js';
import { show } from '../errors/show.js';
import type { OwnFacts } from '../plan/facts.js';
import { type Node, describedAs } from '../plan/node.js';
import { checkCount } from '../plan/options.js';
import type { Planner } from '../plan/planner.js';
import type { Typed } from '../plan/types.js';
import { holdingOf } from '../plan/values/holding.js';
import { datePattern } from '../text/date-pattern.js';
import { timeZoneNamed } from '../text/time-zone.js';

type Whole = number | bigint | string;

/** `undefined`, if the number may be absent. */
type Absent<T> = undefined extends T ? undefined : never;

export const fromWhole =
  (width: number, parse: (digits: string) => unknown) =>
  (whole: Whole | undefined): unknown => {
    if (whole === undefined) return undefined;
    const text = String(whole);
    return parse(text[0] === '-' ? `-${text.slice(1).padStart(width, '0')}` : text.padStart(width, '0'));
  };

export const toWhole =
  (format: (value: unknown) => string, fromText: (digits: string) => Whole, omittable: boolean) =>
  (value: unknown): Whole | undefined =>
    value === undefined && omittable ? undefined : fromText(format(value));

export const zeroFilledCheck =
  (width: number) =>
  (value: unknown): string => {
    if (typeof value !== 'string' || !/^-?\d+$/.test(value)) throw unexpected('a string of digits', value);
    if (value.replace(/^-?0*/, '').length > Math.max(width, 15))
      throw overflow(say`${show(value)} has more than ${known(width)} digits`);
    return value;
  };

/** The functions get and give the number as text of at least `width` digits. */
function recoded(
  planner: Planner,
  type: unknown,
  { name, width, facts }: { name: string; width: number; facts: OwnFacts },
  parse: (digits: string) => unknown,
  format: (value: unknown) => string,
): Node {
  const number = planner.node(type);
  const { valueType } = number.facts;
  const { is, scale = 0 } = holdingOf(number) ?? {};
  if ((is !== 'integer' && is !== 'decimal') || scale > 0)
    throw new LayoutError(`${name}() takes a whole number, not ${number.kind}`);
  const fromText = valueType === 'bigint' ? BigInt : valueType === 'number' ? Number : String;
  return new MappedNode(
    number,
    made(fromWhole, width, parse),
    made(toWhole, format, fromText, number.facts.omittable),
    `${name}(${number.kind})`,
    facts,
  );
}

/** A whole number as a string of `digits` digits, such as a postal code that is stored as a number. */
export function zeroFilled<T extends Whole | undefined>(type: Typed<T>, digits: number): Codec<string | Absent<T>> {
  return define((planner) => {
    const width = checkCount('the digits of zeroFilled()', digits, 1, 100);
    const facts: OwnFacts = {
      valueType: 'string',
      holds: { is: 'text', name: 'zeroFilled', width, unit: 'character' },
    };
    const node = recoded(planner, type, { name: 'zeroFilled', width, facts }, String, made(zeroFilledCheck, width));
    return describedAs(node, { type: 'zeroFilled', digits: width });
  });
}

/** A date that is stored as a whole number, as `yyyyDDD` is in a COMP-3. The pattern has only digits. */
export function numericDate<T extends Whole | undefined>(type: Typed<T>, format: string): Codec<Date | Absent<T>> {
  return define((planner) => {
    const pattern = typeof format === 'string' ? datePattern(format) : undefined;
    const isDigits = pattern?.tokens.every(
      (token, i) => token.letter && !pattern.wordsOf(i) && token.text.length === pattern.mostDigits(token),
    );
    if (!pattern || !isDigits)
      throw new LayoutError(
        `numericDate() takes a pattern of digits of fixed widths, such as 'yyyyMMdd', not ${show(format)}`,
      );
    const zone = timeZoneNamed(planner.layout.timeZone);
    for (const mistake of dateMistakes(pattern, zone)) planner.warn(mistake);
    const text = dateFormat(pattern, zone);
    const facts: OwnFacts = { valueType: 'date', holds: text.holds, timeZone: zone };
    const node = recoded(
      planner,
      type,
      { name: 'numericDate', width: format.length, facts },
      text.parse,
      text.format,
    );
    return describedAs(node, { type: 'numericDate', pattern: format, timeZone: zone.name });
  });
}
