import { Fault, toFault } from '../../errors/fault.js';
import { Plan } from '../../plan/plan.js';
import { Reader, type Edge } from '../../runtime/reader.js';
import { checkWhole } from '../framings/delimiter-search.js';
import { afterEmptyFrames, placeInFrame, placesIn, type Stuffing } from '../framings/stuffing.js';
import { Input } from '../input.js';
import type { StreamOptions } from '../options.js';
import { Framer } from './framer.js';

/** Each record stands between delimiters, written so that it contains none. */
export class StuffedFramer extends Framer {
  /** How much of the pending frame has been searched. */
  private searched = 0;
  /** It is too long, and is dropped up to its delimiter. */
  private dropping = false;
  /** The record in the frame found last, unless that is broken. */
  private record: Uint8Array | undefined = undefined;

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
    this.record = undefined;
    if (tooLong) {
      this.dropping = true;
      return this.found(0, maxBytes, Math.max(0, searched - maxBytes), this.tooLong());
    }
    this.cutShort = !whole;
    const length = whole ? searched : input.available;
    const record = stuffing.unstuff(input.bytes, input.start, input.start + length);
    const fault = record instanceof Fault ? record : record.length > maxBytes ? this.tooLong() : undefined;
    if (fault === undefined) this.record = record as Uint8Array;
    return this.found(0, length, whole ? stuffing.delimiter.length : 0, fault);
  }

  override decode(): unknown {
    try {
      if (this.cutShort) checkWhole(() => this.read('open'));
      return super.decode();
    } catch (thrown) {
      throw placeInFrame(toFault(thrown), placesIn(this.stuffing, this.input.bytes, this.start, this.end));
    }
  }

  protected override read(edge: Edge): unknown {
    return super.read(edge, this.record, 0, this.record!.length);
  }

  override raw(): Uint8Array {
    return this.record ?? super.raw();
  }

  override isolate(): Reader {
    const bytes = this.raw();
    return new Reader(bytes, bytes.length, this.options);
  }
}
