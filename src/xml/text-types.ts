import { BytesNode } from '../codecs/bytes.js';
import type { TextFormat } from '../codecs/text/format.js';
import { numberFormat } from '../codecs/text/number-format.js';
import { STRING_FORMAT } from '../codecs/text/string-format.js';
import { TextNode } from '../codecs/text/text-node.js';
import { LayoutError } from '../errors/errors.js';
import { overflow } from '../errors/fault.js';
import { plural, show } from '../errors/show.js';
import { Node } from '../plan/node.js';
import type { Reader } from '../plan/reader.js';
import { FixedSize, type Size } from '../plan/sizes/size.js';
import type { Writer } from '../plan/writer.js';
import type { Charset } from '../text/charset.js';
import { charsetNamed } from '../text/registry.js';
import { decodeText, encodeText, encodedLength } from '../text/transcode.js';
import { parseBoolean } from './blocks.js';
import { type BlockSettings, type BlockSpec, type DataType, converted, wholeBytes } from './data-type.js';
import { dateTextMistakes, dateTextOf } from './date-text.js';

function charsetOf({ properties, layout }: BlockSettings): Charset {
  return charsetNamed(properties.get('encoding') ?? layout.charset);
}

function byteProperty({ properties }: BlockSettings, name: string): number | undefined {
  const text = properties.get(name);
  if (text !== undefined && !/^(0x)?[\da-f]{1,2}$/i.test(text))
    throw new LayoutError(`${name} must be one byte in hex, not ${show(text)}`);
  return text === undefined ? undefined : parseInt(text, 16);
}

function textNode(size: Size, format: TextFormat, charset: Charset, pad: string): TextNode {
  const align = format.numeric ? 'right' : 'left';
  return new TextNode(size, format, {
    charset,
    align,
    pad,
    trimBoth: true,
    padBothSides: true,
    optional: false,
    inChars: false,
    padsToSize: true,
  });
}

function fixed(spec: BlockSpec): Size {
  return new FixedSize(wholeBytes(spec), 'byte');
}

function lengthIn(format: (settings: BlockSettings) => TextFormat): DataType['lengthOf'] {
  return (value, settings) => encodedLength(charsetOf(settings), format(settings).format(value));
}

/** As the core's padded text, if `emptyByte` is a character on its own. */
function paddedString(size: Size, settings: BlockSettings): Node | undefined {
  const charset = charsetOf(settings);
  const empty = byteProperty(settings, 'emptyByte') ?? 0x20;
  if (charset.family !== 'ascii' || empty >= 0x80) return undefined;
  return textNode(size, STRING_FORMAT, charset, String.fromCharCode(empty));
}

/** Where `emptyByte` is no character, it comes off before the bytes are read as text. */
function bytePaddedString(spec: BlockSpec): Node {
  const charset = charsetOf(spec);
  const empty = byteProperty(spec, 'emptyByte') ?? 0x20;
  const width = wholeBytes(spec);
  const { unit } = charset;
  function toText(bytes: Uint8Array): string {
    const isFill = (at: number): boolean =>
      bytes.subarray(at, at + unit).every((byte) => byte === empty || (charset.family === 'ascii' && byte <= 0x20));
    let start = 0;
    let end = width;
    while (end > 0 && isFill(end - (end % unit || unit))) end -= end % unit || unit;
    while (start < end && isFill(start)) start += unit;
    const text = decodeText(charset, bytes, start, end);
    let last = text.length;
    while (last > 0 && text[last - 1] <= ' ') last--;
    return text.slice(0, last).replace(/^[\0- ]+/, '');
  }
  function toBytes(value: unknown): Uint8Array {
    const text = encodeText(charset, STRING_FORMAT.format(value));
    if (text.length > width)
      throw overflow(`${show(value)} takes ${plural(text.length, 'byte')}, but the field has ${width}`);
    const bytes = new Uint8Array(width).fill(empty);
    bytes.set(text);
    return bytes;
  }
  return converted(new BytesNode(fixed(spec)), 'string', toText, toBytes);
}

export const STRING: DataType = {
  typeScript: 'string',
  zero: () => '',
  node: (spec) => paddedString(fixed(spec), spec) ?? bytePaddedString(spec),
  varying: paddedString,
  lengthOf: lengthIn(() => STRING_FORMAT),
  pads: true,
};

const INTEGER_FORMAT = numberFormat(0, undefined, false);

export const INT_STRING: DataType = {
  typeScript: 'number',
  zero: () => 0,
  node: (spec) => textNode(fixed(spec), INTEGER_FORMAT, charsetOf(spec), '0'),
  lengthOf: lengthIn(() => INTEGER_FORMAT),
  pads: true,
};

/** A block that is `null` when all its bytes are one byte. */
class NullableNode extends Node {
  constructor(
    private readonly content: Node,
    private readonly nullByte: number,
  ) {
    super(content.kind, content.bits);
    this.passOn(content);
    this.nullable = true;
  }

  read(reader: Reader): unknown {
    const start = reader.take(this.size!);
    if (reader.bytes.subarray(start, reader.pos).every((byte) => byte === this.nullByte)) return null;
    reader.pos = start;
    return this.content.read(reader);
  }

  write(writer: Writer, value: unknown): void {
    if (value === null) writer.fill(this.size!, this.nullByte);
    else this.content.write(writer, value);
  }
}

export function isNullable(properties: BlockSettings['properties']): boolean {
  return parseBoolean('nullable', properties.get('nullable') ?? 'false');
}

export const DATE_TIME_STRING: DataType = {
  typeScript: 'Date',
  zero: () => new Date(0),
  node(spec) {
    const node = textNode(fixed(spec), dateTextOf(spec), charsetOf(spec), ' ');
    return isNullable(spec.properties) ? new NullableNode(node, byteProperty(spec, 'nullByte') ?? 0x20) : node;
  },
  lengthOf: (value, settings) => (value === null ? 1 : lengthIn(dateTextOf)!(value, settings)),
  pads: true,
  mistakes: dateTextMistakes,
};
