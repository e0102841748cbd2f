import { type Delimiter, DelimiterSearch } from '../../codecs/regions/delimiter-search.js';
import type { Plan } from '../../plan/plan.js';
import { checkWhole, recordTestOf } from '../framings/whole-records.js';
import type { Input } from '../input.js';
import type { StreamOptions } from '../options.js';
import { Framer } from './framer.js';

/** Each record is followed by a delimiter. */
export class DelimiterFramer extends Framer {
  private readonly finder: DelimiterSearch;
  /** How much of the pending record has been searched. */
  private searched = 0;
  /** It is too long, and is dropped up to its delimiter. */
  private dropping = false;

  constructor(
    input: Input,
    plan: Plan,
    options: StreamOptions,
    private readonly delimiter: Delimiter,
  ) {
    super(input, plan, options);
    this.finder = new DelimiterSearch(delimiter, recordTestOf(plan, options));
  }

  /** The length of the pending record with its delimiter, or -1. */
  private search(): number {
    const { bytes, start, end } = this.input;
    const stop = this.finder.find(bytes, start + this.searched, end);
    this.searched = stop < 0 ? end - start : 0;

    return stop < 0 ? -1 : stop - start;
  }

  advance(): boolean {
    const { input, maxBytes } = this;
    if (this.dropping) {
      const rest = this.search();
      this.dropping = rest < 0;
      input.start = rest < 0 ? input.end : input.start + rest;
      this.searched = 0;
    }
    if (input.available === 0) return false;
    const whole = this.search();
    const after = whole < 0 ? 0 : this.delimiter.bytes.length;
    const length = whole < 0 ? input.available : whole - after;
    const mayStillFit = whole < 0 && !input.ended && length < maxBytes + this.delimiter.bytes.length;
    if (mayStillFit) return false;
    this.searched = 0;
    if (length > maxBytes) {
      this.dropping = whole < 0;
      return this.found(0, maxBytes, length - maxBytes + after, this.tooLong());
    }
    this.cutShort = whole < 0;
    return this.found(0, length, after);
  }

  override decode(): unknown {
    if (this.cutShort) checkWhole(() => this.read('open'));
    return super.decode();
  }
}
