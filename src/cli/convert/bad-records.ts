import { DataError } from '../../errors/errors.js';
import { plural } from '../../errors/show.js';
import type { Flags } from '../flags.js';
import type { Progress } from '../progress.js';
import { type Terminal, complain } from '../terminal.js';

/** Reports bad records under `--keep-going`, and otherwise lets the first one end the run. */
export class BadRecords {
  private count = 0;
  /** The bar to erase before a report. */
  progress: Progress | undefined = undefined;
  /** Gives a line to add to the first error. */
  advise: (error: DataError) => string | undefined = () => undefined;

  constructor(
    private readonly terminal: Terminal,
    private readonly flags: Flags,
  ) {}

  report(error: unknown): void {
    if (!this.flags.keepGoing || !(error instanceof DataError)) throw error;
    this.addAdvice(error);
    this.count++;
    this.progress?.erase();
    complain(this.terminal, error.message);
  }

  /** For an error after which no record can be found. Under `--keep-going`, any good records before it are the result. */
  stop(error: DataError, hasGoodRecords: boolean): void {
    if (!this.flags.keepGoing || !hasGoodRecords) throw error;
    this.report(error);
    complain(
      this.terminal,
      `stopped at byte ${error.offset}, since the next record cannot be found; the rest of the input is not read`,
    );
  }

  addAdvice(error: DataError): void {
    const advice = this.count === 0 && this.advise(error);
    if (advice) error.message += `\n${advice}`;
  }

  /** Returns the exit code. */
  finish(): number {
    if (this.count > 0) complain(this.terminal, `${plural(this.count, 'bad record')} left out`);
    return Math.sign(this.count);
  }
}
