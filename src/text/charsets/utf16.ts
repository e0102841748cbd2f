import type { Charset } from '../charset.js';
import { joinUnits, unitBuffer } from '../code-units.js';

/** A lone surrogate, or the byte-order mark of the other byte order. */
const MALFORMED = /^\ufffe|\p{Cs}/u;

/** No unit with a lower first byte is either. */
const FIRST_ODD_PAGE = 0xd8;

export function utf16(littleEndian: boolean): Charset {
  const high = littleEndian ? 1 : 0;
  const low = 1 - high;
  return {
    name: littleEndian ? 'utf-16le' : 'utf-16be',
    unit: 2,
    maxBytes: 2,
    family: 'other',
    decode(bytes, start, end, joinShort) {
      if ((end - start) % 2 !== 0) return undefined;
      const count = (end - start) / 2;
      const units = unitBuffer(count);
      let highest = 0;
      for (let i = 0, at = start; i < count; i++, at += 2) {
        units[i] = (bytes[at + high] << 8) | bytes[at + low];
        highest = Math.max(highest, bytes[at + high]);
      }
      const text = joinUnits(units, count, joinShort);
      return highest >= FIRST_ODD_PAGE && MALFORMED.test(text) ? undefined : text;
    },
    encode(text, bytes, start) {
      let highest = 0;
      for (let i = 0, at = start; i < text.length; i++, at += 2) {
        const unit = text.charCodeAt(i);
        bytes[at + high] = unit >> 8;
        bytes[at + low] = unit;
        highest = Math.max(highest, unit >> 8);
      }
      return highest >= FIRST_ODD_PAGE && MALFORMED.test(text) ? -1 : start + text.length * 2;
    },
    charLength: (bytes, at, end) => (at + 1 < end && (bytes[at + high] & 0xfc) === 0xd8 ? 4 : 2),
  };
}
