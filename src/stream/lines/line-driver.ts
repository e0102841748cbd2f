// The rules for lines, for a stream of them and for `framed` alike: how the input was saved, where a line ends, and what a line
// shows of a wrong charset or wrong widths. Its two users only keep their place, one in chunks and the other in a reader.
import { BAIL } from '../../compile/program.js';
import { planOf } from '../../engine/plan-cache.js';
import { walk } from '../../engine/read.js';
import { Fault, locate } from '../../errors/fault.js';
import { known } from '../../errors/redaction.js';
import { isRefusal } from '../../errors/warnings.js';
import type { Declaration } from '../../plan/declaration.js';
import type { Node } from '../../plan/node.js';
import type { CallOptions, FullLayout } from '../../plan/options.js';
import { sameValue } from '../../plan/values/same-value.js';
import { limitOf } from '../../runtime/limits.js';
import { Reader } from '../../runtime/reader.js';
import { TrimmedLine } from '../../runtime/trimmed-line.js';
import type { Charset } from '../../text/charset.js';
import { utf8 } from '../../text/charsets/utf8.js';
import type { Pending } from '../input.js';
import { RunDetector, isAllText, utf16OrderOf } from './file-form.js';
import { DOS_END_MARK, LineEnds } from './line-ends.js';
import { CHARS_HINT, hasSizeInChars, isUtf8Text, savedAs, withHint } from './line-hints.js';
import type { PendingLine } from './line-scanner.js';

/** A line's content, and the line end or the end-of-file mark after it. Both count bytes. */
export interface Cut {
  readonly content: number;
  readonly after: number;
  /** The input ends inside a record that has no line end to show where it should. */
  readonly cutShort: boolean;
}

/** A line that has been cut, and is about to be read. */
export interface CutLine {
  readonly start: number;
  readonly end: number;
  text(): Uint8Array;
  /** Reads all of it, but for trailing blanks. Generated code may give `BAIL`. */
  readValue(): unknown;
  mayBeTitle?(): boolean;
  /** Warns that it reads otherwise if widths count characters. Without it, that is not looked for. */
  readonly doubt: (() => void) | undefined;
}

export class LineDriver {
  readonly ends: LineEnds;
  /** That of a record, if it is fixed. */
  readonly size: number | undefined;
  readonly runs: RunDetector | undefined;
  private hasOnlyText: boolean | undefined = undefined;

  /** `record` is the node of `declaration` under `layout`. */
  constructor(
    readonly charset: Charset,
    readonly record: Node,
    private readonly declaration: Declaration,
    private readonly layout: FullLayout,
  ) {
    this.ends = new LineEnds(charset);
    this.size = record.facts.size || undefined;
    this.runs = this.size === undefined ? undefined : new RunDetector(this.ends, charset, this.size);
  }

  /** `marked` is the charset that the input's byte-order mark names. A mark of UTF-8 is forgiven until a line needs it. */
  faultOfMark(marked: string | undefined): Fault | undefined {
    return marked?.startsWith('utf-16') && marked !== this.charset.name ? savedAs(marked, this.charset) : undefined;
  }

  contradicts(marked: string | undefined): boolean {
    return marked === 'utf-8' && this.charset.name !== marked;
  }

  /** The first line of a file may show that it is UTF-16 without a mark. */
  faultOfFirstLine(input: Pending, line: PendingLine): Fault | undefined {
    const mayBeUtf16 = this.ends.unit === 1 && (this.hasOnlyText ??= isAllText(this.record));
    const order = mayBeUtf16 && utf16OrderOf(input, line, this.size);
    return order ? savedAs(order, this.charset) : undefined;
  }

  /**
   * `undefined` until the line's end has come, unless it is longer than `most` already. In a run, a line is measured only up to
   * the record's size: a record ends there, or sooner at a line end.
   */
  cut(
    { bytes, start, ended }: Pending,
    { length, terminated }: PendingLine,
    isRun: boolean,
    most = Infinity,
  ): Cut | undefined {
    const { ends } = this;
    if (terminated || (isRun && length === this.size))
      return { content: length, after: terminated ? ends.unit : 0, cutShort: false };
    if (!ended && length <= most + ends.unit) return undefined;
    const hasEndMark =
      ended &&
      length > 0 &&
      length % ends.unit === 0 &&
      ends.unitAt(bytes, start + length - ends.unit) === DOS_END_MARK;
    const after = hasEndMark ? ends.unit : 0;
    return { content: length - after, after, cutShort: isRun };
  }

  /** `reader` is the one that `line` reads with, and `marked` is as for `faultOfMark`. */
  read(line: CutLine, reader: Reader, marked: string | undefined): unknown {
    const { charset, size } = this;
    if (this.contradicts(marked) && isUtf8Text(line.text()))
      throw locate(savedAs('utf-8', charset), undefined, line.start);
    let value: unknown;
    try {
      value = line.readValue();
    } catch (thrown) {
      throw withHint(thrown, line.text(), charset, size, () => line.mayBeTitle?.() === true);
    }
    const isOdd = size === undefined ? reader.line!.restored > 0 : line.end - line.start !== size;
    if (isOdd && value !== BAIL && (reader.options as CallOptions | undefined)?.widthUnit === undefined)
      this.checkWidths(line, value, reader);
    return value;
  }

  /** Widths that were meant as characters can push nothing but blanks off a line's end, and shift every field unnoticed. */
  private checkWidths(line: CutLine, value: unknown, { options, pos }: Reader): void {
    const { charset, size } = this;
    const text = line.text();
    if (text.length > size! && hasSizeInChars(text, charset, size) && this.readsOtherwise(text, value, options))
      throw locate(new Fault('trailing-bytes', known(CHARS_HINT)), undefined, pos);
    // A trimmed line shows no length to go by, so its value stays.
    if (line.doubt && charset === utf8 && isUtf8Text(text) && this.readsOtherwise(text, value, options))
      line.doubt();
  }

  private readsOtherwise(text: Uint8Array, value: unknown, options: CallOptions | undefined): boolean {
    try {
      const plan = planOf(this.declaration, { ...this.layout, widthUnit: 'chars' });
      const reader = new Reader(text, text.length, options).reset(text, 0, text.length, 'line');
      reader.line = new TrimmedLine(this.ends.blank, limitOf(options, 'maxRecordBytes'));
      return !sameValue(value, walk(plan, reader));
    } catch (thrown) {
      if (isRefusal(thrown)) throw thrown;
      return false;
    }
  }
}
