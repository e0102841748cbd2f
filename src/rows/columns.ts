// The keys that a layout's JSON may have, which are the columns of CSV and of Arrow.
import { type Fault, invalid, locate } from '../errors/fault.js';
import { say } from '../errors/redaction.js';
import { type ShapeOf, describe } from '../json/description.js';
import { isTagged } from '../json/json-value.js';
import { namesItsCase } from '../json/plain-case.js';
import { convertedMembers, formOf, jsonKeyOf } from '../json/record-form.js';
import type { Node } from '../plan/node.js';
import { type Holding, holdingOf, integersOf } from '../plan/values/holding.js';
import type { Shape } from '../plan/values/value-shape.js';

/** A kind of value that may stand in a column. It has no node if class-transformer makes it, or if it is a type inside itself. */
export interface Content {
  readonly node?: Node;
  readonly holds?: Holding;
  /** The nodes that lead to it. */
  readonly within: readonly Node[];
  /** Any part of it may be missing. */
  readonly isPartial?: boolean;
}

/** A place in the JSON. Where the cases of a choice differ, it may hold a value in one record and keys in another. */
export class Column {
  keys = new Map<string, Column>();
  /** The names that the layout has for it, which errors go by. */
  readonly properties = new Set<string>();
  contents: Content[] = [];
  /** A record may stand here, though it may have no keys. */
  holdsRecord = false;
  /** Some records have nothing here. */
  mayLack = false;
  /** A string here may be text, and not the form of a number. */
  holdsText = false;
  /** It is a field of the layout under its own name, and in no choice, so `pick` can find it. */
  isField = true;
  /** A string here may be the form of a number, as that of a bigint is. */
  holdsNumberText = false;
  /** How many choices stand here inside each other. The JSON of each may be `{ $case, value }`. */
  choices = 0;
  /** `{ $undefined: true }` here stands for no value, and is no value's own JSON. */
  marksAbsence = false;
  /** `--fields` has left some of its keys out. */
  isPartial = false;

  get holdsValue(): boolean {
    return this.contents.length > 0;
  }

  at(key: string): Column {
    return this.keys.get(key) ?? this.keys.set(key, new Column()).get(key)!;
  }

  /** What stands here, without the marks that only the way back from JSON needs. */
  contentOf(plain: unknown): unknown {
    let content = plain;
    for (let i = 0; i < this.choices && namesItsCase(content); i++) content = content.value;
    return this.marksAbsence && isTagged(content, '$undefined') ? undefined : content;
  }
}

/** How many `oneOf`s end this path, with no record between them. */
function choicesIn(path: readonly Node[]): number {
  const kinds = path.map((node) => node.shape().is);
  return kinds
    .slice(kinds.findLastIndex((is) => is === 'record' || is === 'either') + 1)
    .filter((is) => is === 'oneOf').length;
}

function addOpaque(column: Column, content: Content): void {
  column.contents.push(content);
  Object.assign(column, { holdsText: true, isField: false, mayLack: true });
}

/** What is known on the way down to a node. */
interface Way {
  readonly within: readonly Node[];
  readonly isField?: boolean;
  readonly isPartial?: boolean;
  /** Its record may be absent, or be another case. */
  readonly mayLack?: boolean;
  /** No value is written as no key. */
  readonly mayLackKey?: boolean;
}

function addRecord(column: Column, node: Node, shape: ShapeOf<'record'>, way: Way): void {
  const form = formOf(node, shape, 'toPlain');
  column.holdsRecord = true;
  const conditional = new Set(shape.fields.flatMap((field) => (field.conditional ? field.property : [])));
  for (const member of convertedMembers(form)) {
    const key = jsonKeyOf(form, member);
    column.at(key).properties.add(member.property.name);
    add(column.at(key), member.node, {
      ...way,
      isField: way.isField && key === member.property.name,
      mayLack: way.mayLack || conditional.has(member.property) || shape.fillDefaults !== undefined,
      mayLackKey: !member.required,
    });
  }
  for (const key of form.transformer?.otherKeys(shape.fields.map(({ property }) => property.name)) ?? [])
    addOpaque(column.at(key), { within: [], holds: { is: 'own' } });
}

function add(column: Column, node: Node, outer: Way): void {
  const { core, shape, allowsUndefined, allowsNull, partial } = describe(node);
  const isPartial = outer.isPartial || partial;
  const mayBeNothing = allowsNull || (allowsUndefined && node.facts.constant === undefined);
  const way = {
    ...outer,
    within: [...outer.within, core],
    isPartial,
    mayLack: outer.mayLack || isPartial || mayBeNothing,
  };
  const inCase = { ...way, isField: false, mayLack: true };
  const addCases = (cases: readonly Node[]): void => cases.forEach((one) => add(column, one, inCase));
  const wasField = column.isField && outer.isField === true;
  column.marksAbsence ||= allowsUndefined && !outer.mayLackKey;
  column.mayLack ||= way.mayLack;
  // A type inside itself has no end of keys, so it is one value.
  if (outer.within.includes(core)) addOpaque(column, { within: way.within });
  else if (shape.is === 'record') addRecord(column, core, shape, way);
  else if (shape.is === 'optional') add(column, shape.present, way);
  else if (shape.is === 'switch') addCases(core.children().map((child) => child.node));
  else if (shape.is === 'either') {
    for (const side of ['left', 'right'] as const)
      add(column.at(side), shape[side], { ...inCase, mayLackKey: false });
  } else if (shape.is === 'oneOf') {
    column.choices = Math.max(column.choices, choicesIn(way.within));
    addCases(shape.cases.map((one) => one.node));
  } else if (shape.is === 'entity') {
    if (shape.variants.some(({ type }) => type !== shape.declared))
      addOpaque(column.at('$entity'), { within: [], holds: integersOf(32, true) });
    addCases(shape.variants.map(({ body }) => body));
  } else {
    const { valueType } = core.facts;
    const holds = holdingOf(core);
    const isNumber = ['integer', 'decimal', 'float'].includes(holds?.is ?? '') && valueType !== 'other';
    if (valueType !== 'none') column.contents.push({ node: core, holds, within: way.within, isPartial });
    column.holdsText ||= !isNumber;
    column.holdsNumberText ||= isNumber || valueType === 'other';
  }
  column.isField = wasField;
}

export function columnsOf(node: Node, isPartial = false): Column {
  const root = new Column();
  add(root, node, { within: [], isField: true, isPartial });
  return root;
}

/** The column of a part of each of these contents, such as their elements. */
export function columnInside(contents: readonly Content[], partOf: (shape: Shape) => Node): Column {
  const column = new Column();
  for (const { node, within, isPartial } of contents)
    add(column, partOf(node!.shape()), { within, isPartial, mayLack: contents.length > 1 });
  return column;
}

/** For a key that only a record's instance has. */
export function strayKey(key: string): Fault {
  return locate(invalid(say`is no field of the layout, so it has no column; declare it, or give --fields`), key, 0);
}
