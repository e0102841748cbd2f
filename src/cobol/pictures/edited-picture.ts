// A number as COBOL prints it, as in `ZZ,ZZ9.99-`. Values are "units" here: the digits without their point, after a minus if negative.
import { MOST_DIGITS } from '../../codecs/numbers/decimal/decimal-node.js';
import { badPicture, scaleOf, symbolsOf } from './symbols.js';

/**
 * `digit` is a 9. `suppressed` is a digit that is left out while it is a leading zero. `lead` is the first of the symbols that float,
 * which holds no digit. `inserted` is left out among leading zeros, and `fixed` is not.
 */
type Role = 'digit' | 'suppressed' | 'lead' | 'inserted' | 'fixed' | 'sign' | 'point';

interface Position {
  readonly role: Role;
  /** What it shows in a positive number, and in a negative one. */
  readonly plus: string;
  readonly minus: string;
  /** It comes after the point, so no zero in it leads. */
  readonly isDecimal: boolean;
}

export const CURRENCIES = '$£€¥';

function shown(symbol: string): [plus: string, minus: string] {
  if (symbol === '+') return ['+', '-'];
  if (symbol === '-' || symbol.length === 2) return [' '.repeat(symbol.length), symbol];
  return symbol === 'B' ? [' ', ' '] : [symbol, symbol];
}

/** A plus and a blank are read for each other. */
function isPlus(text: string): boolean {
  return /^(\+| +)$/.test(text);
}

export class EditedPicture {
  readonly width: number;
  readonly digits: number;
  readonly scale: number;
  readonly signed: boolean;
  /** `S9(3).99`, which some compilers take: the sign is on the last digit. */
  readonly overpunched: boolean;
  readonly positions: Position[] = [];
  /** What stands for a leading zero. */
  readonly fill: string;
  private readonly floating: string | undefined;
  private readonly floatsSign: boolean;
  /** How zero is shown, where it has no digits. */
  private readonly blankZero: string | undefined;

  constructor(picture: string, blankWhenZero = false) {
    const symbols = symbolsOf(picture);
    const count = (wanted: string): number => symbols.filter((symbol) => symbol === wanted).length;
    const suppressors = [...`+-${CURRENCIES}`]
      .filter((symbol) => count(symbol) > 1)
      .concat(['Z', '*'].filter(count));
    if (suppressors.length > 1)
      throw badPicture(picture, `leaves out zeros in two ways, by ${suppressors.join(' and by ')}`);
    const [suppressor] = suppressors;
    this.floating = suppressor === 'Z' || suppressor === '*' ? undefined : suppressor;
    this.floatsSign = suppressor === '+' || suppressor === '-';
    this.fill = suppressor === '*' ? '*' : ' ';
    this.overpunched = symbols[0] === 'S';

    /** The picture with one letter for each role, and with its V and P. */
    let shape = '';
    for (const symbol of symbols.slice(Number(this.overpunched))) {
      const role = this.roleOf(symbol, suppressor, shape.includes('L'));
      if (role === undefined && symbol !== 'V' && symbol !== 'P')
        throw badPicture(picture, `has ${symbol}, which cannot stand there in a number`);
      const [plus, minus] = shown(symbol);
      if (role) this.positions.push({ role, plus, minus, isDecimal: /V/.test(shape) || /^[^9Z]*P/.test(shape) });
      shape += role
        ? { digit: '9', suppressed: 'Z', lead: 'L', inserted: '', fixed: '$', sign: 'S', point: 'V' }[role]
        : symbol;
    }
    const signs = shape.split('S').length - 1 + Number(this.overpunched) + Number(this.floatsSign);
    const scale = scaleOf(shape.replace(/[LS$]/g, '').replaceAll('Z', '9'));
    if (signs > 1) throw badPicture(picture, 'has more than one sign');
    if (scale === undefined)
      throw badPicture(picture, 'must have digits, one point at most, and P only at one end');
    if (
      !/^[S$]{0,2}L?[Z9VP]+[S$]{0,2}$/.test(shape) ||
      /9.*Z|V.*Z.*9/.test(shape) ||
      (this.overpunched && suppressor)
    )
      throw badPicture(
        picture,
        'must have its leading zeros before its 9s, and its sign and currency outside its digits',
      );
    this.width = this.positions.reduce((sum, { plus }) => sum + plus.length, 0);
    this.digits = shape.replace(/[^9Z]/g, '').length;
    if (this.digits > MOST_DIGITS) throw badPicture(picture, `has more than ${MOST_DIGITS} digits`);
    this.scale = scale;
    this.signed = signs > 0;
    this.blankZero = blankWhenZero ? ' '.repeat(this.width) : shape.includes('9') ? undefined : this.filled();
  }

  /** What floats before a positive number and before a negative one, if anything does. */
  get floatingForms(): [plus: string, minus: string] | undefined {
    return this.floating === undefined ? undefined : shown(this.floating);
  }

  private roleOf(symbol: string, suppressor: string | undefined, hasLead: boolean): Role | undefined {
    if (symbol === suppressor) return this.floating && !hasLead ? 'lead' : 'suppressed';
    if (symbol === '9' || symbol === '.') return symbol === '9' ? 'digit' : 'point';
    if (/^([+-]|CR|DB)$/.test(symbol)) return 'sign';
    return CURRENCIES.includes(symbol) ? 'fixed' : ',B0/'.includes(symbol) ? 'inserted' : undefined;
  }

  /** Nothing but the fill. Among asterisks, the point stays. */
  private filled(): string {
    const { fill } = this;
    return this.positions
      .map(({ role, plus }) => (role === 'point' && fill === '*' ? plus : fill.repeat(plus.length)))
      .join('');
  }

  /** `digits` are as many as the picture has. An overpunched sign is the caller's to add. */
  format(digits: string, negative: boolean): string {
    if (this.blankZero !== undefined && /^0*$/.test(digits)) return this.blankZero;
    let next = 0;
    let significant = false;
    let lastFilled = -1;
    const parts = this.positions.map(({ role, plus, minus, isDecimal }, i) => {
      const digit = role === 'digit' || role === 'suppressed' ? digits[next++] : undefined;
      significant ||= isDecimal || role === 'digit' || role === 'point' || (digit ?? '0') !== '0';
      const leads = role === 'lead' || role === 'suppressed' || (role === 'inserted' && lastFilled >= 0);
      if (significant || !leads) return digit ?? (negative ? minus : plus);
      lastFilled = i;
      return this.fill;
    });
    if (this.floating) parts[lastFilled] = shown(this.floating)[Number(negative)];
    return parts.join('');
  }

  /** The units of a text of the picture's width, or `undefined` if it does not fit. */
  parse(text: string): string | undefined {
    if (!/[^ ]/.test(text)) return '0';
    return this.byPosition(text) ?? (text === this.blankZero ? '0' : this.byPoint(text));
  }

  /** A text without what only `lenient` reads: padding after it, blanks for its first 9s, and a zero for its sign. */
  tidied(text: string): string {
    const last = this.positions.at(-1)!;
    // A blank may be the picture's own last sign.
    const own = last.role === 'sign' ? last.plus.length : 0;
    const [body, sign] = [text.slice(0, text.length - own), text.slice(text.length - own)];
    const content = body.replace(/[ \0]+$/, '');
    const isBeside =
      own > 0 && content.length < body.length && /^[ \0]+$/.test(sign) && /([+-]|CR|DB)$/.test(content);
    const whole = (isBeside ? content : content + sign.replaceAll('\0', ' ')).padStart(text.length);
    if (!/\d/.test(whole)) return text;
    const [, floated = ''] = /^ +([+-])/.exec(whole) ?? [];
    const hasOwnPlace = floated !== '' && this.positions[0].role === 'sign';
    const placed = hasOwnPlace ? floated + whole.replace(floated, ' ').slice(1) : whole;
    let at = 0;
    let isLeading = true;
    const parts = this.positions.map(({ role, plus }) => {
      const found = placed.slice(at, (at += plus.length));
      if (role === 'sign') return /^0+$/.test(found) ? plus : found;
      isLeading &&= found === ' ' || role === 'fixed';
      return isLeading && found === ' '
        ? role === 'digit'
          ? '0'
          : role === 'lead' || role === 'suppressed'
            ? this.fill
            : plus
        : found;
    });
    return parts.join('');
  }

  private byPosition(text: string): string | undefined {
    let digits = '';
    let negative = false;
    let leading = true;
    let at = 0;
    for (const { role, plus, minus, isDecimal } of this.positions) {
      const found = text.slice(at, (at += plus.length));
      const holdsDigit = role === 'digit' || role === 'suppressed';
      leading &&= !isDecimal && role !== 'digit' && role !== 'point';
      const mayLead = leading && (role === 'lead' || role === 'suppressed' || role === 'inserted');
      const floats = found === this.floating || (this.floatsSign && '+-'.includes(found));
      if (holdsDigit && found >= '0' && found <= '9') {
        digits += found;
        leading = false;
      } else if (mayLead && (found === this.fill || floats)) {
        if (holdsDigit) digits += '0';
        negative ||= found === '-';
        leading = found === this.fill;
      } else if (role === 'sign' && (found === minus || isPlus(found))) {
        negative = found === minus;
      } else if (holdsDigit || role === 'lead' || found !== plus) {
        return undefined;
      }
    }
    return negative ? `-${digits}` : digits;
  }

  /** Some programs write a number from the left of its field. With its point and all its decimals, it cannot be misread. */
  private byPoint(text: string): string | undefined {
    const [, sign, whole, decimals] = /^ *([+-]?)(\d*)\.(\d+) *$/.exec(text) ?? [];
    const hasPoint = this.positions.some(({ role }) => role === 'point');
    if (!hasPoint || decimals?.length !== this.scale || whole.length + this.scale > this.digits) return undefined;
    return sign === '-' ? (this.signed ? `-${whole}${decimals}` : undefined) : whole + decimals;
  }
}
