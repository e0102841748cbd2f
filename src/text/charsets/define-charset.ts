import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import type { Charset } from '../charset.js';
import { addCharset, charsetKey, findCharset } from '../registry.js';
import { singleByte, unitsIn } from './single-byte.js';

/** Where every EBCDIC page has the characters of a number. */
const IN_EBCDIC = { ' ': 0x40, '.': 0x4b, '+': 0x4e, '-': 0x60, '0123456789': 0xf0 };

function familyOf(characters: string): Charset['family'] {
  if ([...characters.slice(0, 0x80)].every((char, byte) => char.charCodeAt(0) === byte)) return 'ascii';
  return Object.entries(IN_EBCDIC).every(([text, byte]) => characters.indexOf(text) === byte) ? 'ebcdic' : 'other';
}

/**
 * Adds a charset of one byte a character. `characters` has the character of each of the 256 bytes, or U+FFFD for a
 * byte that has none. A character that stands twice is written as the first of its bytes.
 */
export function defineCharset(name: string, characters: string): void {
  if (typeof name !== 'string' || charsetKey(name) === '')
    throw new LayoutError(`a charset's name needs a letter or a digit, which ${show(name)} lacks`);
  if (
    typeof characters !== 'string' ||
    characters.length !== 256 ||
    /[\ud800-\udfff]/.test(characters) ||
    !characters.includes(' ')
  )
    throw new LayoutError(
      `the charset ${show(name)} needs a string of 256 characters below U+10000, with a space among them`,
    );
  const known = findCharset(name);
  // A module may be evaluated twice, as in tests and hot reloading.
  const isSame =
    known?.maxBytes === 1 &&
    [...characters].every((char, byte) => (known.decode(Uint8Array.of(byte), 0, 1) ?? '\ufffd') === char);
  if (known && !isSame) throw new LayoutError(`there is a charset ${show(name)} already; choose another name`);
  if (!known) addCharset(name, () => singleByte(name, familyOf(characters), unitsIn(characters)));
}
