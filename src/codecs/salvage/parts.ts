// What salvaging needs to know of a node: whether it can be entered, and where it ends.
import { mayCompileExtras, tryCompile } from '../../compile/permission.js';
import { type CompiledRead, ReadProgram, compileRead } from '../../compile/read-emitter.js';
import { isRefusal } from '../../errors/warnings.js';
import { type Field, fieldsOf } from '../../plan/field.js';
import { type Node, nodesIn, unwrap } from '../../plan/node.js';
import { creationOf } from '../../plan/property.js';
import { formsOf, partsOf } from '../../plan/values/value-parts.js';
import type { RecordField } from '../../plan/values/value-shape.js';
import type { Reader } from '../../runtime/reader.js';
import { FirstOfNode } from '../choices/first-of/first-of.js';
import { ViewNode } from '../fields/views/view-node.js';
import { ArrayNode } from '../ground/array-node.js';
import { skipOf } from '../pick/skip-node.js';
import { isRepeatedTag } from '../tagged/tlv-node.js';

function remembered<T>(find: (node: Node) => T): (node: Node) => T {
  const known = new WeakMap<Node, T>();
  return (node) => (known.has(node) ? known : known.set(node, find(node))).get(node)!;
}

export const hasFields = /* @__PURE__ */ remembered((node): boolean =>
  nodesIn(node).some(
    (one) =>
      (one.shape().is === 'same' && one.children().length === 0) ||
      one.children().some(({ key, isCase }) => key !== undefined || isCase),
  ),
);

/** Whether a size, a condition or a user's function may look into a record of it. */
export const showsRecords = /* @__PURE__ */ remembered((node): boolean =>
  formsOf(node).some((form) => {
    const shape = form.shape();
    const isNosy = ({ tracked, seesRecord, looksAround, conditional }: Field): boolean =>
      tracked || seesRecord || looksAround || conditional;
    if (shape.is === 'array') return form instanceof ArrayNode && form.until !== undefined;
    return (
      shape.is === 'record' && (creationOf(shape.type) !== undefined || (fieldsOf(form)?.some(isNosy) ?? true))
    );
  }),
);

/** A trailer or a case of `firstOf` is found by trying it. A rule, a cipher and compressed bytes take no part for the whole. */
function isWhole(root: Node): boolean {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (
      node instanceof FirstOfNode ||
      ['trailer', 'valid', 'transformed', 'deflated'].includes(node.details?.().type ?? '')
    )
      return true;
    if (['same', 'optional', 'switch', 'oneOf'].includes(node.shape().is))
      for (const part of partsOf(node)) nodes.add(part);
  }
  return false;
}

/** The nodes of its own fields or elements. It may read others too, such as a prefix or the tag of the next element. */
export const ownPartsOf = /* @__PURE__ */ remembered((node): ReadonlySet<Node> => {
  const [wrappers, own] = [new Set([node]), new Set<Node>()];
  for (const wrapper of wrappers) {
    for (const child of wrapper.children()) (child.key === undefined ? wrappers : own).add(child.node);
    const shape = wrapper.shape();
    if (shape.is === 'same') wrappers.add(shape.content);
    else if (shape.is === 'record') for (const field of shape.fields) own.add(field.node);
  }
  return own;
});

/**
 * Whether its value may lack a part. What a function makes of a record is all or nothing. So is a view without a `when`,
 * where a bad field only shows that the bytes are meant for another.
 */
export const mayBePartial = /* @__PURE__ */ remembered((node) => {
  if (node instanceof ViewNode && !node.view.when) return false;
  if (isWhole(node) || isRepeatedTag(node)) return false;
  return formsOf(node).every((form) => {
    const shape = form.shape();
    return shape.is === 'array' ? !shape.pack : shape.is === 'record' || shape.is === 'either' || !hasFields(form);
  });
});

/** Whether it tells its cases apart by their constants, so that a wrong one must not be passed over. */
export const triesCases = /* @__PURE__ */ remembered((node): boolean => {
  const shape = unwrap(node).shape();
  if (shape.is === 'optional') return triesCases(shape.present);
  return shape.is === 'oneOf' || (shape.is === 'switch' && partsOf(unwrap(node)).some(triesCases));
});

/** All the fields of the record that has this one. */
export function fieldsBeside(node: Node, field: RecordField): readonly RecordField[] {
  const shapes = formsOf(node).map((form) => form.shape());
  return shapes.flatMap((shape) => (shape.is === 'record' && shape.fields.includes(field) ? shape.fields : []));
}

/** Reading a good field by the walker would take ten times as long. */
export const codeOf = /* @__PURE__ */ remembered((node): CompiledRead | undefined => {
  if (node instanceof ViewNode || node.facts.bitOrder !== undefined || !mayCompileExtras()) return undefined;
  const program = Object.assign(new ReadProgram(), { stateful: true });
  return tryCompile(node, () => compileRead(node, program)) ?? undefined;
});

/** The nodes that may find its end, the surest first. An enum of a varint ends where the varint does. */
const endFindersOf = /* @__PURE__ */ remembered((node): Pick<Node, 'read'>[] => {
  const skip = skipOf(node);
  if (skip) return [skip];
  if (node.facts.greedy) return [{ read: (reader) => reader.skip(reader.rest()) }];
  if (node.passOver) return [{ read: (reader) => node.passOver!(reader) }];
  const [only, other] = node.children();
  const isSame = only && !other && only.key === undefined && only.node.facts.minBits === node.facts.minBits;
  return isSame && node.shape().is !== 'same' && node.shape().is !== 'optional'
    ? [only.node, ...endFindersOf(only.node)]
    : [];
});

/** Moves the reader to the end of a node that starts at `pos` and `bit`, and returns whether that is known. */
export function passOver(reader: Reader, node: Node, pos: number, bit: number): boolean {
  for (const finder of endFindersOf(node)) {
    reader.pos = pos;
    reader.bit = bit;
    try {
      finder.read(reader);
      return true;
    } catch (thrown) {
      if (isRefusal(thrown) || (thrown as { needed?: number })?.needed) throw thrown;
    }
  }
  return false;
}
