// A generated module has these in place of the library's own of the same names. Its reasons are plain strings, and nothing is redacted.
import type { ErrorCode } from '../../errors/errors.js';
import { type PathKey, unexpected } from '../../errors/fault.js';
import type { Charset } from '../../text/charset.js';
import { scaleUp } from '../../text/decimal.js';

export type Reason = string;

export class Fault {
  /** Innermost key first. */
  readonly keys: PathKey[] = [];
  offset = -1;
  needed = 0;
  /** The number of the constant that did not match. */
  source = -1;

  constructor(
    readonly code: ErrorCode,
    public reason: Reason,
  ) {}
}

export function say(words: TemplateStringsArray, ...parts: unknown[]): Reason {
  return String.raw({ raw: words }, ...parts);
}

export function known(part: unknown): Reason {
  return `${part}`;
}

export function counted(count: number, noun: string): Reason {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function show(value: unknown): Reason {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 80)).replace(/\p{C}/gu, '?');
  if (value instanceof Uint8Array)
    return Array.from(value.subarray(0, 24), (byte) => (byte + 256).toString(16).slice(1)).join(' ');
  return value === Object(value) ? 'an object' : String(value);
}

export const shown = show;

export function toFault(thrown: unknown): Fault {
  return thrown instanceof Fault ? thrown : new Fault('invalid-value', show(`${thrown}`));
}

export function locate(thrown: unknown, key: PathKey | undefined, offset: number): Fault {
  const fault = toFault(thrown);
  if (key !== undefined) fault.keys.push(key);
  if (fault.offset < 0) fault.offset = offset;
  return fault;
}

export function locateIn(thrown: unknown, key: PathKey | undefined, offset: number, _node: unknown): Fault {
  return locate(thrown, key, offset);
}

/** A module gives no warnings. */
export function isRefusal(_thrown: unknown): boolean {
  return false;
}

export function shortInput(length: number): Fault {
  return new Fault('short-input', `needs ${counted(length, 'more byte')}`);
}

export function trailingBytes(start: number, end: number): Fault {
  return locate(new Fault('trailing-bytes', `${counted(end - start, 'byte')} left over`), undefined, start);
}

export function fromConstant(source: number, fault: Fault): Fault {
  fault.source = source;
  return fault;
}

export function unreadable(kind: string, found: Uint8Array): Fault {
  return new Fault('invalid-value', `expected ${kind}, found ${show(found)}`);
}

export function refuseText(kind: string, bytes: Uint8Array, start: number, end: number): never {
  throw unreadable(kind, bytes.subarray(start, end));
}

/** For a value that a field of `width` bytes has not taken. */
export function refuseString(value: unknown, encode: Charset['encode'], width: number): never {
  if (typeof value !== 'string' || encode(value, new Uint8Array(value.length * 3), 0) < 0)
    throw unexpected("a string in the field's charset", value);
  throw tooLong(value, width);
}

export function refuseNumber(value: unknown, decimals: number | undefined, width: number): never {
  if (typeof value !== 'number' || !Number.isFinite(value)) throw unexpected('a finite number', value);
  if (decimals !== undefined && Number.isNaN(scaleUp(value, 10 ** decimals)) && +value.toFixed(decimals) !== value)
    throw unexpected(`at most ${counted(decimals, 'decimal')}`, value);
  throw tooLong(value, width);
}

function tooLong(value: unknown, width: number): Fault {
  return new Fault('overflow', `${show(value)} does not fit in ${counted(width, 'byte')}`);
}
