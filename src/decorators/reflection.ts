// The functions that reflect-metadata adds to `Reflect`. That package would be 3 KB of every gzipped bundle with decorators.

import type { Class } from '../plan/property.js';

type Member = string | symbol | undefined;
type Decorator = (target: object, member?: Member, descriptor?: PropertyDescriptor) => object | void;

const tables = new WeakMap<object, Map<Member, Map<unknown, unknown>>>();

const ownTable = (target: object, member: Member): Map<unknown, unknown> | undefined =>
  tables.get(target)?.get(member);

/** An object and those that it inherits from. A class that was compiled to ES5 shows its parent only in its prototype. */
function lineOf(target: object | null): object[] {
  if (target === null) return [];
  const parent = Object.getPrototypeOf(target);
  const prototype = parent === Function.prototype && (target as Class).prototype;
  const older = prototype && Object.getPrototypeOf(prototype)?.constructor;
  return [target, ...lineOf(older && older !== Object && older !== target ? older : parent)];
}

const holderOf = (key: unknown, target: object, member: Member): object | undefined =>
  lineOf(target).find((owner) => reflection.hasOwnMetadata(key, owner, member));

export const reflection = {
  defineMetadata(key: unknown, value: unknown, target: object, member?: Member): void {
    const byMember = tables.get(target) ?? new Map();
    tables.set(target, byMember.set(member, (byMember.get(member) ?? new Map()).set(key, value)));
  },
  metadata:
    (key: unknown, value: unknown) =>
    (target: object, member?: Member): void =>
      reflection.defineMetadata(key, value, target, member),
  deleteMetadata: (key: unknown, target: object, member?: Member): boolean =>
    ownTable(target, member)?.delete(key) ?? false,
  hasOwnMetadata: (key: unknown, target: object, member?: Member): boolean =>
    ownTable(target, member)?.has(key) ?? false,
  hasMetadata: (key: unknown, target: object, member?: Member): boolean =>
    holderOf(key, target, member) !== undefined,
  getOwnMetadata: (key: unknown, target: object, member?: Member): unknown => ownTable(target, member)?.get(key),
  getMetadata: (key: unknown, target: object, member?: Member): unknown =>
    ownTable(holderOf(key, target, member) ?? target, member)?.get(key),
  getOwnMetadataKeys: (target: object, member?: Member): unknown[] => [...(ownTable(target, member)?.keys() ?? [])],
  getMetadataKeys: (target: object, member?: Member): unknown[] => [
    ...new Set(lineOf(target).flatMap((owner) => reflection.getOwnMetadataKeys(owner, member))),
  ],
  decorate: (
    decorators: Decorator[],
    target: object,
    member?: Member,
    descriptor?: PropertyDescriptor | null,
  ): unknown =>
    member === undefined
      ? decorators.reduceRight((type, decorator) => decorator(type) ?? type, target)
      : decorators.reduceRight<object | undefined>(
          (last, decorator) => decorator(target, member, last) ?? last,
          descriptor ?? undefined,
        ),
};
