import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { unexpected } from '../../../errors/fault.js';
import type { Charset } from '../../../text/charset.js';
import { tryEncodeText } from '../../../text/transcode.js';
import type { Slot, TextFormat } from './format.js';
import { emitDecode, emitEncode } from './string-code.js';

/** The pad's byte, if it can be told in the bytes: in the East Asian charsets, one from 0x30 up may end a character. */
export function padByteOf(charset: Charset, pad: string): number | undefined {
  const bytes = tryEncodeText(charset, pad);
  const safe =
    charset.maxBytes === 1 ||
    charset.name === 'utf-8' ||
    charset.family === 'ebcdic' ||
    (charset.family === 'ascii' && bytes !== undefined && bytes[0] < 0x30);
  return bytes?.length === 1 && safe ? bytes[0] : undefined;
}

/** Returns locals for where the text starts and ends, less its padding. `undefined` if the bytes alone do not show that. */
export function emitTrim(code: ReadEmitter, slot: Slot): [start: string, end: string] | undefined {
  const { at, width, align, trimBoth, charset } = slot;
  const pad = padByteOf(charset, slot.pad);
  const trimmed = Array.from(slot.trim ?? '', (char) => padByteOf(charset, char));
  if (pad === undefined || trimmed.includes(undefined) || (trimBoth && charset.family !== 'ascii'))
    return undefined;
  const start = code.local(at());
  const end = code.local(at(width));
  const padded = (byte: string, onPaddedSide: boolean): string => {
    const tests = [
      trimBoth && `${byte} <= 32`,
      (onPaddedSide || slot.padBothSides) && !(trimBoth && pad <= 32) && `${byte} === ${pad}`,
      ...trimmed.map((other) => onPaddedSide && `${byte} === ${other}`),
    ];
    return tests.filter(Boolean).join(' || ');
  };
  const atEnd = padded(`b[${end} - 1]`, align === 'left');
  const atStart = padded(`b[${start}]`, align === 'right');
  if (atEnd) code.line(`while (${end} > ${start} && (${atEnd})) ${end}--;`);
  if (atStart) code.line(`while (${start} < ${end} && (${atStart})) ${start}++;`);
  return [start, end];
}

/** Returns a local with the text less its padding, which is dropped before the string is made. */
export function emitReadText(code: ReadEmitter, slot: Slot): string | undefined {
  const range = emitTrim(code, slot);
  return range && emitDecode(code, slot.charset, ...range, 'b', slot.width);
}

/** `text` is source for a string, or for anything else if there is none to write. */
export function emitWriteText(code: WriteEmitter, slot: Slot, text: string): string | undefined {
  const { at, width } = slot;
  const pad = padByteOf(slot.charset, slot.pad);
  if (pad === undefined) return undefined;
  const written = code.local('false');
  code.line(`if (typeof ${text} === 'string' && ${text}.length <= ${width}) {`);
  // Padding all of it first takes a few stores, and no loop whose end the processor must guess.
  const padsFirst = slot.align === 'left' && width >= 4 && width <= 64 && !slot.isApart;
  for (let i = 0; padsFirst && i < width; i += 4)
    code.line(`d.setInt32(${at(Math.min(i, width - 4))} | 0, ${(pad * 0x01010101) | 0});`);
  emitPad(code, slot, emitEncode(code, slot.charset, text, at()), written, padsFirst);
  code.line('}');
  return written;
}

/** Pads what has been written from the field's start to the local `end`, and sets the local `written`, if that fits. */
export function emitPad(code: WriteEmitter, slot: Slot, end: string, written: string, isPadded = false): void {
  const { at, width } = slot;
  const pad = padByteOf(slot.charset, slot.pad);
  code.line(`if (${end} >= 0 && ${end} <= ${at(width)}) { ${written} = true;`);
  if (slot.align === 'right')
    code.line(`for (let i = ${at(width - 1)}; i >= ${at()}; i--) b[i] = ${end} > ${at()} ? b[--${end}] : ${pad};`);
  else if (!isPadded) code.line(`while (${end} < ${at(width)}) b[${end}++] = ${pad};`);
  code.line('}');
}

export function checkString(value: unknown): string {
  if (typeof value !== 'string') throw unexpected('a string', value);
  return value;
}

export const STRING_FORMAT: TextFormat = {
  name: 'String',
  valueType: 'string',
  holds: { is: 'text' },
  verbatim: true,
  parse: String,
  format: checkString,
  emitRead: emitReadText,
  emitWrite: emitWriteText,
};
