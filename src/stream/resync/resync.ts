import { DecodeError } from '../../errors/errors.js';
import { Writer } from '../../runtime/writer.js';
import { Input } from '../input.js';
import { BAD, GOOD, type Probe } from './probes.js';

/** So much may be read at every byte. */
const FREE_BYTES = 4096;
/** Reading further is paid from a budget: this many bytes for each that has been passed, and some largest records. */
const BUDGET_PER_BYTE = 16;
const BUDGET_IN_RECORDS = 4;

/** The bytes that were passed over, and the error of the record that should have started with them. */
export interface Run {
  readonly error: DecodeError;
  readonly passed: Writer;
}

/**
 * Seeks the next good record after a bad one. Noise may claim a long record at every byte, so reading far ahead is
 * rationed, and time stays linear. What is charged depends on the data alone, never on how it came.
 */
export class Resync {
  /** Set while a good record is sought. */
  run: Run | undefined = undefined;
  /** The offset in the whole input of the record that failed. */
  private failedAt = 0;
  private spent = 0;
  /** How far the probe at the input's start may read. */
  private window = FREE_BYTES;
  /** The probe there needs so many bytes before it is worth running again. */
  private needed = 0;

  /** `maxBytes` bounds a record, and what is kept of a run. */
  constructor(
    private readonly input: Input,
    private readonly probe: Probe,
    private readonly maxBytes: number,
  ) {}

  private get budget(): number {
    const { base, start } = this.input;
    return BUDGET_IN_RECORDS * Math.max(this.maxBytes, FREE_BYTES) + BUDGET_PER_BYTE * (base + start) - this.spent;
  }

  /** The failed record starts at the input's start. */
  begin(error: DecodeError): void {
    this.run = { error, passed: new Writer() };
    this.failedAt = this.input.base + this.input.start;
  }

  /** What the probe says of the input's start. `'tooLong'`: it would read more than the budget allows. */
  private judge(): 'good' | 'bad' | 'tooSoon' | 'tooLong' {
    const { bytes, start, end, ended } = this.input;
    if (end - start < this.needed && !ended) return 'tooSoon';
    for (;;) {
      const horizon = start + this.window;
      const answer = this.probe(bytes, start, Math.min(end, horizon), ended && end <= horizon ? 'closed' : 'open');
      this.needed = answer - start;
      if (answer > BAD && answer <= horizon) return 'tooSoon';
      let window = this.window;
      // The slack is for the record's framing.
      const isPossible = answer > BAD && this.needed <= this.maxBytes + FREE_BYTES;
      if (isPossible) while (window < this.needed) window *= 2;
      if (!isPossible || window > this.budget) {
        this.window = FREE_BYTES;
        this.needed = 0;
        return isPossible ? 'tooLong' : answer === GOOD ? 'good' : 'bad';
      }
      this.spent += this.window = window;
      if (end - start < this.needed && !ended) return 'tooSoon';
    }
  }

  /**
   * A framer reads as far as a record claims, at no charge. So while the budget is low, each record is probed before a
   * framer may have it.
   */
  admitNext(): 'yes' | 'tooSoon' | 'tooLong' {
    const isLow = this.window > FREE_BYTES || this.budget < this.maxBytes;
    const verdict = isLow && this.input.available > 0 ? this.judge() : 'good';
    return verdict === 'good' || verdict === 'bad' ? 'yes' : verdict;
  }

  /** Moves the input on. Returns the run once a good record or the end of the input has ended it. */
  seek(onPassing: (bytes: Uint8Array, start: number, end: number) => void): Run | undefined {
    const { input, run } = this;
    const from = input.start;
    let verdict;
    // The failed record is probed too, so that what reading it took is charged.
    while (input.available > 0 && (verdict = this.judge()) !== 'tooSoon') {
      if (verdict === 'good' && input.base + input.start > this.failedAt) break;
      input.start++;
    }
    onPassing(input.bytes, from, input.start);
    run!.passed.append(input.bytes.subarray(from, Math.min(input.start, from + this.maxBytes - run!.passed.pos)));
    if (input.available > 0 ? verdict === 'tooSoon' : !input.ended) return undefined;
    this.run = undefined;
    return run;
  }
}
