import { BAIL } from '../../compile/program.js';
import { locate } from '../../errors/fault.js';
import type { Frame } from '../../plan/values/value-shape.js';
import { Reader, trailingBytes, type Edge, type Readable } from '../../runtime/reader.js';
import type { Spacing } from '../../runtime/spacing.js';
import type { Seal } from '../framings/seals.js';

/** A framing, for one value in a layout. */
export interface Envelope extends Frame {
  readonly spacing: Spacing | undefined;
  /** The content may end early, as a trimmed line does. */
  readonly trims: boolean;
  /** Reads the next frame. If `content` is generated code and gives `BAIL`, so does this. */
  read(reader: Reader, content: Readable): unknown;
  /** For generated code: if a frame plainly starts with all its fixed-size content at `pos`, where it ends. Otherwise -1. */
  usualEnd?(bytes: Uint8Array, pos: number, end: number, reader: Reader): number;
  readonly seal: Seal;
}

/** Runs `work` on a part of the input, and leaves the reader at `next`. */
export function within<T>(
  reader: Reader,
  start: number,
  stop: number,
  inner: Edge,
  next: number,
  work: () => T,
): T {
  const { end, edge, resumption } = reader;
  reader.pos = start;
  reader.end = stop;
  reader.edge = inner;
  // Work that runs dry here is not taken up again.
  if (inner === 'open') reader.resumption = undefined;
  try {
    const result = work();
    reader.pos = next;
    return result;
  } finally {
    reader.end = end;
    reader.edge = edge;
    reader.resumption = resumption;
  }
}

/** Reads content that must take all there is, but for trailing blanks on a line. */
export function readAll(reader: Reader, content: Readable, spacing: Spacing | undefined): unknown {
  const { pos, end } = reader;
  try {
    const value = content.read(reader);
    reader.end = end;
    const stop = reader.after(spacing);
    if (value === BAIL || stop === end || reader.atEnd(stop)) return value;
    throw trailingBytes(stop, end);
  } catch (thrown) {
    throw locate(thrown, undefined, pos, end - pos);
  }
}
