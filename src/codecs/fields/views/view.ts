import type { Fault } from '../../../errors/fault.js';
import type { Condition } from '../../../plan/field.js';
import type { Writer } from '../../../runtime/writer.js';
import type { Node } from '../../../plan/node.js';

/** A view that was given, and the bytes that it writes alone. */
export interface Written {
  readonly view: View;
  readonly value: unknown;
  readonly bytes: Uint8Array;
}

/** One of the fields that lie over the same bytes. */
export interface View {
  readonly name: string;
  readonly content: Node;
  /** How many of the shared bytes come before it. */
  readonly offset: number;
  readonly when: Condition | undefined;
  /** The bytes that it takes whether it is there or not. `undefined` if that depends on the data. */
  readonly size: number | undefined;
  /** No other field stands between it and the first, so it can make the shared bytes longer. */
  readonly adjacent: boolean;
}

export type Agree = (writer: Writer, start: number, end: number, written: readonly Written[]) => boolean;

/** The fields that lie over the same bytes. */
export interface Views {
  readonly all: readonly View[];
  /** The size of the longest that has a fixed one. */
  readonly room: number;
  /** Holds what the views of one record know of each other, while that is read or written. */
  readonly variable: number;
  /** Whether generated code may read a view on trial. */
  readonly compiles: boolean;
  /** A quicker way to bytes that suit all views, which does not always find them. */
  readonly agree: Agree | undefined;
}

/** Whether a fault shows only that the bytes are not valid for a view. */
export function isInvalidView(fault: Fault): boolean {
  return fault.needed === 0 && fault.code !== 'limit';
}
