/** By ASCII code: the value of a hex digit, or -1. */
const VALUES = /* @__PURE__ */ Int8Array.from({ length: 0x80 }, (_, unit) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(unit).toLowerCase()),
);

/** The value of the hex digit at `index`, or -1. */
export function digitAt(text: string, index: number): number {
  const unit = index < text.length ? text.charCodeAt(index) : 0;
  return unit < 0x80 ? VALUES[unit] : -1;
}

/** The byte of the two hex digits from `index` on. It is negative if they are not both digits. */
export function byteAt(text: string, index: number): number {
  const high = text.charCodeAt(index);
  const low = text.charCodeAt(index + 1);
  return (high | low) < 0x80 ? (VALUES[high] << 4) | VALUES[low] : -1;
}

/** The bytes of an even number of hex digits, or `undefined` if the text is anything else. */
export function fromHex(text: string): Uint8Array | undefined {
  if (text.length % 2 !== 0) return undefined;
  const bytes = new Uint8Array(text.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    const byte = byteAt(text, i * 2);
    if (byte < 0) return undefined;
    bytes[i] = byte;
  }
  return bytes;
}
