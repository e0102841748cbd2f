import { type Codec, define } from '../codecs/codec.js';
import { FIELD_STEPS } from '../codecs/fields/field-steps.js';
import { planStruct } from '../codecs/fields/plan-struct.js';
import { REDEFINES_STEP } from '../codecs/fields/views/redefines.js';
import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import { SCANNER, declarationOf, fromAnotherCopy } from '../plan/declaration.js';
import type { Node } from '../plan/node.js';
import { LAYOUT_OPTIONS } from '../plan/option-names.js';
import { DEFAULT_LAYOUT, type LayoutOptions } from '../plan/options.js';
import { Planner } from '../plan/planner.js';
import { type Bag, type Class, blankClassOf, creationOf } from '../plan/property.js';
import type { Infer, InferInput, Traits, Type } from '../plan/types.js';
import { fieldOrGetter } from './getter.js';
import { type FieldRecord, lineageOf, ownRecord } from './metadata.js';

const CLASS_STEPS = [REDEFINES_STEP, ...FIELD_STEPS];
const FIELD_OPTIONS = ['order', 'doc', ...CLASS_STEPS.flatMap(({ options = [] }) => options)];

/** Standard decorators are applied to accessors before fields, so a class with both goes by when they were made. */
function inSourceOrder(fields: FieldRecord[]): FieldRecord[] {
  const mixed = new Set(fields.map((field) => field.isAccessor)).size > 1;
  if (!mixed || fields.every((field) => field.id !== undefined || field.options.order !== undefined)) return fields;
  const sorted = fields.toSorted((a, b) => a.sequence - b.sequence);
  if (sorted.every((field, i) => field.sequence === sorted[0].sequence + i)) return sorted;
  throw new LayoutError(
    'with shared decorators, the order of accessors among fields is unknown; give each an order',
  );
}

function markedElsewhere(owner: object | null): boolean {
  return (Object.getOwnPropertyDescriptor(owner ?? {}, SCANNER)?.value ?? scan) !== scan;
}

function ownFields(type: Class): FieldRecord[] {
  if (markedElsewhere(type) || markedElsewhere(type[Symbol.metadata])) throw fromAnotherCopy(type.name);
  const fields = inSourceOrder(ownRecord(type).fields);
  const names = new Set<string>();
  const orders = new Set<number>();
  for (const {
    property,
    options: { order },
  } of fields) {
    if (names.has(property.name)) throw new LayoutError(`${property.name} has two field decorators; keep one`);
    names.add(property.name);
    if (order === undefined) continue;
    if (!Number.isInteger(order) || orders.has(order))
      throw new LayoutError(`${property.name} needs an order that is an integer of its own`);
    orders.add(order);
  }
  // A field that moves to a place passes the field that was declared there.
  const placed = fields.map((field, i) => {
    const { order = i } = field.options;
    return { field, place: order + Math.sign(order - i) / 4 };
  });
  return placed.toSorted((a, b) => a.place - b.place).map(({ field }) => field);
}

/** A class's fields, its parents' first. One that a subclass declares again keeps its place. */
export function scanFields(type: Class): FieldRecord[] {
  const byName = new Map<unknown, FieldRecord>();
  for (const field of lineageOf(type).flatMap(ownFields))
    byName.set(field.isPrivate ? field : field.property.name, field);
  return [...byName.values()];
}

function scanLayout(planner: Planner, type: Class): LayoutOptions {
  const layout: Bag = {};
  const lineage = lineageOf(type);
  const records = lineage.map(ownRecord);
  records.forEach(({ layout: own }, i) => {
    const inherits = records.slice(0, i).some(({ fields }) => fields.length > 0);
    for (const [name, value] of Object.entries(own ?? {})) {
      if (inherits && value !== undefined && (layout[name] ?? value) !== value)
        planner.warn(
          `@Layout's ${name} ${show(value)} also replaces ${show(layout[name])} for the fields of ${lineage[i - 1].name}; give it to the subclass's own fields instead`,
        );
      layout[name] = value;
    }
  });
  planner.checkOptions('@Layout', layout, LAYOUT_OPTIONS);
  return layout;
}

/** Builds the record of a class under its `@Layout`. */
export function planInClass(planner: Planner, type: Class, build: () => Node, defaults?: LayoutOptions): Node {
  const record = planner.with({ ...defaults, ...scanLayout(planner, type) }, build);
  return creationOf(type)?.around(record) ?? record;
}

function planClass(planner: Planner, type: Class): Node {
  const planNumbered = lineageOf(type)
    .map((ancestor) => ownRecord(ancestor).planNumbered)
    .findLast(Boolean);
  if (planNumbered) return planNumbered(planner, type);
  const fields = scanFields(type);
  const { planEntity, entityId } = ownRecord(type);
  if (planEntity && (entityId !== undefined || fields.every((field) => field.id !== undefined)))
    return planEntity(planner, type);
  if (fields.length === 0) throw new LayoutError('the class has no decorated field; add one');
  const members = fields.map((field) =>
    planner.at(field.property.name, () => {
      if (field.id !== undefined)
        throw new LayoutError('a property with an id needs @ByteEntity(id), @Bitmapped() or @Tlv() on its class');
      planner.checkOptions(field.decorator, field.options, [...(field.ownOptions ?? []), ...FIELD_OPTIONS]);
      return { ...fieldOrGetter(blankClassOf(type), field.property, field.typeAt(field)), options: field.options };
    }),
  );
  const { steps = [] } =
    lineageOf(type)
      .map(ownRecord)
      .findLast((record) => record.steps) ?? {};
  return planInClass(planner, type, () => planStruct(planner, members, type, [...steps, ...CLASS_STEPS]));
}

function scan(type: Class): Codec {
  return define((planner) => planClass(planner, type), type.name);
}

/** Lets a class, or its metadata object, be used as a type. Subclasses inherit that. */
export function markDecorated(owner: object): void {
  if (markedElsewhere(owner)) throw fromAnotherCopy('a decorator of this class');
  Object.defineProperty(owner, SCANNER, { value: scan, configurable: true });
}

const checked = new WeakSet<object>();

/** The cached codec of a decorated class. A wrong declaration is a `LayoutError`. */
export function codecOf<C extends Type>(type: C): Codec<Infer<C>> & Traits<InferInput<C>> {
  const declaration = declarationOf(type);
  if (!checked.has(declaration)) {
    const planner = new Planner(DEFAULT_LAYOUT);
    planner.root(declaration);
    for (const warning of planner.warnings.use) warning();
    checked.add(declaration);
  }
  return declaration as never;
}
