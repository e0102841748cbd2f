import { type Binary, viewOf } from '../buffer/binary.js';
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

async function* readWebStream<T>(stream: WebStream<T>): AsyncGenerator<T> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value as T;
  } finally {
    // On a stream that has failed, this rejects with the error that is already on its way out.
    await reader.cancel().catch(() => {});
    reader.releaseLock();
  }
}

export function iterableOf<T>(source: Source<T>): AsyncIterable<T> | Iterable<T> {
  if (typeof source === 'object' && source !== null) {
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return source;
    if (typeof source.getReader === 'function') return readWebStream(source);
  }
  throw new LayoutError(`expected a stream or an iterable, found ${show(source)}`);
}

/** Bytes that are all there already are one chunk, not an iterable of numbers. */
export function chunksOf(source: Source<Chunk> | Chunk): AsyncIterable<Chunk> | Iterable<Chunk> {
  return source instanceof ByteBuf || viewOf(source) ? [source as Chunk] : iterableOf(source as Source<Chunk>);
}
