import type { Plan } from '../../plan/plan.js';
import { endOfContent } from '../../runtime/trimmed-line.js';
import type { Charset } from '../../text/charset.js';
import { Framer } from '../framer.js';
import type { Input } from '../input.js';
import type { StreamOptions } from '../options.js';
import { CR, DOS_END_MARK, LineEnds } from './line-ends.js';
import { hasSizeInChars, savedAs, utf16Order } from './line-hints.js';

export const BYTE_ORDER_MARKS: [charset: string, mark: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** Cuts the input into lines, or, if it has fixed-size records and no line ends, into those. */
export abstract class LineSplitter extends Framer {
  protected readonly ends: LineEnds;
  protected readonly size: number | undefined;
  /** The charset that a byte-order mark gave; `null` until the input's start has been seen. */
  protected marked: string | undefined | null = null;
  /** Whether the input is one run of records, with no line ends between. The first line that is read decides. */
  private unbroken: boolean | undefined = undefined;
  protected linesEnded = 0;
  private searched = 0;
  private afterCr = false;
  private dropping = false;

  constructor(
    input: Input,
    plan: Plan,
    options: StreamOptions,
    protected readonly charset: Charset,
  ) {
    super(input, plan, options);
    this.ends = new LineEnds(charset);
    this.size = plan.node.size || undefined;
    if (this.size === undefined || this.size > this.maxBytes) this.unbroken = false;
  }

  /** Whether the next line is whole, has `size` bytes, and needs none of the care that `nextLine` takes. */
  protected hasUsualLine(size: number): boolean {
    if (this.unbroken !== false || this.linesEnded === 0 || this.searched > 0 || this.dropping) return false;
    if (size > this.maxBytes || (this.afterCr && !this.finishLastLine())) return false;
    const { bytes, start, end } = this.input;
    const { ends } = this;
    // The place of the line end first, so that a line of another length is searched only by `nextLine`.
    const stop = start + size;
    return stop < end && ends.isEnd(ends.unitAt(bytes, stop)) && ends.find(bytes, start, end) === stop;
  }

  /** Like `advance`, but empty lines are found too. */
  protected nextLine(skipping: boolean): boolean {
    const { input, ends } = this;
    if (this.marked === null) {
      if (!this.takeMark()) return false;
      const marked = this.marked as string | undefined | null;
      if (marked?.startsWith('utf-16') && marked !== this.charset.name) return this.refuse(marked);
    }
    if (!this.finishLastLine() || input.available === 0) return false;
    const { bytes, start, ended } = input;
    const horizon = this.unbroken ? Math.min(input.end, start + this.size!) : input.end;
    const stop = ends.find(bytes, start + this.searched, horizon);
    const length = (stop < 0 ? horizon : stop) - start;
    this.searched = length - (length % ends.unit);
    this.line = this.linesEnded + 1;
    const complete = stop >= 0 || ended || (this.unbroken === true && length === this.size);
    if (
      this.linesEnded === 0 &&
      !this.unbroken &&
      (complete || length >= 8) &&
      ends.unit === 1 &&
      !this.plan.node.hasWideNumbers
    ) {
      const order = utf16Order(bytes.subarray(start, start + length));
      if (order && (length >= 4 || (stop >= 0 && this.size !== length))) return this.refuse(order);
    }
    if (this.unbroken === undefined) {
      const verdict = this.isUnbroken(length, stop >= 0);
      if (verdict === undefined) return false;
      if (verdict) {
        this.unbroken = true;
        this.searched = 0;
        return this.nextLine(skipping);
      }
      if (!skipping && this.contentLength(start, start + length) > 0) this.unbroken = false;
    }
    if (!complete && length <= this.maxBytes + ends.unit) return false;
    return this.takeLine(length, stop >= 0);
  }

  private takeLine(length: number, terminated: boolean): true {
    const { input, ends, maxBytes } = this;
    const last =
      !terminated && input.ended && length === input.available && !(this.unbroken && length === this.size);
    const endMark =
      last && length >= ends.unit && ends.unitAt(input.bytes, input.end - ends.unit) === DOS_END_MARK
        ? ends.unit
        : 0;
    const content = length - endMark;
    const after = endMark + (terminated ? ends.unit : 0);
    this.searched = 0;
    this.cutShort = this.unbroken === true && last;
    if (terminated) this.endLine(input.start + length);
    if (content <= maxBytes) return this.found(0, content, after);
    this.dropping = !terminated;
    // Half a UTF-16 unit stays, so that the search goes on in step.
    return this.found(0, maxBytes, content - maxBytes + after - (length % ends.unit), this.tooLong('the line is'));
  }

  protected endLine(at: number): void {
    this.linesEnded++;
    this.afterCr = this.ends.unitAt(this.input.bytes, at) === CR;
  }

  /** Passes the rest of a line that was too long, and the LF of a CRLF. Returns whether that is done. */
  private finishLastLine(): boolean {
    const { input, ends } = this;
    if (this.dropping) {
      const stop = ends.find(input.bytes, input.start, input.end);
      input.start = stop < 0 ? input.end - (input.available % ends.unit) : stop + ends.unit;
      if (stop < 0) return false;
      this.dropping = false;
      this.endLine(stop);
    }
    if (!this.afterCr) return true;
    if (input.available < ends.unit) return input.ended;
    if (ends.unitAt(input.bytes, input.start) === ends.lf) input.start += ends.unit;
    this.afterCr = false;
    return true;
  }

  /** Returns whether enough has come to tell if there is a mark. */
  private takeMark(): boolean {
    const { bytes, start, available, ended } = this.input;
    const [name, mark] =
      BYTE_ORDER_MARKS.find(([, known]) => known.every((byte, i) => i >= available || bytes[start + i] === byte)) ??
      [];
    if (mark && available < mark.length && !ended) return false;
    this.marked = mark && available >= mark.length ? name : undefined;
    if (this.marked) this.input.start += mark!.length;
    return true;
  }

  private refuse(found: string): true {
    this.line = 1;
    return this.giveUp(savedAs(found, this.charset), 0);
  }

  protected contentLength(start: number, end: number): number {
    return endOfContent(this.input.bytes, start, end, this.ends.blank) - start;
  }

  /** `undefined` until that can be told: a long line is a run of records only if no other line follows it. */
  private isUnbroken(length: number, terminated: boolean): boolean | undefined {
    const { bytes, start, end, ended } = this.input;
    const size = this.size!;
    const window = Math.max(1024, 4 * size);
    if (length <= window && !terminated && !ended) return undefined;
    if (this.contentLength(start, start + Math.min(length, window)) <= size) return false;
    if (length > window) return true;
    if (length < 2 * size) {
      const endMark = this.ends.unitAt(bytes, start + length - this.ends.unit) === DOS_END_MARK;
      return !terminated && !endMark && !hasSizeInChars(bytes.subarray(start, start + length), this.charset, size);
    }
    const horizon = start + length + window;
    for (let at = start + length; at + this.ends.unit <= Math.min(end, horizon); at += this.ends.unit) {
      const unit = this.ends.unitAt(bytes, at);
      if (!this.ends.isEnd(unit) && unit !== DOS_END_MARK && unit !== this.ends.unitAt(this.ends.blank, 0))
        return false;
    }
    return ended || end >= horizon ? true : undefined;
  }
}
