// What the start of a text file shows of how it was saved.
import { standsAt } from '../../buffer/binary.js';
import type { Node } from '../../plan/node.js';
import type { Charset } from '../../text/charset.js';
import type { Pending } from '../input.js';
import { DOS_END_MARK, type LineEnds } from './line-ends.js';
import { hasSizeInChars } from './line-hints.js';
import type { PendingLine } from './line-scanner.js';

export const BYTE_ORDER_MARKS: [charset: string, mark: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** The byte-order mark at the start of the input. */
export function markOf({
  bytes,
  start,
  available,
  ended,
}: Pending): { charset: string; length: number } | 'none' | 'tooSoon' {
  const found = BYTE_ORDER_MARKS.find(([, mark]) =>
    mark.every((byte, i) => i >= available || bytes[start + i] === byte),
  );
  if (found === undefined) return 'none';
  const [charset, { length }] = found;
  return available >= length ? { charset, length } : ended ? 'none' : 'tooSoon';
}

export function markIn(charset: string): Uint8Array | undefined {
  const mark = BYTE_ORDER_MARKS.find(([name]) => name === charset)?.[1];
  return mark && Uint8Array.from(mark);
}

function startsWithText(node: Node): boolean {
  const parts = node.children().filter(({ isCase }, i) => isCase || i === 0);
  if (parts.length > 0) return parts.every((part) => startsWithText(part.node));
  return node.facts.charset !== undefined || node.facts.valueType === 'none';
}

/** Finds the byte-order marks that files bring along when they are joined. */
export class JoiningMarks {
  private mark: Uint8Array | undefined;
  /** A record that starts with a binary number may start with the same bytes. */
  private mayBeData: boolean;

  constructor(
    charset: Charset,
    private readonly record: Node,
  ) {
    this.mark = markIn(charset.name);
    this.mayBeData = !startsWithText(record);
  }

  /** `charset` is the one that the mark at the start of the file names, if it has any. */
  expect(charset: string | undefined): void {
    if (charset === undefined) return;
    this.mark = markIn(charset);
    this.mayBeData = false;
  }

  /** Whether too little has come to tell. */
  mayStart({ bytes, start, available, ended }: Pending): boolean {
    const { mark } = this;
    return (
      mark !== undefined && !ended && available < mark.length && standsAt(mark.subarray(0, available), bytes, start)
    );
  }

  /** The length of the mark that a line starts with, or 0. Where it may be data, only a line's length can show it, which a run of records lacks. */
  lengthAt(bytes: Uint8Array, start: number, end: number, inRun = false): number {
    const { mark } = this;
    if (mark === undefined || bytes[start] !== mark[0] || end - start < mark.length) return 0;
    const isData = this.mayBeData && (inRun || end - start === (this.record.facts.size ?? end - start));
    return !isData && standsAt(mark, bytes, start) ? mark.length : 0;
  }
}

/** Whether zeros in a line of such records can only come from UTF-16. Binary numbers have them too. */
export function isAllText(record: Node): boolean {
  const hasBinary = (node: Node): boolean => {
    const { bits = 0, charset, valueType } = node.facts;
    const [first] = node.children();
    // The bytes of an `at` are its offset, and its only child lies elsewhere.
    const isOffset = bits > 0 && first !== undefined && first.bitOffset === undefined;
    return isOffset || (charset === undefined && ['number', 'bigint', 'boolean'].includes(valueType));
  };
  const parts = new Set([record]);
  for (const part of parts) for (const { node } of part.children()) parts.add(node);
  return record.facts.charset !== undefined && ![...parts].some(hasBinary);
}

/** The byte order of a first line that is UTF-16 text without a mark: it has a zero beside each ASCII character. */
export function utf16OrderOf(
  { bytes, start, ended }: Pending,
  { length, terminated }: PendingLine,
  size: number | undefined,
): 'utf-16le' | 'utf-16be' | undefined {
  const hasAllThatCounts = terminated || ended || length >= 8;
  // One character is too little to go by, unless a line end follows it where no record ends.
  const isTelling = length >= 4 || (length >= 2 && terminated && length !== size);
  if (!hasAllThatCounts || !isTelling) return undefined;
  const first = bytes.subarray(start, start + Math.min(length, 8));
  const zerosAt = (parity: number): boolean =>
    first.every((byte, i) => (i % 2 === parity ? byte === 0 : byte >= 0x20 && byte < 0x7f));
  return zerosAt(1) ? 'utf-16le' : zerosAt(0) ? 'utf-16be' : undefined;
}

/** Tells a line from a run of fixed-size records that have no line ends between them. */
export class RunDetector {
  /** How far a line is followed, and how far past its end another is looked for. */
  readonly window: number;

  constructor(
    private readonly ends: LineEnds,
    private readonly charset: Charset,
    private readonly size: number,
  ) {
    this.window = Math.max(1024, 4 * size);
  }

  judge(input: Pending, { length, terminated }: PendingLine): 'line' | 'run' | 'tooSoon' {
    const { size, window } = this;
    const { bytes, start, ended } = input;
    if (length <= window && !terminated && !ended) return 'tooSoon';
    if (this.ends.contentLength(bytes, start, start + Math.min(length, window)) <= size) return 'line';
    if (length > window) return 'run';
    if (length < 2 * size) return terminated || this.isOneRecord(input, length) ? 'line' : 'run';
    return this.judgeByWhatFollows(input, start + length);
  }

  /** A last line may be longer than its record by an end-of-file mark, or because its widths count characters. */
  private isOneRecord({ bytes, start }: Pending, length: number): boolean {
    if (this.ends.unitAt(bytes, start + length - this.ends.unit) === DOS_END_MARK) return true;
    return hasSizeInChars(bytes.subarray(start, start + length), this.charset, this.size);
  }

  /** A long line is a run of records only if no other line follows it. */
  private judgeByWhatFollows({ bytes, end, ended }: Pending, lineEnd: number): 'line' | 'run' | 'tooSoon' {
    const { ends } = this;
    const horizon = lineEnd + this.window;
    for (let at = lineEnd; at + ends.unit <= Math.min(end, horizon); at += ends.unit) {
      const unit = ends.unitAt(bytes, at);
      if (!ends.isEnd(unit) && unit !== DOS_END_MARK && unit !== ends.unitAt(ends.blank, 0)) return 'line';
    }
    return ended || end >= horizon ? 'run' : 'tooSoon';
  }
}
