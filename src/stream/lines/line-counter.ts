import type { LineCount } from '../../runtime/spacing.js';
import { CR, LineEnds, type Viewed } from './line-ends.js';

export class LineCounter implements LineCount {
  private readonly viewed: Viewed = { bytes: undefined, view: undefined };

  /** `afterCr`: the last piece ended in a CR, to which an LF may belong. `half`: it ended with this first byte of a unit. */
  constructor(
    private readonly ends: LineEnds,
    public line = 1,
    private afterCr = false,
    private half = -1,
  ) {}

  pass(bytes: Uint8Array, start: number, end: number): this {
    const { ends, half } = this;
    if (half >= 0 && start < end) {
      this.half = -1;
      return this.pass(Uint8Array.of(half, bytes[start]), 0, 2).pass(bytes, start + 1, end);
    }
    if ((end - start) % ends.unit > 0) this.half = bytes[end - 1];
    for (let at = start; at + ends.unit <= end;) {
      const stop = ends.find(bytes, at, end, this.viewed);
      const unit = stop < 0 ? -1 : ends.unitAt(bytes, stop);
      if (stop >= 0 && !(this.afterCr && stop === at && unit === ends.lf)) this.line++;
      this.afterCr = unit === CR;
      at = stop < 0 ? end : stop + ends.unit;
    }
    return this;
  }

  copy(): LineCounter {
    return new LineCounter(this.ends, this.line, this.afterCr, this.half);
  }
}
