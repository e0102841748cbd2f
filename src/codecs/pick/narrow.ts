// Changes a struct that belongs to one `pick`, so that it reads no more than it must.
import { type Field, NO_VARIABLE } from '../../plan/field.js';
import { type Node, contentOf } from '../../plan/node.js';
import { StructNode } from '../struct/struct-node.js';
import type { Selection } from './selection.js';
import { skipOf } from './skip-node.js';

const NOTHING: Selection = new Map();

/** The struct that gives a node its value, unless it also stands elsewhere, where all of it may be wanted. */
function ownStructOf(outer: Node, shared: ReadonlySet<Node>): StructNode | undefined {
  for (let node: Node | undefined = outer; node && !shared.has(node); node = contentOf(node))
    if (node instanceof StructNode) return node;
  return undefined;
}

/** Whether reading the other fields depends on reading this one. */
const isReliedOn = (field: Field): boolean =>
  field.links.variable !== NO_VARIABLE || field.links.aliases.length > 0 || field.governsOthers;

/** By field: the node that passes over it. */
function skipsIn({ fields }: StructNode, selection: Selection): Map<Field, Node> {
  const isFree = (field: Field): boolean => !selection.has(field) && !isReliedOn(field);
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

/** An instance is needed for a private field, an accessor, or an initial value that stands for an absent field. */
function needsInstance({ type }: StructNode, selection: Selection): boolean {
  return [...selection.keys()].some(
    ({ property: { name }, conditional, clearsWhenAbsent }) =>
      name.startsWith('#') || name in (type?.prototype ?? {}) || (conditional && !clearsWhenAbsent),
  );
}

/** `shared` has the nodes that stand in more than one place. */
export function narrow(node: Node, selection: Selection, shared: ReadonlySet<Node>): void {
  const struct = ownStructOf(node, shared);
  if (struct === undefined) return;
  const skips = skipsIn(struct, selection);
  const seen = seenByFunctions(struct, skips);
  if (seen === 0 && !needsInstance(struct, selection)) struct.type = undefined;
  for (const field of struct.fields.slice(seen)) {
    const wanted = selection.get(field);
    if (wanted === undefined && !isReliedOn(field)) field.change({ assigned: false });
    if (skips.has(field)) field.change({ node: skips.get(field)! });
    else if (wanted !== 'whole' && field.links.variable === NO_VARIABLE && !field.governsOthers)
      narrow(field.node, wanted ?? NOTHING, shared);
  }
}
