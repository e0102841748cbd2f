import { noFurtherFrame } from '../../codecs/choices/one-of/probing.js';
import { locate } from '../../errors/fault.js';
import { Reader } from '../../runtime/reader.js';
import type { LineForm } from '../../runtime/spacing.js';
import type { Pending } from '../input.js';
import { markOf } from '../lines/file-form.js';
import type { LineDriver } from '../lines/line-driver.js';
import { CR, LineEnds } from '../lines/line-ends.js';
import type { PendingLine } from '../lines/line-scanner.js';
import { EmptyLines } from './empty-lines.js';
import { awaitMore, noteSearch, searchFrom } from './searches.js';

/** A line's content, and where the input goes on. */
export interface FoundLine {
  readonly start: number;
  readonly stop: number;
  readonly next: number;
  /** The input ends inside a record that has no line end to show where it should. */
  readonly cutShort: boolean;
}

/** The input from the reader's position on, as a stream's framers see it. */
function pendingIn({ bytes, pos, end, edge }: Reader): Pending {
  return { bytes, start: pos, end, available: end - pos, ended: edge !== 'open' };
}

/** Keeps the place of a layout's lines in a reader, as `LineSplitter` does in a stream's chunks. */
export class LineFinder {
  readonly ends: LineEnds;
  readonly empties: EmptyLines;

  constructor(private readonly driver: LineDriver) {
    this.ends = driver.ends;
    this.empties = new EmptyLines(driver.ends, driver.charset, driver.record);
  }

  /** Moves the reader past empty lines. Returns the charset that a byte-order mark before the input's first line names. */
  reachStart(reader: Reader): string | undefined {
    const mark = reader.lineForm ? 'none' : markOf(pendingIn(reader));
    if (mark === 'tooSoon') awaitMore(reader);
    const found = typeof mark === 'object' ? mark : undefined;
    const fault = this.driver.faultOfMark(found?.charset);
    if (fault) throw locate(fault, undefined, reader.pos);
    const { bytes, pos, end, edge, resumption } = reader;
    const start = this.empties.afterAll(bytes, pos + (found?.length ?? 0), end, edge === 'open', resumption);
    if (start < 0) awaitMore(reader);
    reader.pos = start;
    return found?.charset;
  }

  /** What the first line, at which the reader stands, shows of the input. */
  private formOf(reader: Reader, marked: string | undefined): LineForm {
    const { driver, ends } = this;
    const input = pendingIn(reader);
    const line = this.measure(reader, (driver.runs?.window ?? 8) + 2 * ends.unit, undefined);
    const verdict = driver.runs?.judge(input, line);
    if (verdict === 'tooSoon' || (!line.terminated && line.length < 8)) awaitMore(reader);
    const fault = driver.faultOfFirstLine(input, line);
    if (fault) throw locate(fault, undefined, input.start);
    return { run: verdict === 'run', marked, bytes: undefined, view: undefined };
  }

  next(reader: Reader): FoundLine {
    const { driver } = this;
    const marked = this.reachStart(reader);
    const { bytes, pos: start, end } = reader;
    if (start === end) throw locate(noFurtherFrame(), undefined, start);
    const form = (reader.lineForm ??= this.formOf(reader, marked));
    const isRun = form.run && driver.size !== undefined;
    const line = this.measure(reader, isRun ? driver.size! : Infinity, form);
    const cut = driver.cut(pendingIn(reader), line, isRun);
    if (cut === undefined) awaitMore(reader);
    const stop = start + cut!.content;
    const next = line.terminated ? this.afterLineEnd(bytes, stop, end) : stop + cut!.after;
    if (next < 0) awaitMore(reader);
    return { start, stop, next: next < 0 ? stop + cut!.after : next, cutShort: cut!.cutShort };
  }

  /** Looks for the line's end within its first `most` bytes. A search without such a bound goes on where it last stopped. */
  private measure(reader: Reader, most: number, form: LineForm | undefined): PendingLine {
    const { bytes, pos, end } = reader;
    const resumption = most === Infinity ? reader.resumption : undefined;
    const horizon = Math.min(end, pos + most);
    const search = searchFrom(resumption, this, pos, end);
    const stop = this.ends.find(bytes, search.at, horizon, form);
    search.at = stop < 0 ? horizon - ((horizon - pos) % this.ends.unit) : stop;
    noteSearch(resumption, this, pos, search);
    return { length: (stop < 0 ? horizon : stop) - pos, terminated: stop >= 0 };
  }

  /** -1 if it is a CR and the input ends there, since an LF may follow. */
  private afterLineEnd(bytes: Uint8Array, at: number, end: number): number {
    const { ends } = this;
    const next = at + ends.unit;
    if (ends.unitAt(bytes, at) !== CR) return next;
    return next + ends.unit > end ? -1 : ends.unitAt(bytes, next) === ends.lf ? next + ends.unit : next;
  }

  /** The quick way to `next`, for a whole line of the record's size. -1 for any other. */
  usualEnd(bytes: Uint8Array, pos: number, end: number, form: LineForm | undefined): number {
    const { driver, ends, empties } = this;
    const stop = pos + driver.size!;
    if (form === undefined || driver.contradicts(form.marked) || stop > end) return -1;
    const startsHere =
      (ends.unit === 1 && empties.startsRecord[bytes[pos]] === 1) ||
      empties.afterOne(bytes, pos, end, true) === pos;
    if (!startsHere) return -1;
    if (form.run) return ends.find(bytes, pos, stop, form) < 0 ? stop : -1;
    return ends.endsAt(bytes, pos, stop, end, form) ? this.afterLineEnd(bytes, stop, end) : -1;
  }
}
