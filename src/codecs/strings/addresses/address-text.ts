// The usual text of network addresses. Each parser writes the bytes, and says whether the text was good.
import { toHex } from '../../../errors/show.js';
import { byteAt, digitAt } from '../../../text/hex.js';

export interface AddressText {
  readonly name: string;
  readonly size: number;
  /** For a message. */
  readonly example: string;
  /** The most characters that it is written with. */
  readonly width: number;
  format(bytes: Uint8Array, at: number): string;
  parse(text: string, bytes: Uint8Array, at: number): boolean;
}

const [POINT, ZERO, COLON] = [0x2e, 0x30, 0x3a];

/** A part with a leading zero is refused, since some programs read it as octal. */
function parseIpv4(text: string, bytes: Uint8Array, at: number): boolean {
  let next = 0;
  for (let part = 0; part < 4; part++) {
    if (part > 0 && text.charCodeAt(next++) !== POINT) return false;
    const start = next;
    let value = 0;
    for (let digit; (digit = text.charCodeAt(next) - ZERO) >= 0 && digit <= 9 && value < 256; next++)
      value = value * 10 + digit;
    if (next === start || value > 255 || (next > start + 1 && text.charCodeAt(start) === ZERO)) return false;
    bytes[at + part] = value;
  }
  return next === text.length;
}

const formatIpv4 = (bytes: Uint8Array, at: number): string =>
  `${bytes[at]}.${bytes[at + 1]}.${bytes[at + 2]}.${bytes[at + 3]}`;

/** As RFC 5952 has it: the first of the longest runs of two or more zero groups is `::`, and a mapped IPv4 address keeps its points. */
function formatIpv6(bytes: Uint8Array, at: number): string {
  const groupAt = (index: number): number => (bytes[at + 2 * index] << 8) | bytes[at + 2 * index + 1];
  let [gapStart, gapLength] = [-1, 1];
  for (let i = 0, run = 0; i < 8; i++) {
    run = groupAt(i) === 0 ? run + 1 : 0;
    if (run > gapLength) [gapStart, gapLength] = [i + 1 - run, run];
  }
  if (gapStart === 0 && gapLength === 5 && groupAt(5) === 0xffff) return `::ffff:${formatIpv4(bytes, at + 12)}`;
  let text = '';
  for (let i = 0; i < 8; i++) {
    if (i !== gapStart) text += groupAt(i).toString(16) + (i < 7 ? ':' : '');
    else {
      text += i === 0 ? '::' : ':';
      i += gapLength - 1;
    }
  }
  return text;
}

function parseIpv6(text: string, bytes: Uint8Array, at: number): boolean {
  if (text.length > 45) return false;
  const end = at + 16;
  let filled = at;
  /** Where `::` stands among the bytes. */
  let gap = text.startsWith('::') ? at : -1;
  for (let next = gap < 0 ? 0 : 2; next < text.length || gap !== filled;) {
    const start = next;
    let group = 0;
    for (let digit; (digit = digitAt(text, next)) >= 0; next++) group = group * 16 + digit;
    const isIpv4 = text.charCodeAt(next) === POINT;
    if (next === start || next > start + 4 || filled + (isIpv4 ? 4 : 2) > end) return false;
    if (isIpv4 && !parseIpv4(text.slice(start), bytes, filled)) return false;
    if (isIpv4) filled += 4;
    else {
      bytes[filled++] = group >> 8;
      bytes[filled++] = group;
    }
    if (isIpv4 || next === text.length) break;
    if (text.charCodeAt(next++) !== COLON) return false;
    if (gap < 0 && text.charCodeAt(next) === COLON) [gap, next] = [filled, next + 1];
  }
  if (gap < 0 || filled === end) return gap < 0 && filled === end;
  for (let to = end - 1, from = filled - 1; to >= gap; to--, from--) bytes[to] = from >= gap ? bytes[from] : 0;
  return true;
}

function parseMac(text: string, bytes: Uint8Array, at: number): boolean {
  if (text.length !== 17 || (text[2] !== ':' && text[2] !== '-')) return false;
  for (let i = 0; i < 6; i++) {
    const byte = byteAt(text, 3 * i);
    if (byte < 0 || (i < 5 && text[3 * i + 2] !== text[2])) return false;
    bytes[at + i] = byte;
  }
  return true;
}

const formatMac = (bytes: Uint8Array, at: number): string => toHex(bytes.subarray(at, at + 6), ':');

export const IPV4: AddressText = {
  name: 'ipv4',
  size: 4,
  example: 'an IPv4 address such as "192.0.2.1"',
  width: 15,
  format: formatIpv4,
  parse: parseIpv4,
};
export const IPV6: AddressText = {
  name: 'ipv6',
  size: 16,
  example: 'an IPv6 address such as "2001:db8::1"',
  width: 45,
  format: formatIpv6,
  parse: parseIpv6,
};
export const MAC: AddressText = {
  name: 'mac',
  size: 6,
  example: 'a MAC address such as "00:00:5e:00:53:01"',
  width: 17,
  format: formatMac,
  parse: parseMac,
};
