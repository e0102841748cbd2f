// The long way between a text field's bytes and its value. It defines the format; generated code takes it for all that is unusual.
import { invalid, overflow } from '../../../errors/fault.js';
import { counted, known, say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import type { Size } from '../../../plan/sizes/size.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { countCodePoints } from '../../../text/code-units.js';
import { decodeText, encodedLength } from '../../../text/transcode.js';
import type { Padding } from './format.js';

export interface TextSettings extends Padding {
  /** A blank field is `undefined`. */
  readonly optional: boolean;
  /** The width counts characters, not bytes. */
  readonly inChars: boolean;
  /** A width from elsewhere is padded to, like a fixed one. */
  readonly padsToSize: boolean;
}

/** The settings, and what the long way needs of the `TextFormat`. */
export interface TextField extends TextSettings {
  readonly name: string;
  readonly numeric?: boolean;
  readonly verbatim?: boolean;
  readonly endsInBlank?: boolean;
  readonly padded: boolean;
  readonly greedy: boolean;
  parse(text: string): unknown;
  format(value: unknown): string;
}

/** The value of the field's text, padding and all. */
export function valueOfText(field: TextField, text: string): unknown {
  const { align, pad, trim, trimBoth, padBothSides, optional, padded, numeric, verbatim, name } = field;
  // A number's leading zeros are part of it.
  const strips = padded && !(numeric && pad === '0');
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
      return field.parse(pad);
    } catch (thrown) {
      if (!optional) throw thrown;
    }
  }
  const isBlank = content === '' || ((padded || !verbatim) && content[0] === ' ' && /^ +$/.test(content));
  if (isBlank && optional) return undefined;
  if (isBlank && !verbatim)
    throw invalid(say`expected ${known(name)} text, found a blank; set optional to allow that`);
  return field.parse(content);
}

export function valueAt(field: TextField, bytes: Uint8Array, start: number, end: number): unknown {
  return valueOfText(field, decodeText(field.charset, bytes, start, end));
}

export function readText(reader: Reader, field: TextField, width: number): unknown {
  const { charset, inChars, align } = field;
  const { bytes, pos, end } = reader;
  let stop = inChars && !field.greedy ? pos : pos + width;
  let missing = pos + width - stop;
  for (; missing > 0 && stop < end; missing--) stop += charset.charLength!(bytes, stop, end);
  const needed = stop - pos + missing * charset.unit;
  if (needed <= end - pos) return valueAt(field, bytes, reader.take(needed), reader.pos);
  // Trimming a line takes nothing from a right-aligned value, so one that is cut has lost digits.
  const lostPlus = field.endsInBlank && needed - charset.unit === end - pos;
  return valueAt(field, reader.takeText(needed, align === 'right' && field.padded && !lostPlus), 0, needed);
}

/** `width` is a fixed number, or says what the width is. */
export function writeText(
  writer: Writer,
  field: TextField,
  width: number | Size,
  value: unknown,
  start: number,
): void {
  const { charset, inChars, align } = field;
  const lengthOf = (text: string): number => (inChars ? countCodePoints(text) : encodedLength(charset, text));
  const blank = field.optional && value === undefined;
  const text = blank ? '' : field.format(value);
  const length = lengthOf(text);
  let spare = 0;
  writer.pos = start;
  if (typeof width === 'number') spare = width - length;
  else if (field.padded) spare = width.writeAtLeast(writer, length) - length;
  else width.write(writer, length);
  if (spare < 0)
    throw overflow(
      say`${show(text)} takes ${counted(length, inChars ? 'character' : 'byte')}, but the field has ${known(width)}`,
    );
  const pad = blank && /\d/.test(field.pad) ? ' ' : field.pad;
  const pads = spare / lengthOf(field.pad);
  if (pads % 1 !== 0)
    throw invalid(say`${show(text)} leaves ${counted(spare, 'byte')}, which ${known(show(pad))} cannot fill`);
  const fill = pad.repeat(pads);
  const sign = field.numeric && pad === '0' && /^[-+ ]/.test(text) ? text[0] : '';
  writer.appendText(charset, align === 'left' ? text : sign + fill);
  writer.appendText(charset, align === 'left' ? fill : text.slice(sign.length));
}
