// The end of a stream shows only once it has come, so what may be a trailer is held back until more follows it.
import type { FileForm, Framer } from './framers/framer.js';
import { Input } from './input.js';

/** The option `skipLastBytes`. */
export class LastBytes {
  private readonly held = new Input();

  constructor(readonly count: number) {}

  /** How many of them the input has not had. */
  get lacking(): number {
    return this.count - this.held.available;
  }

  /** Calls `take` with what is now known to be no trailer. It must copy what it keeps. */
  pass(chunk: Uint8Array, take: (bytes: Uint8Array) => void): void {
    const { held } = this;
    held.feed(chunk);
    const start = held.start;
    held.start += Math.max(0, held.available - this.count);
    take(held.bytes.subarray(start, held.start));
    held.keep();
  }
}

/** The option `skipLast`. A framer of its own runs ahead, so that a trailer is never decoded, and need not fit the layout. */
export class LastRecords {
  /** How many records that one has found. */
  found = 0;
  private isLost = false;
  /** Where the last few start in the whole input, by their number. */
  private readonly starts = new Map<number, number>();

  constructor(
    private readonly count: number,
    private readonly skip: number,
    readonly input: Input,
    private readonly framer: Framer,
  ) {}

  /** The number of the last record that is known to be no trailer. Where the framing breaks, that is for the reader to report. */
  get limit(): number {
    return this.isLost ? Infinity : this.found - this.count;
  }

  /** Where the records after `limit` start. */
  get start(): number | undefined {
    return this.isLost ? undefined : this.starts.get(Math.max(0, this.limit) + 1);
  }

  /** For input that is the last part of a file. */
  startAt(start: number, record: number, form: FileForm | undefined): void {
    this.input.base = start;
    this.found = record;
    this.framer.linesBefore = () => 1;
    if (form) this.framer.assume(form);
  }

  lookAhead(): void {
    const { framer, input, starts } = this;
    while (!this.isLost && framer.advance(this.found < this.skip)) {
      starts.set(++this.found, input.base + framer.frameStart).delete(this.found - this.count);
      this.isLost = framer.lost || framer.fault?.code === 'short-input';
    }
    if (this.isLost) input.start = input.end;
    input.keep();
  }
}
