import type { Charset } from '../charset.js';
import { joinUnits, unitBuffer } from '../code-units.js';

function lengthOf(unit: number): number {
  return unit > 0x7ff ? 3 : unit > 0x7f || unit === 0 ? 2 : 1;
}

/** Java's variant: each UTF-16 unit on its own, paired or not, and zero as two bytes. */
export const modifiedUtf8: Charset = {
  name: 'modified UTF-8',
  unit: 1,
  maxBytes: 3,
  family: 'other',
  decode(bytes, start, end, joinShort) {
    const units = unitBuffer(end - start);
    let count = 0;
    for (let at = start; at < end;) {
      const lead = bytes[at++];
      const length = lead < 0x80 ? 1 : lead >> 5 === 6 ? 2 : lead >> 4 === 14 ? 3 : 0;
      let unit = length === 1 ? lead : lead & (0x7f >> length);
      for (let i = 1; i < length; i++) {
        if (at === end || bytes[at] >> 6 !== 2) return undefined;
        unit = (unit << 6) | (bytes[at++] & 0x3f);
      }
      // Java never writes a zero as one byte, but does read it.
      if (lengthOf(unit) !== length && lead !== 0) return undefined;
      units[count++] = unit;
    }
    return joinUnits(units, count, joinShort);
  },
  encode(text, bytes, start) {
    let at = start;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      const length = lengthOf(unit);
      bytes[at++] = length === 1 ? unit : length === 2 ? 0xc0 | (unit >> 6) : 0xe0 | (unit >> 12);
      for (let shift = (length - 2) * 6; shift >= 0; shift -= 6) bytes[at++] = 0x80 | ((unit >> shift) & 0x3f);
    }
    return at;
  },
};
