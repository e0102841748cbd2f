import type { Charset } from '../charset.js';
import { joinUnits, unitBuffer } from '../code-units.js';

/**
 * A charset of one byte a character. `unitOf` gives a byte's UTF-16 unit, or -1 if it has none.
 * A character that has several bytes is written as the first, or as one of `preferred`.
 */
export function singleByte(
  name: string,
  family: Charset['family'],
  unitOf: (byte: number) => number,
  preferred: readonly number[] = [],
): Charset {
  const unitByByte = Int32Array.from({ length: 256 }, (_, byte) => unitOf(byte));
  const byteByUnit = new Int16Array(Math.max(...unitByByte) + 1).fill(-1);
  unitByByte.forEach((unit, byte) => {
    if (unit >= 0 && (byteByUnit[unit] < 0 || preferred.includes(byte))) byteByUnit[unit] = byte;
  });
  return {
    name,
    unit: 1,
    maxBytes: 1,
    family,
    decode(bytes, start, end, joinShort) {
      const units = unitBuffer(end - start);
      for (let at = start; at < end; at++) {
        const unit = unitByByte[bytes[at]];
        if (unit < 0) return undefined;
        units[at - start] = unit;
      }
      return joinUnits(units, end - start, joinShort);
    },
    encode(text, bytes, start) {
      for (let i = 0; i < text.length; i++) {
        const unit = text.charCodeAt(i);
        if (unit >= byteByUnit.length || byteByUnit[unit] < 0) return -1;
        bytes[start + i] = byteByUnit[unit];
      }
      return start + text.length;
    },
    charLength: () => 1,
  };
}

/** `unitOf`, from the character of each byte. U+FFFD stands for none. */
export function unitsIn(characters: string): (byte: number) => number {
  return (byte) => (characters[byte] === '\ufffd' ? -1 : characters.charCodeAt(byte));
}
