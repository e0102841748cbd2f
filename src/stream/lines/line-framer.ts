import { BAIL } from '../../compile/program.js';
import { runCompiled } from '../../engine/read.js';
import { toFault } from '../../errors/fault.js';
import { warnOnce } from '../../errors/warnings.js';
import type { Plan } from '../../plan/plan.js';
import { type Reader, trailingBytes } from '../../runtime/reader.js';
import { TrimmedLine } from '../../runtime/trimmed-line.js';
import type { Charset } from '../../text/charset.js';
import type { Input } from '../input.js';
import type { StreamOptions } from '../options.js';
import type { CutLine } from './line-driver.js';
import { DOS_END_MARK } from './line-ends.js';
import { TRIMMED_HINT } from './line-hints.js';
import { LineSplitter } from './line-splitter.js';
import { looksLikeTitle } from './title-line.js';

/** A record a line, however an editor has saved the file. */
export class LineFramer extends LineSplitter implements CutLine {
  private decoded = 0;
  doubt: (() => void) | undefined = () => {
    const { declaration, title } = this.plan;
    warnOnce(declaration, TRIMMED_HINT, `${title || 'value'} (line ${this.lineInFile}): ${TRIMMED_HINT}`);
    this.doubt = undefined;
  };

  constructor(input: Input, plan: Plan, options: StreamOptions, charset: Charset) {
    super(input, plan, options, charset);
    this.reader.line = new TrimmedLine(this.ends.blank, this.maxBytes);
  }

  advance(skipping: boolean): boolean {
    while (this.nextLine(skipping)) {
      for (let length; (length = this.marks.lengthAt(this.input.bytes, this.start, this.end)) > 0;)
        this.start += length;
      if (this.fault !== undefined || !this.isEmpty()) return true;
    }
    return false;
  }

  override takeUsual(): unknown {
    const { compiled, input, reader, ends, size } = this;
    if (compiled === null || size === undefined || this.decoded === 0 || this.driver.contradicts(this.marked))
      return BAIL;
    if (!this.hasUsualLine(size)) return BAIL;
    const { bytes, start } = input;
    const stop = start + size;
    if (ends.unitAt(bytes, start) === DOS_END_MARK || this.marks.lengthAt(bytes, start, stop) > 0) return BAIL;
    this.frameStart = this.start = start;
    this.end = stop;
    this.line = this.scanner.linesEnded + 1;
    const value = runCompiled(compiled, bytes, start, stop, reader.reset(bytes, start, stop, 'closed'));
    if (value === BAIL) return BAIL;
    this.scanner.endLine(stop);
    input.start = stop + ends.unit;
    return value;
  }

  /** Blanks alone are an empty line, unless they are a whole, valid record. */
  private isEmpty(): boolean {
    const { start, end, ends } = this;
    const first = ends.unitAt(this.input.bytes, start);
    if (start < end && first !== DOS_END_MARK && first !== ends.unitAt(ends.blank, 0)) return false;
    const content = ends.contentLength(this.input.bytes, start, end);
    if (content > 0) return ends.onlyEndMarks(this.input.bytes, start, start + content);
    try {
      if (end - start === this.size) this.read('closed');
      return end - start !== this.size;
    } catch (thrown) {
      return Boolean(toFault(thrown));
    }
  }

  text(): Uint8Array {
    return this.input.bytes.subarray(this.start, this.end);
  }

  readValue(): unknown {
    const value = this.read(this.cutShort ? 'closed' : 'line');
    const { reader, end } = this;
    if (reader.pos < end && !reader.atEnd(reader.pos, end) && !this.options.allowTrailing)
      throw trailingBytes(reader.pos, end);
    return value;
  }

  mayBeTitle(): boolean {
    const isFirst = this.decoded === 1 && !this.options.skip && !this.followsOthers;
    return isFirst && looksLikeTitle(this.text(), this.plan.node, this.charset);
  }

  override decode(): unknown {
    this.decoded++;
    return this.driver.read(this, this.reader, this.marked);
  }

  override isolate(): Reader {
    const reader = super.isolate();
    reader.line = new TrimmedLine(this.ends.blank, this.maxBytes);
    reader.edge = this.cutShort ? 'closed' : 'line';
    return reader;
  }
}
