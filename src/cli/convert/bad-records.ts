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

  constructor(
    private readonly terminal: Terminal,
    private readonly flags: Flags,
  ) {}

  report(error: unknown): void {
    if (!this.flags.keepGoing || !(error instanceof DataError)) throw error;
    this.count++;
    this.progress?.erase();
    complain(this.terminal, error.message);
  }

  /** Returns the exit code. */
  finish(): number {
    if (this.count > 0) complain(this.terminal, `${plural(this.count, 'bad record')} left out`);
    return Math.sign(this.count);
  }
}
