import { planOf } from '../../engine/plan-cache.js';
import { LayoutError } from '../../errors/errors.js';
import { type ShapeOf, describe } from '../../json/description.js';
import { type Json, SCALARS } from '../../json/json-value.js';
import { attempt } from '../../json/own/opaque.js';
import { type JsonMember, type RecordForm, convertedMembers, formOf, jsonKeyOf } from '../../json/record-form.js';
import type { Node } from '../../plan/node.js';
import type { CallOptions } from '../../plan/options.js';
import { type Bag, type Property, creationOf, setOwn } from '../../plan/property.js';
import type { Type } from '../../plan/types.js';
import { classOf } from '../../codecs/struct/case-names.js';
import type { MarkedCase, Shape } from '../../plan/values/value-shape.js';
import { docOfNode, docsOfFields } from '../descriptions.js';
import { countBoundsOf } from '../limits.js';
import { Sampler } from '../sample/sampler.js';
import { isWorkedOut } from '../spec/core-details.js';
import { type Schema, bounded, jsonOf, leafSchema } from './leaf-schema.js';

/** Shared types can multiply. */
const MOST_PARTS = 200_000;

const anyOf = (schemas: readonly Schema[]): Schema => (schemas.length === 1 ? schemas[0] : { anyOf: [...schemas] });

/** An object of exactly these keys. */
function objectOf(properties: Record<string, Schema>): Schema {
  return { type: 'object', properties, required: Object.keys(properties), additionalProperties: false };
}

/** Whether decoding can give `undefined`. A constant or a checksum may only be left out on encoding. */
function mayBeUndefined(node: Node): boolean {
  const { core, shape } = describe(node);
  if (shape.is === 'optional') return shape.absent === undefined || mayBeUndefined(shape.present);
  return core.facts.omittable && core.facts.constant === undefined && ['leaf', 'converted'].includes(shape.is);
}

/** Whether the JSON of each case shows which it is, by a constant in one and the same place. */
function showTheirCase(cases: readonly MarkedCase[]): boolean {
  const marks = cases.map(({ marks: [first] }) => first);
  const isOnePlace = marks.every((mark) => mark?.path && String(mark.path) === String(marks[0].path));
  const values = marks.map((mark) => mark && JSON.stringify(jsonOf(mark.node, mark.value)));
  return (
    cases.length > 1 &&
    isOnePlace &&
    new Set(values).size === cases.length &&
    cases.every(({ node }) => !hasRenamedKeys(node))
  );
}

function hasRenamedKeys(node: Node): boolean {
  const { core, shape } = describe(node);
  return shape.is === 'record' && formOf(core, shape, 'toPlain').transformer?.rules.picksKeys === true;
}

/** The keys under which a dotted name stands in a record's JSON. `undefined` if it does not stand there as it is. */
function keysTo(record: Node, [name, ...inner]: readonly string[]): string[] | undefined {
  const { core, shape } = describe(record);
  const form = shape.is === 'record' ? formOf(core, shape, 'toPlain') : undefined;
  const member = form && convertedMembers(form).find(({ property }) => property.name === name);
  const rest = member && (inner.length === 0 ? [] : keysTo(member.node, inner));
  return rest && [jsonKeyOf(form!, member!), ...rest];
}

const atKeys = (keys: readonly string[], schema: Schema, isRequired: boolean): Schema =>
  keys.reduceRight(
    (inner, key) => ({ type: 'object', properties: { [key]: inner }, ...(isRequired && { required: [key] }) }),
    schema,
  );

class SchemaBuilder {
  readonly definitions: Record<string, Schema> = {};
  private count = 0;
  /** For a value that is left out as no key, and for one that is not: the types being built, and the names of those that contain themselves. */
  private readonly open = [new Map<Node, string | undefined>(), new Map<Node, string | undefined>()];

  constructor(private readonly options: CallOptions | undefined) {}

  /** `mayLackKey`: no value is written as no key. */
  of(node: Node, mayLackKey = false, doc = docOfNode(node)): Schema {
    if (++this.count > MOST_PARTS) throw new LayoutError(`the layout has more than ${MOST_PARTS} fields`);
    const { allowsNull, allowsUndefined, nullIsFree, partial } = describe(node);
    // Any part of what is salvaged may be missing.
    if (partial) return {};
    const showsAbsence = !mayLackKey && allowsUndefined && mayBeUndefined(node);
    const schema = anyOf([
      this.present(node, mayLackKey),
      ...(allowsNull || (showsAbsence && nullIsFree) ? [{ type: 'null' }] : []),
      ...(showsAbsence && !nullIsFree ? [objectOf({ $undefined: { const: true } })] : []),
    ]);
    return { ...schema, ...(doc !== undefined && { description: doc }) };
  }

  private present(node: Node, mayLackKey: boolean): Schema {
    const { core, shape } = describe(node);
    const open = this.open[Number(mayLackKey)];
    if (open.has(core)) return this.referenceTo(core, open);
    open.set(core, undefined);
    const schema = this.byShape(node, shape, mayLackKey);
    const name = open.get(core);
    if (name === undefined) return (open.delete(core), schema);
    this.definitions[name] = schema;
    return this.referenceTo(core, open);
  }

  private referenceTo(core: Node, open: Map<Node, string | undefined>): Schema {
    if (open.get(core) === undefined) {
      const base = classOf(core)?.name.replace(/\W/g, '') || 'Node';
      const name = Object.hasOwn(this.definitions, base) ? `${base}_${Object.keys(this.definitions).length}` : base;
      setOwn(this.definitions, name, {});
      open.set(core, name);
    }
    return { $ref: `#/$defs/${open.get(core)}` };
  }

  private byShape(node: Node, shape: Shape, mayLackKey: boolean): Schema {
    const { core } = describe(node);
    switch (shape.is) {
      case 'record':
        return this.record(core, shape);
      case 'optional':
        // A sentinel narrows the leaf in it.
        return node.facts.holds ? leafSchema(node) : this.present(shape.present, mayLackKey);
      case 'array':
        return { type: 'array', items: this.of(shape.element), ...bounded('Items', countBoundsOf(node)) };
      case 'map': {
        const pair = {
          type: 'array',
          prefixItems: [this.of(shape.key), this.of(shape.value)],
          minItems: 2,
          items: false,
        };
        return { type: 'array', items: pair, ...bounded('Items', countBoundsOf(node)) };
      }
      case 'either':
        return anyOf([objectOf({ left: this.of(shape.left) }), objectOf({ right: this.of(shape.right) })]);
      case 'switch':
        return anyOf([...new Set(shape.cases.map((one) => one.node))].map((one) => this.of(one, mayLackKey)));
      case 'oneOf':
        return this.union(shape, mayLackKey);
      case 'entity':
        return anyOf(
          shape.variants.map(({ id, type, body }) => ({
            ...this.of(body),
            ...(type !== shape.declared && { allOf: [atKeys(['$entity'], { const: id }, true)] }),
          })),
        );
      case 'json':
        return shape.content ? this.of(shape.content) : {};
      case 'derived':
        return core.facts.valueType === 'other' ? {} : leafSchema(node);
      case 'unit':
      case 'same':
        return {};
      default:
        return leafSchema(node);
    }
  }

  private union({ cases }: ShapeOf<'oneOf'>, mayLackKey: boolean): Schema {
    const plain = cases.map(({ node }) => this.of(node, mayLackKey));
    const named = showTheirCase(cases)
      ? []
      : cases.map(({ node, index }) => objectOf({ $case: { const: index }, value: this.of(node) }));
    return anyOf([...plain, ...named]);
  }

  private record(node: Node, shape: ShapeOf<'record'>): Schema {
    const form = formOf(node, shape, 'toPlain');
    const members = convertedMembers(form);
    const fieldDocs = docsOfFields(shape.type);
    const properties: Record<string, Schema> = {};
    for (const member of members) {
      const own = this.of(member.node, !member.required, fieldDocs.get(member.property.name));
      const schema = form.keepsNull && !describe(member.node).allowsNull ? anyOf([own, { type: 'null' }]) : own;
      setOwn(
        properties,
        jsonKeyOf(form, member),
        isWorkedOut(member.node) ? { ...schema, readOnly: true } : schema,
      );
    }
    const others =
      attempt(() => form.transformer?.otherKeys(shape.fields.map(({ property }) => property.name)))[0] ?? [];
    for (const key of others) setOwn(properties, key, {});
    const stored = this.storedGetters(node, shape);
    const required = members
      .filter((member) => member.required || stored.includes(member.property.name))
      .map((member) => jsonKeyOf(form, member));
    const ties = members.flatMap((member) => this.tiesOf(node, shape, form, member));
    return {
      ...(shape.type?.name && { title: shape.type.name }),
      type: 'object',
      properties,
      ...(required.length > 0 && { required: [...new Set(required)] }),
      // An instance may have properties of its own, or be of a subclass.
      ...(shape.type === undefined && { additionalProperties: false }),
      ...(ties.length > 0 && { allOf: ties }),
    };
  }

  /** The getters of a class with `create` that it cannot work out. A sample, with each left out in turn, shows which they are. */
  private storedGetters(node: Node, { type, fields }: ShapeOf<'record'>): string[] {
    const creation = creationOf(type);
    const getters = fields.filter(({ property, required }) => required && creation?.getters.has(property.name));
    const [instance] = getters.length > 0 ? attempt(() => new Sampler(node, 0, this.options).draw() as object) : [];
    const followsFromOthers = ({ name }: Property): boolean => {
      const others = fields
        .filter(({ property }) => property.name !== name)
        .map(({ property }) => [property.name, property.get(instance!)]);
      return attempt(() => (creation!.finish(Object.fromEntries(others)) as Bag)[name])[0] !== undefined;
    };
    return getters
      .filter(({ property }) => !instance || !followsFromOthers(property))
      .map(({ property }) => property.name);
  }

  /** For a `switchOn` whose tag is in this record: which case goes with which tag. */
  private tiesOf(record: Node, { fields }: ShapeOf<'record'>, form: RecordForm, member: JsonMember): Schema[] {
    const { shape } = describe(member.node);
    const { root, target, name = '' } = (shape.is === 'switch' && shape.reference) || {};
    if (shape.is !== 'switch' || !target || !fields.includes(root!) || !SCALARS[target.node.facts.valueType])
      return [];
    const keys = keysTo(record, root === target ? [name] : name.split('.'));
    const tags = shape.cases.map(({ tag }) => (tag === undefined ? undefined : jsonOf(target.node, tag)[0]));
    if (keys === undefined) return [];
    const ties: Schema[] = shape.cases.flatMap(({ node }, i) =>
      tags[i] === undefined
        ? []
        : {
            if: atKeys(keys, { const: tags[i] }, true),
            then: atKeys([jsonKeyOf(form, member)], this.of(node, !member.required), false),
          },
    );
    const isClosed =
      !tags.includes(undefined) &&
      !fields.find(({ property }) => property === member.property)!.conditional &&
      member.required &&
      target.node.facts.valueType !== 'bytes';
    return isClosed ? [atKeys(keys, { enum: [...new Set(tags as Json[])] }, false), ...ties] : ties;
  }
}

/** JSON Schema 2020-12 of what `toPlain` gives, as tight as the layout. The fields that encoding works out are not required. */
export function jsonSchemaOf(type: Type, options?: CallOptions): { [keyword: string]: Json } {
  const { node, title } = planOf(type, options);
  const builder = new SchemaBuilder(options);
  const schema = builder.of(node);
  const { definitions } = builder;
  const whole = {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    ...(title !== '' && { title }),
    ...schema,
    ...(Object.keys(definitions).length > 0 && { $defs: definitions }),
  };
  // No part of it is then shared with another, or with the schema that a user has given.
  return JSON.parse(JSON.stringify(whole));
}
