// An edited number straight from and to bytes, for generated code. It takes only what `EditedPicture.format` writes.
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
  readonly plus: number;
  readonly minus: number;
}

export class EditedBytes {
  private readonly digits: Uint8Array;
  private readonly written: Uint8Array;

  private constructor(
    private readonly picture: EditedPicture,
    private readonly cells: readonly Cell[],
    private readonly zero: number,
    private readonly fill: number,
    /** What floats before a positive number and before a negative one. */
    private readonly floating: readonly number[] | undefined,
    private readonly zeroForm: Uint8Array,
  ) {
    this.digits = new Uint8Array(picture.digits);
    this.written = new Uint8Array(picture.width);
  }

  /** `undefined` unless each character is one byte. `spell` gives a text of the picture as the data has it. */
  static of(picture: EditedPicture, charset: Charset, spell: (text: string) => string): EditedBytes | undefined {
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
    return new EditedBytes(picture, cells, zero, fill, floating, zeroForm);
  }

  /** Returns whether the units fit. They are an integer, or NaN. */
  write(bytes: Uint8Array, start: number, units: number): boolean {
    const { cells, digits, zero, picture } = this;
    const isNegative = units < 0;
    if (!(Math.abs(units) < POWERS[digits.length]) || (isNegative && !picture.signed)) return false;
    if (units === 0) return (bytes.set(this.zeroForm, start), true);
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
    return true;
  }

  /** The units, or NaN unless they are written as just these bytes. */
  read(bytes: Uint8Array, start: number): number {
    const { cells, zero, floating, written } = this;
    const floatingMinus = floating && floating[0] !== floating[1] ? floating[1] : -1;
    let units = 0;
    let isNegative = false;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      const byte = bytes[start + i];
      if (cell.holdsDigit) units = units * 10 + ((byte ^ zero) < 10 ? byte ^ zero : 0);
      isNegative ||= byte === floatingMinus || (byte === cell.minus && byte !== cell.plus);
    }
    if (isNegative) units = 0 - units;
    if (!this.write(written, 0, units)) return NaN;
    for (let i = 0; i < written.length; i++) if (written[i] !== bytes[start + i]) return NaN;
    return units;
  }
}
