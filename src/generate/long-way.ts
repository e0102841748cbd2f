// The long way of a text field is half of a small module. For the usual fields it can only fail, so a function that says how will do.
import { STRING_FORMAT, padByteOf } from '../codecs/strings/text/string-format.js';
import { TextNode } from '../codecs/strings/text/text-node.js';
import type { Node } from '../plan/node.js';
import { EXACT_DIGITS } from '../text/decimal.js';
import { numberBytesOf } from '../text/digits.js';

/** What a text field is, if its own code reads and writes all that is valid. A number's `decimals` are those that it must not pass. */
export function plainTextOf(
  node: Node | undefined,
): { is: 'string' } | { is: 'number'; decimals?: number } | undefined {
  if (!(node instanceof TextNode) || node.facts.size === undefined) return undefined;
  const { format, facts } = node;
  const { charset, pad, trim, trimBoth, padBothSides, inChars, optional } = node.settings;
  if (trim || trimBoth || padBothSides || inChars || padByteOf(charset, pad) === undefined) return undefined;
  if (format === STRING_FORMAT) return optional ? undefined : { is: 'string' };
  const { impliedDecimals = -1, valueType, holds } = format;
  const fits = facts.size! > 0 && facts.size! <= EXACT_DIGITS && (holds.scale ?? 0) < EXACT_DIGITS;
  const isNumber = valueType === 'number' && impliedDecimals >= 0 && numberBytesOf(charset) !== undefined;
  return isNumber && fits && (pad === '0' || pad === ' ') ? { is: 'number', decimals: holds.scale } : undefined;
}
