// What the data types that hold text share.
import type { TextFormat } from '../../codecs/strings/text/format.js';
import { TextNode } from '../../codecs/strings/text/text-node.js';
import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import type { OwnFacts } from '../../plan/facts.js';
import { FixedSize, type Size } from '../../plan/sizes/size.js';
import type { Charset } from '../../text/charset.js';
import { charsetNamed } from '../../text/registry.js';
import { encodedLength } from '../../text/transcode.js';
import { type BlockSettings, type BlockSpec, type DataType, wholeBytes } from './data-type.js';

export function charsetOf({ properties, layout }: BlockSettings): Charset {
  return charsetNamed(properties.get('encoding') ?? layout.charset);
}

export function byteProperty({ properties }: BlockSettings, name: string): number | undefined {
  const text = properties.get(name);
  if (text !== undefined && !/^(0x)?[\da-f]{1,2}$/i.test(text))
    throw new LayoutError(`${name} must be one byte in hex, not ${show(text)}`);
  return text === undefined ? undefined : parseInt(text, 16);
}

export function textNode(
  size: Size,
  format: TextFormat,
  charset: Charset,
  pad: string,
  facts?: OwnFacts,
): TextNode {
  const align = format.numeric ? 'right' : 'left';
  return new TextNode(
    size,
    format,
    {
      charset,
      align,
      pad,
      trimBoth: true,
      padBothSides: true,
      optional: false,
      inChars: false,
      padsToSize: true,
    },
    facts,
  );
}

export function fixed(spec: BlockSpec): Size {
  return new FixedSize(wholeBytes(spec), 'byte');
}

export function lengthIn(format: (settings: BlockSettings) => TextFormat): DataType['lengthOf'] {
  return (value, settings) => encodedLength(charsetOf(settings), format(settings).format(value));
}
