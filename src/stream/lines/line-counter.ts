import type { LineCount } from '../../runtime/spacing.js';
import { CR, LineEnds, type Viewed } from './line-ends.js';

export class LineCounter implements LineCount {
  private readonly viewed: Viewed = { bytes: undefined, view: undefined };

  /** `afterCr`: the last piece ended in a CR, to which an LF may belong. */
  constructor(
    private readonly ends: LineEnds,
    public line = 1,
    private afterCr = false,
  ) {}

  pass(bytes: Uint8Array, start: number, end: number): this {
    const { ends } = this;
    for (let at = start; at < end;) {
      const stop = ends.find(bytes, at, end, this.viewed);
      const unit = stop < 0 ? -1 : ends.unitAt(bytes, stop);
      if (stop >= 0 && !(this.afterCr && stop === at && unit === ends.lf)) this.line++;
      this.afterCr = unit === CR;
      at = stop < 0 ? end : stop + ends.unit;
    }
    return this;
  }

  copy(): LineCounter {
    return new LineCounter(this.ends, this.line, this.afterCr);
  }
}
