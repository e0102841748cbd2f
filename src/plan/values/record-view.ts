// The record as a user's function sees it on encoding: with the values that are written, and with the getters of its class.

import { isPlainObject } from '../../errors/realms.js';
import type { Level } from '../../runtime/nesting.js';
import { type Node, unwrap } from '../node.js';
import {
  type Bag,
  type Class,
  defineOwn,
  finished,
  getOwn,
  getPath,
  isRecord,
  newInstance,
  setOwn,
} from '../property.js';
import { hasPart } from './value-parts.js';
import type { Shape } from './value-shape.js';

/**
 * A copy of `record` with some values changed, on which the getters of `prototype` run. One that needs private fields cannot run
 * on a copy, and is asked of `original`.
 */
function viewOf(record: Bag, changes: Bag, prototype: object, original: () => object): object {
  return new Proxy(Object.setPrototypeOf({ ...record, ...changes }, prototype), {
    get(copy, key: string, view) {
      if (Object.hasOwn(copy, key)) return copy[key];
      const isRecordsOwn = key in record && Object.getPrototypeOf(record) !== prototype;
      try {
        const value = isRecordsOwn ? undefined : Reflect.get(copy, key, view);
        return value === undefined ? record[key] : value;
      } catch {
        return (original() as Bag)[key];
      }
    },
  });
}

/** `record`, with the value at a path replaced. */
export function overlay(record: unknown, [name, ...inner]: readonly string[], value: unknown): unknown {
  if (name === undefined) return value;
  const changes = { [name]: overlay(getPath(record, [name]), inner, value) };
  return isRecord(record) && !isPlainObject(record)
    ? viewOf(record, changes, Object.getPrototypeOf(record), () => record)
    : { ...(record as Bag), ...changes };
}

/** `overlay`, for the record of a level. A wide record is copied once, and not for each of its computed fields. */
export function amend(level: Level, path: readonly string[], value: unknown): void {
  const [name, ...inner] = path;
  if (level.changes++ === 0) level.record = overlay(level.record, path, value) as object;
  else
    defineOwn(level.record!, name, inner.length === 0 ? value : overlay(getOwn(level.record!, name), inner, value));
}

/** Whether a class, or a parent of it, has getters or methods. */
function hasMembers({ prototype }: Class): boolean {
  let link = prototype;
  while (!isPlainObject(link) && Reflect.ownKeys(link).length === 1) link = Object.getPrototypeOf(link);
  return Reflect.ownKeys(link).length > 1;
}

const knownNodes = new WeakMap<Node, boolean>();

/** Whether some part of a node's value is of such a class. Ask only once the plan is whole. */
export function hasGetters(node: Node): boolean {
  if (!knownNodes.has(node))
    knownNodes.set(
      node,
      hasPart(node, (shape) => shape.is === 'record' && shape.type !== undefined && hasMembers(shape.type)),
    );
  return knownNodes.get(node)!;
}

/** The case of a choice that a value is written as, if the value and its own record show that. */
function caseOf(shape: Shape, value: unknown, record: unknown): Node | undefined {
  try {
    if (shape.is === 'oneOf') return shape.candidates(value)[0].node;
    if (shape.is === 'switch')
      return shape.caseFor(shape.tag.valueFrom(({ name }) => getPath(record, name.split('.'))));
  } catch {
    // Writing it says what is wrong.
  }
  return undefined;
}

/** `value`, in which each plain object that stands for an instance has the getters of that class. `around` leads to it. */
export function withGetters(node: Node, value: unknown, around: readonly unknown[] = []): unknown {
  if (typeof value !== 'object' || value === null || !hasGetters(node) || around.includes(value)) return value;
  const shape = unwrap(node).shape();
  if (shape.is === 'array' && Array.isArray(value)) {
    const items = value.map((item) => withGetters(shape.element, item, around));
    return items.every((item, i) => item === value[i]) ? value : items;
  }
  if (shape.is !== 'record') {
    const inner = shape.is === 'optional' ? shape.present : caseOf(shape, value, around.at(-1));
    return inner ? withGetters(inner, value, around) : value;
  }
  const { type, fields } = shape;
  const standsIn = type !== undefined && !(value instanceof type);
  const changes: Bag = {};
  let isChanged = false;
  for (const { property, node: own } of fields) {
    const given = property.get(value);
    const seen = hasGetters(own) ? withGetters(own, given, [...around, value]) : given;
    isChanged ||= !Object.is(seen, given);
    // A field that is left out must not show the value that a new instance has.
    if (!Object.is(seen, given) || (standsIn && !property.isGetter)) setOwn(changes, property.name, seen);
  }
  if (!standsIn)
    return isChanged ? viewOf(value as Bag, changes, Object.getPrototypeOf(value), () => value) : value;
  return viewOf(value as Bag, changes, type.prototype, () => {
    const instance = newInstance(type);
    for (const { property } of fields) property.set(instance, property.get(value));
    return finished(type, instance);
  });
}
