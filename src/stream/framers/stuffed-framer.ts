import { Fault } from '../../errors/fault.js';
import { Plan } from '../../plan/plan.js';
import { type Stuffing, afterEmptyFrames, placesIn } from '../framings/stuffing.js';
import { checkWhole } from '../framings/whole-records.js';
import { Input } from '../input.js';
import type { StreamOptions } from '../options.js';
import { Framer } from './framer.js';

/** Each record stands between delimiters, written so that it contains none. */
export class StuffedFramer extends Framer {
  /** How much of the pending frame has been searched. */
  private searched = 0;
  /** It is too long, and is dropped up to its delimiter. */
  private dropping = false;

  constructor(
    input: Input,
    plan: Plan,
    options: StreamOptions,
    private readonly stuffing: Stuffing,
  ) {
    super(input, plan, options);
  }

  /** Moves `searched` on, and returns whether the delimiter stands there. */
  private search(): boolean {
    const { bytes, start, end } = this.input;
    const search = { at: start + this.searched };
    const found = this.stuffing.findEnd(bytes, search, end);
    this.searched = search.at - start;
    return found;
  }

  advance(): boolean {
    const { input, stuffing, maxBytes } = this;
    if (this.dropping) {
      this.dropping = !this.search();
      input.start += this.searched;
      this.searched = 0;
      if (this.dropping) return false;
    }
    if (this.searched === 0) input.start = afterEmptyFrames(stuffing, input.bytes, input.start, input.end);
    if (input.available === 0) return false;
    const whole = this.search();
    const { searched } = this;
    // No byte is written as more than two.
    const tooLong = (whole || !input.ended ? searched : input.available) > 2 * maxBytes + 1;
    if (!whole && !input.ended && !tooLong) return false;
    this.searched = 0;
    if (tooLong) {
      this.dropping = true;
      return this.found(0, maxBytes, Math.max(0, searched - maxBytes), this.tooLong());
    }
    this.cutShort = !whole;
    const length = whole ? searched : input.available;
    const record = stuffing.unstuff(input.bytes, input.start, input.start + length);
    const fault = record instanceof Fault ? record : record.length > maxBytes ? this.tooLong() : undefined;
    this.found(0, length, whole ? stuffing.delimiter.length : 0, fault);
    if (fault === undefined)
      this.copy = {
        bytes: record as Uint8Array,
        places: () => placesIn(stuffing, input.bytes, this.start, this.end),
      };
    return true;
  }

  protected override decodeWhole(): unknown {
    if (this.cutShort) checkWhole(() => this.read('open'));
    return super.decodeWhole();
  }
}
