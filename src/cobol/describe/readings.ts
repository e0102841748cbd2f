// What the option `as` makes of an item.
import type { Call } from '../../imported/description.js';
import { type Reading, patternOf, widthOfPattern } from '../../imported/readings.js';
import { core, recoding } from '../../imported/vocabulary.js';
import type { Item } from '../items.js';
import { type Settings, type Stored, absentIn } from './elementary.js';

/** `undefined` where the reading does not fit. One that names the item may also be for a number with a sign, or a binary one. */
function partOf(
  item: Item,
  stored: Stored,
  reading: Reading,
  isNamed: boolean,
  settings: Settings,
): Call | undefined {
  const { part, size, scale } = stored;
  const { category, digits = 0, signed, length = 0 } = item.entry.picture ?? {};
  const usage = item.inherited('usage') ?? 'display';
  const { charset } = (part.args?.find((arg) => 'charset' in Object(arg)) ?? {}) as { charset?: string };
  const isText = scale === undefined && (part.name === 'text' || part.name === 'capped');
  const isWhole = category === 'number' && scale === 0;
  const isDecimal = usage === 'display' || usage.endsWith('packed');
  const pattern = patternOf(reading);
  if (reading === 'bytes') return core.bytes('Uint8Array', size);
  if (reading === 'exact') {
    if (part.name === 'capped') return core.string('string', size, { charset: 'utf-8' });
    return isText || (isNamed && usage === 'display') ? core.string('string', size, { charset }) : undefined;
  }
  if (pattern === undefined) {
    if (isNamed && isText) return core.digits('string', length, { charset });
    return isWhole && (isNamed || (isDecimal && !signed)) ? recoding.zeroFilled('string', part, digits) : undefined;
  }
  const width = widthOfPattern(pattern);
  if (isWhole)
    return (isNamed ? width <= digits : isDecimal && width === digits)
      ? recoding.numericDate('Date', part, pattern)
      : undefined;
  if (!isText || !(isNamed || width === length)) return undefined;
  const absent = absentIn(settings, (form) => form.length <= length);
  return core.text('Date', { value: size, format: pattern, charset, trim: '\0', absent }, Date);
}

export function readAs(
  item: Item,
  stored: Stored,
  reading: Reading,
  isNamed: boolean,
  settings: Settings,
): Stored | undefined {
  const part = partOf(item, stored, reading, isNamed, settings);
  return (
    part && {
      ...stored,
      part,
      scale: part.name === 'zeroFilled' ? 0 : undefined,
      isRecoded: part.name !== 'zeroFilled',
    }
  );
}

/** A group that is read as one value. */
export function groupAs(reading: Reading, size: number): Call | undefined {
  const format = patternOf(reading);
  if (format !== undefined) return core.text('Date', { value: size, format, trim: '\0' }, Date);
  if (reading === 'bytes') return core.bytes('Uint8Array', size);
  return reading === 'exact' ? core.string('string', size) : core.digits('string', size);
}
