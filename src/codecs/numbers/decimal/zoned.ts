import type { At } from '../../../compile/emitter.js';
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { LayoutError } from '../../../errors/errors.js';
import { invalid } from '../../../errors/fault.js';
import { type Reason, known, say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import type { Details } from '../../../plan/node.js';
import { checkChoice, isBoolean } from '../../../plan/options.js';
import type { Planner } from '../../../plan/planner.js';
import type { Charset } from '../../../text/charset.js';
import { type NumberBytes, numberBytesOf } from '../../../text/digits.js';
import { tryEncodeText } from '../../../text/transcode.js';
import { type Codec, define } from '../../codec.js';
import type { AbsentForms, Missing } from '../../ground/absent.js';
import {
  DecimalNode,
  type DecimalOptions,
  type DecimalType,
  type DecimalValue,
  type Picture,
  checkPicture,
} from './decimal-node.js';
import { type DigitGroup, emitDigits } from './digit-code.js';

const SIGNS = ['none', 'trailing', 'leading', 'trailing-separate', 'leading-separate'] as const;
type Sign = (typeof SIGNS)[number];

const NEGATIVE = 16;

/** How a digit carries a sign in ASCII. */
export const SIGN_DIALECTS = ['overpunch', 'ascii', 'fujitsu'] as const;
export type SignDialect = (typeof SIGN_DIALECTS)[number];

export function signDialectOf(planner: Planner, given: SignDialect | undefined): SignDialect | undefined {
  const isKnown = (value: unknown): boolean => SIGN_DIALECTS.includes(value as SignDialect);
  return planner.newOption('signs', given, "'overpunch', 'ascii' or 'fujitsu'", isKnown);
}

/** The bytes of the digits 0 to 9 when they carry a sign. The first row of each list is the one written. */
export function overpunchRows(ebcdic: boolean, signs?: SignDialect): { plus: number[][]; minus: number[][] } {
  const from = (zero: number): number[] => Array.from({ length: 10 }, (_, digit) => zero + digit);
  if (ebcdic) return { plus: [0xc0, 0xf0, 0xa0, 0xe0].map(from), minus: [0xd0, 0xb0].map(from) };
  if (signs === 'ascii') return { plus: [from(0x30)], minus: [from(0x70)] };
  if (signs === 'fujitsu') return { plus: [0x40, 0x30].map(from), minus: [from(0x50)] };
  return { plus: [from(0x40).with(0, 0x7b), from(0x30)], minus: [from(0x49).with(0, 0x7d), from(0x70)] };
}

/** Where the sign and the digits of a field stand, as in `ZonedNode`. */
interface ZonedForm {
  readonly as: NumberBytes;
  readonly signAt: number;
  readonly separate: boolean;
  /** The first digit carries the sign. */
  readonly leads: boolean;
  readonly digitsEnd: number;
  readonly meanings: Int8Array;
  readonly signBytes: Uint8Array;
}

/** The field with its digits to the right and zeros before them. Blanks alone are no number, and stay. */
export function tidied(bytes: Uint8Array, form: ZonedForm): Uint8Array {
  const { as, signAt, separate, meanings, signBytes } = form;
  const signByte =
    separate && (bytes[signAt] === as.plus || bytes[signAt] === as.minus) ? bytes[signAt] : undefined;
  // A separate sign may stand in its own place, or beside the digits.
  let [start, end] = signByte === undefined ? [0, bytes.length] : signAt === 0 ? [1, bytes.length] : [0, signAt];
  while (start < end && bytes[start] === as.blank) start++;
  while (start < end && (bytes[end - 1] === as.blank || bytes[end - 1] === 0)) end--;
  const sign = signByte ?? (separate ? bytes[signAt === 0 ? start++ : --end] : undefined);
  if (start >= end) return bytes;
  const tidy = new Uint8Array(bytes.length).fill(as.zero);
  const first = form.digitsEnd - (end - start);
  tidy.set(bytes.subarray(start, end), first);
  if (sign !== undefined) tidy[signAt] = sign;
  else if (form.leads && first > 0) {
    const meaning = meanings[bytes[start]];
    if (meaning < 0) return bytes;
    tidy[first] = as.zero + (meaning % NEGATIVE);
    tidy[0] = signBytes[meaning - (meaning % NEGATIVE)];
  }
  return tidy;
}

export class ZonedNode extends DecimalNode {
  private readonly separate: boolean;
  private readonly firstDigit: number;
  /** Where the sign is, alone or on a digit. As on a mainframe, an unsigned number may have a plus on its last digit. */
  private readonly signAt: number;
  /** By sign byte: its digit, plus `NEGATIVE`; -1 if it is no sign. */
  private readonly meanings = new Int8Array(256).fill(-1);
  /** The reverse. */
  private readonly signBytes = new Uint8Array(2 * NEGATIVE);

  constructor(
    picture: Picture,
    private readonly sign: Sign,
    private readonly charset: Charset,
    private readonly as: NumberBytes,
    /** How many of the first digits are blanks, as long as they are zeros. */
    private readonly blanks: number,
    private readonly dialect: { readonly signs?: SignDialect; readonly lenient?: boolean },
  ) {
    const separate = sign.endsWith('separate');
    super(
      `zoned(${picture.digits}${picture.scale ? `, ${picture.scale}` : ''})`,
      picture.digits + Number(separate),
      picture,
      charset,
    );
    this.separate = separate;
    this.firstDigit = Number(sign === 'leading-separate');
    this.signAt = sign.startsWith('leading') ? 0 : this.facts.size! - 1;
    const { plus, minus } = separate
      ? { plus: [[as.plus]], minus: [[as.minus]] }
      : overpunchRows(charset.family === 'ebcdic', dialect.signs);
    for (const [rows, base] of [
      [plus, 0],
      [picture.signed ? minus : [[]], NEGATIVE],
    ] as const) {
      for (const row of rows) row.forEach((byte, digit) => (this.meanings[byte] = base + digit));
      this.signBytes.set(rows[0], base);
    }
  }

  override details(): Details {
    const {
      picture: { digits, scale },
      sign,
      charset,
      dialect: { signs, lenient },
    } = this;
    const hasDialect =
      charset.family === 'ascii' && signs !== 'overpunch' && (sign === 'leading' || sign === 'trailing');
    return {
      type: 'zoned',
      digits,
      scale,
      signPlace: sign,
      charset,
      leadingBlanks: this.blanks > 0 || undefined,
      signs: hasDialect ? signs : undefined,
      lenient: lenient || undefined,
    };
  }

  private get form(): ZonedForm {
    const { as, signAt, separate, meanings, signBytes } = this;
    const digitsEnd = this.firstDigit + this.picture.digits;
    return { as, signAt, separate, meanings, signBytes, digitsEnd, leads: this.sign === 'leading' };
  }

  protected readUnits(given: Uint8Array): string {
    const bytes = this.dialect.lenient ? tidied(given, this.form) : given;
    const meaning = this.meanings[bytes[this.signAt]];
    let digits = '';
    let first = this.firstDigit;
    while (first < this.firstDigit + this.blanks && bytes[first] === this.as.blank) first++;
    for (let i = first; i < this.firstDigit + this.picture.digits; i++) {
      const digit = i === this.signAt ? Math.max(meaning, 0) % NEGATIVE : bytes[i] - this.as.zero;
      if (digit < 0 || digit > 9 || (meaning < 0 && !this.picture.signed))
        throw invalid(
          say`expected zoned digits in ${known(this.charset.name)}, found ${show(given)}${this.charsetHint(given)}`,
        );
      digits += digit;
    }
    if (meaning < 0)
      throw invalid(
        say`expected a sign in the ${known(this.signAt === 0 ? 'first' : 'last')} byte, found ${show(given)}`,
      );
    return meaning >= NEGATIVE ? `-${digits}` : digits;
  }

  private charsetHint(bytes: Uint8Array): Reason {
    const isEbcdic = this.charset.family !== 'ebcdic' && bytes.every((byte) => byte >= 0xc0 && byte % 16 <= 9);
    return known(isEbcdic ? "; for EBCDIC, set charset: 'ibm037'" : '');
  }

  protected writeUnits(bytes: Uint8Array, at: number, digits: string, negative: boolean): void {
    for (let i = 0; i < digits.length; i++) bytes[at + this.firstDigit + i] = this.as.zero + Number(digits[i]);
    for (let i = 0; i < this.blanks && digits[i] === '0'; i++) bytes[at + this.firstDigit + i] = this.as.blank;
    if (!this.picture.signed) return;
    bytes[at + this.signAt] =
      this.signBytes[(negative ? NEGATIVE : 0) + (this.separate ? 0 : Number(digits[this.signAt]))];
  }

  /** As it is, and with a plus if it is a number. */
  protected override spell(text: string): (Uint8Array | undefined)[] {
    const asText = tryEncodeText(this.charset, /^\d+$/.test(text) ? text : text.padEnd(this.facts.size!));
    return [asText?.length === this.facts.size ? asText : undefined, this.bytesOfDigits(text)];
  }

  /** Returns source for each byte of the field. Padding shows at an end of the digits, which a separate sign may stand before or after. */
  private emitBytes(code: ReadEmitter, at: At): (place: number) => string {
    if (!this.dialect.lenient) return (place) => `b[${at(place)}]`;
    const size = this.facts.size!;
    const ends = new Set([0, this.firstDigit, this.firstDigit + this.picture.digits - 1, size - 1]);
    const isPadded = [...ends]
      .map((end) => `b[${at(end)}] === ${this.as.blank} || b[${at(end)}] === 0`)
      .join(' || ');
    const [bytes, start] = [code.local('b'), code.local(at())];
    const tidy = code.call(tidied, `b.subarray(${at()}, ${at(size)})`, code.bind(this.form));
    code.line(`if (${isPadded}) { ${bytes} = ${tidy}; ${start} = 0; }`);
    return (place) => `${bytes}[${start} + ${place}]`;
  }

  emitReadUnits(code: ReadEmitter, at: At): { groups: DigitGroup[]; negative: string } {
    const byteAt = this.emitBytes(code, at);
    const meaning = code.local(`${code.bind(this.meanings)}[${byteAt(this.signAt)}]`);
    code.bailIf(`${meaning} < 0`);
    const places = Array.from({ length: this.picture.digits }, (_, i) => this.firstDigit + i);
    const leading = this.blanks > 0 && code.local('true');
    const groups = emitDigits(
      code,
      places.map((place, i) => {
        if (place === this.signAt) return `${meaning} & 15`;
        const digit = `${byteAt(place)} - ${this.as.zero}`;
        return i < this.blanks ? `(${leading} &&= ${byteAt(place)} === ${this.as.blank}) ? 0 : ${digit}` : digit;
      }),
    );
    return { groups, negative: `${meaning} >= ${NEGATIVE}` };
  }

  protected emitWriteUnits(code: WriteEmitter, at: At, digits: string[], negative: string): void {
    const leading = this.blanks > 0 && code.local('true');
    digits.forEach((digit, i) => {
      const unlessBlank = i < this.blanks ? `(${leading} &&= ${digit} === 0) ? ${this.as.blank} : ` : '';
      code.line(`b[${at(this.firstDigit + i)}] = ${unlessBlank}${this.as.zero} + ${digit};`);
    });
    if (!this.picture.signed) return;
    const meaning = `(${negative} ? ${NEGATIVE} : 0) + ${this.separate ? 0 : digits[this.signAt]}`;
    code.line(`b[${at(this.signAt)}] = ${code.bind(this.signBytes)}[${meaning}];`);
  }
}

/** COBOL's DISPLAY numbers: a digit a byte, with EBCDIC zones or ASCII overpunch as the charset says. `sign` is `'none'` by default. */
export function zoned<As extends DecimalType = NumberConstructor, const Absent extends AbsentForms = never>(
  options: DecimalOptions<As, Absent> & {
    sign?: Sign;
    charset?: string;
    /** With a space, leading zeros are written as blanks, and either is read. */
    pad?: '0' | ' ';
    /** In ASCII: `'overpunch'` (the default), `'ascii'` as GnuCOBOL and Micro Focus write, or `'fujitsu'`. */
    signs?: SignDialect;
    /** Also reads blanks before the digits, and blanks or low-values after them. */
    lenient?: boolean;
  },
): Codec<DecimalValue<As> | Missing<Absent>> {
  return define((planner) => {
    planner.checkOptions('zoned()', options, [
      'digits',
      'scale',
      'as',
      'sign',
      'charset',
      'pad',
      'absent',
      'signs',
      'lenient',
    ]);
    const sign = checkChoice('sign', options?.sign ?? 'none', SIGNS);
    const charset = planner.with(options, () => planner.charset);
    const as = numberBytesOf(charset);
    if (as === undefined)
      throw new LayoutError(`zoned() needs an EBCDIC or ASCII-based charset, not ${charset.name}`);
    const picture = checkPicture(options, sign !== 'none');
    const pad = planner.newOption('pad', options.pad, "'0' or ' '", (value) => value === '0' || value === ' ');
    if (pad === ' ' && sign === 'leading')
      throw new LayoutError("a blank cannot carry a sign; drop pad, or use sign: 'leading-separate'");
    const node = new ZonedNode(picture, sign, charset, as, pad === ' ' ? picture.digits - 1 : 0, {
      signs: signDialectOf(planner, options.signs),
      lenient: planner.newOption('lenient', options.lenient, 'true or false', isBoolean),
    });
    return planner.with(options, () => node.orAbsent(planner, options.absent));
  });
}
