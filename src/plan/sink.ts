// Where generated code puts what it reads. A sink is asked while the code is made, and so costs nothing while that runs.
import type { ReadEmitter } from '../compile/read-emitter.js';
import type { Node } from './node.js';
import type { RecordField } from './values/value-shape.js';

/**
 * Structs and arrays offer themselves to it, and wrappers and `switchOn` hand it on. Any other node makes its value, as
 * does one that it declines. The source that a sink returns stands for the node's value from there up.
 */
export interface Sink {
  /** `isWatched`: a user's function will look at the record, so only a sink that makes one may accept. */
  record(struct: Node, isWatched: boolean): RecordSink | undefined;
  array?(array: Node): ArraySink | undefined;
  /** May read a text field or a decimal itself, so that its bytes need not become a value. */
  copy?(code: ReadEmitter, leaf: Node): string | undefined;
  /** Its records are real objects, which a check or a later field may look into. */
  readonly makesObjects?: boolean;
}

/** Emits the reading of a field or an element, and returns the source of its value. It must be called once. */
export type ReadInto = (sink?: Sink) => string;

export interface RecordSink {
  /** About how many nodes' worth of code it adds to each field. */
  readonly weight?: number;
  /** A node that passes over the field, to be read in its place. */
  skip?(field: RecordField): Node | undefined;
  /**
   * Returns source, which the other methods get as `record`. With `isSplit`, runs of fields have functions of their own,
   * and share nothing else.
   */
  begin(code: ReadEmitter, isSplit: boolean): string;
  field(code: ReadEmitter, record: string, field: RecordField, read: ReadInto): void;
  absent?(code: ReadEmitter, record: string, field: RecordField): void;
  end(code: ReadEmitter, record: string): string;
}

export interface ArraySink {
  /** Returns source, which `end` gets as `items`. */
  begin(code: ReadEmitter): string;
  element(code: ReadEmitter, read: ReadInto): void;
  /** In place of `element`, for one that is bad and left out. */
  absent?(code: ReadEmitter): void;
  end(code: ReadEmitter, items: string): string;
}
