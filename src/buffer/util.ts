// Netty's ByteBufUtil. Each function takes the readable bytes of a ByteBuf, or all of a Uint8Array.
import { asciiOrDot, show, toHex } from '../errors/show.js';
import { fromHex } from '../text/hex.js';
import { charsetNamed } from '../text/registry.js';

import { sameBytes } from './binary.js';
import { ByteBuf, bytesOf, numbersIn, textBytes } from './byte-buf.js';
import { checkWithin } from './indexed-buf.js';
import { Searcher } from './searcher.js';

type Bytes = ByteBuf | Uint8Array;

function rangeOf(source: Bytes, index?: number, length?: number): Uint8Array {
  if (index === undefined) return bytesOf(source);
  return (source instanceof ByteBuf ? source : ByteBuf.wrap(source)).toUint8Array(index, length);
}

function partOf(text: string, start: number, end: number): string {
  checkWithin('the end', end, 0, text.length);
  checkWithin('the start', start, 0, end);
  return text.slice(start, end);
}

/** The text, or the part from a start to an end index. */
function textIn(text: string, rest: readonly unknown[]): string {
  const [start, end] = numbersIn(rest);
  return end === undefined ? text : partOf(text, start, end);
}

/** The bytes, or a range of them, as lower-case hex. */
export function hexDump(source: Bytes, index?: number, length?: number): string {
  return toHex(rangeOf(source, index, length));
}

/** The bytes, or a range of them, as Netty's table of offsets, hex and ASCII. */
export function prettyHexDump(source: Bytes, index?: number, length?: number): string {
  const bytes = rangeOf(source, index, length);
  if (bytes.length === 0) return '';
  const rule = `+${'-'.repeat(8)}+${'-'.repeat(49)}+${'-'.repeat(16)}+`;
  const columns = Array.from('0123456789abcdef', (digit) => digit.padStart(3)).join('');
  const lines = [`${' '.repeat(9)}+${'-'.repeat(49)}+`, `${' '.repeat(9)}|${columns} |`, rule];
  for (let at = 0; at < bytes.length; at += 16) {
    const row = bytes.subarray(at, at + 16);
    const text = Array.from(row, asciiOrDot).join('');
    lines.push(`|${at.toString(16).padStart(8, '0')}| ${toHex(row, ' ').padEnd(48)}|${text.padEnd(16)}|`);
  }
  return [...lines, rule].join('\n');
}

/** The bytes of `length` characters of a `hexDump`. */
export function decodeHexDump(hex: string, index: number, length: number): Uint8Array;
/** The bytes of a `hexDump`. */
export function decodeHexDump(hex: string): Uint8Array;
export function decodeHexDump(text: string, ...rest: unknown[]): Uint8Array {
  const [index, length] = numbersIn(rest);
  const hex = length === undefined ? text : partOf(text, index, index + length);
  const bytes = fromHex(hex);
  if (bytes === undefined) throw new RangeError(`expected pairs of hex digits, found ${show(hex)}`);
  return bytes;
}

const swapSpace = /* @__PURE__ */ ByteBuf.allocate(8);

/** Reverses the bytes of a 16-bit integer. The result is signed. */
export function swapShort(value: number): number {
  return swapSpace.setShort(0, value).getShortLE(0);
}

/** Reverses the bytes of a 24-bit integer. The result is signed. */
export function swapMedium(value: number): number {
  return swapSpace.setMedium(0, value).getMediumLE(0);
}

/** Reverses the bytes of a 32-bit integer. The result is signed. */
export function swapInt(value: number): number {
  return swapSpace.setInt(0, value).getIntLE(0);
}

/** Reverses the bytes of a 64-bit integer. The result is signed. */
export function swapLong(value: bigint): bigint {
  return swapSpace.setLong(0, value).getLongLE(0);
}

/** How many bytes the characters from `start` up to `end` take in UTF-8. */
export function utf8Bytes(text: string, start: number, end: number): number;
/** How many bytes the text takes in UTF-8. A lone surrogate is a `RangeError`. */
export function utf8Bytes(text: string): number;
export function utf8Bytes(text: string, ...rest: unknown[]): number {
  return textBytes(textIn(text, rest), 'utf-8').length;
}

function writeText(target: Bytes, text: string, charset: string): number {
  return (target instanceof ByteBuf ? target : ByteBuf.wrap(target).clear()).writeCharSequence(text, charset);
}

/** Writes the characters from `start` up to `end`. */
export function writeUtf8(target: Bytes, text: string, start: number, end: number): number;
/** Writes UTF-8 at a buffer's writer index, or at the start of an array. Returns the number of bytes. */
export function writeUtf8(target: Bytes, text: string): number;
export function writeUtf8(target: Bytes, text: string, ...rest: unknown[]): number {
  return writeText(target, textIn(text, rest), 'utf-8');
}

/** `writeUtf8` for ASCII. Any other character is a `RangeError`. */
export function writeAscii(target: Bytes, text: string): number {
  return writeText(target, text, 'ascii');
}

/** Whether a range is well-formed text in the charset. */
export function isText(source: Bytes, index: number, length: number, charset: string): boolean;
/** Whether the bytes are well-formed text in the charset. */
export function isText(source: Bytes, charset?: string): boolean;
export function isText(
  source: Bytes,
  charset: string | number = 'utf-8',
  length?: number,
  rangeCharset?: string,
): boolean {
  if (typeof charset === 'number') return isText(rangeOf(source, charset, length), rangeCharset);
  const bytes = bytesOf(source);
  return charsetNamed(charset).decode(bytes, 0, bytes.length) !== undefined;
}

/** The index in `haystack` at which `needle` first stands, or -1. It takes linear time. */
export function indexOf(needle: Bytes, haystack: Bytes): number {
  const bytes = bytesOf(haystack);
  const wanted = bytesOf(needle);
  const end = wanted.length === 0 ? 0 : new Searcher(wanted).findEnd(bytes, 0, bytes.length);
  return end < 0 ? -1 : end - wanted.length + (haystack instanceof ByteBuf ? haystack.readerIndex : 0);
}

/** Whether two ranges are the same. A range that reaches past its writer index equals no other. */
export function equals(a: Bytes, aIndex: number, b: Bytes, bIndex: number, length: number): boolean;
/** Whether the bytes are the same. */
export function equals(a: Bytes, b: Bytes): boolean;
export function equals(a: Bytes, second: Bytes | number, b?: Bytes, bIndex?: number, length?: number): boolean {
  if (typeof second !== 'number') return sameBytes(bytesOf(a), bytesOf(second));
  const endOf = (bytes: Bytes): number => (bytes instanceof ByteBuf ? bytes.writerIndex : bytes.length);
  if (second + length! > endOf(a) || bIndex! + length! > endOf(b!)) return false;
  return sameBytes(rangeOf(a, second, length), rangeOf(b!, bIndex, length));
}

/** Orders by unsigned bytes, then by length: negative if `a` comes first, 0 if they are equal. */
export function compare(a: Bytes, b: Bytes): number {
  const left = bytesOf(a);
  const right = bytesOf(b);
  const shared = Math.min(left.length, right.length);
  for (let i = 0; i < shared; i++) if (left[i] !== right[i]) return left[i] - right[i];
  return left.length - right.length;
}

/** The hash that Netty gives the same bytes. */
export function hashCode(source: Bytes): number {
  const buf = ByteBuf.wrap(bytesOf(source));
  let hash = 1;
  while (buf.isReadable()) hash = (Math.imul(31, hash) + (buf.isReadable(4) ? buf.readInt() : buf.readByte())) | 0;
  return hash || 1;
}
