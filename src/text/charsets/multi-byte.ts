import { createMultibyteDecoder, createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import type { Charset } from '../charset.js';
import { joinUnits, unitBuffer } from '../code-units.js';

type CharLength = NonNullable<Charset['charLength']>;

const twoFrom81: CharLength = (bytes, at) => (bytes[at] > 0x80 ? 2 : 1);
const gbLength: CharLength = (bytes, at, end) =>
  bytes[at] <= 0x80 ? 1 : at + 1 < end && bytes[at + 1] <= 0x39 ? 4 : 2;

const CHAR_LENGTHS = new Map<string, CharLength>([
  ['euc-kr', twoFrom81],
  ['big5', twoFrom81],
  ['gbk', gbLength],
  ['gb18030', gbLength],
  ['euc-jp', (bytes, at) => (bytes[at] < 0x80 ? 1 : bytes[at] === 0x8f ? 3 : 2)],
  ['shift_jis', (bytes, at) => (bytes[at] <= 0x80 || (bytes[at] >= 0xa0 && bytes[at] < 0xe0) ? 1 : 2)],
]);

export function isMultiByte(name: string): boolean {
  return CHAR_LENGTHS.has(name) || name === 'iso-2022-jp';
}

/** The library's converters, made strict: the web's encoders replace a few characters (¥ with \) without a word. */
function throughLibrary(name: string): Charset {
  const decoder = createMultibyteDecoder(name);
  // Its table takes longer to build than all the rest of a start.
  let encoder: ((text: string) => Uint8Array) | undefined;
  return {
    name,
    unit: 1,
    maxBytes: 8,
    family: 'other',
    decode(bytes, start, end) {
      try {
        return decoder(bytes.subarray(start, end));
      } catch {
        return undefined;
      }
    },
    encode(text, bytes, start) {
      try {
        const encoded = (encoder ??= createMultibyteEncoder(name))(text);
        if (decoder(encoded) !== text) return -1;
        bytes.set(encoded, start);
        return start + encoded.length;
      } catch {
        return -1;
      }
    },
  };
}

/** The codes that the web reads but does not write: Hong Kong's characters, user-defined ones, and JIS X 0212. */
const READ_ONLY = new Map<string, { prefix: number[]; leads: [first: number, last: number] }>([
  ['big5', { prefix: [], leads: [0x87, 0xa0] }],
  ['shift_jis', { prefix: [], leads: [0xf0, 0xf9] }],
  ['euc-jp', { prefix: [0x8f], leads: [0xa1, 0xfe] }],
]);

function readOnlyCodes(name: string): Map<string, Uint8Array> {
  const { prefix, leads } = READ_ONLY.get(name)!;
  const decoder = createMultibyteDecoder(name, true);
  const codes = new Map<string, Uint8Array>();
  for (let lead = leads[0]; lead <= leads[1]; lead++) {
    for (let trail = 0x40; trail <= 0xfe; trail++) {
      const code = Uint8Array.of(...prefix, lead, trail);
      const text = decoder(code);
      if (!text.includes('\ufffd') && !codes.has(text)) codes.set(text, code);
    }
  }
  return codes;
}

/** Makes the library write all that it reads. The table for that is built when it is first needed. */
function completed(library: Charset): Charset {
  if (!READ_ONLY.has(library.name)) return library;
  let codes: Map<string, Uint8Array> | undefined;
  function encodeEach(text: string, bytes: Uint8Array, start: number): number {
    codes ??= readOnlyCodes(library.name);
    let at = start;
    // Big5 has four codes for a letter and an accent together.
    for (const [char] of text.matchAll(/[Êê][\u0304\u030c]|[^]/gu)) {
      const end = library.encode(char, bytes, at);
      const code = end < 0 ? codes.get(char) : undefined;
      if (end < 0 && code === undefined) return -1;
      if (code) bytes.set(code, at);
      at = code ? at + code.length : end;
    }
    return at;
  }
  return {
    ...library,
    encode(text, bytes, start) {
      const end = library.encode(text, bytes, start);
      return end < 0 ? encodeEach(text, bytes, start) : end;
    },
  };
}

/**
 * A legacy East Asian charset. Characters of one or two bytes go through tables that fill from the library as each
 * is first met, so nothing is built at start-up. Text with any other character goes to the library whole.
 */
export function multiByte(name: string): Charset {
  const library = completed(throughLibrary(name));
  const charLength = CHAR_LENGTHS.get(name);
  if (charLength === undefined) return library;
  const unitByCode = new Uint16Array(0x10000);
  const codeByUnit = new Uint16Array(0x10000);
  const lengthByLead = Uint8Array.from({ length: 256 }, (_, lead) => charLength(Uint8Array.of(lead), 0, 1));

  function learnUnit(code: number, bytes: Uint8Array, start: number, end: number): number {
    const text = library.decode(bytes, start, end);
    return text?.length === 1 ? (unitByCode[code] = text.charCodeAt(0)) : 0;
  }

  function learnCode(unit: number): number {
    const bytes = new Uint8Array(library.maxBytes);
    const length = library.encode(String.fromCharCode(unit), bytes, 0);
    // In Big5, an accent after Ê or ê changes its code, so these are never learnt on their own.
    if (name === 'big5' && (unit === 0xca || unit === 0xea)) return 0;
    return (codeByUnit[unit] = length === 1 ? bytes[0] : length === 2 ? (bytes[0] << 8) | bytes[1] : 0);
  }

  return {
    name,
    unit: 1,
    maxBytes: 4,
    family: 'ascii',
    charLength,
    decode(bytes, start, end, joinShort) {
      const units = unitBuffer(end - start);
      let count = 0;
      for (let at = start; at < end; at++) {
        let unit = bytes[at];
        if (unit >= 0x80) {
          const from = at;
          if (lengthByLead[unit] > 1 && ++at === end) return undefined;
          const code = at === from ? unit : (unit << 8) | bytes[at];
          unit = unitByCode[code] || learnUnit(code, bytes, from, at + 1);
          if (unit === 0) return library.decode(bytes, start, end);
        }
        units[count++] = unit;
      }
      return joinUnits(units, count, joinShort);
    },
    encode(text, bytes, start) {
      let at = start;
      for (let i = 0; i < text.length; i++) {
        let code = text.charCodeAt(i);
        if (code >= 0x80) {
          code = codeByUnit[code] || learnCode(code);
          if (code === 0) return library.encode(text, bytes, start);
          if (code > 0xff) bytes[at++] = code >> 8;
        }
        bytes[at++] = code;
      }
      return at;
    },
  };
}
