import { DataError } from '../../errors/errors.js';
import { plural } from '../../errors/show.js';
import type { Flags } from '../flags.js';
import type { Progress } from '../progress.js';
import { type Terminal, complain, complaint, labelOn } from '../terminal.js';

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
  log: ((error: DataError) => void) | undefined = undefined;

  constructor(
    private readonly terminal: Terminal,
    private readonly flags: Flags,
  ) {
    this.isBrief = flags.salvage === true || flags.rejects !== undefined || flags.errors !== undefined;
    this.label = labelOn(terminal);
  }

  report(error: unknown): void {
    const { keepGoing, maxErrors } = this.flags;
    if (!keepGoing || !(error instanceof DataError) || this.count === maxErrors) throw error;
    this.tell(this.messageOf(error));
    this.count++;
    if (!this.isBrief) void this.flush();
  }

  private messageOf(error: DataError, more?: string): string {
    this.log?.(error);
    const message = this.source === undefined ? error.message : `${this.source}: ${error.message}`;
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

  /** For an error after which no record can be found. Under `--keep-going`, any good records before it are the result. */
  stop(error: DataError, hasGoodRecords: boolean): void {
    if (!this.mayStop(hasGoodRecords)) throw error;
    this.report(error);
    this.tell(
      `stopped at byte ${error.offset}, since the next record cannot be found; the rest of the input is not read`,
    );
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
