/** A few ASCII characters in a charset where each takes one byte, as tables for both ways. */
export interface Alphabet {
  /** By byte: its ASCII code, or 0 if it is none of the characters. */
  readonly asciiOf: Uint8Array;
  /** By ASCII code: its byte, or -1. */
  readonly byteOf: Int16Array;
}

/** `bytesOf` gives the bytes of a character. `undefined` unless each has exactly one. */
export function alphabetOf(
  characters: string,
  bytesOf: (char: string) => Uint8Array | undefined,
): Alphabet | undefined {
  const alphabet = { asciiOf: new Uint8Array(256), byteOf: new Int16Array(128).fill(-1) };
  for (const char of characters) {
    const bytes = bytesOf(char);
    if (bytes?.length !== 1) return undefined;
    alphabet.asciiOf[bytes[0]] = char.charCodeAt(0);
    alphabet.byteOf[char.charCodeAt(0)] = bytes[0];
  }
  return alphabet;
}
