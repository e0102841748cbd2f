import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import type { BitOrder } from '../runtime/cursor.js';
import type { Limits } from '../runtime/limits.js';

/** Set on a call, a class, a struct or a field. The nearest wins, and nested types inherit. */
export interface LayoutOptions {
  /** `'big'` by default. */
  endian?: 'big' | 'little';
  /** Which end of a byte the first bit field takes. `'msb'` by default. */
  bitOrder?: BitOrder;
  /** `'utf-8'` by default. Legacy and EBCDIC charsets need `import 'byteplan/charsets'`. */
  charset?: string;
  /** `'UTC'` (the default), an IANA name or an offset. */
  timeZone?: string;
  /** `1` (the default, no padding), `2`, `4` or `8` as `#pragma pack`, or `'natural'` as C on x86-64. */
  pack?: 1 | 2 | 4 | 8 | 'natural';
  /** What the widths of text count. `'bytes'` by default; `'chars'` are code points. */
  widthUnit?: 'bytes' | 'chars';
}

/** The options of `decode` and `encode`. */
export interface CallOptions extends LayoutOptions {
  /** Values that sizes may name. */
  context?: object;
  /** Leftover bytes are no error. */
  allowTrailing?: boolean;
  /** The line end that encoding writes, in a stream of lines and in `framed`. `'\n'` by default; decoding takes any. */
  newline?: string;
  /** `false` runs this call on the walker, without generated code. */
  compile?: boolean;
  limits?: Limits;
  /** An error quotes no data, and has no excerpt and no `cause`. By default it is as `configure` has set it. */
  redact?: boolean;
}

export type FullLayout = Readonly<Required<LayoutOptions>>;

export const DEFAULT_LAYOUT: FullLayout = {
  endian: 'big',
  bitOrder: 'msb',
  charset: 'utf-8',
  timeZone: 'UTC',
  pack: 1,
  widthUnit: 'bytes',
};

export function checkChoice<T>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw new LayoutError(`${name} must be ${choices.map(show).join(' or ')}, not ${show(value)}`);
}

export function checkCount(name: string, value: unknown, min = 0, max = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `${min} or more` : `from ${min} to ${max}`;
  throw new LayoutError(`${name} must be a whole number ${range}, not ${show(value)}`);
}

export const isByte = (value: unknown): value is number => typeof value === 'number' && value === (value & 0xff);
export const isBoolean = (value: unknown): boolean => typeof value === 'boolean';

export function checkFunction<T>(name: string, value: T): T {
  if (typeof value === 'function') return value;
  throw new LayoutError(`${name} must be a function, not ${show(value)}`);
}

export function mergeLayout(outer: FullLayout, inner: LayoutOptions = {}): FullLayout {
  return {
    endian: checkChoice('endian', inner.endian ?? outer.endian, ['big', 'little']),
    bitOrder: checkChoice('bitOrder', inner.bitOrder ?? outer.bitOrder, ['msb', 'lsb']),
    charset: inner.charset ?? outer.charset,
    timeZone: inner.timeZone ?? outer.timeZone,
    pack: checkChoice('pack', inner.pack ?? outer.pack, [1, 2, 4, 8, 'natural']),
    widthUnit: checkChoice('widthUnit', inner.widthUnit ?? outer.widthUnit, ['bytes', 'chars']),
  };
}

export function layoutKey(layout: FullLayout): string {
  return Object.values(layout).join();
}

export const endianOf = (little: boolean): 'little' | 'big' => (little ? 'little' : 'big');
