// Generated code has its own ways to read the usual views, and to find bytes that suit them all.
import {
  DecodeError,
  EncodeError,
  array,
  bytes,
  decode,
  encode,
  packed,
  padding,
  redefines,
  struct,
  text,
  u16,
} from 'byteplan';
import fc from 'fast-check';
import { decodedByCode } from '../../support/probes.js';
import { agreedOutcome } from '../outcomes.js';

const FIELDS = {
  short: text({ value: 3, trim: '\0' }),
  long: text({ value: 11, trim: '\0' }),
  right: text({ value: 4, align: 'right', trim: '\0' }),
  number: text({ value: 2, optional: true }, Number),
  packed: packed({ digits: 1 }),
  flag: u16.map(
    (n) => n > 0x3000,
    (on) => (on ? 0x3131 : 0),
  ),
  pair: array(text({ value: 2, trim: '\0' }), 2),
  gap: padding(2),
  raw: bytes(2),
};
const views = fc.array(fc.constantFrom(...Object.keys(FIELDS)), { minLength: 1, maxLength: 3 });
const structOf = (names) => struct(Object.fromEntries(names.map((name, i) => [`f${i}`, FIELDS[name]])));
const inputs = fc.array(fc.constantFrom(0, 0, 0x20, 0x20, 0x31, 0x3c, 0x3f, 0x41), {
  minLength: 33,
  maxLength: 33,
});

export const viewProperties = {
  'views that are all given are the same compiled and walked': fc.property(
    fc.array(views, { minLength: 2, maxLength: 3 }),
    inputs,
    inputs,
    ([first, ...others], one, another) => {
      const over = others.map((names, i) => [`view${i}`, redefines('first', structOf(names))]);
      const type = struct({ first: structOf(first), ...Object.fromEntries(over) });
      const options = { allowTrailing: true };
      const [value, rival] = [one, another].map((input) => {
        const read = (mode) => decode(type, Uint8Array.from(input), { ...options, ...mode });
        return agreedOutcome(DecodeError, read).value && decodedByCode(type, options, read);
      });
      for (const given of value ? [value, { ...value, view0: rival?.view0 }] : [])
        agreedOutcome(EncodeError, (mode) => encode(type, given, mode));
    },
  ),
};
