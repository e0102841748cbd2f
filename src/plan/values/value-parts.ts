import { type Node, unwrap } from '../node.js';
import type { Class } from '../property.js';
import type { RecordField, Shape } from './value-shape.js';

export function partsOf(node: Node): readonly Node[] {
  const shape = node.shape();
  switch (shape.is) {
    case 'same':
      return [shape.content];
    case 'converted':
      return shape.raw === 'string' ? [] : [shape.raw];
    case 'optional':
      return [shape.present];
    case 'array':
      return [shape.element];
    case 'map':
      return [shape.key, shape.value];
    case 'either':
      return [shape.left, shape.right];
    case 'record':
      return shape.fields.map(({ node }) => node);
    case 'oneOf':
      return shape.cases.map(({ node }) => node);
    case 'switch':
      return node.children().map((child) => child.node);
    case 'entity':
      return shape.variants.map(({ body }) => body);
    default:
      return [];
  }
}

/** Whether some part of a node's value has such a shape. Ask only once the plan is whole. */
export function hasPart(root: Node, test: (shape: Shape) => boolean): boolean {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (test(node.shape())) return true;
    for (const part of partsOf(node)) nodes.add(part);
  }
  return false;
}

/** Whether some part has a type that depends on another field. */
export const hasSwitch = (root: Node): boolean => hasPart(root, ({ is }) => is === 'switch');

/** Whether only an instance can hold a field: it is private, an accessor, or has an initial value that stands for its absence. */
export function needsInstance(
  { property: { name }, conditional, clearsWhenAbsent }: RecordField,
  type: Class,
): boolean {
  return name.startsWith('#') || name in type.prototype || (conditional && !clearsWhenAbsent);
}

/** The records, arrays and leaves that a node's value may be, past wrappers and choices. */
export function formsOf(node: Node): Node[] {
  const nodes = new Set([node]);
  const isPassing = (one: Node): boolean =>
    ['same', 'optional', 'switch', 'oneOf', 'entity'].includes(one.shape().is);
  for (const one of nodes) if (isPassing(one)) for (const part of partsOf(one)) nodes.add(part);
  return [...nodes].filter((one) => !isPassing(one));
}

/** All the nodes that a node's bytes or its value are made of, also by way of a recursive type. Ask only once the plan is whole. */
export function allNodesIn(roots: Node | readonly Node[]): Node[] {
  const nodes = new Set([roots].flat());
  for (const node of nodes)
    for (const part of [...partsOf(node), ...node.children().map((child) => child.node)]) nodes.add(part);
  return [...nodes];
}

export const followsOffsets = (root: Node): boolean =>
  allNodesIn(root).some((node) => node.details?.().type === 'pointer');

/** Whether encoding writes it whatever is given, as it does a checksum or a constant. */
export const writesItself = (node: Node): boolean =>
  node.facts.omittable && !['optional', 'switch', 'oneOf'].includes(unwrap(node).shape().is);
