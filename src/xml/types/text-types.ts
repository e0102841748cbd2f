import { numberFormat } from '../../codecs/strings/text/number-format.js';
import { type Node, WrapperNode } from '../../plan/node.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { parseBoolean } from '../blocks.js';
import type { BlockSettings, DataType } from './data-type.js';
import { dateTextMistakes, dateTextOf } from './date-text.js';
import { byteProperty, charsetOf, fixed, lengthIn, textNode } from './text-block.js';

const INTEGER_FORMAT = numberFormat(0, undefined, false);

export const INT_STRING: DataType = {
  typeScript: 'number',
  zero: () => 0,
  node: (spec) => textNode(fixed(spec), INTEGER_FORMAT, charsetOf(spec), '0'),
  lengthOf: lengthIn(() => INTEGER_FORMAT),
  pads: true,
};

/** A block that is `null` when all its bytes are one byte. */
class NullableNode extends WrapperNode {
  constructor(
    content: Node,
    private readonly nullByte: number,
  ) {
    super(content, { nullable: true });
  }

  read(reader: Reader): unknown {
    const start = reader.take(this.facts.size!);
    if (reader.bytes.subarray(start, reader.pos).every((byte) => byte === this.nullByte)) return null;
    reader.pos = start;
    return this.content.read(reader);
  }

  write(writer: Writer, value: unknown): void {
    if (value === null) writer.fill(this.facts.size!, this.nullByte);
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
