import { DecodeError, LayoutError } from '../errors/errors.js';
import type { Generic, Infer, Type } from '../plan/types.js';
import type { StreamOptions } from './options.js';
import { RecordIterator } from './record-iterator.js';
import { DRY, RecordReader } from './record-reader.js';
import { type Body, type Chunk, type Source, chunksOf } from './sources.js';

/** Decodes chunks as they are pushed. */
export interface Decoder<T> {
  /**
   * The records that are now complete. If a bad one follows good ones, those are returned and the next call throws;
   * pushing an empty chunk will do. The chunk may be reused afterwards.
   */
  push(chunk: Chunk): T[];
  /** The last records. Input that ends inside one is an error. */
  end(): T[];
}

function drain<T>(reader: RecordReader, records: T[]): T[] {
  for (let value = reader.next(); value !== DRY; value = reader.next()) records.push(value as T);
  return records;
}

/** For a call after which there is no other to return the good records from. */
function withRecords(error: unknown, records: unknown[]): unknown {
  return error instanceof DecodeError
    ? Object.defineProperty(error, 'records', { value: records, configurable: true })
    : error;
}

/** A decoder for callback-style sources. */
export function createDecoder<C extends Type>(type: C, options?: StreamOptions): Decoder<Infer<C>> {
  const reader = new RecordReader(type, options);
  let failure: { error: unknown } | undefined;
  function run(supply: () => void): Infer<C>[] {
    if (failure) throw failure.error;
    const records: Infer<C>[] = [];
    try {
      supply();
      return drain(reader, records);
    } catch (error) {
      failure = { error };
      if (reader.input.ended || records.length === 0) throw withRecords(error, records);
      return records;
    }
  }
  return {
    push(chunk) {
      if (reader.input.ended && !failure)
        throw new LayoutError('push() after end(); make a new decoder for new input');
      return run(() => reader.feed(chunk));
    },
    end: () => run(() => reader.end()),
  };
}

/** For a struct that a generic function has made. */
export function decodeAll<C extends Generic.Struct<unknown>>(
  type: C,
  input: Chunk,
  options?: StreamOptions,
): (Infer<C> & Generic.Value<C>)[];
/** All the records of an input. If one is bad, the error's `records` has those before it. */
export function decodeAll<C extends Type>(type: C, input: Chunk, options?: StreamOptions): Infer<C>[];
export function decodeAll<C extends Type>(type: C, input: Chunk, options?: StreamOptions): Infer<C>[] {
  const reader = new RecordReader(type, options);
  const records: Infer<C>[] = [];
  try {
    // As one push and an end, so that the result is the same as for any other chunks.
    reader.feed(input);
    drain(reader, records);
    reader.end();
    return drain(reader, records);
  } catch (error) {
    throw withRecords(error, records);
  }
}

/** For a struct that a generic function has made. */
export function decodeStream<C extends Generic.Struct<unknown>>(
  type: C,
  source: Source<Chunk> | Chunk | Body,
  options?: StreamOptions,
): AsyncIterableIterator<Infer<C> & Generic.Value<C>>;
/** The records of a Node stream, a web stream, a `Blob`, a `Response` or an iterable of chunks. Leaving the loop closes the source. */
export function decodeStream<C extends Type>(
  type: C,
  source: Source<Chunk> | Chunk | Body,
  options?: StreamOptions,
): AsyncIterableIterator<Infer<C>>;
export function decodeStream<C extends Type>(
  type: C,
  source: Source<Chunk> | Chunk | Body,
  options?: StreamOptions,
): AsyncIterableIterator<Infer<C>> {
  const reader = new RecordReader(type, options);
  reader.pausesForReports = true;
  return new RecordIterator(reader, chunksOf(source));
}
