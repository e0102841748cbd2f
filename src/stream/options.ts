import type { DecodeError } from '../errors/errors.js';
import type { CallOptions } from '../plan/options.js';
import type { Typed } from '../plan/types.js';

/** How bytes that would be taken for a delimiter are written. */
export interface Escape {
  byte: number;
  /** For each byte that is replaced, what follows `byte` in its place. */
  codes: Readonly<Record<number, number>> | ReadonlyMap<number, number>;
}

/**
 * How records are told apart: by their own layout (`'none'`), by line ends, by a mainframe's record descriptor word
 * (in blocks, with `'bdw'`), as SLIP, HDLC or COBS frames, by a length before each (which counts itself if `inclusive`), or
 * by a delimiter after each.
 */
export type Framing =
  | 'none'
  | 'lines'
  | 'rdw'
  | 'bdw'
  | 'slip'
  | 'hdlc'
  | 'cobs'
  | { prefix: Typed<number | bigint>; inclusive?: boolean }
  | { delimiter: string | Uint8Array; escape?: Escape };

/** The options of `byteplan/stream`. */
export interface StreamOptions extends CallOptions {
  /** `'none'` by default. */
  framing?: Framing;

  /** With `'bdw'`: the largest block that encoding writes. 27,998 bytes by default. */
  blockSize?: number;
  /** How many leading records to pass over, such as a title line. */
  skip?: number;
  /** Gets each bad record, without its framing, and reading goes on if the next one can be found. `decodeStream` awaits it. */
  onError?: (error: DecodeError, rawRecord: Uint8Array) => void;
  /** With `onError`: after a bad record, reading goes on at the next byte where a good one starts. */
  resync?: boolean;
  /** How many bytes of a file header decoding passes over. */
  skipBytes?: number;
  /** How many records at the end decoding passes over, such as a trailer. Each record then waits until so many have followed it. */
  skipLast?: number;
  /** How many bytes at the end it passes over. */
  skipLastBytes?: number;
}
