import { badPicture, symbolsOf } from './symbols.js';

/** A float as text, as in `+9.99E+99`: COBOL's external floating point. */
export class FloatingPicture {
  readonly width: number;
  private readonly whole: number;
  private readonly decimals: number;
  private readonly point: string;
  /** What stands for a plus before the digits, and before the exponent. */
  private readonly pluses: string[];
  private readonly pattern: RegExp;

  constructor(picture: string) {
    const [, sign, whole, point, decimals, exponentSign] =
      /^([+-])(9*)([.V])(9*)E([+-])99$/.exec(symbolsOf(picture).join('')) ?? [];
    const digits = sign === undefined ? 0 : whole.length + decimals.length;
    if (digits < 1 || digits > 17)
      throw badPicture(picture, 'must be a sign, 1 to 17 digits with a point or a V, then E, a sign and 99');
    this.whole = whole.length;
    this.decimals = decimals.length;
    this.point = point === '.' ? '.' : '';
    this.pluses = [sign, exponentSign].map((symbol) => (symbol === '+' ? '+' : ' '));
    this.width = digits + this.point.length + 5;
    this.pattern = new RegExp(`^([ +-])(\\d{${this.whole}})${this.point && '\\.'}(\\d*)E([ +-])(\\d\\d)$`);
  }

  /** The nearest text, or `undefined` if the exponent does not fit. */
  format(value: number): string | undefined {
    const [mantissa, power] = Math.abs(value)
      .toExponential(this.whole + this.decimals - 1)
      .split('e');
    const digits = mantissa.replace('.', '');
    const exponent = value === 0 ? 0 : Number(power) - this.whole + 1;
    if (!(Math.abs(exponent) <= 99)) return undefined;
    const [sign, exponentSign] = [value, exponent].map((number, i) => (number < 0 ? '-' : this.pluses[i]));
    return `${sign}${digits.slice(0, this.whole)}${this.point}${digits.slice(this.whole)}E${exponentSign}${String(Math.abs(exponent)).padStart(2, '0')}`;
  }

  parse(text: string): number | undefined {
    const parts = this.pattern.exec(text)?.map((part) => part.trim());
    return parts && Number(`${parts[1]}${parts[2]}.${parts[3]}e${parts[4]}${parts[5]}`) + 0;
  }
}
