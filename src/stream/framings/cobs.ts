import { invalid, locate } from '../../errors/fault.js';
import { counted, say } from '../../errors/redaction.js';
import type { Stuffing } from './stuffing.js';

/** The code of a run of 254 bytes, which no zero follows. */
const FULL = 0xff;

/** Consistent Overhead Byte Stuffing: each run of bytes up to a zero is written after its length, without the zero. */
export const COBS: Stuffing = {
  signature: 'cobs',
  delimiter: /* @__PURE__ */ Uint8Array.of(0),
  leads: false,

  findEnd(bytes, search, end) {
    let { at } = search;
    while (at < end && bytes[at] !== 0) at++;
    search.at = at;
    return at < end;
  },

  stuff(record, writer) {
    let codeAt = writer.reserve(record.length + Math.floor(record.length / (FULL - 1)) + 1);
    let at = codeAt + 1;
    const { bytes } = writer;
    const closeRun = (): void => {
      bytes[codeAt] = at - codeAt;
      codeAt = at++;
    };
    for (let i = 0; i < record.length; i++) {
      if (at - codeAt === FULL) closeRun();
      if (record[i] === 0) closeRun();
      else bytes[at++] = record[i];
    }
    bytes[codeAt] = at - codeAt;
    writer.pos = at;
  },

  unstuff(bytes, start, end, places) {
    const record = new Uint8Array(Math.max(0, end - start - 1));
    let length = 0;
    for (let at = start; at < end;) {
      const code = bytes[at];
      if (at + code > end)
        return locate(
          invalid(say`the COBS code asks for ${counted(code - 1, 'byte')}, but the frame has ${end - at - 1} more`),
          undefined,
          at,
          end - at,
        );
      for (const stop = at++ + code; at < stop; at++) {
        places?.push(at);
        record[length++] = bytes[at];
      }
      if (code === FULL || at === end) continue;
      places?.push(at);
      length++;
    }
    return length === record.length ? record : record.slice(0, length);
  },
};
