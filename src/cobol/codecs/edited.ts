import { type Codec, define } from '../../codecs/codec.js';
import { type AbsentForms, type Missing, withAbsent } from '../../codecs/ground/absent.js';
import {
  type DecimalType,
  type DecimalValue,
  checkPicture,
  digitsOf,
  pictureHolding,
  unitsToValue,
  valueTypeOf,
} from '../../codecs/numbers/decimal/decimal-node.js';
import { type SignDialect, overpunchRows, signDialectOf } from '../../codecs/numbers/decimal/zoned.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { invalid, overflow, unexpected } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import type { ValueType } from '../../plan/facts.js';
import { Node, describedAs } from '../../plan/node.js';
import { isBoolean } from '../../plan/options.js';
import { FixedSize } from '../../plan/sizes/size.js';
import type { Holding } from '../../plan/values/holding.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { EXACT_DIGITS, POWERS, scaleUp, unitsToDecimal } from '../../text/decimal.js';
import { decodeText, encodeText, tryEncodeText } from '../../text/transcode.js';
import { EditedBytes } from '../pictures/edited-bytes.js';
import { CURRENCIES, EditedPicture } from '../pictures/edited-picture.js';
import { FloatingPicture } from '../pictures/floating-picture.js';
import { swapPointAndComma } from '../pictures/symbols.js';

/** A number as text of one width. */
interface Editor {
  readonly width: number;
  readonly valueType: ValueType;
  readonly holds: Holding;
  /** `undefined` if the text does not fit. */
  parse(text: string): unknown;
  format(value: unknown): string;
  /** Set where its units are exact in a double. */
  readonly exact?: EditedPicture;
}

/** The characters of a last digit that carries a plus, and then of one that carries a minus. */
function overpunches(charset: Charset, signs: SignDialect | undefined): string {
  const isEbcdic = charset.family === 'ebcdic';
  const { plus, minus } = overpunchRows(isEbcdic, signs);
  const bytes = Uint8Array.of(...plus[0], ...minus[0]);
  if (!isEbcdic) return String.fromCharCode(...bytes);
  return Array.from(bytes, (_, i) => charset.decode(bytes, i, i + 1) ?? '\ufffd').join('');
}

function decimalEditor(
  picture: EditedPicture,
  as: DecimalType | undefined,
  allPunches: string,
  lenient = false,
): Editor {
  const { width, digits, scale, signed, overpunched } = picture;
  const decimal = checkPicture({ digits, scale, as }, signed);
  const valueType = valueTypeOf(decimal.as);
  const punches = overpunched ? allPunches : '';
  function parse(text: string): unknown {
    const punch = punches.indexOf(text.at(-1)!);
    const units = picture.parse(punch < 0 ? text : text.slice(0, -1) + (punch % 10));
    if (units === undefined || (punch >= 0 && units[0] === '-')) return undefined;
    return unitsToValue(punch >= 10 ? `-${units}` : units, scale, valueType);
  }
  return {
    width,
    valueType,
    holds: pictureHolding(decimal),
    exact: valueType !== 'bigint' && scale >= 0 && Math.max(digits, scale) <= EXACT_DIGITS ? picture : undefined,
    parse: (text) => parse(text) ?? (lenient ? parse(picture.tidied(text)) : undefined),
    format(value) {
      const [magnitude, negative] = digitsOf(value, decimal);
      const text = picture.format(magnitude, negative);
      return overpunched ? text.replace(/\d$/, (digit) => punches[Number(digit) + (negative ? 10 : 0)]) : text;
    },
  };
}

function floatingEditor(picture: FloatingPicture): Editor {
  return {
    width: picture.width,
    valueType: 'number',
    holds: { is: 'float' },
    parse: (text) => picture.parse(text),
    format(value) {
      if (typeof value !== 'number' || !Number.isFinite(value)) throw unexpected('a finite number', value);
      const text = picture.format(value);
      if (text === undefined) throw overflow(say`the exponent of ${show(value)} takes more than two digits`);
      return text;
    },
  };
}

function withDecimalComma(editor: Editor): Editor {
  return {
    ...editor,
    parse: (text) => editor.parse(swapPointAndComma(text)),
    format: (value) => swapPointAndComma(editor.format(value)),
  };
}

class EditedNode extends Node {
  constructor(
    private readonly picture: string,
    private readonly editor: Editor,
    private readonly charset: Charset,
    private readonly bytes: EditedBytes | undefined,
  ) {
    super(`edited(${picture})`, {
      bits: editor.width * charset.unit * 8,
      valueType: editor.valueType,
      holds: { ...editor.holds, pattern: picture },
      charset,
      trimmable: true,
    });
  }

  read(reader: Reader): unknown {
    const bytes = reader.takeText(this.facts.size!);
    const value = this.tryValueAt(bytes, 0, bytes.length);
    if (value !== undefined) return value;
    const text = decodeText(this.charset, bytes, 0, bytes.length);
    throw invalid(say`expected a number as ${known(this.picture)}, found ${show(text)}`);
  }

  tryValueAt(bytes: Uint8Array, start: number, end: number): unknown {
    const text = this.charset.decode(bytes, start, end);
    return text?.length === this.editor.width ? this.editor.parse(text) : undefined;
  }

  write(writer: Writer, value: unknown): void {
    writer.append(encodeText(this.charset, this.editor.format(value)));
  }

  override emitRead(code: ReadEmitter): string {
    const [start, end] = code.takeSized(this.facts.size!);
    const { scale = 0 } = this.editor.exact ?? {};
    const longWay = `${code.bind(this)}.tryValueAt(b, ${start}, ${end})`;
    const units = this.bytes && code.local(`${code.bind(this.bytes)}.read(b, ${start})`);
    const usual =
      this.facts.valueType === 'number'
        ? `${units} / ${POWERS[scale]}`
        : code.call(unitsToDecimal, `String(${units})`, scale);
    const value = code.local(units ? `${units} === ${units} ? ${usual} : ${longWay}` : longWay);
    code.bailIf(`${value} === undefined`);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (!this.bytes || this.facts.valueType !== 'number') return false;
    const at = code.take(this.facts.size!);
    const units = `typeof ${value} === 'number' ? ${code.call(scaleUp, value, POWERS[this.editor.exact!.scale])} : NaN`;
    code.line(`if (!${code.bind(this.bytes)}.write(b, ${at()}, ${units})) {`);
    code.invoke(this, 'writeAt', at(), value);
    code.line('}');
    return true;
  }

  writeAt(writer: Writer, start: number, value: unknown): void {
    writer.pos = start;
    this.write(writer, value);
  }
}

/** The options of `edited`. */
export interface EditedOptions<As extends DecimalType = DecimalType, Absent extends AbsentForms = AbsentForms> {
  /** `Number` by default. Above 15 digits, `BigInt`, or `String` for an exact decimal. */
  as?: As;
  /** Zero is written as spaces. */
  blankWhenZero?: boolean;
  /** As DECIMAL-POINT IS COMMA: the picture is as `Z.ZZ9,99`, and so is the data. */
  decimalComma?: boolean;
  /** What stands for `undefined`: a character or a byte that fills the field, a whole text, or a list of these. */
  absent?: Absent;
  charset?: string;
  /** For a picture that starts with S: how its last digit carries the sign in ASCII. */
  signs?: SignDialect;
  /** Also reads blanks before the digits, blanks or low-values after them, and a zero in the place of a sign. */
  lenient?: boolean;
}

/** A number as COBOL edits it under a picture such as `ZZ,ZZ9.99-`. A blank field is 0. */
export function edited<As extends DecimalType = NumberConstructor, const Absent extends AbsentForms = never>(
  picture: string,
  options: EditedOptions<As, Absent> = {},
): Codec<DecimalValue<As> | Missing<Absent>> {
  return define((planner) => {
    if (typeof picture !== 'string')
      throw new LayoutError(`edited() takes a picture such as 'ZZ9.99', not ${show(picture)}`);
    planner.checkOptions('edited()', options, [
      'as',
      'blankWhenZero',
      'decimalComma',
      'absent',
      'charset',
      'signs',
      'lenient',
    ]);
    return planner.with(options, () => {
      const { charset } = planner;
      const decimalComma = planner.newOption('decimalComma', options.decimalComma, 'true or false', isBoolean);
      const text = (decimalComma ? swapPointAndComma(picture) : picture).toUpperCase();
      const currency = [...text].find((symbol) => CURRENCIES.includes(symbol));
      if (currency && tryEncodeText(charset, currency)?.length !== charset.unit)
        throw new LayoutError(`${currency} must take one unit of the charset ${charset.name}`);
      if (text.includes('E') && (options.as ?? Number) !== Number)
        throw new LayoutError('a picture with an exponent gives a Number; drop as');
      const signs = signDialectOf(planner, options.signs);
      const lenient = planner.newOption('lenient', options.lenient, 'true or false', isBoolean) || undefined;
      const punches = overpunches(charset, signs);
      const editor = text.includes('E')
        ? floatingEditor(new FloatingPicture(text))
        : decimalEditor(new EditedPicture(text, options.blankWhenZero), options.as, punches, lenient);
      const bytes =
        editor.exact && EditedBytes.of(editor.exact, charset, decimalComma ? swapPointAndComma : String, punches);
      const node = new EditedNode(
        picture.toUpperCase(),
        decimalComma ? withDecimalComma(editor) : editor,
        charset,
        bytes,
      );
      const blankWhenZero = options.blankWhenZero || undefined;
      describedAs(node, {
        type: 'edited',
        picture: picture.toUpperCase(),
        charset,
        blankWhenZero,
        decimalComma: decimalComma || undefined,
        signs: text[0] === 'S' && charset.family === 'ascii' && signs !== 'overpunch' ? signs : undefined,
        lenient,
      });
      const spell = (form: string) =>
        form.length > editor.width
          ? []
          : [form.padStart(editor.width), form.padEnd(editor.width)].map((whole) => tryEncodeText(charset, whole));
      return withAbsent(planner, node, options.absent, { width: new FixedSize(node.facts.size!, 'byte'), spell });
    });
  });
}
