import type { OwnedBytes } from '../buffer/binary.js';
import type { Encodable, Infer, Type } from '../plan/types.js';
import { encodingEach } from './encode.js';
import type { StreamOptions } from './options.js';
import type { RecordMaker } from './record-iterator.js';
import { DRY, RecordReader } from './record-reader.js';
import { RecordWriter } from './record-writer.js';
import type { Chunk } from './sources.js';

/**
 * The two ends of a transform. A `TransformStream` would drop the good records in its queue when a bad one follows,
 * so here an error waits until those have been read.
 */
class StreamPair<In, Out> {
  readonly readable: ReadableStream<Out>;
  readonly writable: WritableStream<In>;
  private output!: ReadableStreamDefaultController<Out>;
  private input!: WritableStreamDefaultController;
  /** What has been made, of which `taken` have been read. */
  private made: Out[] = [];
  private taken = 0;
  /** A read is waiting, and nothing is left for it. */
  private isHungry = false;
  /** What follows the last of `made`: the end, or an error. */
  private last: 'end' | { error: unknown } | undefined = undefined;
  /** Set once either end has been given up. */
  private stopped: { error: unknown } | undefined = undefined;
  private wake: (() => void) | undefined = undefined;

  constructor(private readonly maker: RecordMaker) {
    this.readable = new ReadableStream<Out>(
      {
        start: (controller) => void (this.output = controller),
        pull: () => {
          this.isHungry = true;
          this.serve();
        },
        cancel: (error) => {
          this.stop(error);
          this.input.error(error);
        },
      },
      { highWaterMark: 0 },
    );
    this.writable = new WritableStream<In>({
      start: (controller) => {
        this.input = controller;
        // `abort` is not called while a write waits.
        controller.signal?.addEventListener('abort', () => this.abort(controller.signal.reason));
      },
      write: (chunk) => this.write(chunk),
      close: () => this.close(),
      abort: (error) => this.abort(error),
    });
  }

  private stop(error: unknown): void {
    this.stopped ??= { error };
    this.wake?.();
  }

  private abort(error: unknown): void {
    this.last ??= { error };
    this.stop(error);
    this.serve();
  }

  /** Answers the read that is waiting, if it can. */
  private serve(): void {
    const { last } = this;
    if (this.taken < this.made.length) {
      if (!this.isHungry) return;
      this.isHungry = false;
      this.output.enqueue(this.made[this.taken++]);
    } else if (last === 'end') {
      this.last = undefined;
      this.output.close();
    } else if (last) {
      this.output.error(last.error);
      // After the reader has had its turn with the last good record.
      setTimeout(() => this.input.error(last.error));
    }
    this.wake?.();
  }

  private async until(isReady: () => boolean): Promise<void> {
    while (!this.stopped && !isReady()) await new Promise<void>((resolve) => (this.wake = resolve));
    if (this.stopped) throw this.stopped.error;
  }

  /** Makes all that the maker has after `supply`. */
  private async make(supply: () => void): Promise<void> {
    const { maker } = this;
    this.made = this.made.slice(this.taken);
    this.taken = 0;
    try {
      supply();
      for (let value; (value = maker.next()) !== DRY || maker.pause !== undefined;) {
        if (value !== DRY) this.made.push(value as Out);
        if (maker.pause === undefined) continue;
        if (!this.stopped) this.serve();
        await maker.pause;
        maker.pause = undefined;
        await this.until(() => true);
      }
    } catch (error) {
      this.last ??= { error };
    }
    await this.until(() => true);
    this.serve();
  }

  /** Throws the error, if there is one, once the records before it have been read. */
  private async passError(): Promise<void> {
    const { last } = this;
    if (typeof last !== 'object') return;
    await this.until(() => this.taken === this.made.length);
    this.serve();
    await new Promise((resolve) => setTimeout(resolve));
    throw last.error;
  }

  private async write(chunk: In): Promise<void> {
    await this.until(() => this.isHungry || this.last !== undefined);
    if (this.last !== undefined) return this.passError();
    await this.make(() => this.maker.feed(chunk));
    if (this.taken === this.made.length) await this.passError();
  }

  private async close(): Promise<void> {
    if (this.last === undefined) await this.make(() => this.maker.end());
    if (this.last !== undefined) return this.passError();
    this.last = 'end';
    this.serve();
  }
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
    const reader = new RecordReader(type, options);
    reader.pausesForReports = true;
    const { readable, writable } = new StreamPair<Chunk, Infer<C>>(reader);
    this.readable = readable;
    this.writable = writable;
  }
}

/** Values in, chunks out, for `pipeThrough` and Node's `pipeline`. */
export class EncoderStream<C extends Type> {
  readonly readable: WebReadable<OwnedBytes>;
  readonly writable: WebWritable<Encodable<C>>;

  constructor(type: C, options?: StreamOptions) {
    const { readable, writable } = new StreamPair<Encodable<C>, OwnedBytes>(
      encodingEach(new RecordWriter(type, options)),
    );
    this.readable = readable;
    this.writable = writable;
  }
}
