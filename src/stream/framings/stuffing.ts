import { standsAt } from '../../buffer/binary.js';
import { Fault } from '../../errors/fault.js';
import { Writer } from '../../runtime/writer.js';

/** How far the search for a frame's end has come. */
export interface Search {
  at: number;
}

/** A way to write any bytes so that no delimiter is among them. */
export interface Stuffing {
  readonly signature: string;
  readonly delimiter: Uint8Array;
  /** The delimiter is written before a frame too. An empty record then looks like no frame at all. */
  readonly leads: boolean;
  /** Moves `search` to the next delimiter and returns `true`, or else as far as it can go. */
  findEnd(bytes: Uint8Array, search: Search, end: number): boolean;
  /** Appends a record's bytes, without any delimiter. */
  stuff(record: Uint8Array, writer: Writer): void;
  /** The record in `bytes[start..end]`, or the fault at the byte that is wrong. `places` gets where each of its bytes stood. */
  unstuff(bytes: Uint8Array, start: number, end: number, places?: number[]): Uint8Array | Fault;
}

/** Where the empty frames that start at `pos` end. */
export function afterEmptyFrames({ delimiter }: Stuffing, bytes: Uint8Array, pos: number, end: number): number {
  let at = pos;
  while (at + delimiter.length <= end && standsAt(delimiter, bytes, at)) at += delimiter.length;
  return at;
}

/** Returns a function that says where a byte of a frame's record stood in the frame. */
export function placesIn(
  stuffing: Stuffing,
  bytes: Uint8Array,
  start: number,
  end: number,
): (offset: number) => number {
  const places: number[] = [];
  stuffing.unstuff(bytes, start, end, places);
  return (offset) => places[offset] ?? end;
}

/** Moves a fault from a record to the frame that it came from. */
export function placeInFrame(fault: Fault, placeOf: (offset: number) => number): Fault {
  const offset = Math.max(0, fault.offset);
  fault.offset = placeOf(offset);
  fault.length = placeOf(offset + fault.length) - fault.offset;
  return fault;
}
