// The codecs of `byteplan` that descriptions are made of.
import { array } from '../codecs/collections/array.js';
import { redefines } from '../codecs/fields/views/redefines.js';
import { i64, u64 } from '../codecs/numbers/big-integer.js';
import { bits } from '../codecs/numbers/bits/bits.js';
import { bool, flag } from '../codecs/numbers/boolean.js';
import { bcd } from '../codecs/numbers/decimal/bcd.js';
import { packed } from '../codecs/numbers/decimal/packed.js';
import { scaled } from '../codecs/numbers/decimal/scaled.js';
import { zoned } from '../codecs/numbers/decimal/zoned.js';
import { enumeration } from '../codecs/numbers/enumeration.js';
import { f32, f64 } from '../codecs/numbers/float.js';
import { f16 } from '../codecs/numbers/half-float.js';
import { hfp32, hfp64 } from '../codecs/numbers/hex-float.js';
import { i8, i16, i24, i32, i48, u8, u16, u24, u32, u48 } from '../codecs/numbers/integer.js';
import { padding } from '../codecs/regions/padding.js';
import { sized } from '../codecs/regions/sized.js';
import { bytes } from '../codecs/strings/bytes.js';
import { cstring } from '../codecs/strings/cstring.js';
import { string } from '../codecs/strings/string.js';
import { digits } from '../codecs/strings/digits/digits.js';
import { numericDate, zeroFilled } from './recoded.js';
import { text } from '../codecs/strings/text/text.js';
import { rest } from '../plan/sizes/plan-size.js';
import { Call, type Part, callsOf } from './description.js';

export const core = callsOf('byteplan', {
  array,
  bcd,
  bits,
  bytes,
  cstring,
  digits,
  enumeration,
  packed,
  padding,
  redefines,
  scaled,
  sized,
  string,
  text,
  zoned,
});

export const recoding = callsOf('byteplan/cobol', { numericDate, zeroFilled });

const INTEGERS = { i8, i16, i24, i32, i48, i64, u8, u16, u24, u32, u48, u64 };
const PLAIN = { f16, f32, f64, hfp32, hfp64, bool, flag };

/** A codec that takes no arguments. */
export function plain(name: keyof typeof PLAIN, yields = 'number'): Call {
  return new Call('byteplan', name, PLAIN[name], undefined, yields);
}

export const REST = new Call('byteplan', 'rest', rest, undefined, 'never');

/** `undefined` if byteplan has no integer of that size. With `big`, it is big-endian whatever the options say. */
export function integer(size: number, signed: boolean, big = false): Call | undefined {
  const name = `${signed ? 'i' : 'u'}${size * 8}`;
  const codec = INTEGERS[name as 'u8'] as typeof u8 | undefined;
  const pinned = big && size > 1;
  return (
    codec &&
    new Call(
      'byteplan',
      pinned ? `${name}.be` : name,
      pinned ? codec.be : codec,
      undefined,
      size === 8 ? 'bigint' : 'number',
    )
  );
}

export function arrayOf(element: Part, size: unknown): Call {
  return core.array({ arrayOf: element }, element, size);
}

export function paddingOf(size: number, fill?: string | number): Call {
  return core.padding('undefined', size, { fill });
}
