import type { Charset } from '../charset.js';
import { joinUnits, unitBuffer } from '../code-units.js';

/** Gives a byte's UTF-16 unit, or -1 if it has none. */
type UnitOf = (byte: number) => number;

const tableOf = (unitOf: UnitOf): Int32Array => Int32Array.from({ length: 256 }, (_, byte) => unitOf(byte));

export function singleByteDecoder(unitOf: UnitOf): Charset['decode'] {
  const unitByByte = tableOf(unitOf);
  return (bytes, start, end, joinShort) => {
    const units = unitBuffer(end - start);
    for (let at = start; at < end; at++) {
      const unit = unitByByte[bytes[at]];
      if (unit < 0) return undefined;
      units[at - start] = unit;
    }
    return joinUnits(units, end - start, joinShort);
  };
}

/** A character that has several bytes is written as the first, or as one of `preferred`. */
export function singleByteEncoder(unitOf: UnitOf, preferred: readonly number[]): Charset['encode'] {
  const unitByByte = tableOf(unitOf);
  const byteByUnit = new Int16Array(Math.max(...unitByByte) + 1).fill(-1);
  unitByByte.forEach((unit, byte) => {
    if (unit >= 0 && (byteByUnit[unit] < 0 || preferred.includes(byte))) byteByUnit[unit] = byte;
  });
  return (text, bytes, start) => {
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      if (unit >= byteByUnit.length || byteByUnit[unit] < 0) return -1;
      bytes[start + i] = byteByUnit[unit];
    }
    return start + text.length;
  };
}

/** A charset of one byte a character. */
export function singleByte(
  name: string,
  family: Charset['family'],
  unitOf: UnitOf,
  preferred: readonly number[] = [],
): Charset {
  const [decode, encode] = [singleByteDecoder(unitOf), singleByteEncoder(unitOf, preferred)];
  return { name, unit: 1, maxBytes: 1, family, decode, encode, charLength: () => 1 };
}

/** `unitOf`, from the character of each byte. U+FFFD stands for none. */
export function unitsIn(characters: string): (byte: number) => number {
  return (byte) => ((characters[byte] ?? '\ufffd') === '\ufffd' ? -1 : characters.charCodeAt(byte));
}
