// Numbers as a spreadsheet writes them.
import { type Fault, invalid } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';

export type DecimalMark = '.' | ',';

const PLAIN = /^-?(?:0|[1-9]\d*)$/;
const PARTS = /^([+\u2212-]?)([\d.,' \u00a0\u2019\u202f]+)(?:(e)([+-]?\d{1,4}))?$/i;
/** The mark may be a decimal one, or stand between thousands. */
const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;
/** As a spreadsheet shows a long number, of which it has dropped the last digits. */
export const SHORTENED = /^-?\d(?:[.,]\d+)?E\+\d\d+$/;

export function shortened(text: string, advice = ''): Fault {
  return invalid(
    say`${show(text)} looks like a long number whose last digits a spreadsheet has dropped; format its column as text, enter it again and save${known(advice)}`,
  );
}

/** The digits, if they stand in threes or, as in India, in twos before the last three. */
function ungrouped(whole: string): string | undefined {
  return /^\d*$|^[1-9]\d{0,2}(\D)(?:(?:\d{3}\1)*|(?:\d\d\1)*)\d{3}$/.test(whole)
    ? whole.replace(/\D/g, '')
    : undefined;
}

/** Reads the numbers of one file. */
export class CellNumbers {
  /** Where commas part the cells: what a comma in a number has been so far. */
  private commaWas: 'decimal' | 'thousands' | undefined = undefined;

  constructor(
    private readonly mark: DecimalMark | undefined,
    private readonly delimiter: string,
  ) {}

  private ambiguous(text: string): Fault {
    return invalid(
      say`the mark in ${show(text)} may be a decimal one, or stand between thousands; pass --csv-decimal point or --csv-decimal comma`,
    );
  }

  /** `undefined` if it has no decimal mark. */
  private markOf(digits: string, text: string, hasExponent: boolean): string | undefined {
    const last = /[.,](?=\d*$)/.exec(digits)?.[0];
    if (last === undefined || digits.indexOf(last) < digits.lastIndexOf(last)) return undefined;
    const isUnclear = EITHER_WAY.test(digits) && !hasExponent;
    if (this.delimiter !== ',') {
      if (isUnclear) throw this.ambiguous(text);
      return last;
    }
    // A spreadsheet that parts cells by commas has a decimal point, unless the file shows otherwise.
    const now = last === '.' ? undefined : isUnclear ? 'thousands' : 'decimal';
    const contradicts = now ? (this.commaWas ??= now) !== now : isUnclear && this.commaWas === 'decimal';
    if (contradicts) throw this.ambiguous(text);
    return now === 'thousands' ? undefined : last;
  }

  /** The number as JSON has it, or `undefined` if the text is none. Unless `isFloat`, it must have all its digits. */
  read(cell: string, isFloat: boolean): string | undefined {
    if (PLAIN.test(cell)) return cell;
    const text = cell.trim();
    const [, sign, digits, letter, exponent] = PARTS.exec(text) ?? [];
    if (digits === undefined) return undefined;
    const mark = this.mark ?? this.markOf(digits, text, letter !== undefined);
    const [first, fraction = '', more] = mark === undefined ? [digits] : digits.split(mark);
    const whole = ungrouped(first);
    if (whole === undefined || more !== undefined || /\D/.test(fraction) || whole + fraction === '')
      return undefined;
    if (!isFloat && letter === 'E' && Number(exponent) > fraction.length) throw shortened(text);
    return `${sign === '' || sign === '+' ? '' : '-'}${whole || '0'}${fraction && `.${fraction}`}${letter ? `e${exponent}` : ''}`;
  }
}
