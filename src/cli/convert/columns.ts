// The keys that a layout's JSON may have, for `--fields` and for CSV.
import { show } from '../../errors/show.js';
import { type ShapeOf, describe } from '../../json/description.js';
import { isTagged } from '../../json/json-value.js';
import { namesItsCase } from '../../json/plain-case.js';
import { convertedMembers, formOf, jsonKeyOf } from '../../json/record-form.js';
import type { Node } from '../../plan/node.js';
import { nearestName } from '../../plan/option-names.js';
import { type Bag, getOwn, isRecord, setOwn } from '../../plan/property.js';
import { holdingOf } from '../../plan/values/holding.js';
import { UsageError } from '../terminal.js';

/** A place in the JSON. Where the cases of a choice differ, it may hold a value in one record and keys in another. */
export class Column {
  keys = new Map<string, Column>();
  /** The names that the layout has for it, which errors go by. */
  readonly properties = new Set<string>();
  holdsValue = false;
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

function addOpaque(column: Column): void {
  Object.assign(column, { holdsValue: true, holdsText: true, isField: false });
}

function addRecord(
  column: Column,
  node: Node,
  shape: ShapeOf<'record'>,
  isField: boolean,
  outer: readonly Node[],
): void {
  const form = formOf(node, shape, 'toPlain');
  for (const member of convertedMembers(form)) {
    const key = jsonKeyOf(form, member);
    column.at(key).properties.add(member.property.name);
    add(column.at(key), member.node, isField && key === member.property.name, outer, !member.required);
  }
  for (const key of form.transformer?.otherKeys(shape.fields.map(({ property }) => property.name)) ?? [])
    addOpaque(column.at(key));
}

/** `mayLackKey`: no value is written as no key. */
function add(column: Column, node: Node, isField: boolean, outer: readonly Node[], mayLackKey = false): void {
  const { core, shape, allowsUndefined } = describe(node);
  column.marksAbsence ||= allowsUndefined && !mayLackKey;
  const within = [...outer, core];
  const addCases = (cases: readonly Node[]): void =>
    cases.forEach((one) => add(column, one, false, within, mayLackKey));
  const wasField = column.isField && isField;
  // A type inside itself has no end of keys, so it is one value.
  if (outer.includes(core)) addOpaque(column);
  else if (shape.is === 'record') addRecord(column, core, shape, isField, within);
  else if (shape.is === 'optional') add(column, shape.present, isField, within, mayLackKey);
  else if (shape.is === 'switch') addCases(core.children().map((child) => child.node));
  else if (shape.is === 'either') {
    for (const side of ['left', 'right'] as const) add(column.at(side), shape[side], false, within);
  } else if (shape.is === 'oneOf') {
    column.choices = Math.max(column.choices, choicesIn(within));
    addCases(shape.cases.map((one) => one.node));
  } else if (shape.is === 'entity') {
    if (shape.variants.some(({ type }) => type !== shape.declared)) addOpaque(column.at('$entity'));
    addCases(shape.variants.map(({ body }) => body));
  } else {
    const { valueType } = core.facts;
    const isNumber = ['integer', 'decimal', 'float'].includes(holdingOf(core)?.is ?? '') && valueType !== 'other';
    column.holdsValue ||= valueType !== 'none';
    column.holdsText ||= !isNumber;
    column.holdsNumberText ||= isNumber || valueType === 'other';
  }
  column.isField = wasField;
}

export function columnsOf(node: Node): Column {
  const root = new Column();
  add(root, node, true, []);
  return root;
}

/** `prefix` is the path to a record that has `keys`, with its dot. */
export function noSuchField(flag: string, keys: readonly string[], prefix: string, key: string): UsageError {
  const nearest = nearestName(key, keys);
  const advice =
    nearest === undefined
      ? `${prefix.slice(0, -1) || 'the layout'} is no struct or class`
      : `did you mean ${prefix}${nearest}?`;
  return new UsageError(`${flag}: there is no field ${show(prefix + key)}; ${advice}`);
}

/** Only the columns that these names lead to, in their order. `prefix` is the path so far, with its dot. */
export function chooseColumns(all: Column, names: readonly string[], prefix = ''): Column {
  const pathsByKey = new Map<string, string[]>();
  for (const name of names) {
    const [key, ...path] = all.keys.has(name) ? [name] : name.split('.');
    if (!all.keys.has(key)) throw noSuchField('--fields', [...all.keys.keys()], prefix, key);
    pathsByKey.set(key, [...(pathsByKey.get(key) ?? []), ...(path.length > 0 ? [path.join('.')] : [])]);
  }
  const chosen = Object.assign(new Column(), all, { keys: new Map(), holdsValue: false, isPartial: true });
  for (const [key, paths] of pathsByKey) {
    const whole = all.keys.get(key)!;
    const part = chooseColumns(whole, paths, `${prefix}${key}.`);
    chosen.keys.set(key, names.includes(key) ? whole : part);
  }
  return chosen;
}

/** Whether `pick` can read just the columns that were chosen. */
export function arePickable(chosen: Column): boolean {
  return chosen.isField && (!chosen.isPartial || [...chosen.keys.values()].every(arePickable));
}

/** The JSON of the chosen columns alone. */
export function keepChosen(chosen: Column, plain: unknown): unknown {
  if (!chosen.isPartial || plain === null) return plain;
  const record = chosen.contentOf(plain);
  const kept: Bag = {};
  for (const [key, column] of chosen.keys) {
    const value = isRecord(record) ? getOwn(record, key) : undefined;
    if (value !== undefined) setOwn(kept, key, keepChosen(column, value));
  }
  return kept;
}
