import { Searcher } from '../buffer/searcher.js';
import type { Plan } from '../engine/plan.js';
import { Fault } from '../errors/fault.js';
import { Framer } from './framer.js';
import type { Input } from './input.js';
import type { StreamOptions } from './options.js';

/** Each record is followed by a delimiter. */
export class DelimiterFramer extends Framer {
  private readonly searcher: Searcher;
  /** How much of the pending record has been searched, and how much of it dropped for being too long. */
  private searched = 0;
  private dropped = 0;

  /** A delimiter counts only at a multiple of `unit` bytes. */
  constructor(
    input: Input,
    plan: Plan,
    options: StreamOptions,
    private readonly delimiter: Uint8Array,
    private readonly unit: number,
  ) {
    super(input, plan, options);
    this.searcher = new Searcher(delimiter);
  }

  /** The length of the pending record with its delimiter, or -1. */
  private search(): number {
    const { bytes, start, end } = this.input;
    const stop = this.searcher.findAlignedEnd(bytes, start + this.searched, end, start - this.dropped, this.unit);
    this.searched = stop < 0 ? end - start : 0;

    return stop < 0 ? -1 : stop - start;
  }

  advance(): boolean {
    const { input, maxBytes } = this;
    if (this.dropped > 0) {
      const rest = this.search();
      this.dropped = rest < 0 ? this.dropped + input.available : 0;
      input.start = rest < 0 ? input.end : input.start + rest;
      this.searched = 0;
    }
    if (input.available === 0) return false;
    const whole = this.search();
    const after = whole < 0 ? 0 : this.delimiter.length;
    const length = whole < 0 ? input.available : whole - after;
    const mayStillFit = whole < 0 && !input.ended && length < maxBytes + this.delimiter.length;
    if (mayStillFit) return false;
    this.searched = 0;
    if (length > maxBytes) {
      if (whole < 0) this.dropped = length;
      return this.found(0, maxBytes, length - maxBytes + after, this.tooLong());
    }
    this.cutShort = whole < 0;
    return this.found(0, length, after);
  }

  /** A last record without its delimiter stands only if its own layout shows that it is whole. */
  override decode(): unknown {
    try {
      if (this.cutShort) this.read('open');
    } catch (thrown) {
      if (!(thrown instanceof Fault) || thrown.needed === 0) throw thrown;
      thrown.reason = 'the input ends inside the record, before its delimiter';
      throw thrown;
    }
    return super.decode();
  }
}
