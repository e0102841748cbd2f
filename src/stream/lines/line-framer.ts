import { BAIL } from '../../compile/program.js';
import { runCompiled } from '../../engine/read.js';
import { Fault, locate, toFault } from '../../errors/fault.js';
import { known } from '../../errors/redaction.js';
import { warnOnce } from '../../errors/warnings.js';
import { type Reader, trailingBytes } from '../../runtime/reader.js';
import { TrimmedLine } from '../../runtime/trimmed-line.js';
import { DOS_END_MARK } from './line-ends.js';
import { CHARS_HINT, TRIMMED_HINT, isUtf8Text, savedAs, withHint } from './line-hints.js';
import { LineSplitter } from './line-splitter.js';
import { looksLikeTitle } from './title-line.js';
import { WidthCheck } from './width-check.js';

/** A record a line, however an editor has saved the file. */
export class LineFramer extends LineSplitter {
  private decoded = 0;
  private warned = false;
  private readonly widths = new WidthCheck(this.plan.declaration, this.plan.layout, this.charset, this.size);
  private readonly repair: TrimmedLine = (this.reader.line = new TrimmedLine(this.ends.blank, this.maxBytes));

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
    if (compiled === null || size === undefined || this.decoded === 0 || this.contradictsMark) return BAIL;
    if (!this.hasUsualLine(size)) return BAIL;
    const { bytes, start } = input;
    const stop = start + size;
    if (ends.unitAt(bytes, start) === DOS_END_MARK || this.marks.lengthAt(bytes, start, stop) > 0) return BAIL;
    const value = runCompiled(compiled, bytes, start, stop, reader.reset(bytes, start, stop, 'closed'));
    if (value === BAIL) return BAIL;
    this.scanner.endLine(stop);
    this.line = this.scanner.linesEnded;
    input.start = stop + ends.unit;
    return value;
  }

  private get contradictsMark(): boolean {
    return this.marked === 'utf-8' && this.charset.name !== 'utf-8';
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

  private get text(): Uint8Array {
    return this.input.bytes.subarray(this.start, this.end);
  }

  override decode(): unknown {
    const { reader, charset, size } = this;
    const first = this.decoded++ === 0 && !this.options.skip && this.isAtHead;
    if (this.contradictsMark && isUtf8Text(this.text)) {
      throw locate(savedAs('utf-8', charset), undefined, this.start);
    }
    let value: unknown;
    try {
      value = this.read(this.cutShort ? 'closed' : 'line');
      if (reader.pos < this.end && !reader.atEnd(reader.pos, this.end) && !this.options.allowTrailing)
        throw trailingBytes(reader.pos, this.end);
    } catch (thrown) {
      throw withHint(
        thrown,
        this.text,
        charset,
        size,
        () => first && looksLikeTitle(this.text, this.plan.node, charset),
      );
    }
    const { widths, options } = this;
    if (!widths.suspects(this.end - this.start, this.repair, options)) return value;
    if (widths.isWrong(this.text, value, options))
      throw locate(new Fault('trailing-bytes', known(CHARS_HINT)), undefined, reader.pos);
    if (!this.warned && widths.isDoubtful(this.text, value, options)) {
      warnOnce(
        this.plan.declaration,
        TRIMMED_HINT,
        `${this.plan.title || 'value'} (line ${this.lineInFile}): ${TRIMMED_HINT}`,
      );
      this.warned = true;
    }
    return value;
  }

  override isolate(): Reader {
    const reader = super.isolate();
    reader.line = new TrimmedLine(this.ends.blank, this.maxBytes);
    reader.edge = this.cutShort ? 'closed' : 'line';
    return reader;
  }
}
