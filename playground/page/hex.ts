// Hex as people paste it: from a debugger, or a program in C, Python or Java.

export class HexMistake extends Error {
  constructor(text: string, at: number, reason: string) {
    const before = text.slice(0, at).split('\n');
    super(`Line ${before.length}, column ${before.at(-1)!.length + 1} of the hex: ${reason}.`);
  }
}

/** What stands between bytes, a mark with its digits, bare digits, or anything else. */
const TOKEN =
  /[\s,;:{}[\]()"']+|(?<=[\da-f])-(?=[\da-f])|\bb(?=["']\\)|(?:0x|\\x)((?:(?!0x)[\da-f])*)|((?:(?!0x)[\da-f])+)|([^])/giu;

/** What starts each line of xxd's output. Its digits are no data. */
const ADDRESS = /^[\da-f]{4,}: /im;

/** One digit alone is a byte. Any more must come in pairs, since nothing tells where a zero is missing. */
export function parseHex(text: string): Uint8Array {
  const address = text.search(ADDRESS);
  if (address >= 0)
    throw new HexMistake(
      text,
      address,
      'this is an address in a dump; paste the bytes alone, as xxd -p gives them',
    );
  const bytes: number[] = [];
  for (const { 0: token, 1: marked, 2: bare, 3: other, index } of text.matchAll(TOKEN)) {
    const digits = marked ?? bare;
    if (other !== undefined) throw new HexMistake(text, index, `${JSON.stringify(other)} is no hex digit`);
    if (digits === undefined) continue;
    if (digits === '') throw new HexMistake(text, index, `no digit follows ${token}`);
    if (digits.length > 1 && digits.length % 2 === 1)
      throw new HexMistake(text, index, `a run of ${digits.length} digits is no whole number of bytes`);
    for (let i = 0; i < digits.length; i += 2) bytes.push(parseInt(digits.slice(i, i + 2), 16));
  }
  return Uint8Array.from(bytes);
}
