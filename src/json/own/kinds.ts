// Comparing JSON with a value of a user's own type.

import { isBytes } from '../../buffer/binary.js';
import { isDate, isPlainObject } from '../../errors/realms.js';
import { printable, show, toHex } from '../../errors/show.js';
import { type Bag, type Class, getOwn } from '../../plan/property.js';
import { withoutTrailingZeros } from '../../text/decimal.js';
import { dateFrom } from '../iso-date.js';

const isNothing = (value: unknown): boolean => value === undefined || value === null;
const isObject = (value: unknown): value is Bag => typeof value === 'object' && value !== null;

/** Its `typeof`, or for an object its class. */
function kindOf(value: unknown): unknown {
  if (!isObject(value)) return value === null ? value : typeof value;
  if (Array.isArray(value)) return Array;
  if (isDate(value)) return Date;
  if (isBytes(value)) return Uint8Array;
  return isPlainObject(value) ? Object : Object.getPrototypeOf(value);
}

/** Whether the two are of one kind, and so are the parts that both have. */
export function sameKind(plain: unknown, value: unknown): boolean {
  const kind = kindOf(plain);
  if (kind !== kindOf(value)) return false;
  if (kind !== Array && kind !== Object) return true;
  return Object.entries(plain as Bag).every(([key, part]) => {
    const other = getOwn(value as Bag, key);
    return isNothing(part) || isNothing(other) || sameKind(part, other);
  });
}

/** As a message names it. */
export function kindName(value: unknown): string {
  if (!isObject(value)) return isNothing(value) ? String(value) : `a ${typeof value}`;
  const { name } = (value.constructor ?? Object) as Class;
  return name === 'Object' || name === 'Array' || !name ? show(value) : `an instance of ${printable(name)}`;
}

const withoutSpareZeros = (text: string): string =>
  /^-?\d+\.\d+$/.test(text) ? withoutTrailingZeros(text).replace(/\.$/, '') : text;

/** Whether this JSON is how the value shows itself: as its text, its members or its properties. */
export function spells(plain: unknown, value: unknown): boolean {
  if (Array.isArray(plain)) {
    const members = isObject(value) && Symbol.iterator in value ? [...(value as Iterable<unknown>)] : undefined;
    return members?.length === plain.length && plain.every((part, i) => spells(part, members[i]));
  }
  if (isObject(plain)) {
    if (!isObject(value)) return false;
    const agreeOn = (keys: string[]): boolean =>
      keys.some((key) => key in plain && key in value) &&
      keys.every((key) => spells(getOwn(plain, key), getOwn(value, key)));
    return agreeOn(Object.keys(plain)) || agreeOn(Object.keys(value));
  }
  if (isNothing(plain) || isNothing(value)) return isNothing(plain) && isNothing(value);
  if (isDate(value)) return dateFrom(plain)?.getTime() === value.getTime();
  if (isBytes(value)) return plain === toHex(value);
  const { toJSON } = value as Bag;
  const text = String(typeof toJSON === 'function' ? toJSON.call(value) : value);
  return withoutSpareZeros(text) === withoutSpareZeros(String(plain));
}
