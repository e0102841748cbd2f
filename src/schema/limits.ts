// How large the values of a leaf may be, for schemas and samples.
import { safeRangeOf } from '../codecs/numbers/stored-integer.js';
import type { Details, Node } from '../plan/node.js';
import { ExpressionSize } from '../plan/sizes/expression-size.js';
import { PrefixSize } from '../plan/sizes/prefix-size.js';
import { Size } from '../plan/sizes/size.js';
import { holdingOf } from '../plan/values/holding.js';
import type { Charset } from '../text/charset.js';
import { unitsToDecimal } from '../text/decimal.js';
import { detailsNamed, detailsOf } from './spec/core-details.js';

/** Larger than any input, so a bound above it says nothing. */
export const NO_BOUND = 2 ** 31 - 1;

/** The least and the most that a size can be. */
export function boundsOf(size: Size): [min: number, max: number] {
  if (size.fixed !== undefined) return [size.fixed, size.fixed];
  if (size.inner) return boundsOf(size.inner);
  const [min, max] = size.bounds ?? [0, Infinity];
  if (size instanceof PrefixSize) return [min, Math.min(max, safeRangeOf(size.prefix)[1])];
  const target = size instanceof ExpressionSize && size.line && size.references[0].target;
  if (!target || size.references[0].fallsBack) return [min, max];
  const { factor, constant } = (size as ExpressionSize).line!;
  const ends = safeRangeOf(target.node).map((end) => end * factor + constant);
  return [Math.max(min, Math.min(...ends)), Math.min(max, Math.max(...ends))];
}

export function countBoundsOf(array: Node): [min: number, max: number] {
  const { count, until } = detailsNamed(array, 'array');
  const [min, max] = count instanceof Size ? boundsOf(count) : [until ? 1 : 0, Infinity];
  return [min, Math.min(max, (detailsNamed(array, 'slots').slots as number | undefined) ?? Infinity)];
}

/** How many characters a text has, or how many bytes. */
export function lengthBoundsOf(node: Node): [min: number, max: number] {
  const { width = Infinity, unit, name } = holdingOf(node) ?? {};
  const details = detailsOf(node);
  const { type, length, charset, align, packed, fillNibble } = details.at(-1) as Details & {
    length?: Size;
    charset?: Charset;
  };
  // Each of these is a text of its own length, whatever bytes it is made from.
  if (unit === 'character' && length === undefined) return [name === 'uuid' ? width : 0, width];
  if (name === 'uuid') return [width, width];
  const perUnit = length?.unit !== 'byte' ? 1 : packed ? 2 : 1 / (charset?.unit ?? 1);
  const [least, most] = length ? boundsOf(length) : [0, width];
  const outer = details
    .filter((layer) => layer.type === 'sized')
    .map((layer) => boundsOf(layer.length as Size)[1] * (packed ? 2 : 1));
  const capped = details.find((layer) => layer.type === 'capped')?.characters as number | undefined;
  const isPadded =
    align !== undefined ||
    type === 'cstring' ||
    details.some((layer) => layer.type === 'block') ||
    (length?.unit === 'byte' && fillNibble !== undefined);
  const varies = length?.unit === 'byte' && type === 'text' && charset!.maxBytes > 1;
  return [
    isPadded || varies ? 0 : Math.floor(least * perUnit),
    Math.min(Math.floor(most * perUnit), ...outer, capped ?? Infinity),
  ];
}

const nines = (count: number): bigint => 10n ** BigInt(Math.max(0, count)) - 1n;

/** In units of its scale. Text gives one character to a sign, and one to a point. */
function unitsOfText({
  length,
  charset,
  decimals,
  plus,
  group,
}: Details & { length?: Size; charset?: Charset }): bigint[] | undefined {
  if (length?.fixed === undefined || length.fixed > 400) return undefined;
  const room = length.fixed / (length.unit === 'byte' ? charset!.unit : 1) - (decimals ? 1 : 0);
  const digitsIn = (characters: number): number => {
    const whole = Math.floor(characters) - Number(decimals ?? 0);
    return whole < 1 ? 0 : Math.floor(characters) - (group ? Math.floor(whole / 4) : 0);
  };
  return [-nines(digitsIn(room - 1)), nines(digitsIn(plus ? room - 1 : room))];
}

/** The least and the greatest number that an integer or a decimal can write, as exact decimals. */
export function decimalRangeOf(node: Node): [min: string, max: string] | undefined {
  const { is, min, max, digits, scale = 0, signed, members } = holdingOf(node) ?? {};
  if ((is !== 'integer' && is !== 'decimal') || members) return undefined;
  const details = detailsOf(node);
  const cap = details.find(({ type }) => type === 'capped')?.digits as number | undefined;
  const most = cap ?? digits;
  const isPlainText = details.at(-1)?.type === 'number' && details.every(({ type }) => type !== 'scaled');
  let units: readonly (bigint | number)[] | undefined;
  if (isPlainText && max === undefined) units = unitsOfText(details.at(-1)!);
  else if (max !== undefined && cap === undefined) units = [min!, max];
  else if (most !== undefined) units = [signed === false ? 0n : -nines(most), nines(most)];
  return units?.map((end) => unitsToDecimal(String(end), scale)) as [string, string] | undefined;
}
