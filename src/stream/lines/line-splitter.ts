import type { Fault } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import type { Plan } from '../../plan/plan.js';
import type { Charset } from '../../text/charset.js';
import { type FileForm, Framer } from '../framers/framer.js';
import type { Input } from '../input.js';
import type { StreamOptions } from '../options.js';
import { JoiningMarks, markOf } from './file-form.js';
import { LineDriver } from './line-driver.js';
import { LineEnds } from './line-ends.js';
import { LineScanner, type PendingLine } from './line-scanner.js';

/**
 * What is known of the input. It only ever moves to the right:
 *
 *     start ─▶ undecided ─▶ lines
 *                       └─▶ run
 *
 * - `start`: it may yet begin with a byte-order mark.
 * - `undecided`: all lines so far were empty or skipped. Records of varying size pass straight on to `lines`.
 * - `lines`: it has a record a line.
 * - `run`: it has fixed-size records back to back, as a file from a mainframe does.
 */
type State = 'start' | 'undecided' | 'lines' | 'run';

/** Cuts the input into lines, or, if it has fixed-size records and no line ends, into those. */
export abstract class LineSplitter extends Framer {
  protected readonly driver: LineDriver;
  protected readonly ends: LineEnds;
  protected readonly scanner: LineScanner;
  /** The size of a record, if that is fixed. */
  protected readonly size: number | undefined;
  /** The charset that the input's byte-order mark names, if it has one. */
  protected marked: string | undefined = undefined;
  /** The input starts where its file does. */
  private isAtHead = true;
  protected readonly marks: JoiningMarks;
  private state: State = 'start';

  constructor(
    input: Input,
    plan: Plan,
    options: StreamOptions,
    protected readonly charset: Charset,
  ) {
    super(input, plan, options);
    this.driver = new LineDriver(charset, plan.node, plan.declaration, plan.layout);
    this.ends = this.driver.ends;
    this.scanner = new LineScanner(input, this.ends);
    this.size = this.driver.size;
    this.marks = new JoiningMarks(charset, plan.node);
  }

  override get form(): FileForm {
    return { marked: this.marked, isRun: this.state === 'run' };
  }

  override assume({ marked, isRun }: FileForm): void {
    this.marks.expect((this.marked = marked));
    this.state = isRun ? 'run' : 'lines';
    this.isAtHead = false;
  }

  /** Whether the next line is whole, has `size` bytes, and needs none of the care that `nextLine` takes. */
  protected hasUsualLine(size: number): boolean {
    const { scanner } = this;
    return this.state === 'lines' && scanner.linesEnded > 0 && size <= this.maxBytes && scanner.hasLineOf(size);
  }

  /** Like `advance`, but empty lines are found too. */
  protected nextLine(skipping: boolean): boolean {
    if (this.state === 'start' && !this.passMark()) return false;
    const wrongMark = this.driver.faultOfMark(this.marked);
    if (wrongMark) return this.refuse(wrongMark);
    if (!this.scanner.reachLineStart() || this.input.available === 0) return false;
    this.line = this.scanner.linesEnded + 1;
    if (this.state === 'run') return this.nextInRun();

    const line = this.scanner.measure(Infinity);
    const isFirst = this.isAtHead && this.scanner.linesEnded === 0;
    const wrongForm = isFirst && this.driver.faultOfFirstLine(this.input, line);
    if (wrongForm) return this.refuse(wrongForm);
    return this.state === 'undecided' ? this.decideBy(line, skipping) : this.takeOnceWhole(line);
  }

  /** Leaves the state `start`, unless too little has come. */
  private passMark(): boolean {
    const mark = markOf(this.input);
    if (mark === 'tooSoon') return false;
    if (mark !== 'none') {
      this.marks.expect((this.marked = mark.charset));
      this.input.start += mark.length;
    }
    this.state = this.size === undefined || this.size > this.maxBytes ? 'lines' : 'undecided';
    return true;
  }

  /** The state `undecided`: the first line that is read as a record decides. */
  private decideBy(line: PendingLine, skipping: boolean): boolean {
    const { input, ends } = this;
    const verdict = this.driver.runs!.judge(input, line);
    if (verdict === 'tooSoon') return false;
    if (verdict === 'run') {
      this.state = 'run';
      this.scanner.restart();
      return this.nextInRun();
    }
    if (!skipping && ends.contentLength(input.bytes, input.start, input.start + line.length) > 0)
      this.state = 'lines';
    return this.takeOnceWhole(line);
  }

  private nextInRun(): boolean {
    const { input, marks } = this;
    for (let length; (length = marks.lengthAt(input.bytes, input.start, input.end, true)) > 0;)
      input.start += length;
    if (input.available === 0 || marks.mayStart(input)) return false;
    return this.takeOnceWhole(this.scanner.measure(this.size!));
  }

  private takeOnceWhole(line: PendingLine): boolean {
    const { input, ends, scanner, maxBytes } = this;
    const cut = this.driver.cut(input, line, this.state === 'run', maxBytes);
    if (cut === undefined) return false;
    const { length, terminated } = line;
    const { content, after } = cut;
    if (this.state === 'run') this.cutShort = cut.cutShort;
    scanner.restart();
    if (terminated) scanner.endLine(input.start + length);
    if (content <= maxBytes) return this.found(0, content, after);
    if (!terminated) scanner.dropRestOfLine();
    // Half a UTF-16 unit stays, so that the search goes on in step.
    return this.found(
      0,
      maxBytes,
      content - maxBytes + after - (length % ends.unit),
      this.tooLong(say`the line is`),
    );
  }

  private refuse(fault: Fault): true {
    this.line = 1;
    return this.giveUp(fault, 0);
  }
}
