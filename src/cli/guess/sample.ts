import { looksLikeGzip } from '../feeds/gzip-mark.js';
import type { Flags } from '../flags.js';
import { openInput, readMore } from '../source.js';
import type { Terminal } from '../terminal.js';

const SAMPLE_BYTES = 1 << 18;

/** The start of a file. */
export interface Sample {
  readonly bytes: Uint8Array;
  /** That is all of it. */
  readonly isWhole: boolean;
  /** Of the whole file, if that is known. */
  readonly size: number | undefined;
  readonly isGzip: boolean;
}

export async function readSample(terminal: Terminal, file: string | undefined, flags: Flags): Promise<Sample> {
  const input = await openInput(terminal, file, flags);
  const chunks = input.chunks[Symbol.asyncIterator]();
  let source = chunks;
  try {
    let bytes = await readMore(chunks, SAMPLE_BYTES);
    const isGzip = !flags.gunzip && looksLikeGzip(bytes);
    if (isGzip) {
      const stored = (async function* (start) {
        yield start;
        yield* { [Symbol.asyncIterator]: () => chunks };
      })(bytes);
      source = (await import('../feeds/gunzip.js')).gunzipped(stored);
      bytes = await readMore(source, SAMPLE_BYTES);
    }
    const isWhole = bytes.length <= SAMPLE_BYTES;
    const size = isWhole ? bytes.length : isGzip ? undefined : input.size || undefined;
    return { bytes: bytes.subarray(0, SAMPLE_BYTES), isWhole, size, isGzip };
  } finally {
    await source.return?.();
  }
}
