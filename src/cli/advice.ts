// What the start of a file shows of a flag that is missing. It is added to the first error.
import type { Plan } from '../plan/plan.js';
import { LineEnds } from '../stream/lines/line-ends.js';
import { utf8 } from '../text/charsets/utf8.js';
import type { Flags } from './flags.js';

/** So much of the file is looked at. */
export const HEAD_BYTES = 1 << 14;

const isEbcdicDigitOrSpace = (byte: number): boolean => byte === 0x40 || (byte >= 0xf0 && byte <= 0xf9);
const isEbcdicLetter = (byte: number): boolean =>
  byte > 0x80 && byte < 0xea && byte % 16 > 0 && byte % 16 < 10 && byte >> 4 !== 0xb;
const isAsciiDigitOrSpace = (byte: number): boolean => byte === 0x20 || (byte >= 0x30 && byte <= 0x39);

function looksLikeEbcdic(head: Uint8Array): boolean {
  const count = (test: (byte: number) => boolean): number => head.filter(test).length;
  const plain = count(isEbcdicDigitOrSpace);
  return (
    utf8.decode(head, 0, head.length) === undefined &&
    plain > 2 * count(isAsciiDigitOrSpace) &&
    plain > head.length / 10 &&
    plain + count(isEbcdicLetter) > head.length / 2
  );
}

function looksLikeLines(head: Uint8Array, { node, charset }: Plan): boolean {
  const ends = new LineEnds(charset);
  const first = ends.find(head, 0, head.length);
  if (first < 0 || node.facts.spacing || !node.facts.charset) return false;
  const isControl = (byte: number): boolean => byte < 0x20 && !ends.isEnd(byte) && byte !== 0x09 && byte !== 0x1a;
  return first === node.facts.size || (charset.unit === 1 && !head.some(isControl));
}

/** `undefined` if there is none, or the message has it already. */
export function adviceOn(
  head: Uint8Array,
  plan: Plan,
  { framing = 'none', charset }: Flags,
  message: string,
): string | undefined {
  if (charset === undefined && plan.node.facts.charset === utf8 && looksLikeEbcdic(head))
    return message.includes('EBCDIC')
      ? undefined
      : 'the data looks like EBCDIC; if it is, pass --charset ibm037, or the code page of its host';
  return framing === 'none' && looksLikeLines(head, plan)
    ? 'the data has line ends; if each line is a record, pass --framing lines'
    : undefined;
}
