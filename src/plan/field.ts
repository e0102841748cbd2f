import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import { invalid, unexpected } from '../errors/fault.js';
import { say } from '../errors/redaction.js';
import type { Cursor } from '../runtime/cursor.js';
import type { Writer } from '../runtime/writer.js';
import type { Child, Node } from './node.js';
import type { Presence } from './presence.js';
import type { Property } from './property.js';
import type { Size } from './sizes/size.js';
import { nullAsAbsent } from './values/nulls.js';
import { amend, overlay } from './values/record-view.js';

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
  /** What it was made from: a formula, a user's function, words, or a list of conditions that must all hold. */
  readonly declared: unknown;
  holds(cursor: Cursor): boolean;
  /** `holds`, on encoding, where it may go by the field's value too. */
  admits(writer: Writer, record: object, field: Field): boolean;
  /** For one that is no expression, and does not go by the field's value: `holds` as a function that a generated module can have. */
  readonly quietly?: (cursor: Cursor) => boolean;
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

/**
 * What other fields want to know of a field. `bytes('header.length')` asks after the header's struct has been built, so
 * these are frozen only with the whole plan.
 */
export class Links {
  /** Variables for its value and its first and last position. */
  variable = NO_VARIABLE;
  startVariable = NO_VARIABLE;
  endVariable = NO_VARIABLE;
  /** What the later fields of its own struct name in it: `['length']` above, or `[]` for all of it. */
  named: readonly (readonly string[])[] = NONE;
  /** A size or a condition names it, so encoding can work it out. */
  measures = false;
  /** Set if a choice can work it out from its value's class: a value that holds its place until then. */
  standIn: unknown = undefined;
  /** How many sizes and choices name it. */
  uses = 0;
  aliases: readonly Alias[] = NONE;
  /** For this field, or for fields inside it. */
  guesses: readonly Guess[] = NONE;
}

/** What a step may change about a field, until its struct is built. */
export type FieldSettings = Partial<
  Pick<
    Field,
    'node' | 'presence' | 'assigned' | 'clearsWhenAbsent' | 'looksAround' | 'seesRecord' | 'governsOthers' | 'view'
  >
>;

/** A node in a struct. It is frozen with that struct. */
export class Field {
  readonly presence: Presence | undefined = undefined;
  /** Whether decoding puts it in the record. */
  readonly assigned: boolean;
  /** Whether an instance loses its initial value when the field is absent. */
  readonly clearsWhenAbsent: boolean = true;
  /** Something in it looks at the records around it, and may write another value than the one given. */
  readonly looksAround: boolean = false;
  /** A user's function in it is given the record so far. */
  readonly seesRecord: boolean = false;
  /** Reading it changes how the other fields are read, as a byte order does. */
  readonly governsOthers: boolean = false;
  readonly view: Sharing | undefined = undefined;
  readonly links: Links = new Links();

  constructor(
    readonly property: Property,
    readonly node: Node,
  ) {
    this.assigned = node.facts.valueType !== 'none';
  }

  /** It throws once the field's struct has been built. */
  change(settings: FieldSettings): this {
    return Object.assign(this, settings);
  }

  /** `bitOffsetAt` gives the place of any field of its struct, and `index` is its own. */
  asChild(index: number, bitOffsetAt: (index: number) => number | undefined): Child {
    const { node, name, view } = this;
    const start = bitOffsetAt(view?.places[0] ?? index);
    return { node, key: name, view, bitOffset: start === undefined ? start : start + (view?.bitOffset ?? 0) };
  }

  get name(): string {
    return this.property.name;
  }

  get conditional(): boolean {
    return this.presence !== undefined;
  }

  /** Whether a value must be given to encode it. */
  get required(): boolean {
    return !this.conditional && !this.node.facts.omittable && !this.links.measures;
  }

  /** The value to encode. */
  givenIn(record: object): unknown {
    const value = this.property.get(record);
    return this.required ? value : nullAsAbsent(this.node, value);
  }

  /** Whether anything later wants to know about it. */
  get tracked(): boolean {
    const { variable, startVariable, endVariable, aliases } = this.links;
    return (
      variable !== NO_VARIABLE || startVariable !== NO_VARIABLE || endVariable !== NO_VARIABLE || aliases.length > 0
    );
  }

  /** Updates the variables once the field has been read or written from `start` on, or found absent. */
  publish({ variables, pos, bit }: Cursor, present: boolean, start: number): void {
    const { variable, startVariable, endVariable, aliases } = this.links;
    if (startVariable !== NO_VARIABLE) variables[startVariable] = start;
    if (endVariable !== NO_VARIABLE) variables[endVariable] = pos + Math.sign(bit);
    if (!present && variable !== NO_VARIABLE) variables[variable] = undefined;
    for (const { from, to, path } of aliases) {
      if (present) variables[to] = variables[from];
      else if (path) variables[to] = undefined;
    }
  }

  isGivenIn(record: object): boolean {
    return this.assigned && this.givenIn(record) !== undefined;
  }

  /** Whether its `when` lets it be written. One that goes by the end of the region follows the value, on which that end depends. */
  isWanted(writer: Writer, record: object): boolean {
    const { endUses } = writer;
    const { when, ignorable } = this.presence!;
    const holds = when!.admits(writer, record, this);
    if (writer.endUses === endUses || (holds && (ignorable || this.node.facts.omittable))) return holds;
    const isGiven = this.isGivenIn(record);
    if (isGiven !== holds)
      writer.doubt(isGiven ? invalid(say`is given, but its condition is false`) : unexpected('a value', undefined));
    return isGiven;
  }

  /** A user's function must see the record with the values that were written, not those that were given. */
  amendRecord(writer: Writer, recordVariable: number): void {
    for (const { to, path } of [{ to: this.links.variable, path: [] }, ...this.links.aliases]) {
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
    if (rewritten && this.links.variable !== NO_VARIABLE)
      Object.assign(writer.entryOf(this.links.variable)!, { value: written, fixed: true });
    if (written !== value) changeRecord(writer, recordVariable, [this.name], written);
  }
}

/** Enters a field in the ledger, and returns the value to write. */
export function enterField(writer: Writer, variable: number, given: unknown, isBig: boolean): unknown {
  const entry = writer.ledger.enter(variable, given, isBig);
  writer.variables[variable] = entry;
  return entry.value;
}

/** Tells the ledger what the length of `measured` makes of a size's field. */
export function guessSize(
  writer: Writer,
  variable: number,
  measured: unknown,
  factor: number,
  constant: number,
): void {
  const length = (measured as ArrayLike<unknown> | undefined)?.length;
  const value = typeof length === 'number' ? (length - constant) / factor : NaN;
  writer.ledger.guesses[variable] = Number.isSafeInteger(value) ? value + 0 : undefined;
}

export function changeRecord(
  { variables, nesting }: Writer,
  variable: number,
  path: string[],
  value: unknown,
): void {
  const level = nesting?.record === variables[variable] ? nesting : undefined;
  if (level) amend(level, path, value);
  variables[variable] = level ? level.record : overlay(variables[variable], path, value);
}

/** The fields of a struct. */
export function fieldsOf(node: Node): readonly Field[] | undefined {
  const shape = node.shape();
  return shape.is === 'record' && shape.fillDefaults === undefined ? (shape.fields as readonly Field[]) : undefined;
}
