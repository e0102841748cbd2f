// An edited number straight from and to bytes, for generated code. What is unusual is left to `EditedPicture`.
import type { Charset } from '../../text/charset.js';
import { POWERS } from '../../text/decimal.js';
import { numberBytesOf, writeDigits } from '../../text/digits.js';
import { tryEncodeText } from '../../text/transcode.js';
import type { EditedPicture } from './edited-picture.js';

/** One byte of the picture. */
interface Cell {
  readonly holdsDigit: boolean;
  /** No zero leads from here on. */
  readonly endsLead: boolean;
  /** The fill stands here before the first digit: always, or for an inserted symbol only after another fill. */
  readonly leads: boolean;
  readonly isInserted: boolean;
  /** It is the second letter of CR or DB. */
  readonly continuesSign: boolean;
  readonly plus: number;
  readonly minus: number;
}

export class EditedBytes {
  private readonly digits: Uint8Array;

  private constructor(
    private readonly picture: EditedPicture,
    private readonly cells: readonly Cell[],
    private readonly zero: number,
    private readonly fill: number,
    /** What floats before a positive number and before a negative one. */
    private readonly floating: readonly number[] | undefined,
    private readonly zeroForm: Uint8Array,
    /** The last digit with a plus, and then with a minus, where it carries the sign. */
    private readonly punches: readonly number[] | undefined,
  ) {
    this.digits = new Uint8Array(picture.digits);
  }

  /** `undefined` unless each character is one byte. `spell` gives a text of the picture as the data has it. */
  static of(
    picture: EditedPicture,
    charset: Charset,
    spell: (text: string) => string,
    punchText: string,
  ): EditedBytes | undefined {
    const bytesOf = (text: string): number[] =>
      Array.from(text, (char) => {
        const bytes = tryEncodeText(charset, spell(char));
        return bytes?.length === 1 ? bytes[0] : NaN;
      });
    const cells = picture.positions.flatMap(({ role, plus, minus, isDecimal }) =>
      bytesOf(plus).map((byte, i) => ({
        holdsDigit: role === 'digit' || role === 'suppressed',
        endsLead: isDecimal || role === 'digit' || role === 'point',
        leads: role === 'lead' || role === 'suppressed',
        isInserted: role === 'inserted',
        continuesSign: i > 0,
        plus: byte,
        minus: bytesOf(minus)[i],
      })),
    );
    const zero = numberBytesOf(charset)?.zero;
    const [fill] = bytesOf(picture.fill);
    const floating = picture.floatingForms && bytesOf(picture.floatingForms.join(''));
    if (zero === undefined || [fill, ...cells.flatMap(({ plus, minus }) => [plus, minus])].some(Number.isNaN))
      return undefined;
    const zeroForm = Uint8Array.from(bytesOf(picture.format('0'.repeat(picture.digits), false)));
    const punches = picture.overpunched ? bytesOf(punchText) : undefined;
    if (punches && (punches.some(Number.isNaN) || !cells.at(-1)!.holdsDigit)) return undefined;
    return new EditedBytes(picture, cells, zero, fill, floating, zeroForm, punches);
  }

  /** Returns whether the units fit. They are an integer, or NaN. */
  write(bytes: Uint8Array, start: number, units: number): boolean {
    const { cells, digits, zero, picture, punches } = this;
    const isNegative = units < 0;
    if (!(Math.abs(units) < POWERS[digits.length]) || (isNegative && !picture.signed)) return false;
    if (units === 0) return !punches && (bytes.set(this.zeroForm, start), true);
    writeDigits(digits, 0, digits.length, Math.abs(units), zero);
    let isSignificant = false;
    let lastFilled = -1;
    for (let i = 0, next = 0; i < cells.length; i++) {
      const cell = cells[i];
      const byte = cell.holdsDigit ? digits[next++] : isNegative ? cell.minus : cell.plus;
      isSignificant ||= cell.endsLead || (cell.holdsDigit && byte !== zero);
      const isFilled = !isSignificant && (cell.leads || (cell.isInserted && lastFilled >= 0));
      if (isFilled) lastFilled = i;
      bytes[start + i] = isFilled ? this.fill : byte;
    }
    if (this.floating) bytes[start + lastFilled] = this.floating[Number(isNegative)];
    if (punches)
      bytes[start + cells.length - 1] = punches[digits[digits.length - 1] - zero + (isNegative ? 10 : 0)];
    return true;
  }

  /** The units, or NaN unless the bytes are as `write` would have them, but for leading zeros. */
  read(bytes: Uint8Array, start: number): number {
    const { cells, zero, fill, floating, punches } = this;
    let units = 0;
    let isNegative = false;
    let isLeading = true;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      const byte = bytes[start + i];
      const punch = punches && i === cells.length - 1 ? punches.indexOf(byte) : -1;
      const digit = punch < 0 ? byte ^ zero : punch % 10;
      isLeading &&= !cell.endsLead;
      const mayLead = isLeading && (cell.leads || cell.isInserted);
      if (cell.holdsDigit && digit < 10) {
        units = units * 10 + digit;
        isNegative ||= punch >= 10;
        isLeading = false;
      } else if (mayLead && (byte === fill || (floating && (byte === floating[0] || byte === floating[1])))) {
        isLeading = byte === fill;
        isNegative ||= !isLeading && byte !== floating![0];
      } else if (cell.holdsDigit || cell.leads) return NaN;
      else if (byte !== cell.plus || (isNegative && cell.continuesSign)) {
        if (byte !== cell.minus || (!isNegative && cell.continuesSign)) return NaN;
        isNegative = true;
      }
    }
    return isNegative ? 0 - units : units;
  }
}
