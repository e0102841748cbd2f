import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import type { Cursor } from '../runtime/cursor.js';
import type { Writer } from '../runtime/writer.js';
import type { Node } from './node.js';
import type { Property } from './property.js';
import { amend, overlay } from './record-view.js';
import type { Size } from './sizes/size.js';

export const NO_VARIABLE = -1;
const NONE: readonly never[] = [];

/** Copies a variable once a field is done, before the same nested node, used again, overwrites it. */
export interface Alias {
  readonly from: number;
  readonly to: number;
  /** Where the value lies within the field. An alias without a path outlives an absent field. */
  readonly path?: readonly string[];
}

/** A size field whose value follows from the length of a later field, as `(length - constant) / factor`. */
export interface Guess {
  readonly target: Field;
  readonly source: Field;
  readonly size: Size;
  readonly factor: number;
  readonly constant: number;
}

/** Says whether a field is there. */
export interface Condition {
  holds(cursor: Cursor): boolean;
  /** `holds`, on encoding, where it may go by the field's value too. */
  admits(writer: Writer, record: object, field: Field): boolean;
  /** `holds`, as source. */
  emit?(code: ReadEmitter): string;
  /** `admits`, as source. */
  emitAdmits?(code: WriteEmitter): string;
}

/** How a field shares its bytes with others. */
export interface Sharing {
  /** The first field that has them, and the indexes of all in their struct. */
  readonly first: Field;
  readonly places: number[];
  /** Its own size, and how many of the shared bits come before it. */
  readonly bits: number | undefined;
  readonly bitOffset: number;
  /** It takes room only while its `when` holds. */
  readonly ownSize?: boolean;
}

/** A node in a struct, and what later fields have asked to know about it. */
export class Field {
  when: Condition | undefined = undefined;
  ignorable = false;
  /** Whether decoding puts it in the record. */
  assigned: boolean;
  /** Whether an instance loses its initial value when the field is absent. */
  clearsWhenAbsent = true;
  /** Variables for its value and its first and last position. */
  variable = NO_VARIABLE;
  startVariable = NO_VARIABLE;
  endVariable = NO_VARIABLE;
  /** How many sizes and choices name it. */
  uses = 0;
  /** A size or a condition names it, so encoding can work it out. */
  measures = false;
  /** Something in it looks at the records around it, and may write another value than the one given. */
  looksAround = false;
  /** A user's function in it is given the record so far. */
  seesRecord = false;
  /** Reading it changes how the other fields are read, as a byte order does. */
  steers = false;
  /** It runs to the end of the input, less what the fields after it need. */
  leavesRoom = false;
  view: Sharing | undefined = undefined;
  aliases: readonly Alias[] = NONE;
  /** For this field, or for fields inside it. */
  guesses: readonly Guess[] = NONE;

  constructor(
    readonly property: Property,
    public node: Node,
  ) {
    this.assigned = node.facts.valueType !== 'none';
  }

  get name(): string {
    return this.property.name;
  }

  get conditional(): boolean {
    return this.when !== undefined || this.ignorable;
  }

  /** Whether a value must be given to encode it. */
  get required(): boolean {
    return !this.conditional && !this.node.facts.omittable && !this.measures;
  }

  /** Whether anything later wants to know about it. */
  get tracked(): boolean {
    return (
      this.variable !== NO_VARIABLE ||
      this.startVariable !== NO_VARIABLE ||
      this.endVariable !== NO_VARIABLE ||
      this.aliases.length > 0
    );
  }

  /** Updates the variables once the field has been read or written from `start` on, or found absent. */
  publish({ variables, pos, bit }: Cursor, present: boolean, start: number): void {
    if (this.startVariable !== NO_VARIABLE) variables[this.startVariable] = start;
    if (this.endVariable !== NO_VARIABLE) variables[this.endVariable] = pos + Math.sign(bit);
    if (!present && this.variable !== NO_VARIABLE) variables[this.variable] = undefined;
    for (const { from, to, path } of this.aliases) {
      if (present) variables[to] = variables[from];
      else if (path) variables[to] = undefined;
    }
  }

  /** Whether its `when` lets it be written. */
  isWanted(writer: Writer, record: object): boolean {
    return this.when!.admits(writer, record, this);
  }

  /** Enters the field in the ledger, and returns the value to write. */
  enter(writer: Writer, given: unknown): unknown {
    const entry = writer.ledger.enter(this.variable, given, this.node.facts.valueType === 'bigint');
    writer.variables[this.variable] = entry;
    return entry.value;
  }

  guess(writer: Writer, record: object): void {
    for (const { target, source, factor, constant } of this.guesses) {
      const length = (source.property.get(record) as ArrayLike<unknown> | undefined)?.length;
      const value = typeof length === 'number' ? (length - constant) / factor : NaN;
      writer.ledger.guesses[target.variable] = Number.isSafeInteger(value) ? value + 0 : undefined;
    }
  }

  /** A user's function must see the record with the values that were written, not those that were given. */
  amendRecord(writer: Writer, recordVariable: number): void {
    for (const { to, path } of [{ to: this.variable, path: [] }, ...this.aliases]) {
      const entry = to === NO_VARIABLE ? undefined : writer.entryOf(to);
      if (path && entry && entry.value !== entry.given)
        changeRecord(writer, recordVariable, [this.name, ...path], entry.value);
    }
  }

  /** In a struct that keeps `Cursor.nesting`: whether `noteWritten` has anything to do. */
  get mayBeRewritten(): boolean {
    return this.looksAround || this.node.facts.constant !== undefined;
  }

  /** Lets later fields and functions see what was computed in place of `value`, or the constant that was left out. */
  noteWritten(writer: Writer, value: unknown, recordVariable: number): void {
    const rewritten = writer.takeRewritten(value);
    const written = rewritten ? rewritten.written : (value ?? this.node.facts.constant);
    if (rewritten && this.variable !== NO_VARIABLE)
      Object.assign(writer.entryOf(this.variable)!, { value: written, fixed: true });
    if (written !== value) changeRecord(writer, recordVariable, [this.name], written);
  }
}

function changeRecord({ variables, nesting }: Writer, variable: number, path: string[], value: unknown): void {
  const level = nesting?.record === variables[variable] ? nesting : undefined;
  if (level) amend(level, path, value);
  variables[variable] = level ? level.record : overlay(variables[variable], path, value);
}

/** The fields of a struct. */
export function fieldsOf(node: Node): readonly Field[] | undefined {
  const shape = node.shape();
  return shape.is === 'record' && shape.fillDefaults === undefined ? (shape.fields as readonly Field[]) : undefined;
}
