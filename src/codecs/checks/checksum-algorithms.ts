import { crcOf } from './crc.js';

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

/** The sum of the bytes, modulo 256. */
export function sum8(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => (sum + byte) & 0xff, 0);
}

/** The exclusive or of the bytes: a longitudinal redundancy check. */
export function xor8(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => sum ^ byte, 0);
}

/** The checksum of IPv4, ICMP, UDP and TCP (RFC 1071), to be stored as `u16.be`. */
export function internetChecksum(bytes: Uint8Array): number {
  let sum = 0;
  for (let i = 0; i < bytes.length; i++) sum += i % 2 === 0 ? bytes[i] * 256 : bytes[i];
  while (sum > 0xffff) sum = (sum % 0x10000) + Math.floor(sum / 0x10000);
  return 0xffff - sum;
}
