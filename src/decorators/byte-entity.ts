import { type Codec, define } from '../codecs/codec.js';
import { bool } from '../codecs/numbers/boolean.js';
import { varint, varlong } from '../codecs/numbers/varints/varint.js';
import { bytes } from '../codecs/strings/bytes.js';
import { string } from '../codecs/strings/string.js';
import { EntityBodyNode, TaggedProperty } from '../codecs/tagged/entity-body.js';
import { EntityNode } from '../codecs/tagged/entity.js';
import { claimNumber } from '../codecs/tagged/numbered.js';
import { LayoutError } from '../errors/errors.js';
import { localType } from '../errors/realms.js';
import { declarations } from '../plan/declaration.js';
import { LAYOUT_OPTIONS } from '../plan/option-names.js';
import { checkCount } from '../plan/options.js';
import type { Planner } from '../plan/planner.js';
import { type Class, newInstance } from '../plan/property.js';
import type { TypeDecorator } from './layout.js';
import { type FieldRecord, lineageOf, ownRecord, recordFor, requireDesignType } from './metadata.js';
import { inAnyMode } from './older-proposal.js';
import { markDecorated, planInClass, scanFields } from './scanner.js';

function checkId(name: string, id: unknown): number {
  return checkCount(name, id, -(2 ** 31), 2 ** 31 - 1);
}

/** The type given, else the compiler's, else that of the initial value; a built-in stands for its usual codec. */
function typeOf(planner: Planner, field: FieldRecord, initial: unknown): unknown {
  const designed = field.designType();
  const shown =
    initial === undefined || initial === null || Array.isArray(initial) ? undefined : Object(initial).constructor;
  const known = field.typeAt(field) ?? (designed === Object || designed === Array ? undefined : designed) ?? shown;
  const type =
    known ??
    (field.standard && !Array.isArray(initial)
      ? String
      : requireDesignType(field, '@ByteProperty(1, array(varint, varint))'));
  const usual = new Map<unknown, unknown>([
    [Number, varint],
    [BigInt, varlong],
    [Boolean, bool],
    [String, string(varint)],
    [Uint8Array, bytes(varint)],
  ]);
  return planner.dialect.valueType?.(type) ?? usual.get(localType(type)) ?? type;
}

function planBody(planner: Planner, type: Class): EntityBodyNode {
  const fresh = newInstance(type);
  const names = new Map<number, string>();
  const properties = scanFields(type).map((field) =>
    planner.at(field.property.name, () => {
      if (field.id === undefined)
        throw new LayoutError('every field of an entity needs an id, as in @ByteProperty(1)');
      const id = checkId('a property id', field.id);
      claimNumber(names, id, field.property.name, 'id');
      planner.checkOptions('a tagged @ByteProperty', field.options, ['optional', 'doc', ...LAYOUT_OPTIONS]);
      const initial = field.property.get(fresh);
      const node = planner.with(field.options, () =>
        planner.branch(() => planner.node(typeOf(planner, field, initial))),
      );
      return new TaggedProperty(id, field.property, node, initial, field.options.optional ?? false);
    }),
  );
  return new EntityBodyNode(
    type,
    properties.toSorted((a, b) => a.id - b.id),
  );
}

const bodies = new WeakMap<Class, Codec>();

function bodyOf(type: Class): Codec {
  if (!bodies.has(type)) {
    bodies.set(
      type,
      define((planner) => planInClass(planner, type, () => planBody(planner, type), { endian: 'big' }), type.name),
    );
  }
  return bodies.get(type)!;
}

/** Notes that a class has its id among `owners`, where no other may have it. */
export function claimEntityId(owners: Map<number, Class>, type: Class): number {
  const { entityId } = ownRecord(type);
  if (entityId === undefined) throw new LayoutError(`${type.name} is no entity; put @ByteEntity(id) on it`);
  const owner = owners.get(checkId('an entity id', entityId)) ?? type;
  if (owner !== type)
    throw new LayoutError(`${owner.name} and ${type.name} both have the entity id ${entityId}; change one`);
  owners.set(entityId, type);
  return entityId;
}

function hasTaggedParts(type: Class): boolean {
  const { entityId, fields } = ownRecord(type);
  return entityId !== undefined || fields.length > 0;
}

/** Any of these entities. A plain object is written as `declared`. */
export function planEntities(planner: Planner, types: readonly Class[], declared?: Class): EntityNode {
  const variants = types.map((type) => ({
    type,
    id: claimEntityId(planner.entityClasses, type),
    body: planner.node(bodyOf(type)),
  }));
  return new EntityNode(variants, declared, hasTaggedParts);
}

function planEntity(planner: Planner, type: Class): EntityNode {
  return planEntities(planner, ownRecord(type).family!, type);
}

/** Makes a class an entity of byte-mapper's tagged format, whose fields are `@ByteProperty(id)`. */
export function ByteEntity(id: number): TypeDecorator {
  return inAnyMode((type: Class) => {
    recordFor(type).entityId = id;
    for (const ancestor of lineageOf(type)) {
      markDecorated(ancestor);
      const record = recordFor(ancestor);
      (record.family ??= []).push(type);
      record.planEntity = planEntity;
      if (ancestor !== type) declarations.revision++;
    }
  });
}
