import type { Node } from '../plan/node.js';
import { type Creation, type Property, creationOf } from '../plan/property.js';
import type { ShapeOf } from './description.js';
import type { Direction } from './transformer-rules.js';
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

/** `source` is a record and the result its JSON, or `source` is JSON and `target` the record to fill. */
export type RecordCode = (conversion: object, source: object, target?: object) => object;

/** A struct or an entity's body, as JSON sees it. */
export interface RecordForm {
  readonly members: readonly JsonMember[];
  readonly transformer: Transformer | undefined;
  readonly creation: Creation | undefined;
  readonly direction: Direction;
  /** Any of its fields may be `null`, as in Java. */
  readonly keepsNull: boolean;
  /** Its generated conversion, once that has been asked for; `null` if it has none. */
  code: RecordCode | null | undefined;
}

function membersOf({ type, fields, fillDefaults }: ShapeOf<'record'>): JsonMember[] {
  const getters = creationOf(type)?.getters;
  return fields
    .filter((field) => field.assigned)
    .map(({ property, node, required, conditional, clearsWhenAbsent }) => ({
      property,
      node,
      required: required && !getters?.has(property.name),
      absenceCounts: conditional ? clearsWhenAbsent : node.facts.omittable,
      constant: conditional || fillDefaults ? undefined : node.facts.constant,
    }));
}

const forms = { toPlain: new WeakMap<Node, RecordForm>(), fromPlain: new WeakMap<Node, RecordForm>() };

export function formOf(node: Node, shape: ShapeOf<'record'>, direction: Direction): RecordForm {
  let form = forms[direction].get(node);
  if (form === undefined) {
    const members = membersOf(shape);
    const names = members.map(({ property }) => property.name);
    const transformer = shape.type && new Transformer(shape.type, names, direction);
    form = {
      members,
      transformer,
      creation: creationOf(shape.type),
      direction,
      keepsNull: shape.fillDefaults !== undefined && shape.type !== undefined,
      code: undefined,
    };
    forms[direction].set(node, form);
  }
  return form;
}

/** The fields that are neither hidden nor class-transformer's to convert. */
export function convertedMembers({ members, transformer }: RecordForm): JsonMember[] {
  return members.filter(
    ({ property: { name } }) => !transformer || (transformer.converts(name) && !transformer.rules.hides(name)),
  );
}

export function jsonKeyOf({ transformer }: RecordForm, { property: { name } }: JsonMember): string {
  return transformer?.rules.keyOf(name) ?? name;
}
