import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { invalid, overflow } from '../../../errors/fault.js';
import { counted, known, say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import type { OwnFacts } from '../../../plan/facts.js';
import { Node } from '../../../plan/node.js';
import type { Sink } from '../../../plan/sink.js';
import { extentOf } from '../../../plan/sizes/plan-size.js';
import type { Size } from '../../../plan/sizes/size.js';
import type { Shape } from '../../../plan/values/value-shape.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { countCodePoints } from '../../../text/code-units.js';
import { numberBytesOf } from '../../../text/digits.js';
import { decodeText, encodedLength, tryEncodeText } from '../../../text/transcode.js';
import type { Padding, TextFormat } from './format.js';
import { type WideField, emitReadWide, emitWriteWide } from './wide-code.js';

/** The code for wide characters makes room for the worst case, so a longer field is left to the walker. */
const WIDEST = 4096;

export interface TextSettings extends Padding {
  /** A blank field is `undefined`. */
  readonly optional: boolean;
  /** The width counts characters, not bytes. */
  readonly inChars: boolean;
  /** A width from elsewhere is padded to, like a fixed one. */
  readonly padsToSize: boolean;
}

/** A value as text, in a field of some width. */
export class TextNode extends Node {
  readonly padded: boolean;
  private readonly padLength: number;

  constructor(
    readonly width: Size,
    readonly format: TextFormat,
    readonly settings: TextSettings,
    facts: OwnFacts = {},
  ) {
    const { charset, inChars, pad, optional } = settings;
    const extent = extentOf(width, inChars ? undefined : 8, 8);
    const { name, valueType, timeZone } = format;
    super(`text(${name})`, {
      ...extent,
      valueType,
      charset,
      timeZone,
      omittable: optional,
      trimmable: !extent.greedy,
      byteSize: inChars ? undefined : width,
      holds: {
        width: width.fixed,
        unit: inChars ? 'character' : 'byte',
        ...(format.holds.is === 'decimal' && { digits: width.fixed, signed: true }),
        ...format.holds,
      },
      ...facts,
    });
    this.padded = width.fixed !== undefined || settings.padsToSize;
    this.padLength = this.lengthOf(pad);
  }

  override shape(): Shape {
    const { format } = this;
    return {
      is: 'converted',
      raw: 'string',
      toValue: (text) => format.parse(text as string),
      toRaw: (value) => format.format(value),
      iso: format.iso,
    };
  }

  private lengthOf(text: string): number {
    return this.settings.inChars ? countCodePoints(text) : encodedLength(this.settings.charset, text);
  }

  /** The value of the field's text, padding and all. */
  toValue(text: string): unknown {
    const { align, pad, trim, trimBoth, padBothSides, optional } = this.settings;
    const { numeric, verbatim, name } = this.format;
    // A number's leading zeros are part of it.
    const strips = this.padded && !(numeric && pad === '0');
    const drops = (char: string, paddedSide: boolean): boolean =>
      (trimBoth && char <= ' ') ||
      (numeric && char === ' ') ||
      (paddedSide && trim?.includes(char)) ||
      (strips && (paddedSide || padBothSides === true) && char === pad);
    let start = 0;
    let end = text.length;
    while (end > 0 && drops(text[end - 1], align === 'left')) end--;
    while (start < end && drops(text[start], align === 'right')) start++;
    const content = text.slice(start, end);
    // A digit that pads is also the last digit of a value: zeros alone are 0, since a blank is written as spaces.
    if (content === '' && !verbatim && /\d/.test(pad) && text.includes(pad)) {
      try {
        return this.format.parse(pad);
      } catch (thrown) {
        if (!optional) throw thrown;
      }
    }
    const spaces = (this.padded || !verbatim) && content[0] === ' ' && /^ +$/.test(content);
    if (optional && (content === '' || spaces)) return undefined;
    if (!verbatim && (content === '' || spaces))
      throw invalid(say`expected ${known(name)} text, found a blank; set optional to allow that`);
    return this.format.parse(content);
  }

  read(reader: Reader): unknown {
    const { charset, inChars, align } = this.settings;
    const width = this.width.read(reader);
    const [length, missing] =
      inChars && !this.facts.greedy ? measureChars(reader, width, this.settings) : [width, 0];
    const needed = length + missing * charset.unit;
    if (needed <= reader.end - reader.pos) return this.decodeAt(reader.bytes, reader.take(length), reader.pos);
    // Trimming a line takes nothing from a right-aligned value, so one that is cut has lost digits.
    const lostPlus = this.format.endsInBlank && needed - charset.unit === reader.end - reader.pos;
    return this.decodeAt(reader.takeText(needed, align === 'right' && this.padded && !lostPlus), 0, needed);
  }

  decodeAt(bytes: Uint8Array, start: number, end: number): unknown {
    return this.toValue(decodeText(this.settings.charset, bytes, start, end));
  }

  write(writer: Writer, value: unknown): void {
    const { charset, optional, align } = this.settings;
    const blank = optional && value === undefined;
    const text = blank ? '' : this.format.format(value);
    const length = this.lengthOf(text);
    const { fixed } = this.width;
    if (fixed !== undefined && length > fixed) {
      const unit = this.settings.inChars ? 'character' : 'byte';
      throw overflow(say`${show(text)} takes ${counted(length, unit)}, but the field has ${known(fixed)}`);
    }
    if (!this.padded) this.width.write(writer, length);
    const spare = this.padded ? this.width.writeAtLeast(writer, length) - length : 0;
    const pad = blank && /\d/.test(this.settings.pad) ? ' ' : this.settings.pad;
    if (spare % this.padLength !== 0)
      throw invalid(say`${show(text)} leaves ${counted(spare, 'byte')}, which ${known(show(pad))} cannot fill`);
    const fill = pad.repeat(spare / this.padLength);
    const sign = this.format.numeric && pad === '0' && /^[-+ ]/.test(text) ? text[0] : '';
    const [first, second] = align === 'left' ? [text, fill] : [sign + fill, text.slice(sign.length)];
    writer.appendText(charset, first);
    writer.appendText(charset, second);
    if (this.facts.greedy) writer.mustEnd();
  }

  writeAt(writer: Writer, start: number, value: unknown): void {
    writer.pos = start;
    this.write(writer, value);
  }

  /** Set for a field of a fixed width whose characters are not one byte each. */
  private get wide(): WideField | undefined {
    const { settings, format } = this;
    const count = (this.width.fixed ?? NaN) / (settings.inChars ? 1 : settings.charset.unit);
    const isWide = settings.inChars || settings.charset.unit === 2;
    return isWide && Number.isInteger(count) && count > 0 && count <= WIDEST
      ? { ...settings, format, count }
      : undefined;
  }

  /** Source that says whether the format's own code has given no value, or one that may be a blank. */
  private isUnsettled(value: string): string {
    const mayBeBlank = this.settings.optional && this.facts.valueType === 'string';
    return `${value} === undefined${mayBeBlank ? ` || ${value} === '' || ${value}[0] === ' '` : ''}`;
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string | undefined {
    const copied = sink?.copy?.(code, this);
    if (copied) return copied;
    const { wide } = this;
    if (wide) {
      const [value, stop] = emitReadWide(code, wide);
      code.block(`if (${this.isUnsettled(value)})`, () => code.line(`${value} = ${code.walk(this)};`));
      code.block('else', () => code.moveTo(stop));
      return value;
    }
    if (this.settings.inChars) return undefined;
    const longWay = (start: string, end: string): string => `${code.bind(this)}.decodeAt(b, ${start}, ${end})`;
    const width = this.facts.size;
    if (width === undefined) return code.local(longWay(...code.takeSized(this.width.emitRead(code))));
    const at = code.take(width);
    const value = this.format.emitRead?.(code, { ...this.settings, at, width }) ?? code.local();
    const { charset, optional } = this.settings;
    this.emitLetterTest(code, `${at()}, ${at(width)}`, value);
    const isBlank = optional && numberBytesOf(charset) && this.emitConsists(code, `${at()}, ${at(width)}`, ' ');
    code.line(
      `if (${this.isUnsettled(value)}) ${value} = ${isBlank || false} ? undefined : ${longWay(at(), at(width))};`,
    );
    return value;
  }

  private emitConsists(code: ReadEmitter, range: string, ...chars: (string | undefined)[]): string | undefined {
    const allowed = tryEncodeText(this.settings.charset, chars.join(''));
    return allowed && code.call(consistsOf, 'b', range, code.bind(allowed));
  }

  /** The long way throws for a letter in a number, which takes most of the time where that is usual, as in a view or a dirty file. */
  emitLetterTest(code: ReadEmitter, range: string, value: string): void {
    const { charset, pad, trim, trimBoth } = this.settings;
    const isNumber =
      this.format.numeric &&
      !trimBoth &&
      !charset.charStarts &&
      this.emitConsists(code, range, '0123456789+-. eE', pad, trim, this.format.marks);
    if (isNumber) code.bailIf(`${value} === undefined && !${isNumber}`);
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    const { wide } = this;
    if (wide) {
      const stop = emitWriteWide(code, wide, value);
      code.block(`if (${stop} < 0)`, () => code.walk(this, 'write', value));
      code.block('else', () => code.moveTo(stop));
      return true;
    }
    const width = this.facts.size;
    if (width === undefined || this.settings.inChars) return false;
    const at = code.take(width);
    const written = this.format.emitWrite?.(code, { ...this.settings, at, width }, value) ?? 'false';
    const { optional, pad, charset } = this.settings;
    const space = optional && (pad === ' ' || pad === '0') ? numberBytesOf(charset)?.blank : undefined;
    if (space !== undefined)
      code.line(`if (${value} === undefined) for (let i = ${at()}; i < ${at(width)}; i++) b[i] = ${space}; else`);
    code.line(`if (!(${written})) {`);
    code.invoke(this, 'writeAt', at(), value);
    code.line('}');
    return true;
  }
}

function consistsOf(bytes: Uint8Array, start: number, end: number, allowed: Uint8Array): boolean {
  for (let at = start; at < end; at++) {
    let index = 0;
    while (allowed[index] !== bytes[at]) if (++index >= allowed.length) return false;
  }
  return true;
}

/** The bytes that the next `count` characters take, and how many of them the input lacks. */
function measureChars(
  { bytes, pos, end }: Reader,
  count: number,
  { charset }: Padding,
): [length: number, missing: number] {
  let at = pos;
  let missing = count;
  for (; missing > 0 && at < end; missing--) at += charset.charLength!(bytes, at, end);
  return [at - pos, missing];
}
