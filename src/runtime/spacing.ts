import { Resumption } from './resumption.js';

/** Counts lines in input that it is shown piece by piece. */
export interface LineCount {
  /** The line, from 1, in which the next byte stands. */
  readonly line: number;
  pass(bytes: Uint8Array, start: number, end: number): this;
  copy(): LineCount;
}

/** What may stand between framed records and after the last without being one: empty lines, or empty frames. */
export interface Spacing {
  /** Where the spacing that starts at `pos` ends. */
  skip(bytes: Uint8Array, pos: number, end: number, resumption?: Resumption): number;
  /** Whether spacing surely starts with this byte, whatever follows. */
  startsEmpty(byte: number): boolean;
  /** Set where the records are lines. */
  countLines?(): LineCount;
}

/** What the first line of an input has shown of how it was saved. */
export interface LineForm {
  /** It has fixed-size records back to back. */
  readonly run: boolean;
  /** The charset that its byte-order mark names. */
  readonly marked: string | undefined;
  /** The bytes that were searched last, and a view of them. */
  bytes?: Uint8Array;
  view?: DataView;
}

export function afterSpacing(
  spacing: Spacing | undefined,
  bytes: Uint8Array,
  pos: number,
  end: number,
  resumption?: Resumption,
): number {
  return spacing === undefined ? pos : spacing.skip(bytes, pos, end, resumption);
}
