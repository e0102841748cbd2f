import { open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { Progress } from './progress.js';
import { type Terminal, UsageError, cannot } from './terminal.js';

/** Each chunk costs a turn of the event loop, and a write. */
const CHUNK = 1 << 18;

/** A file, or standard input. */
export interface InputFile {
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly progress: Progress;
  /** In bytes, if that is known before it is read. */
  readonly size?: number;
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
  output: string | undefined,
  range?: { readonly start: number; readonly end: number },
): Promise<InputFile> {
  // A bar would be mixed into output that goes to the same terminal.
  const screen = output === undefined && terminal.stdout.isTTY ? undefined : terminal.stderr;
  if (file === undefined && terminal.stdin.isTTY) throw new UsageError('give a file, or pipe the input in');
  if (file === undefined || file === '-') {
    const progress = new Progress(screen, undefined);
    return { chunks: counted(terminal.stdin, 'standard input', progress), progress };
  }
  try {
    const handle = await open(file);
    const { size } = await handle.stat();
    const progress = new Progress(screen, range ? range.end - range.start : size);
    const isEmpty = range !== undefined && range.start === range.end;
    if (isEmpty) await handle.close();
    const stream = isEmpty
      ? Readable.from([])
      : handle.createReadStream({ highWaterMark: CHUNK, ...(range && { start: range.start, end: range.end - 1 }) });
    return { chunks: counted(stream, file, progress), progress, size };
  } catch (error) {
    throw cannot(`read ${file}`, error);
  }
}

export async function readWhole({ chunks }: InputFile): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for await (const chunk of chunks) pieces.push(chunk);
  return Buffer.concat(pieces);
}
