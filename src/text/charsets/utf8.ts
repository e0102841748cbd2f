import type { Charset } from '../charset.js';
import { type JoinShort, isSurrogate, joinUnits, unitBuffer } from '../code-units.js';

/** Below this, a call into the platform costs more than a loop. jsdom has only the loop. */
export const NATIVE_FROM = 64;
const SMALLEST_CODE = [0, 0, 0x80, 0x800, 0x10000];

let decoder: TextDecoder | undefined;
let encoder: TextEncoder | undefined;

function decodeNatively(bytes: Uint8Array): string | undefined {
  decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  try {
    // Browsers refuse to decode shared memory.
    return decoder.decode(bytes.buffer instanceof ArrayBuffer ? bytes : new Uint8Array(bytes));
  } catch {
    return undefined;
  }
}

export function utf8CharLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  return lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function decodeUtf8(
  bytes: Uint8Array,
  start: number,
  end: number,
  joinShort?: JoinShort,
): string | undefined {
  if (end - start > NATIVE_FROM && typeof TextDecoder === 'function')
    return decodeNatively(bytes.subarray(start, end));
  return decodeByLoop(bytes, start, end, joinShort);
}

export function decodeByLoop(
  bytes: Uint8Array,
  start: number,
  end: number,
  joinShort?: JoinShort,
): string | undefined {
  const units = unitBuffer(end - start);
  let count = 0;
  for (let at = start; at < end;) {
    let code = bytes[at];
    if (code < 0x80) {
      at++;
    } else {
      const length = utf8CharLength(bytes, at);
      const stop = at + length;
      if (length === 1 || code > 0xf4 || stop > end) return undefined;
      code &= 0x7f >> length;
      while (++at < stop) {
        if ((bytes[at] & 0xc0) !== 0x80) return undefined;
        code = (code << 6) | (bytes[at] & 0x3f);
      }
      if (code < SMALLEST_CODE[length] || code > 0x10ffff || isSurrogate(code)) return undefined;
      if (code > 0xffff) {
        units[count++] = 0xd7c0 + (code >> 10);
        code = 0xdc00 | (code & 0x3ff);
      }
    }
    units[count++] = code;
  }
  return joinUnits(units, count, joinShort);
}

export function encodeUtf8(text: string, bytes: Uint8Array, start: number): number {
  if (text.length > NATIVE_FROM && typeof TextEncoder === 'function' && !/\p{Cs}/u.test(text)) {
    const { read, written } = (encoder ??= new TextEncoder()).encodeInto(text, bytes.subarray(start));
    return read === text.length ? start + written : -1;
  }
  return encodeByLoop(text, bytes, start);
}

export function encodeByLoop(text: string, bytes: Uint8Array, start: number): number {
  let at = start;
  for (let i = 0; i < text.length; i++) {
    let code = text.charCodeAt(i);
    if (code < 0x80) {
      bytes[at++] = code;
      continue;
    }
    if (code < 0x800) {
      bytes[at++] = 0xc0 | (code >> 6);
    } else {
      if (isSurrogate(code)) {
        code = text.codePointAt(i++)!;
        if (code <= 0xffff) return -1;
        bytes[at++] = 0xf0 | (code >> 18);
        bytes[at++] = 0x80 | ((code >> 12) & 0x3f);
      } else {
        bytes[at++] = 0xe0 | (code >> 12);
      }
      bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
    }
    bytes[at++] = 0x80 | (code & 0x3f);
  }
  return at;
}

/** How many bytes a text takes, where half a character counts as its replacement. */
export function utf8Length(text: string): number {
  let length = 0;
  for (const char of text) length += char.length === 2 ? 4 : char < '\x80' ? 1 : char < '\u0800' ? 2 : 3;
  return length;
}

export const utf8: Charset = {
  name: 'utf-8',
  unit: 1,
  maxBytes: 3,
  family: 'ascii',
  decode: decodeUtf8,
  encode: encodeUtf8,
  charLength: utf8CharLength,
};
