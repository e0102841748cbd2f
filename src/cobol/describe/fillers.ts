// What is written in a FILLER: its VALUE, or else spaces, or zero if it is a number.
import type { Call } from '../../imported/description.js';
import { core, paddingOf } from '../../imported/vocabulary.js';
import { numberToDecimal } from '../../text/decimal.js';
import type { Entry } from '../entries/entry.js';
import type { Literal } from '../entries/literals.js';
import { type Stored, cobol } from './elementary.js';

/** A literal is repeated only this far. No VALUE of a real copybook comes near it. */
const LONGEST_REPEATED = 65_536;

/** A numeric literal without an exponent or a plus. */
export function decimalText(literal: string): string {
  return /E/.test(literal) && Math.abs(Number(literal)) < 1e15
    ? numberToDecimal(Number(literal))
    : literal.replace(/^\+/, '');
}

export function repeatedTo<T>(unit: ArrayLike<T>, length: number): T[] {
  return Array.from(
    { length: unit.length === 0 ? 0 : Math.min(length, LONGEST_REPEATED) },
    (_, i) => unit[i % unit.length],
  );
}

/** `count` is how often it occurs. */
export function fillerOf(
  { value, picture }: Pick<Entry, 'value' | 'picture'>,
  { part, size, scale, fill }: Stored,
  count: number,
): Call {
  const written = (type: Call, given: unknown): Call =>
    cobol.filler('undefined', type, given, count === 1 ? undefined : count);
  const isNumber = scale !== undefined;
  if (value === undefined || (isNumber && value.is === 'zero' && fill !== ' ')) {
    if (fill !== undefined) return paddingOf(size * count, fill);
    return written(part, !isNumber ? '' : part.yields === 'string' ? '0' : 0);
  }
  if (value.is === 'bytes') {
    const { bytes, fills } = value;
    if (bytes.length === 1 && (fills || size === 1)) return paddingOf(size * count, bytes[0]);
    return written(
      core.text('', { value: size, pad: ' ' }, Uint8Array),
      Uint8Array.from(fills ? repeatedTo(bytes, size) : bytes.subarray(0, size)),
    );
  }
  if (isNumber && value.is !== 'text') {
    const decimal = value.is === 'zero' ? '0' : decimalText(value.text);
    return written(part, part.yields === 'string' ? decimal : Number(decimal));
  }
  const text = value.is === 'zero' ? '0' : value.text;
  const fills = value.is === 'zero' || (value.is === 'text' && value.fills);
  const isWide = !isNumber && fill !== ' ';
  if (isWide) return written(part, fills ? repeatedTo(text.trim(), picture?.length ?? 0).join('') : text);
  if (/^[ -~]$/.test(text) && (fills || size === 1 || text === ' ')) return paddingOf(size * count, text);
  return written(core.text('', size), fills ? repeatedTo(text, size).join('') : text.slice(0, size));
}

/** What a group's VALUE puts in `size` of its bytes, from `start` on. */
export function sliceOf(value: Literal, start: number, size: number): Literal {
  if (value.is === 'zero') return { is: 'text', text: '0', fills: true };
  const fills = value.is !== 'number' && value.fills;
  const slice = <T>(all: readonly T[]): T[] =>
    fills
      ? [...all.slice(start % all.length), ...all.slice(0, start % all.length)]
      : all.slice(start, start + size);
  if (value.is !== 'bytes') return { is: 'text', text: slice([...value.text]).join('') || ' ', fills };
  const bytes = Uint8Array.from(slice([...value.bytes]));
  return bytes.length > 0 ? { is: 'bytes', bytes, fills } : { is: 'text', text: ' ' };
}
