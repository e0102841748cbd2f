import { MappedNode } from '../../codecs/mapped.js';
import { BytesNode } from '../../codecs/strings/bytes.js';
import type { TextFormat } from '../../codecs/strings/text/format.js';
import { STRING_FORMAT, checkString, emitReadText } from '../../codecs/strings/text/string-format.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { overflow } from '../../errors/fault.js';
import { counted, known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { Node } from '../../plan/node.js';
import type { Size } from '../../plan/sizes/size.js';
import { decodeText, encodeText } from '../../text/transcode.js';
import type { JavaResults } from '../java-results.js';
import { type BlockSettings, type BlockSpec, type DataType, wholeBytes } from './data-type.js';
import { byteProperty, charsetOf, fixed, lengthIn, textNode } from './text-block.js';

const INNER_EMPTY_BYTE = 'uia-message reads emptyByte inside the text as a space';

/** Java's strings may be `null`, which is written as an empty one. */
export const formatNullable = (value: unknown): string => checkString(value === null ? '' : value);

const NULLABLE_STRING: TextFormat = { ...STRING_FORMAT, format: formatNullable };

function stringFormat(pad: string, java: JavaResults): TextFormat {
  if (pad === ' ' || java.chosen === false) return NULLABLE_STRING;
  return {
    ...NULLABLE_STRING,
    parse: (text) => java.pick(text, text.replaceAll(pad, ' '), INNER_EMPTY_BYTE),
    emitRead(code, slot) {
      const text = emitReadText(code, slot);
      return text && code.local(`${text}?.includes(${JSON.stringify(pad)}) ? undefined : ${text}`);
    },
  };
}

/** As the core's padded text, if `emptyByte` is a character on its own. */
function paddedString(size: Size, settings: BlockSettings): Node | undefined {
  const charset = charsetOf(settings);
  const empty = byteProperty(settings, 'emptyByte') ?? 0x20;
  if (charset.family !== 'ascii' || empty >= 0x80) return undefined;
  const pad = String.fromCharCode(empty);
  return textNode(size, stringFormat(pad, settings.java), charset, pad, { nullable: settings.takesNull });
}

class BytePaddedNode extends MappedNode {
  /** `null` is written too, though it reads back as an empty text. */
  override unmap(value: unknown): unknown {
    return this.from(value as never);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.write(this.source, code.local(code.call(this.from, value)));
  }
}

/** Where `emptyByte` is no character, it comes off before the bytes are read as text. */
function bytePaddedString(spec: BlockSpec): Node {
  const charset = charsetOf(spec);
  const empty = byteProperty(spec, 'emptyByte') ?? 0x20;
  const width = wholeBytes(spec);
  const { unit } = charset;

  /** The text with a space for each `emptyByte`. `undefined` if it has none, or if that would split a character. */
  function spacedText(bytes: Uint8Array, start: number, end: number): string | undefined {
    const words: (string | undefined)[] = [];
    let from = start;
    for (let at = start; at < end && empty !== 0x20; at += unit) {
      if (bytes[at] !== empty || bytes[at + unit - 1] !== empty) continue;
      words.push(charset.decode(bytes, from, at));
      from = at + unit;
    }
    if (words.length === 0) return undefined;
    words.push(charset.decode(bytes, from, end));
    return words.includes(undefined) ? undefined : words.join(' ');
  }

  function textBetween(bytes: Uint8Array, start: number, end: number): string {
    const spaced = spacedText(bytes, start, end);
    if (spaced === undefined) return decodeText(charset, bytes, start, end);
    return spec.java.pick(charset.decode(bytes, start, end) ?? spaced, spaced, INNER_EMPTY_BYTE);
  }

  function toText(bytes: Uint8Array): string {
    const isFill = (at: number): boolean =>
      bytes.subarray(at, at + unit).every((byte) => byte === empty || (charset.family === 'ascii' && byte <= 0x20));
    let start = 0;
    let end = width;
    while (end > 0 && isFill(end - (end % unit || unit))) end -= end % unit || unit;
    while (start < end && isFill(start)) start += unit;
    const text = textBetween(bytes, start, end);
    let last = text.length;
    while (last > 0 && text[last - 1] <= ' ') last--;
    return text.slice(0, last).replace(/^[\0- ]+/, '');
  }

  function toBytes(value: unknown): Uint8Array {
    const text = encodeText(charset, NULLABLE_STRING.format(value));
    if (text.length > width)
      throw overflow(say`${show(value)} takes ${counted(text.length, 'byte')}, but the field has ${known(width)}`);
    const bytes = new Uint8Array(width).fill(empty);
    bytes.set(text);
    return bytes;
  }
  return new BytePaddedNode(new BytesNode(fixed(spec)), toText, toBytes, 'bytes', {
    valueType: 'string',
    nullable: spec.takesNull,
  });
}

export const STRING: DataType = {
  typeScript: 'string',
  zero: () => '',
  node: (spec) => paddedString(fixed(spec), spec) ?? bytePaddedString(spec),
  varying: paddedString,
  lengthOf: lengthIn(() => NULLABLE_STRING),
  pads: true,
};
