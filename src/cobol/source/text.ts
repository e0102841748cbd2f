import { viewOf } from '../../buffer/binary.js';
import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { MOST_SOURCE_BYTES, TOO_LONG } from '../../imported/limits.js';
import { utf8Length } from '../../text/charsets/utf8.js';
import { charsetNamed } from '../../text/registry.js';

const CARD = 80;

function encodingsOf(bytes: Uint8Array): string[] {
  if (bytes[1] === 0 || (bytes[0] === 0xff && bytes[1] === 0xfe)) return ['utf-16le'];
  if (bytes[0] === 0 || (bytes[0] === 0xfe && bytes[1] === 0xff)) return ['utf-16be'];
  // Spaces tell EBCDIC from ASCII.
  return bytes.includes(0x40) && !bytes.includes(0x20) ? ['ibm037'] : ['utf-8', 'iso-8859-1'];
}

function decoded(bytes: Uint8Array): string {
  for (const name of encodingsOf(bytes)) {
    const text = charsetNamed(name).decode(bytes, 0, bytes.length);
    // In a charset that is not known, 0x85 may be a part of a character, and no line end.
    if (text !== undefined) return name === 'iso-8859-1' ? text.replaceAll('\x85', '\xa4') : text;
  }
  throw new LayoutError('line 1: the copybook starts as UTF-16 does, but is not in it; save it as UTF-8');
}

/** The text of a copybook, and the bytes that it counts for. */
export function textOf(source: unknown): [text: string, size: number] {
  const bytes = viewOf(source);
  if (bytes === undefined && typeof source !== 'string')
    throw new LayoutError(`expected a copybook as a string or bytes, found ${show(source)}`);
  const { length } = bytes ?? (source as string);
  const size = bytes || length > MOST_SOURCE_BYTES ? length : utf8Length(source as string);
  if (size > MOST_SOURCE_BYTES) throw new LayoutError(TOO_LONG);
  return [bytes ? decoded(bytes) : (source as string), size];
}

function withoutTabs(line: string): string {
  if (!line.includes('\t')) return line;
  let added = 0;
  return line.replace(/\t/g, (_, at: number) => {
    const width = 8 - ((at + added) % 8);
    added += width - 1;
    return ' '.repeat(width);
  });
}

/** The lines, in which each character takes one column. */
export function linesOf(text: string): string[] {
  // 0x1A ends a file from DOS, and a form feed starts a page of a listing.
  const lines = text
    .replaceAll('\x1a', '')
    .replace(/[\ufeff\f]/g, '')
    .replaceAll('\xa0', ' ')
    .split(/\r\n|[\r\n\x85]/)
    .map(withoutTabs);
  // A member that was copied from a mainframe as bytes is a run of cards.
  const [first] = lines;
  const isCards =
    lines.length === 1 &&
    first.length > CARD &&
    first.length % CARD === 0 &&
    /^.{6}[ *]/.test(first) &&
    /^.{6}[ *-]/.test(first.slice(CARD));
  return isCards ? first.match(/.{80}/gs)! : lines;
}
