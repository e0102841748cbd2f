import type { Node } from '../plan/node.js';
import type { Property } from '../plan/property.js';
import type { ShapeOf } from './description.js';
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
export interface RecordForm {
  readonly members: readonly JsonMember[];
  readonly transformer: Transformer | undefined;
}

function membersOf({ fields, fillDefaults }: ShapeOf<'record'>): JsonMember[] {
  return fields
    .filter((field) => field.assigned)
    .map(({ property, node, required, conditional, clearsWhenAbsent }) => ({
      property,
      node,
      required,
      absenceCounts: conditional ? clearsWhenAbsent : node.facts.omittable,
      constant: conditional || fillDefaults ? undefined : node.facts.constant,
    }));
}

const forms = { toPlain: new WeakMap<Node, RecordForm>(), fromPlain: new WeakMap<Node, RecordForm>() };

export function formOf(node: Node, shape: ShapeOf<'record'>, direction: keyof typeof forms): RecordForm {
  let form = forms[direction].get(node);
  if (form === undefined) {
    const members = membersOf(shape);
    const names = members.map(({ property }) => property.name);
    form = { members, transformer: shape.type && new Transformer(shape.type, names, direction) };
    forms[direction].set(node, form);
  }
  return form;
}
