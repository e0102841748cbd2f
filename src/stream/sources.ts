import { type Binary, isBinary } from '../buffer/binary.js';
import { ByteBuf } from '../buffer/byte-buf.js';
import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';

/** A web `ReadableStream`, as far as it is used. Not every browser makes those iterable. */
export interface WebStream<T> {
  getReader(): { read(): Promise<{ done: boolean; value?: T }>; cancel(): Promise<void>; releaseLock(): void };
}

/** A Node stream, a web stream, or any iterable. */
export type Source<T> = AsyncIterable<T> | Iterable<T> | WebStream<T>;

export type Chunk = Binary | ByteBuf;

/** A `Blob` or a `Response`, as far as it is used. */
export type Body = { stream(): WebStream<Chunk> } | { readonly body: WebStream<Chunk> | null };

/** A Node stream, as far as it is used. */
interface NodeStream {
  on(event: 'error', listener: () => void): unknown;
  destroy(): unknown;
}

function isNodeStream(source: object): source is NodeStream {
  const { on, destroy } = source as Partial<NodeStream>;
  return typeof on === 'function' && typeof destroy === 'function';
}

function isSource(source: unknown): boolean {
  return (
    typeof source === 'object' &&
    source !== null &&
    (Symbol.asyncIterator in source ||
      Symbol.iterator in source ||
      typeof (source as WebStream<unknown>).getReader === 'function')
  );
}

export const DONE = { done: true, value: undefined } as const;

/** A web stream's own iterator would not cancel until the read that is under way had ended. */
function readWebStream<T>(stream: WebStream<T>): AsyncIterator<T> {
  const reader = stream.getReader();
  async function close(): Promise<IteratorResult<T>> {
    // On a stream that has failed, this rejects with the error that is already on its way out.
    await reader.cancel().catch(() => {});
    reader.releaseLock();
    return DONE;
  }
  return {
    next: () =>
      reader.read().then(
        (result) => (result.done ? close() : (result as IteratorResult<T>)),
        (error: unknown) => close().then(() => Promise.reject(error)),
      ),
    return: close,
  };
}

/** Takes values from a source as `for await` does, but can be closed at any time: before the first, or while waiting. */
export class SourceReader<T> {
  private iterator: AsyncIterator<T> | Iterator<T> | undefined = undefined;
  private finished = false;
  /** Ends the `next` that is waiting. */
  private interrupt: ((result: IteratorResult<T>) => void) | undefined = undefined;

  constructor(private readonly source: Source<T>) {
    if (!isSource(source)) throw new LayoutError(`expected a stream or an iterable, found ${show(source)}`);
    // An error with no listener ends the process. The stream keeps it, and gives it to the first read.
    if (isNodeStream(source)) source.on('error', () => {});
  }

  private open(): AsyncIterator<T> | Iterator<T> {
    const source = this.source as Partial<AsyncIterable<T> & Iterable<T> & WebStream<T>>;
    return (this.iterator ??=
      typeof source.getReader === 'function'
        ? readWebStream(source as WebStream<T>)
        : (source[Symbol.asyncIterator]?.() ?? source[Symbol.iterator]!()));
  }

  private async pull(): Promise<IteratorResult<T>> {
    try {
      const result = await this.open().next();
      this.finished ||= result.done === true;
      // The values of a plain iterable may be promises.
      return Symbol.asyncIterator in this.source
        ? result
        : { done: result.done as false, value: await result.value };
    } catch (error) {
      this.finished = true;
      throw error;
    } finally {
      this.interrupt = undefined;
    }
  }

  next(): Promise<IteratorResult<T>> {
    if (this.finished) return Promise.resolve(DONE);
    return new Promise((resolve, reject) => {
      this.interrupt = resolve;
      this.pull().then(resolve, reject);
    });
  }

  async close(): Promise<void> {
    if (this.finished) return;
    this.finished = true;
    const { source, interrupt, iterator } = this;
    interrupt?.(DONE);
    // A Node stream's iterator is a generator, which can clean up only between two reads.
    if (isNodeStream(source) && (interrupt || !iterator)) source.destroy();
    const closing = Promise.resolve(this.open().return?.());
    // A generator that is waiting takes the request only when it wakes, which may be never.
    if (interrupt) closing.catch(() => {});
    else await closing;
  }
}

/** Bytes that are all there already are one chunk, not an iterable of numbers. */
export function chunksOf(source: Source<Chunk> | Chunk | Body): Source<Chunk> {
  if (source instanceof ByteBuf || isBinary(source)) return [source as Chunk];
  const { stream, body } = Object(source) as { stream?: () => WebStream<Chunk>; body?: WebStream<Chunk> | null };
  if (isSource(source) || (typeof stream !== 'function' && body === undefined)) return source as Source<Chunk>;
  return typeof stream === 'function' ? stream.call(source) : (body ?? []);
}
