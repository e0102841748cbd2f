// What the start of a text file shows of how it was saved.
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
    private readonly input: Pending,
    private readonly ends: LineEnds,
    private readonly charset: Charset,
    private readonly size: number,
  ) {
    this.window = Math.max(1024, 4 * size);
  }

  judge({ length, terminated }: PendingLine): 'line' | 'run' | 'tooSoon' {
    const { size, window } = this;
    const { bytes, start, ended } = this.input;
    if (length <= window && !terminated && !ended) return 'tooSoon';
    if (this.ends.contentLength(bytes, start, start + Math.min(length, window)) <= size) return 'line';
    if (length > window) return 'run';
    if (length < 2 * size) return terminated || this.isOneRecord(length) ? 'line' : 'run';
    return this.judgeByWhatFollows(start + length);
  }

  /** A last line may be longer than its record by an end-of-file mark, or because its widths count characters. */
  private isOneRecord(length: number): boolean {
    const { bytes, start } = this.input;
    if (this.ends.unitAt(bytes, start + length - this.ends.unit) === DOS_END_MARK) return true;
    return hasSizeInChars(bytes.subarray(start, start + length), this.charset, this.size);
  }

  /** A long line is a run of records only if no other line follows it. */
  private judgeByWhatFollows(lineEnd: number): 'line' | 'run' | 'tooSoon' {
    const { ends } = this;
    const { bytes, end, ended } = this.input;
    const horizon = lineEnd + this.window;
    for (let at = lineEnd; at + ends.unit <= Math.min(end, horizon); at += ends.unit) {
      const unit = ends.unitAt(bytes, at);
      if (!ends.isEnd(unit) && unit !== DOS_END_MARK && unit !== ends.unitAt(ends.blank, 0)) return 'line';
    }
    return ended || end >= horizon ? 'run' : 'tooSoon';
  }
}
