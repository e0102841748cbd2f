import type { OwnedBytes } from '../buffer/binary.js';
import type { Infer, InferInput, Type } from '../plan/types.js';
import { decodeStream } from './decode.js';
import { encodeStream } from './encode.js';
import type { StreamOptions } from './options.js';
import { DONE, type Chunk } from './sources.js';

/** Hands what is written to a stream to a loop that reads it. A write is done once the loop asks for the next. */
class Handover<T> implements AsyncIterable<T> {
  readonly writable: WritableStream<T>;
  private controller!: WritableStreamDefaultController;
  private write: { resolve(): void; reject(reason: unknown): void } | undefined = undefined;
  private offer!: (result: IteratorResult<T>) => void;
  private offered = this.expect();

  constructor(onAbort: (reason: unknown) => void) {
    this.writable = new WritableStream<T>({
      start: (controller) => void (this.controller = controller),
      write: (value) =>
        new Promise((resolve, reject) => {
          this.write = { resolve, reject };
          this.offer({ done: false, value });
        }),
      close: () => this.offer(DONE),
      abort: onAbort,
    });
  }

  private expect(): Promise<IteratorResult<T>> {
    return new Promise((resolve) => (this.offer = resolve));
  }

  async *[Symbol.asyncIterator](): AsyncIterator<T> {
    for (let next; !(next = await this.offered).done; this.write!.resolve()) {
      this.offered = this.expect();
      yield next.value;
    }
  }

  fail(reason: unknown): void {
    this.controller.error(reason);
    this.write?.reject(reason);
  }
}

/**
 * The two ends of a transform. A `TransformStream` would drop the good records in its queue when a bad one follows,
 * so here each is made only when it is asked for.
 */
function pairOf<In, Out>(
  transform: (source: AsyncIterable<In>) => AsyncIterableIterator<Out>,
): { readable: ReadableStream<Out>; writable: WritableStream<In> } {
  let output: ReadableStreamDefaultController<Out>;
  const input = new Handover<In>((reason) => output.error(reason));
  const results = transform(input);
  const readable = new ReadableStream<Out>(
    {
      start: (controller) => void (output = controller),
      async pull() {
        try {
          const { done, value } = await results.next();
          if (done) output.close();
          else output.enqueue(value);
        } catch (error) {
          input.fail(error);
          throw error;
        }
      },
      async cancel(reason) {
        input.fail(reason);
        await results.return!();
      },
    },
    { highWaterMark: 0 },
  );
  return { readable, writable: input.writable };
}

// The comments keep the published types compiling in a project that has neither the DOM's types nor Node's.
/** @ts-ignore */
export type WebReadable<T> = ReadableStream<T>;
/** @ts-ignore */
export type WebWritable<T> = WritableStream<T>;

/** Chunks in, records out, for `pipeThrough` and Node's `pipeline`. */
export class DecoderStream<C extends Type> {
  readonly readable: WebReadable<Infer<C>>;
  readonly writable: WebWritable<Chunk>;

  constructor(type: C, options?: StreamOptions) {
    const { readable, writable } = pairOf<Chunk, Infer<C>>((chunks) => decodeStream(type, chunks, options));
    this.readable = readable;
    this.writable = writable;
  }
}

/** Values in, chunks out, for `pipeThrough` and Node's `pipeline`. */
export class EncoderStream<C extends Type> {
  readonly readable: WebReadable<OwnedBytes>;
  readonly writable: WebWritable<InferInput<C>>;

  constructor(type: C, options?: StreamOptions) {
    const { readable, writable } = pairOf<InferInput<C>, OwnedBytes>((values) =>
      encodeStream(type, values, options),
    );
    this.readable = readable;
    this.writable = writable;
  }
}
