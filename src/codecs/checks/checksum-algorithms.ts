/** A CRC that takes each byte's least significant bit first. Its table is built on first use. */
function reflectedCrc(polynomial: number, initial: number, finalXor: number): (bytes: Uint8Array) => number {
  let table: Int32Array | undefined;
  return (bytes) => {
    table ??= Int32Array.from({ length: 256 }, (_, byte) => {
      let remainder = byte;
      for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? polynomial : 0);
      return remainder;
    });
    let crc = initial | 0;
    for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
    return (crc ^ finalXor) >>> 0;
  };
}

/** The CRC-32 of PNG, ZIP and Ethernet. `"123456789"` gives 0xcbf43926. */
export const crc32: (bytes: Uint8Array) => number = /* @__PURE__ */ reflectedCrc(
  0xedb88320,
  0xffffffff,
  0xffffffff,
);

/** The CRC-16 of Modbus, which stores it as `u16.le`. `"123456789"` gives 0x4b37. */
export const crc16Modbus: (bytes: Uint8Array) => number = /* @__PURE__ */ reflectedCrc(0xa001, 0xffff, 0);

/** CRC-16/CCITT-FALSE: polynomial 0x1021, starting at 0xffff. `"123456789"` gives 0x29b1. */
export function crc16Ccitt(bytes: Uint8Array): number {
  let crc = 0xffff;
  for (let i = 0; i < bytes.length; i++) {
    crc ^= bytes[i] << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (-(crc >> 15) & 0x1021)) & 0xffff;
  }
  return crc;
}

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
