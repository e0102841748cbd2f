import { noFurtherFrame } from '../../codecs/choices/one-of/probing.js';
import { locate } from '../../errors/fault.js';
import type { Node } from '../../plan/node.js';
import { Reader } from '../../runtime/reader.js';
import type { LineForm } from '../../runtime/spacing.js';
import type { Charset } from '../../text/charset.js';
import type { Pending } from '../input.js';
import { isAllText, markOf, RunDetector, utf16OrderOf } from '../lines/file-form.js';
import { CR, DOS_END_MARK, LineEnds } from '../lines/line-ends.js';
import { savedAs } from '../lines/line-hints.js';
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

/** Finds the next line of a layout, as leniently as a stream of lines does. */
export class LineFinder {
  readonly ends: LineEnds;
  readonly empties: EmptyLines;
  /** That of a record, if it is fixed. */
  private readonly size: number | undefined;

  constructor(
    private readonly charset: Charset,
    private readonly content: Node,
  ) {
    this.ends = new LineEnds(charset);
    this.empties = new EmptyLines(this.ends, charset, content);
    this.size = content.facts.size || undefined;
  }

  /** Moves the reader past empty lines. Returns the charset that a byte-order mark before the input's first line names. */
  reachStart(reader: Reader): string | undefined {
    const mark = reader.lineForm ? 'none' : markOf(pendingIn(reader));
    if (mark === 'tooSoon') awaitMore(reader);
    const found = typeof mark === 'object' ? mark : undefined;
    if (found && found.charset !== 'utf-8' && found.charset !== this.charset.name)
      throw locate(savedAs(found.charset, this.charset), undefined, reader.pos);
    const { bytes, pos, end, edge, resumption } = reader;
    const start = this.empties.afterAll(bytes, pos + (found?.length ?? 0), end, edge === 'open', resumption);
    if (start < 0) awaitMore(reader);
    reader.pos = start;
    return found?.charset;
  }

  /** What the first line, at which the reader stands, shows of the input. */
  private formOf(reader: Reader, marked: string | undefined): LineForm {
    const { ends, size, charset } = this;
    const input = pendingIn(reader);
    const detector = size === undefined ? undefined : new RunDetector(input, ends, charset, size);
    const horizon = Math.min(input.end, input.start + (detector?.window ?? 8) + 2 * ends.unit);
    const stop = ends.find(input.bytes, input.start, horizon);
    const line = { length: (stop < 0 ? horizon : stop) - input.start, terminated: stop >= 0 };
    const verdict = detector?.judge(line);
    if (verdict === 'tooSoon' || (!line.terminated && line.length < 8)) awaitMore(reader);

    const utf16Order = ends.unit === 1 && isAllText(this.content) ? utf16OrderOf(input, line, size) : undefined;
    if (utf16Order) throw locate(savedAs(utf16Order, charset), undefined, input.start);
    return {
      run: verdict === 'run',
      saysUtf8: marked === 'utf-8' && charset.name !== marked,
      bytes: undefined,
      view: undefined,
    };
  }

  next(reader: Reader): FoundLine {
    const { ends, size } = this;
    const { bytes, end } = reader;
    const marked = this.reachStart(reader);
    const start = reader.pos;
    if (start === end) throw locate(noFurtherFrame(), undefined, start);
    const form = (reader.lineForm ??= this.formOf(reader, marked));
    const inRun = form.run && size !== undefined;
    if (inRun && start + size <= end && ends.find(bytes, start, start + size, form) < 0)
      return { start, stop: start + size, next: start + size, cutShort: false };
    const stop = this.endOfLine(reader, form);
    if (stop + ends.unit > end) {
      const hasEndMark = stop === end && ends.unitAt(bytes, end - ends.unit) === DOS_END_MARK;
      return { start, stop: hasEndMark ? end - ends.unit : end, next: end, cutShort: inRun };
    }
    const next = this.afterLineEnd(bytes, stop, end);
    if (next < 0) awaitMore(reader);
    return { start, stop, next: next < 0 ? stop + ends.unit : next, cutShort: false };
  }

  /** Where the line at the reader's position ends, with a line end or with the input's last whole unit. */
  private endOfLine(reader: Reader, form: LineForm): number {
    const { bytes, pos, end, resumption } = reader;
    const search = searchFrom(resumption, this, pos, end);
    const stop = this.ends.find(bytes, search.at, end, form);
    search.at = stop < 0 ? end - ((end - pos) % this.ends.unit) : stop;
    noteSearch(resumption, this, pos, search);
    if (stop < 0) awaitMore(reader);
    return search.at;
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
    const { ends, empties } = this;
    const stop = pos + this.size!;
    if (form === undefined || form.saysUtf8 || stop > end) return -1;
    const startsHere =
      (ends.unit === 1 && empties.startsRecord[bytes[pos]] === 1) ||
      empties.afterOne(bytes, pos, end, true) === pos;
    if (!startsHere) return -1;
    if (form.run) return ends.find(bytes, pos, stop, form) < 0 ? stop : -1;
    return ends.endsAt(bytes, pos, stop, end, form) ? this.afterLineEnd(bytes, stop, end) : -1;
  }
}
