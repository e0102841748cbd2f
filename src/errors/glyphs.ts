import { asciiOrDot } from './show.js';

/** What a dump needs of a charset. */
export interface DumpCharset {
  readonly unit: number;
  decode(bytes: Uint8Array, start: number, end: number): string | undefined;
  charLength?(bytes: Uint8Array, at: number, end: number): number;
  split?(bytes: Uint8Array): (string | undefined)[];
}

const isVisible = (char: string | undefined): char is string =>
  char !== undefined && /^[^\p{C}\p{M}\p{Zl}\p{Zp}]$/u.test(char);

/** The text column of a dump, a string for each byte: a character at its first byte, or a dot for what cannot be shown. */
export function glyphsOf(bytes: Uint8Array, charset: DumpCharset | undefined): string[] {
  if (charset?.split) return charset.split(bytes).map((char) => (char === '' || isVisible(char) ? char : '.'));
  if (charset?.charLength === undefined) return Array.from(bytes, asciiOrDot);
  const glyphs: string[] = [];
  for (let at = 0; at < bytes.length; at = glyphs.length) {
    const end = at + charset.charLength(bytes, at, bytes.length);
    const char = end <= bytes.length ? charset.decode(bytes, at, end) : undefined;
    const visible = isVisible(char);
    const stop = char === undefined ? Math.min(at + charset.unit, bytes.length) : end;
    for (let i = at; i < stop; i++) glyphs.push(visible ? (i === at ? char : '') : '.');
  }
  return glyphs;
}
