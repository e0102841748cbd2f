import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import type { Facts } from '../../plan/facts.js';
import type { Node } from '../../plan/node.js';
import type { Size } from '../../plan/sizes/size.js';
import type { BoundFunction } from '../../plan/user-function.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';

/** The end of an array, where the input shows before each element whether there is one. */
export interface Lookahead {
  hasNext(reader: Reader, index: number, items: readonly unknown[]): boolean;
  /** `hasNext`, as source that is fit for the head of a loop. */
  emitHasNext(code: ReadEmitter, index: string, items: string): string;
  /** Comes after the last element, to see that what follows would not be read as another. */
  guardEnd(writer: Writer, items: readonly unknown[]): void;
}

/** The end of an array, where an element is the last by its value. */
export interface EndMark {
  readonly isLast: BoundFunction;
  /** For an array of `length` elements: gives the check that follows each, which was written from the bit `start` on. */
  checker(writer: Writer, length: number): (item: unknown, index: number, start: number) => void;
  /** The same in generated code, where `start` is in bytes. */
  emitChecker(code: WriteEmitter, length: string): (item: string, index: string, start: string) => void;
}

/** How an array ends: by a count or the end of the input, after an element that `until` accepts, or by a look ahead. */
export type Extent = { size: Size } | { until: EndMark } | { lookahead: Lookahead };

/** What generated code needs to know of an array. */
export interface ArrayShape {
  readonly element: Node;
  readonly facts: Facts;
  readonly count: Size | undefined;
  readonly until: EndMark | undefined;
  readonly lookahead: Lookahead | undefined;
  /** It enters a level of `Cursor.nesting` for each element. */
  readonly keepsNesting: boolean;
}
