import { type Fault, invalid } from '../errors/fault.js';
import { known, say } from '../errors/redaction.js';
import { show } from '../errors/show.js';
import type { Charset } from './charset.js';

/** Allocating costs more than encoding a field does. */
const scratch = /* @__PURE__ */ new Uint8Array(2048);

export function decodeText(charset: Charset, bytes: Uint8Array, start: number, end: number): string {
  const text = charset.decode(bytes, start, end);
  if (text !== undefined) return text;
  throw invalid(
    say`expected text in the charset ${known(charset.name)}, found ${show(bytes.subarray(start, end))}`,
  );
}

function roomFor(charset: Charset, text: string): Uint8Array {
  const room = text.length * charset.maxBytes;
  return room <= scratch.length ? scratch : new Uint8Array(room);
}

export function tryEncodeText(charset: Charset, text: string): Uint8Array | undefined {
  const bytes = roomFor(charset, text);
  const end = charset.encode(text, bytes, 0);
  return end < 0 ? undefined : bytes.slice(0, end);
}

/** Says which character of `text` the charset lacks. */
export function unmappable(charset: Charset, text: string): Fault {
  const culprit = [...new Set(text)].find((char) => tryEncodeText(charset, char) === undefined) ?? text;
  const code = culprit.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  return invalid(
    say`${show(culprit)} (${`U+${code}`}) in ${show(text)} cannot be written in the charset ${known(charset.name)}`,
  );
}

export function encodeText(charset: Charset, text: string): Uint8Array {
  const bytes = tryEncodeText(charset, text);
  if (bytes === undefined) throw unmappable(charset, text);
  return bytes;
}

export function encodedLength(charset: Charset, text: string): number {
  const length = charset.encode(text, roomFor(charset, text), 0);
  if (length < 0) throw unmappable(charset, text);
  return length;
}
