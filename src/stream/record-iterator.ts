import { DRY } from './record-reader.js';
import { DONE, type Source, SourceReader } from './sources.js';
import { keepSpecimen } from './specimens.js';

/** Makes records of what a source gives. It is fed only once `next` has given `DRY`. */
export interface RecordMaker {
  feed(input: unknown): void;
  end(): void;
  next(): unknown;
  /** Set where `DRY` does not ask for input: `next` goes on once this has settled. */
  pause?: PromiseLike<unknown>;
}

/** An async generator over a maker's records, written out because `yield` costs more than decoding a record. */
export class RecordIterator<T> implements AsyncIterableIterator<T> {
  private readonly source: SourceReader<unknown>;
  private ended = false;
  private finished = false;
  /** A call that is waiting for the source. Later calls queue behind it. */
  private waiting: Promise<IteratorResult<T>> | undefined = undefined;

  constructor(
    private readonly maker: RecordMaker,
    source: Source<unknown>,
  ) {
    this.source = new SourceReader(source);
    keepSpecimen(RecordIterator, () => new RecordIterator(undefined as never, []));
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T>> {
    const again = (): Promise<IteratorResult<T>> => this.next();
    if (this.waiting) return this.waiting.then(again, again);
    if (this.finished) return Promise.resolve(DONE);
    try {
      const value = this.maker.next();
      if (value !== DRY) return Promise.resolve({ done: false, value: value as T });
    } catch (error) {
      return this.throw(error);
    }
    return (this.waiting = this.waitForRecord());
  }

  private async waitForRecord(): Promise<IteratorResult<T>> {
    try {
      while ((await this.supply()) && !this.finished) {
        const value = this.maker.next();
        if (value !== DRY) return { done: false, value: value as T };
      }
      return await this.return();
    } catch (error) {
      return await this.throw(error);
    } finally {
      this.waiting = undefined;
    }
  }

  /** Gives the maker what it is waiting for. Returns whether there was anything. */
  private async supply(): Promise<boolean> {
    const { maker } = this;
    if (maker.pause !== undefined) {
      await maker.pause;
      maker.pause = undefined;
      return true;
    }
    if (this.ended) return false;
    const { done, value } = await this.source.next();
    if (this.finished) return false;
    this.ended = done === true;
    if (done) maker.end();
    else maker.feed(value);
    return true;
  }

  async return(): Promise<IteratorResult<T>> {
    this.finished = true;
    await this.source.close();
    return DONE;
  }

  async throw(error: unknown): Promise<never> {
    // As in a `for await` loop, a failure to close does not hide the error that led to it.
    await this.return().catch(() => {});
    throw error;
  }
}
