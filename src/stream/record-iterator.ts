import { DRY, type RecordReader } from './record-reader.js';
import type { Chunk } from './sources.js';

/** Feeds the reader, and pauses after each chunk. Leaving it closes the source. */
async function* feed(reader: RecordReader, chunks: AsyncIterable<Chunk> | Iterable<Chunk>): AsyncGenerator<void> {
  for await (const chunk of chunks) yield reader.feed(chunk);
  yield reader.end();
}

/** One unused iterator. Like the specimens of `RecordReader`, it keeps optimised code alive. */
const specimens: object[] = [];
const NO_CHUNKS: Chunk[] = [];
const DONE = { done: true, value: undefined } as const;

/** An async generator over a reader's records, written out because `yield` costs more than decoding a record. */
export class RecordIterator<T> implements AsyncIterableIterator<T> {
  private readonly feeder: AsyncGenerator<void>;
  private finished = false;
  /** A call that is waiting for the source. Later calls queue behind it. */
  private waiting: Promise<IteratorResult<T>> | undefined = undefined;

  constructor(
    private readonly reader: RecordReader,
    chunks: AsyncIterable<Chunk> | Iterable<Chunk>,
  ) {
    this.feeder = feed(reader, chunks);
    if (chunks !== NO_CHUNKS && specimens.length === 0)
      specimens.push(new RecordIterator(undefined as never, NO_CHUNKS));
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T>> {
    const again = (): Promise<IteratorResult<T>> => this.next();
    if (this.waiting) return this.waiting.then(again, again);
    if (this.finished) return Promise.resolve(DONE);
    try {
      const value = this.reader.next();
      if (value !== DRY) return Promise.resolve({ done: false, value: value as T });
    } catch (error) {
      return this.throw(error);
    }
    return (this.waiting = this.waitForRecord());
  }

  private async waitForRecord(): Promise<IteratorResult<T>> {
    try {
      while (!(await this.feeder.next()).done && !this.finished) {
        const value = this.reader.next();
        if (value !== DRY) return { done: false, value: value as T };
      }
      return await this.return();
    } catch (error) {
      return await this.throw(error);
    } finally {
      this.waiting = undefined;
    }
  }

  async return(): Promise<IteratorResult<T>> {
    this.finished = true;
    await this.feeder.return(undefined);
    return DONE;
  }

  async throw(error: unknown): Promise<never> {
    // As in a `for await` loop, a failure to close does not hide the error that led to it.
    await this.return().catch(() => {});
    throw error;
  }
}
