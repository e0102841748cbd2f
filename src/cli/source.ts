import { type FileHandle, open } from 'node:fs/promises';
import { destinationOf } from './descriptors.js';
import type { Flags } from './flags.js';
import { Progress } from './progress.js';
import { type OutputStream, type Terminal, UsageError, cannot } from './terminal.js';

/** Each chunk costs a turn of the event loop, and a write. */
const CHUNK = 1 << 18;

export interface NamedInput {
  /** As it was given, or `-`. */
  readonly name: string;
  readonly progress: Progress;
}

/** A file, or standard input. */
export interface InputFile extends NamedInput {
  /** Each is good only until the next is asked for. */
  readonly chunks: AsyncIterable<Uint8Array>;
  /** The start of the file, where the chunks are a later piece of it. */
  readonly head?: Uint8Array;
  /** In bytes, if that is known before it is read. */
  readonly size?: number;
}

interface Range {
  readonly start: number;
  readonly end: number;
}

/** All chunks are in the same memory. New ones would pile up, since the garbage collector is slow to free such memory. */
async function* chunksOf(handle: FileHandle, range: Range | undefined): AsyncGenerator<Uint8Array> {
  const chunk = new Uint8Array(CHUNK);
  const end = range?.end ?? Infinity;
  try {
    for (let at = range?.start ?? 0; at < end;) {
      // A pipe has no positions.
      const { bytesRead } = await handle.read(chunk, 0, Math.min(CHUNK, end - at), range ? at : null);
      if (bytesRead === 0) return;
      at += bytesRead;
      yield chunk.subarray(0, bytesRead);
    }
  } finally {
    await handle.close();
  }
}

async function* counted(
  stream: AsyncIterable<Uint8Array>,
  name: string,
  progress: Progress,
): AsyncGenerator<Uint8Array> {
  try {
    for await (const chunk of stream) {
      progress.advance(chunk.length);
      yield chunk;
    }
  } catch (error) {
    throw cannot(`read ${name}`, error);
  } finally {
    progress.erase();
  }
}

export async function openInput(
  terminal: Terminal,
  file: string | undefined,
  { output, gunzip }: Pick<Flags, 'output' | 'gunzip'>,
  range?: Range,
): Promise<InputFile> {
  const input = { name: file ?? '-', ...(await openStored(terminal, file, output, range)) };
  if (!gunzip) return input;
  return { ...input, size: undefined, chunks: (await import('./feeds/gunzip.js')).gunzipped(input.chunks) };
}

/** Where a bar may be drawn. It would be mixed into output that goes to the same terminal. */
export const screenFor = ({ stdout, stderr }: Terminal, output: string | undefined): OutputStream | undefined =>
  output === undefined && stdout.isTTY ? undefined : stderr;

async function openStored(
  terminal: Terminal,
  file: string | undefined,
  output: string | undefined,
  range?: Range,
): Promise<Omit<InputFile, 'name'>> {
  const screen = screenFor(terminal, output);
  if (file === undefined && terminal.stdin.isTTY) throw new UsageError('give a file, or pipe the input in');
  if (file === undefined || file === '-') {
    const progress = new Progress(screen, undefined);
    return { chunks: counted(terminal.stdin, 'standard input', progress), progress };
  }
  try {
    const handle = await open(file);
    const { size } = await handle.stat();
    const progress = new Progress(screen, range ? range.end - range.start : size);
    return { chunks: counted(chunksOf(handle, range), file, progress), progress, size };
  } catch (error) {
    // A socket cannot be opened by its name, such as `/dev/stdin`.
    const fd = (error as NodeJS.ErrnoException).code === 'ENXIO' && (await destinationOf(file));
    if (typeof fd !== 'number') throw cannot(`read ${file}`, error);
    const socket = fd === 0 ? terminal.stdin : new (await import('node:net')).Socket({ fd, writable: false });
    const progress = new Progress(screen, undefined);
    return { chunks: counted(socket, file, progress), progress };
  }
}

/** The next chunks as one, until they have more than `least` bytes or the input ends. */
export async function readMore(chunks: AsyncIterator<Uint8Array>, least: number): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for (let size = 0, next; size <= least && !(next = await chunks.next()).done; size += next.value.length)
    pieces.push(Buffer.from(next.value));
  return Buffer.concat(pieces);
}
