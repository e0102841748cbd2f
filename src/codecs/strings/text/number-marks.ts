import { made } from '../../../compile/recipes.js';
import { LayoutError } from '../../../errors/errors.js';
import { invalid } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { isBoolean } from '../../../plan/options.js';
import { Planner } from '../../../plan/planner.js';
import { isDecimal } from '../../../text/decimal.js';
import { tryEncodeText } from '../../../text/transcode.js';
import type { MarkOptions, TextFormat } from './format.js';
import { emitReadMarked, emitWriteMarked } from './marks-code.js';

export const MARK_OPTIONS = ['sign', 'plus', 'point', 'group', 'exponent'] as const;

/** A double is told from its neighbours by this many digits. */
const MOST_DIGITS = 17;

function fromExponent(text: string, mantissa: string): number {
  const value = Number(text) + 0;
  const digits = mantissa.replace(/\D/g, '').replace(/^0+/, '');
  if (Number.isFinite(value) && (value === 0) === (digits === '') && !/[1-9]/.test(digits.slice(MOST_DIGITS)))
    return value;
  throw invalid(say`a Number cannot hold ${show(text)}`);
}

/** The digits of a whole number without the marks between its thousands, if those stand where they should. */
function ungrouped(whole: string, group: string): string | undefined {
  const [first, ...others] = group === '' ? [whole] : whole.split(group);
  const fits = others.length === 0 || (/^0*\d{1,3}$/.test(first) && others.every(({ length }) => length === 3));
  return fits ? first + others.join('') : undefined;
}

function marked(number: string, { sign, plus = '', point = '.', group = '' }: MarkOptions): string {
  const [whole, ...fraction] = number.replace('-', '').split('.');
  const digits = [whole.replace(/\B(?=(\d{3})+$)/g, () => group), ...fraction].join(point);
  const symbol = number[0] === '-' ? '-' : plus;
  return sign === 'trailing' ? digits + symbol : symbol + digits;
}

export const marksFormatter =
  (format: (value: unknown) => string, marks: MarkOptions) =>
  (value: unknown): string =>
    marked(format(value), marks);

export const marksParser =
  (parse: (text: string) => unknown, marks: MarkOptions) =>
  (text: string): unknown => {
    const { sign, point = '.', group = '', exponent } = marks;
    const trailing = sign === 'trailing';
    const signed = /[+-]/.test(text.at(trailing ? -1 : 0) ?? '');
    const minus = signed && text.at(trailing ? -1 : 0) === '-' ? '-' : '';
    const unsigned = !signed ? text : trailing ? text.slice(0, -1) : text.slice(1).replace(/^ +/, '');
    const [, mantissa, power = ''] = (exponent && /^([^e]*)(e[+-]?\d+)$/i.exec(unsigned)) || ['', unsigned];
    const [whole, ...fraction] = mantissa.split(point);
    const parts = [ungrouped(whole, group) ?? '?', ...fraction];
    const number = minus + parts.join('.');
    if (!parts.every((part) => /^\d*$/.test(part)) || !isDecimal(number))
      throw invalid(say`expected a number such as ${known(show(marked('-1234.5', marks)))}, found ${show(text)}`);
    return power === '' ? parse(number) : fromExponent(number + power, number);
  };

function withMarks(plain: TextFormat, marks: MarkOptions): TextFormat {
  const { sign, plus = '', point = '.', group = '' } = marks;
  const trailing = sign === 'trailing';
  // Generated code for plain numbers serves as far as it reads and writes the same.
  const readsPlain = !trailing && point === '.' && group === '';
  const writesPlain = readsPlain && plus === '';
  return {
    ...plain,
    declared: { ...plain.declared, ...marks },
    impliedDecimals: undefined,
    marks: point + group,
    parse: made(marksParser, plain.parse, marks),
    format: made(marksFormatter, plain.format, marks),
    endsInBlank: trailing && plus === ' ',
    emitRead: readsPlain ? plain.emitRead : (code, slot) => emitReadMarked(code, slot, marks, plain),
    emitWrite: writesPlain
      ? plain.emitWrite
      : (code, slot, value) => emitWriteMarked(code, slot, marks, plain, value),
  };
}

/** The format with the marks that the options ask for. `hasPoint`: it is a `Number` that may have decimals written. */
export function planMarks(
  planner: Planner,
  plain: TextFormat,
  options: MarkOptions & { pad?: string },
  hasPoint: boolean,
): TextFormat {
  const isMark = (mark: unknown): boolean =>
    typeof mark === 'string' && /^[^\d+-]$/.test(mark) && tryEncodeText(planner.charset, mark) !== undefined;
  const take = <Name extends keyof MarkOptions>(
    name: Name,
    wanted: string,
    isValid: (value: unknown) => boolean,
    applies = plain.numeric,
  ): MarkOptions[Name] =>
    applies
      ? planner.newOption(name, options[name], wanted, isValid)
      : planner.newOption(
          name,
          options[name],
          `on a ${plain.numeric ? 'Number without a scale' : 'number'}`,
          (value) => value === false,
        );
  const marks: MarkOptions = {
    sign: take('sign', "'leading' or 'trailing'", (value) => value === 'leading' || value === 'trailing'),
    plus: take('plus', "'', '+' or ' '", (value) => value === '' || value === '+' || value === ' '),
    point: take('point', 'one character that is no digit or sign', isMark, hasPoint),
    group: take('group', 'one character that is no digit or sign', (value) => value === '' || isMark(value)),
    exponent: take('exponent', 'true or false', isBoolean, hasPoint),
  };
  if (!Object.values(marks).some(Boolean)) return plain;
  // Without decimals, any mark will do that is not the one between thousands.
  const { group, point = group === '.' && !hasPoint ? ',' : '.' } = marks;
  if (hasPoint && [group, options.pad, ' '].includes(point))
    throw new LayoutError(`the decimal mark ${show(point)} must differ from group, pad and a space; set point`);
  return withMarks(plain, { ...marks, point });
}
