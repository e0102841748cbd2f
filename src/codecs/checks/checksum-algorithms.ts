import { type RangeAlgorithm, crcOf, crcRanges } from './crc.js';

/** The CRC-32 of PNG, ZIP and Ethernet. `"123456789"` gives 0xcbf43926. */
export const crc32: (bytes: Uint8Array) => number = /* @__PURE__ */ crcOf({
  width: 32,
  poly: 0x04c11db7,
  init: 0xffffffff,
  reflect: true,
  xorOut: 0xffffffff,
});

/** The CRC-16 of Modbus, which stores it as `u16.le`. `"123456789"` gives 0x4b37. */
export const crc16Modbus: (bytes: Uint8Array) => number = /* @__PURE__ */ crcOf({
  width: 16,
  poly: 0x8005,
  init: 0xffff,
  reflect: true,
  xorOut: 0,
});

/** CRC-16/CCITT-FALSE: polynomial 0x1021, starting at 0xffff. `"123456789"` gives 0x29b1. */
export const crc16Ccitt: (bytes: Uint8Array) => number = /* @__PURE__ */ crcOf({
  width: 16,
  poly: 0x1021,
  init: 0xffff,
  reflect: false,
  xorOut: 0,
});

export const sumOver: RangeAlgorithm = (bytes, start, end) => {
  let sum = 0;
  for (let at = start; at < end; at++) sum = (sum + bytes[at]) & 0xff;
  return sum;
};

export const xorOver: RangeAlgorithm = (bytes, start, end) => {
  let sum = 0;
  for (let at = start; at < end; at++) sum ^= bytes[at];
  return sum;
};

export const internetOver: RangeAlgorithm = (bytes, start, end) => {
  let sum = 0;
  for (let at = start; at < end; at++) sum += (at - start) & 1 ? bytes[at] : bytes[at] * 256;
  while (sum > 0xffff) sum = (sum % 0x10000) + Math.floor(sum / 0x10000);
  return 0xffff - sum;
};

/** The sum of the bytes, modulo 256. */
export function sum8(bytes: Uint8Array): number {
  return sumOver(bytes, 0, bytes.length);
}

/** The exclusive or of the bytes: a longitudinal redundancy check. */
export function xor8(bytes: Uint8Array): number {
  return xorOver(bytes, 0, bytes.length);
}

/** The checksum of IPv4, ICMP, UDP and TCP (RFC 1071), to be stored as `u16.be`. */
export function internetChecksum(bytes: Uint8Array): number {
  return internetOver(bytes, 0, bytes.length);
}

/** Making a view of a short range takes longer than summing it, so the built-in algorithms do without. */
export function overRange<T>(
  algorithm: (bytes: Uint8Array) => T,
): (bytes: Uint8Array, start: number, end: number) => T | number {
  const sums = new Map<object, RangeAlgorithm>([
    [sum8, sumOver],
    [xor8, xorOver],
    [internetChecksum, internetOver],
  ]);
  return (
    sums.get(algorithm) ??
    crcRanges.get(algorithm) ??
    ((bytes, start, end) => algorithm(bytes.subarray(start, end)))
  );
}
