import { ConstantNode } from '../codecs/checks/constant.js';
import { StructNode } from '../codecs/struct/struct-node.js';
import { EntityBodyNode } from '../codecs/tagged/entity-body.js';
import type { Node } from '../plan/node.js';
import type { Property } from '../plan/property.js';
import { Transformer } from './transformer.js';

export interface JsonMember {
  readonly property: Property;
  readonly node: Node;
  /** Encoding needs a value for it. */
  readonly required: boolean;
  /** Its absence says something, so an instance's initial value must not stand in for it. */
  readonly absenceCounts: boolean;
  /** Its value, if it is always there and always the same. */
  readonly constant: unknown;
}

/** A struct or an entity's body, as JSON sees it. */
export interface RecordShape {
  readonly members: readonly JsonMember[];
  readonly transformer: Transformer | undefined;
}

function membersOfRecord(node: StructNode | EntityBodyNode): JsonMember[] {
  if (node instanceof EntityBodyNode) {
    return node.properties.map(({ property, node: held }) => ({
      property,
      node: held,
      required: false,
      absenceCounts: held.omittable,
      constant: undefined,
    }));
  }
  return node.fields
    .filter((field) => field.assigned)
    .map(({ property, node: held, required, conditional, clearsWhenAbsent }) => ({
      property,
      node: held,
      required,
      absenceCounts: conditional ? clearsWhenAbsent : held.omittable,
      constant: held instanceof ConstantNode && !conditional ? held.value : undefined,
    }));
}

const shapes = { toPlain: new WeakMap<Node, RecordShape>(), fromPlain: new WeakMap<Node, RecordShape>() };

export function shapeOf(node: Node, direction: keyof typeof shapes): RecordShape | undefined {
  if (!(node instanceof StructNode || node instanceof EntityBodyNode)) return undefined;
  if (!shapes[direction].has(node)) {
    const { type } = node;
    const members = membersOfRecord(node);
    const names = members.map(({ property }) => property.name);
    shapes[direction].set(node, { members, transformer: type && new Transformer(type, names, direction) });
  }
  return shapes[direction].get(node);
}
