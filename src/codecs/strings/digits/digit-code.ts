// What generated code calls to turn digits into bytes and back. Each gives false on bad data.

/** The most digits that generated code reads itself. */
export const MOST_DIGITS = 256;

/** Where digits are gathered as ASCII. No other code runs between filling it and making the string. */
export const gathered: Uint8Array = /* @__PURE__ */ new Uint8Array(MOST_DIGITS);

export function gatherText(asciiOf: Uint8Array, bytes: Uint8Array, start: number, count: number): boolean {
  for (let i = 0; i < count; i++) if ((gathered[i] = asciiOf[bytes[start + i]]) === 0) return false;
  return true;
}

/** `skip` is 1 if the first half-byte is no digit. */
export function gatherPacked(
  asciiOf: Uint8Array,
  bytes: Uint8Array,
  start: number,
  skip: number,
  count: number,
): boolean {
  for (let i = 0, half = skip; i < count; i++, half++) {
    const byte = bytes[start + (half >> 1)];
    if ((gathered[i] = asciiOf[half & 1 ? byte & 15 : byte >> 4]) === 0) return false;
  }
  return true;
}

export function putText(byteOf: Int16Array, digits: string, bytes: Uint8Array, start: number): boolean {
  for (let i = 0; i < digits.length; i++) {
    const unit = digits.charCodeAt(i);
    if (unit > 127 || byteOf[unit] < 0) return false;
    bytes[start + i] = byteOf[unit];
  }
  return true;
}

export function putPacked(
  byteOf: Int16Array,
  digits: string,
  bytes: Uint8Array,
  start: number,
  skip: number,
  fill: number,
): boolean {
  let high = fill;
  let half = skip;
  for (let i = 0; i < digits.length; i++, half++) {
    const unit = digits.charCodeAt(i);
    const nibble = unit > 127 ? -1 : byteOf[unit];
    if (nibble < 0) return false;
    if (half & 1) bytes[start + (half >> 1)] = (high << 4) | nibble;
    else high = nibble;
  }
  if (half & 1) bytes[start + (half >> 1)] = (high << 4) | fill;
  return true;
}
