import { isBytes, sameBytes } from '../../buffer/binary.js';
import { isDate, isMap } from '../../errors/realms.js';
import type { Bag } from '../property.js';

/** Deep equality. It descends only as far as `expected` does. */
export function sameValue(expected: unknown, found: unknown): boolean {
  if (expected === found || Object.is(expected, found)) return true;
  if (typeof expected !== 'object' || typeof found !== 'object' || expected === null || found === null)
    return false;
  if (isBytes(expected)) return isBytes(found) && sameBytes(expected, found);
  if (isDate(expected)) return isDate(found) && expected.getTime() === found.getTime();
  if (isMap(expected)) return isMap(found) && sameValue([...expected], [...found]);
  const keys = Object.keys(expected);
  if (keys.length !== Object.keys(found).length || Array.isArray(expected) !== Array.isArray(found)) return false;
  // An object with no visible fields, such as a Temporal date, shows its value only as text.
  if (keys.length === 0) return String(expected) === String(found);
  return keys.every((key) => sameValue((expected as Bag)[key], (found as Bag)[key]));
}
