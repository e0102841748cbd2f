// The sink of `pick`, which lets a struct read no more than it must. It changes nothing in the struct.
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { PathKey } from '../../errors/fault.js';
import type { Field } from '../../plan/field.js';
import { type Node, type Unread, contentOf } from '../../plan/node.js';
import type { ReadInto, RecordSink, Sink } from '../../plan/sink.js';
import { needsInstance, partsOf } from '../../plan/values/value-parts.js';
import type { RecordField } from '../../plan/values/value-shape.js';
import type { Picking, Reader } from '../../runtime/reader.js';
import { ObjectSink } from '../struct/object-sink.js';
import { StructNode } from '../struct/struct-node.js';
import type { Selection } from './selection.js';
import { skipOf } from './skip-node.js';

type Paths = readonly (readonly string[])[];

/** What becomes of a field. One without a choice is read and kept, as always. */
interface Choice {
  readonly isDropped: boolean;
  readonly skip: Node | undefined;
  readonly inner: PickedFields | undefined;
}

const NOTHING: Selection = new Map();

/** The nodes that stand in more than one place under `root`, as a recursive type does. */
function repeatedIn(root: Node): Set<Node> {
  const [all, repeated] = [new Set([root]), new Set<Node>()];
  for (const node of all) {
    const shape = node.shape();
    // A further `pick` answers for what is inside it.
    if (shape.is === 'record' && shape.readWith) continue;
    const children = node.children().map((child) => child.node);
    for (const inner of children.length > 0 ? children : partsOf(node))
      (all.has(inner) ? repeated : all).add(inner);
  }
  return repeated;
}

/** The struct that gives a node its value. One that is `repeated` is read whole, and so is one that `computed` verifies. */
function structOf(outer: Node, repeated: ReadonlySet<Node>): StructNode | undefined {
  for (let node: Node | undefined = outer; node && !repeated.has(node); node = contentOf(node)) {
    if (node instanceof StructNode) return node;
    if (node.facts.omittable) break;
  }
  return undefined;
}

/** What other fields need of this one. `outer` has what those outside its struct need of that. */
function needsOf(field: Field, outer: Paths): Paths {
  const fromOutside = outer.filter(([name]) => name === field.name).map((path) => path.slice(1));
  return field.governsOthers ? [[]] : [...field.links.named, ...fromOutside];
}

/** By field: the node that passes over it. */
function skipsIn({ fields }: StructNode, isFree: (field: Field) => boolean): Map<Field, Node> {
  const skips = new Map<Field, Node>();
  for (const field of fields) {
    // Views are read together or not at all.
    const group = field.view?.places.map((place) => fields[place]) ?? [field];
    const canSkip = group.every((one) => isFree(one) && (!one.view || one.node.facts.bits !== undefined));
    // What has no value is padding, which reads nothing, or a bitmap, which must be read.
    const skip = canSkip && (field.assigned || field.view) && skipOf(field.node);
    if (skip) skips.set(field, skip);
  }
  return skips;
}

/** How many of the first fields a user's function may look at. Nothing says which of them it does. */
function seenByFunctions({ fields }: StructNode, skips: ReadonlyMap<Field, Node>): number {
  const runs = (field: Field): boolean => field.conditional || skips.get(field)?.facts.bits === undefined;
  const seen = fields.findLastIndex((field) => field.seesRecord && runs(field)) + 1;
  const cutsViews = fields.slice(0, seen).some(({ view }) => view && view.places.at(-1)! >= seen);
  return cutsViews || fields.some((field, i) => field.looksAround && (i < seen || runs(field)))
    ? fields.length
    : seen;
}

class PickedRecordSink extends ObjectSink {
  constructor(
    struct: StructNode,
    private readonly picked: PickedFields,
  ) {
    super(struct, picked.isPlain(struct) ? undefined : struct.type);
  }

  protected override keeps(field: RecordField): boolean {
    return field.assigned && !this.picked.drops(field);
  }

  skip(field: RecordField): Node | undefined {
    return this.picked.choices.get(field)?.skip;
  }

  override field(code: ReadEmitter, record: string, field: RecordField, read: ReadInto): void {
    super.field(code, record, field, () => read(this.picked.choices.get(field)?.inner));
  }
}

/** The choices for one struct, which generated code and the walker both follow. */
export class PickedFields implements Sink, Picking, Unread {
  readonly makesObjects = true;
  readonly choices = new Map<RecordField, Choice>();
  private readonly needsNoInstance: boolean;

  private constructor(
    private readonly struct: StructNode,
    selection: Selection,
    outer: Paths,
    repeated: ReadonlySet<Node>,
  ) {
    const isFree = (field: Field): boolean => !selection.has(field) && needsOf(field, outer).length === 0;
    const skips = skipsIn(struct, isFree);
    const seen = seenByFunctions(struct, skips);
    const { type } = struct;
    this.needsNoInstance =
      seen === 0 && !(type && [...selection.keys()].some((field) => needsInstance(field, type)));
    for (const field of struct.fields.slice(seen)) {
      const wanted = selection.get(field) ?? NOTHING;
      const needs = needsOf(field, outer);
      const skip = skips.get(field);
      const isWhole = skip || wanted === 'whole' || needs.some((path) => path.length === 0);
      const inner = isWhole ? undefined : PickedFields.of(field.node, wanted, needs, repeated);
      this.choices.set(field, { isDropped: isFree(field), skip, inner });
    }
  }

  /** `undefined` if the node's value is not that of a struct, and so is read whole. */
  static of(
    node: Node,
    selection: Selection,
    outer: Paths = [],
    repeated: ReadonlySet<Node> = repeatedIn(node),
  ): PickedFields | undefined {
    const struct = structOf(node, repeated);
    return struct && new PickedFields(struct, selection, outer, repeated);
  }

  record(struct: Node): RecordSink | undefined {
    return struct === this.struct ? new PickedRecordSink(this.struct, this) : undefined;
  }

  unreadIn(key: PathKey): Unread | 'all' | undefined {
    const choice = this.choices.get(this.struct.fields.find(({ name }) => name === key)!);
    return choice?.skip ? 'all' : choice?.inner;
  }

  isPlain(struct: Node): boolean {
    return struct === this.struct && this.needsNoInstance;
  }

  drops(field: RecordField): boolean {
    return this.choices.get(field)?.isDropped === true;
  }

  read(reader: Reader, field: Field, record: object): unknown {
    const choice = this.choices.get(field);
    reader.picking = choice?.inner;
    try {
      return reader.child(choice?.skip ?? field.node, field.name, field, record);
    } finally {
      reader.picking = this;
    }
  }
}
