import type { Node, Shape } from './node.js';

function partsOf(shape: Shape): readonly Node[] {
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
    case 'entity':
      return shape.variants.map(({ body }) => body);
    default:
      return [];
  }
}

/** Whether some part of a node's value has a type that depends on another field. Ask only once the plan is whole. */
export function hasSwitch(root: Node): boolean {
  const nodes = new Set([root]);
  for (const node of nodes) {
    const shape = node.shape();
    if (shape.is === 'switch') return true;
    for (const part of partsOf(shape)) nodes.add(part);
  }
  return false;
}
