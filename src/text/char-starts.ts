import type { Charset } from './charset.js';

/** Is given each byte of some text in turn, and says whether a character starts with it. */
export type CharStarts = (byte: number) => boolean;

const ESCAPE = 0x1b;
const LOWEST_TRAIL = 0x30;

/** ISO-2022-JP: `ESC $ x` shifts to pairs and `ESC ( I` to katakana. In either, only an escape starts anything of ours. */
function afterShifts(): CharStarts {
  let escape: number[] | undefined;
  let shifted = false;
  return (byte) => {
    if (escape === undefined) {
      if (byte === ESCAPE) escape = [];
      return byte === ESCAPE || !shifted;
    }
    if (escape.push(byte) === 2) {
      shifted = escape[0] === 0x24 || escape[1] === 0x49;
      escape = undefined;
    }
    return false;
  };
}

/** `undefined` for a charset in which no character's bytes can be found inside another's. */
export function charStartsIn(charset: Charset): (() => CharStarts) | undefined {
  const { maxBytes, unit, name, charLength } = charset;
  if (maxBytes === 1 || unit === 2 || name === 'utf-8') return undefined;
  if (charLength === undefined) return charset.charStarts ?? afterShifts;
  // GB18030's characters of four bytes pass as two pairs.
  const trailsByLead = Uint8Array.from({ length: 256 }, (_, lead) => charLength(Uint8Array.of(lead), 0, 1) - 1);
  return () => {
    let trails = 0;
    return (byte) => {
      const starts = trails === 0 || byte < LOWEST_TRAIL;
      trails = starts ? trailsByLead[byte] : trails - 1;
      return starts;
    };
  };
}
