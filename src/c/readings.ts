// What the flag `--as` makes of a member.
import type { Part } from '../imported/description.js';
import { type Reading, patternOf, widthOfPattern } from '../imported/readings.js';
import { core, recoding } from '../imported/vocabulary.js';
import type { Member } from './types.js';

/** `undefined` where the reading does not fit. `usual` is the member's part without it. */
export function readAs({ type, width }: Member, usual: Part, reading: Reading, isNamed: boolean): Part | undefined {
  const { size } = type;
  if (width !== undefined || size === 0) return undefined;
  const use = type.is === 'array' && type.element.is === 'integer' ? type.element.use : undefined;
  const isText = use === 'char' || (isNamed && use === 'byte');
  const isWhole = isNamed && type.is === 'integer' && type.use !== 'bool' && !type.enumeration;
  const format = patternOf(reading);
  if (reading === 'bytes') return isNamed || isText ? core.bytes('Uint8Array', size) : undefined;
  if (reading === 'exact') return isText ? core.string('string', size) : undefined;
  if (format === undefined) {
    if (isWhole)
      return recoding.zeroFilled('string', usual, Math.ceil((size * 8 - Number(type.signed)) * Math.log10(2)));
    return isNamed && isText ? core.digits('string', size) : undefined;
  }
  if (isWhole) return recoding.numericDate('Date', usual, format);
  // There may be room for the zero that ends a string.
  const fits = isNamed || [size, size - 1].includes(widthOfPattern(format));
  return isText && fits ? core.text('Date', { value: size, format, pad: '\0', trim: ' ' }, Date) : undefined;
}
