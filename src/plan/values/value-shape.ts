// How a node describes its value to layers such as JSON. It is data, so their code stays out of a bundle without them.
import type { Cursor } from '../../runtime/cursor.js';
import { Reader } from '../../runtime/reader.js';
import type { Reading } from '../../text/instant.js';
import type { Formula } from '../expressions/formula.js';
import type { Reference, Whereabouts } from '../names/reference.js';
import type { Node } from '../node.js';
import type { Class, Property } from '../property.js';
import type { UserFunction } from '../user-function.js';

/** A frame whose content starts only where the data says, as a line does after empty ones. */
export interface Frame {
  /** Equal for frames that find their content in the same way. */
  readonly signature: string;
  /**
   * Calls `look` with the reader on the next frame's content, of which it needs at most `reach` bytes, and then puts
   * the reader back. `undefined` if the input has no further frame.
   */
  peek<T>(reader: Reader, reach: number, look: () => T): T | undefined;
}

/** A constant inside a node, by which `oneOf` tells its cases apart. */
export interface Mark {
  readonly node: Node;
  readonly value: unknown;
  /** From the start of the node; `undefined` if it follows something of varying size. */
  readonly bitOffset: number | undefined;
  /** Set if the node starts with a frame that holds it. `bitOffset` then counts from the start of that frame's content. */
  readonly frame?: Frame;
  /** Its place in the node's value; `undefined` if a `.map` hides it. */
  readonly path: readonly string[] | undefined;
}

export interface RecordField {
  readonly property: Property;
  readonly node: Node;
  /** Decoding puts it in the record. */
  readonly assigned: boolean;
  /** Encoding needs a value for it. */
  readonly required: boolean;
  /** A condition says whether it is there. */
  readonly conditional: boolean;
  /** An instance loses its initial value when the condition does not hold. */
  readonly clearsWhenAbsent: boolean;
}

/** One alternative of a choice that is made by constants. */
export interface MarkedCase {
  readonly index: number;
  readonly node: Node;
  readonly type: Class | undefined;
  readonly marks: readonly Mark[];
}

/** One case of a `switchOn`. The fallback has no key. */
export interface KeyedCase {
  readonly node: Node;
  readonly key: string | undefined;
  /** The value of the tag's field that chooses it, if there is such a field and such a value. */
  readonly tag: unknown;
}

export interface EntityVariant {
  readonly id: number;
  readonly type: Class;
  readonly body: Node;
}

/** A field, or a value from `context`, that a choice goes by. */
export interface TagName {
  readonly name: string;
  /** The field that the name starts with. */
  readonly root: { readonly name: string } | undefined;
  valueIn(cursor: Cursor): unknown;
  fromContext(context: object | undefined, place: Whereabouts): unknown;
}

/** What a choice goes by: one name, or an expression over several. */
export interface Tag {
  valueFrom(valueOf: (name: TagName) => unknown): unknown;
}

/** A value whose own ISO 8601 text is `String(value)`. */
export interface IsoForm {
  fromIso(text: string): unknown;
  /** For a value that is an instant. */
  readonly fromReading: ((reading: Reading) => unknown) | undefined;
}

export type Shape =
  /** Not made of other values: `facts.valueType` says what it is. */
  | { is: 'leaf' }
  /** That of another node. `recursive` says that the way to it goes one level deeper into a recursive type, and `partial` that any part of it may be missing. `parameters` are those of a `given`. */
  | { is: 'same'; content: Node; recursive?: boolean; partial?: boolean; parameters?: readonly RecordField[] }
  /** What a pair of functions makes of another node's value, or of text. */
  | {
      is: 'converted';
      raw: Node | 'string';
      toValue(raw: unknown): unknown;
      toRaw(value: unknown): unknown;
      iso?: IsoForm;
    }
  | { is: 'optional'; present: Node; absent: null | undefined }
  /** `pack` makes the value of its elements, where that is a typed array. */
  | { is: 'array'; element: Node; pack?(items: readonly unknown[]): unknown }
  | { is: 'map'; key: Node; value: Node }
  /** A record with `fillDefaults` stores only the fields that differ from those; any of them may be `null`. */
  | {
      is: 'record';
      type: Class | undefined;
      fields: readonly RecordField[];
      fillDefaults?(record: object): void;
      /** For a part of a record: the fields that were read with it, among which a choice finds its tag. */
      readWith?(record: object): object | undefined;
    }
  | { is: 'either'; left: Node; right: Node }
  /** `reference` is set if the tag is one name. */
  | {
      is: 'switch';
      tag: Tag;
      reference: Reference | undefined;
      cases: readonly KeyedCase[];
      caseFor(tag: unknown): Node;
      /** The tag that encoding works out for a value, if the tag is left out. */
      tagOfClass(value: unknown): unknown;
    }
  | { is: 'oneOf'; cases: readonly MarkedCase[]; candidates(value: unknown): readonly MarkedCase[] }
  | {
      is: 'entity';
      declared: Class | undefined;
      variants: readonly EntityVariant[];
      indexFor(value: unknown): number;
    }
  /** It follows from other values, by a formula or a user's function. */
  | { is: 'derived'; rule: Formula | UserFunction }
  /** Made from nothing. */
  | { is: 'unit'; make(): unknown }
  /** It has a JSON form of its own, which may be that of `content`. */
  | { is: 'json'; content?: Node; toJson(value: unknown): unknown; fromJson(plain: unknown): unknown };
