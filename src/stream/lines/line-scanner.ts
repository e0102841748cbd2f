import type { Input } from '../input.js';
import { CR, type LineEnds, type Viewed } from './line-ends.js';

/** The pending line, as far as it has come. */
export interface PendingLine {
  readonly length: number;
  /** Its line end has come too. */
  readonly terminated: boolean;
}

/** Finds the end of the pending line, searching each byte once, and passes over what stands between two lines. */
export class LineScanner {
  linesEnded = 0;
  /** `'afterCr'`: an LF may follow that belongs to the last line. `'dropping'`: in the rest of a line that was too long. */
  private state: 'inLine' | 'afterCr' | 'dropping' = 'inLine';
  /** How much of the pending line has been searched. */
  private searched = 0;
  private readonly viewed: Viewed = { bytes: undefined, view: undefined };

  constructor(
    private readonly input: Input,
    private readonly ends: LineEnds,
  ) {}

  /** Moves the input to the start of the next line. Returns whether enough has come for that. */
  reachLineStart(): boolean {
    const { input, ends } = this;
    if (this.state === 'dropping') {
      const stop = ends.find(input.bytes, input.start, input.end, this.viewed);
      input.start = stop < 0 ? input.end - (input.available % ends.unit) : stop + ends.unit;
      if (stop < 0) return false;
      this.endLine(stop);
    }
    if (this.state !== 'afterCr') return true;
    if (input.available < ends.unit) return input.ended;
    if (ends.unitAt(input.bytes, input.start) === ends.lf) input.start += ends.unit;
    this.state = 'inLine';
    return true;
  }

  /** Looks for the line's end within its first `most` bytes. */
  measure(most: number): PendingLine {
    const { bytes, start, available } = this.input;
    const horizon = start + Math.min(available, most);
    const stop = this.ends.find(bytes, start + this.searched, horizon, this.viewed);
    const length = (stop < 0 ? horizon : stop) - start;
    this.searched = length - (length % this.ends.unit);
    return { length, terminated: stop >= 0 };
  }

  /** Whether a whole line of exactly `size` bytes is next. It is the quick test for most lines of most files. */
  hasLineOf(size: number): boolean {
    if (this.searched > 0 || this.state === 'dropping' || !this.reachLineStart()) return false;
    const { bytes, start, end } = this.input;
    return this.ends.endsAt(bytes, start, start + size, end, this.viewed);
  }

  /** The next `measure` starts at the input's start again. */
  restart(): void {
    this.searched = 0;
  }

  /** Counts the line whose end stands at this place. */
  endLine(at: number): void {
    this.linesEnded++;
    this.state = this.ends.unitAt(this.input.bytes, at) === CR ? 'afterCr' : 'inLine';
  }

  dropRestOfLine(): void {
    this.state = 'dropping';
  }
}
