// What the start of a file shows of a flag that is missing. It is added to the first error.
import type { DataError } from '../../errors/errors.js';
import type { Plan } from '../../plan/plan.js';
import { sameValue } from '../../plan/values/same-value.js';
import { WORD_BYTES } from '../../stream/framings/descriptor-words.js';
import { LineEnds } from '../../stream/lines/line-ends.js';
import { utf8 } from '../../text/charsets/utf8.js';
import { type Flags, parseFraming } from '../flags.js';

/** So much of the file is looked at. */
export const HEAD_BYTES = 1 << 14;

const isEbcdicDigitOrSpace = (byte: number): boolean => byte === 0x40 || (byte >= 0xf0 && byte <= 0xf9);
const isEbcdicLetter = (byte: number): boolean =>
  byte > 0x80 && byte < 0xea && byte % 16 > 0 && byte % 16 < 10 && byte >> 4 !== 0xb;
const isAsciiDigitOrSpace = (byte: number): boolean => byte === 0x20 || (byte >= 0x30 && byte <= 0x39);

function looksLikeEbcdic(head: Uint8Array): boolean {
  const count = (test: (byte: number) => boolean): number => head.filter(test).length;
  const plain = count(isEbcdicDigitOrSpace);
  const text = plain + count(isEbcdicLetter);
  // Binary fields have many small bytes, which say nothing either way.
  const all = count((byte) => byte >= 0x20);
  return (
    utf8.decode(head, 0, head.length) === undefined &&
    plain >= 2 * count(isAsciiDigitOrSpace) &&
    text > all * (plain > all / 10 ? 0.5 : 0.9) &&
    text > head.length / 10
  );
}

function looksLikeLines(head: Uint8Array, { node, charset }: Plan): boolean {
  const ends = new LineEnds(charset);
  const first = ends.find(head, 0, head.length);
  if (first < 0 || node.facts.spacing || !node.facts.charset) return false;
  const isControl = (byte: number): boolean => byte < 0x20 && !ends.isEnd(byte) && byte !== 0x09 && byte !== 0x1a;
  return first === node.facts.size || (charset.unit === 1 && !head.some(isControl));
}

function looksLikeAscii(head: Uint8Array): boolean {
  const count = (test: (byte: number) => boolean): number => head.filter(test).length;
  const plain = count(isAsciiDigitOrSpace);
  const letters = count((byte) => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a);
  return (
    plain + letters > Math.max(count((byte) => byte >= 0x20) / 2, head.length / 10) &&
    plain >= 2 * count(isEbcdicDigitOrSpace) &&
    count(isEbcdicLetter) < (letters + plain) / 4
  );
}

function charsetAdvice(head: Uint8Array, { node }: Plan, { charset }: Flags, message: string): string | undefined {
  const own = node.facts.charset;
  if (own?.family === 'ebcdic')
    return charset !== undefined && looksLikeAscii(head) && !message.includes('looks like ASCII')
      ? 'the data looks like ASCII; if it is, drop --charset, or pass --charset latin1'
      : undefined;
  const followsFlag = own === utf8 || (own !== undefined && charset !== undefined);
  return followsFlag && looksLikeEbcdic(head) && !message.includes('set charset')
    ? 'the data looks like EBCDIC; if it is, pass --charset ibm037, or the code page of its host'
    : undefined;
}

/** The length that a descriptor word gives, with the word's own bytes, for each framing. */
const WORD_LENGTHS: Readonly<Record<string, (word: Uint8Array) => number>> = {
  rdw: ([a, b, c, d]) => (c | d ? 0 : a * 256 + b),
  'rdw:le': ([a, b, c, d]) => (a | b ? 0 : d * 256 + c),
  'rdw:exclusive': ([a, b, c, d]) => (c | d ? 0 : a * 256 + b + WORD_BYTES),
  'rdw:le:exclusive': ([a, b, c, d]) => (a | b ? 0 : d * 256 + c + WORD_BYTES),
};

/** The records, if each word leads to the next until the bytes end. With `isCut`, the last record may run past them. */
function chainOf(bytes: Uint8Array, framing: string, isCut: boolean): Uint8Array[] | undefined {
  const records: Uint8Array[] = [];
  let at = 0;
  for (let length; at + WORD_BYTES <= bytes.length; at += length) {
    length = WORD_LENGTHS[framing](bytes.subarray(at, at + WORD_BYTES));
    if (length <= WORD_BYTES) return undefined;
    records.push(bytes.subarray(at + WORD_BYTES, at + length));
  }
  return records.length > 0 && (isCut || at === bytes.length) ? records : undefined;
}

/** The flag for the descriptor words that the start of a file has, if it has any. */
function framingOf(head: Uint8Array): string | undefined {
  const isCut = head.length === HEAD_BYTES;
  const blocks = chainOf(head, 'rdw', isCut);
  if (
    blocks?.every(
      (block, i) =>
        chainOf(block, 'rdw', isCut && i === blocks.length - 1) || (isCut && i > 0 && block.length < WORD_BYTES),
    )
  )
    return 'bdw';
  return Object.keys(WORD_LENGTHS).find((framing) => (chainOf(head, framing, isCut)?.length ?? 0) > Number(isCut));
}

function framingAdvice(head: Uint8Array, plan: Plan, flags: Flags): string | undefined {
  const { framing = 'none' } = flags;
  const words = framingOf(head);
  if (words !== undefined && !sameValue(framing, parseFraming(words)))
    return `the data has descriptor words; pass --framing ${words}`;
  return framing === 'none' && looksLikeLines(head, plan)
    ? 'the data has line ends; if each line is a record, pass --framing lines'
    : undefined;
}

function lengthAdvice({ code }: DataError, { select, variableLength }: Flags): string | undefined {
  if (select === undefined) return undefined;
  if (variableLength)
    return code === 'trailing-bytes'
      ? 'if each record is as long as the longest kind, drop --variable-length'
      : undefined;
  return code === 'short-input' ? 'if each record ends with its selected item, pass --variable-length' : undefined;
}

/** A line for each flag. `undefined` if there is none, or the message has it already. */
export function adviceOn(head: Uint8Array, plan: Plan, flags: Flags, error: DataError): string | undefined {
  const framing = framingAdvice(head, plan, flags) ?? lengthAdvice(error, flags);
  return [charsetAdvice(head, plan, flags, error.message), framing].filter(Boolean).join('\n') || undefined;
}
