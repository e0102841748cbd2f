import { builtInName, isByteArray, isDate, isDetached } from './realms.js';

const HEX_PAIRS = /* @__PURE__ */ Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));
const LONGEST_TEXT = 80;
const LONGEST_BYTES = 24;
/** An array of pairs takes several times the memory of their text. */
const LONGEST_RUN = 1 << 16;

/** `toHex`, for the few bytes of a message. */
export function shortHex(bytes: Uint8Array, separator: string): string {
  let text = HEX_PAIRS[bytes[0]] ?? '';
  for (let i = 1; i < bytes.length; i++) text += separator + HEX_PAIRS[bytes[i]];
  return text;
}

export function toHex(bytes: Uint8Array, separator = ''): string {
  if (bytes.length <= LONGEST_BYTES) return shortHex(bytes, separator);
  if (bytes.length > LONGEST_RUN) {
    const half = bytes.length >> 1;
    return toHex(bytes.subarray(0, half), separator) + separator + toHex(bytes.subarray(half), separator);
  }
  const pairs = new Array<string>(bytes.length);
  for (let i = 0; i < bytes.length; i++) pairs[i] = HEX_PAIRS[bytes[i]];
  return pairs.join(separator);
}

/** Escapes whatever could steer a terminal, reorder text or forge a log line. */
export function printable(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(
    /[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A short, safe rendering of any value. It calls none of the value's own methods. */
export function show(value: unknown): string {
  if (typeof value === 'string') {
    return printable(JSON.stringify(value.slice(0, LONGEST_TEXT))) + (value.length > LONGEST_TEXT ? '…' : '');
  }
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (isDetached(value)) return 'memory that has been detached';
  if (isByteArray(value)) {
    const shown = shortHex(value.subarray(0, LONGEST_BYTES), ' ');
    return value.length > LONGEST_BYTES ? `${shown} …` : shown || 'no bytes';
  }
  if (isDate(value)) return Date.prototype.toJSON.call(value) ?? 'an invalid Date';
  if (Array.isArray(value)) return 'an array';
  const name = builtInName(value);
  return name === undefined ? 'an object' : `${/^[AI]/.test(name) ? 'an' : 'a'} ${name}`;
}

/** Whether `show` gives just the kind of this value, and nothing that it holds. */
export function showsKindOnly(value: unknown): boolean {
  return (
    value === undefined || value === null || (value === Object(value) && !isByteArray(value) && !isDate(value))
  );
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function asciiOrDot(byte: number): string {
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.';
}
