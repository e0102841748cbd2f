import { DataError } from '../../errors/errors.js';
import type { Place } from '../../errors/report.js';
import { plural, toHex } from '../../errors/show.js';
import type { Flags } from '../flags.js';
import type { Progress } from '../progress.js';
import { type Terminal, complain, complaint, labelOn } from '../terminal.js';

/** A field may be a whole record of 16 MB. */
const MOST_BYTES = 1024;

/** An error as plain data. `bytes` are those of its field, in hex. */
export interface LoggedError extends Pick<DataError, 'record' | 'line' | 'offset' | 'path' | 'code' | 'message'> {
  readonly bytes: string | undefined;
}

/** Reports errors under `--keep-going`, and otherwise lets the first one end the run. */
export class BadRecords {
  private count = 0;
  /** Many errors are expected. All but the first then have one line, and they are written in batches. */
  readonly isBrief: boolean;
  private unwritten = '';
  private readonly label: string;
  /** The bar to erase before a report. */
  progress: Progress | undefined = undefined;
  /** Gives a line to add to the first error. */
  advise: (error: DataError) => string | undefined = () => undefined;
  /** The input's name, where there are several. */
  source: string | undefined = undefined;
  log: ((error: LoggedError) => void) | undefined = undefined;
  /** That of the record, for an error that does not know its own. */
  place: () => Place = () => ({});
  private readonly fields = new WeakMap<DataError, string>();

  constructor(
    private readonly terminal: Terminal,
    protected readonly flags: Flags,
  ) {
    this.isBrief = flags.salvage === true || flags.rejects !== undefined || flags.errors !== undefined;
    this.label = labelOn(terminal);
  }

  get hasReported(): boolean {
    return this.count > 0;
  }

  noteField(error: DataError, field: Uint8Array): void {
    this.fields.set(error, toHex(field.subarray(0, MOST_BYTES), ''));
  }

  protected asLogged(error: DataError): LoggedError {
    const place = this.place();
    const { record = place.record, line = place.line, offset, path, code, message } = error;
    return { record, line, offset, path, code, message, bytes: this.fields.get(error) };
  }

  /** Whether none of so many more errors is the first, which gets advice, or is one too many. */
  takesAsTheyAre(count: number): boolean {
    return this.hasReported && this.count + count <= (this.flags.maxErrors ?? Infinity);
  }

  /** For such an error. */
  reportLogged(error: LoggedError): void {
    this.log?.(error);
    this.tell(this.withSource(error.message));
    this.count++;
  }

  private withSource(message: string): string {
    return this.source === undefined ? message : `${this.source}: ${message}`;
  }

  report(error: unknown): void {
    const { keepGoing, maxErrors } = this.flags;
    if (!keepGoing || !(error instanceof DataError) || this.count === maxErrors) throw error;
    this.tell(this.messageOf(error));
    this.count++;
    if (!this.isBrief) void this.flush();
  }

  private messageOf(error: DataError, more?: string): string {
    this.log?.(this.asLogged(error));
    const message = this.withSource(error.message);
    return this.count > 0 && !more
      ? message
      : [message, more, this.count === 0 && this.advise(error)].filter(Boolean).join('\n');
  }

  private tell(message: string): void {
    this.unwritten += complaint(this.label, message);
  }

  get waiting(): number {
    return this.unwritten.length;
  }

  async flush(): Promise<void> {
    const { unwritten } = this;
    if (unwritten === '') return;
    this.unwritten = '';
    this.progress?.erase();
    await new Promise((resolve) => this.terminal.stderr.write(unwritten, resolve));
  }

  /** Whether a run may have a result though the rest of an input cannot be read. How many errors that has is not known. */
  mayStop(hasResult: boolean): boolean {
    return this.flags.keepGoing === true && hasResult && this.flags.maxErrors === undefined;
  }

  /** For an error after which no record can be found. Where the run may stop, any good records before it are the result. */
  stop(error: DataError, place = `at byte ${error.offset}`): void {
    this.report(error);
    this.tell(`stopped ${place}, since the next record cannot be found; the rest of the input is not read`);
    void this.flush();
  }

  /** The error that ends the run, with all that is to be said of it. */
  asLast(error: DataError, more: string | undefined): DataError {
    const { maxErrors } = this.flags;
    error.message = this.messageOf(error, more);
    if (this.count === maxErrors)
      error.message += `\nthat is more than ${plural(maxErrors, 'error')} (--max-errors)`;
    return error;
  }

  get exitCode(): number {
    return this.flags.maxErrors === undefined ? Math.sign(this.count) : 0;
  }

  /** Returns the exit code. */
  finish(): number {
    if (this.count > 0) complain(this.terminal, `${plural(this.count, 'bad record')} left out`);
    return this.exitCode;
  }
}
