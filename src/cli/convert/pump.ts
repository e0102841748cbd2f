import { DRY, type RecordReader } from '../../stream/record-reader.js';
import type { Write } from '../output.js';
import type { OutputBuffer } from './output-buffer.js';

/** So much output is written without waiting for the end of a chunk of input, which may stand for far more. */
export const WRITE_FROM = 1 << 20;

export interface Pump {
  readonly chunks: AsyncIterable<Uint8Array>;
  /** Gets the first chunk. */
  readerFor(first: Uint8Array): RecordReader;
  /** Adds a record to `output`. */
  convert(value: unknown): void;
  readonly output: OutputBuffer;
  /** How many records are wanted, if not all. */
  readonly most?: number;
  /** Whether `flush` is due. */
  isFull?(): boolean;
  /** Writes what has gathered beside the output. */
  flush?(): Promise<void>;
}

/** Runs `work` with errors that have no stack, which costs more to note than a record does to read. */
export function withoutStacks<T>(work: () => T): T {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return work();
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Writes at least once for each chunk of input, and writes what came before a bad record too. */
export async function pump(
  { chunks, readerFor, convert, output, most = Infinity, isFull, flush }: Pump,
  write: Write,
): Promise<void> {
  let left = most;
  /** Returns whether the reader may have more. */
  function fill(reader: RecordReader): boolean {
    for (let value; left > 0 && (value = reader.next()) !== DRY;) {
      left--;
      convert(value);
      output.keep();
      if (output.kept >= WRITE_FROM || isFull?.()) return true;
    }
    const hasPaused = reader.pause !== undefined;
    reader.pause = undefined;
    return hasPaused;
  }
  async function drain(reader: RecordReader): Promise<void> {
    for (let more = true; more;) {
      try {
        more = withoutStacks(() => fill(reader));
      } finally {
        await flush?.();
        if (output.kept > 0) await write(output.take());
      }
    }
  }
  let reader: RecordReader | undefined;
  for await (const chunk of chunks) {
    (reader ??= readerFor(chunk)).feed(chunk);
    await drain(reader);
    if (left === 0) return;
  }
  reader?.end();
  if (reader) await drain(reader);
}
