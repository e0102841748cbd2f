import './polyfills.js';
import type { FieldStep } from '../codecs/fields/field-steps.js';
import type { PresenceOptions } from '../codecs/fields/presence.js';
import { LayoutError } from '../errors/errors.js';
import { printable } from '../errors/show.js';
import type { Node } from '../plan/node.js';
import type { LayoutOptions } from '../plan/options.js';
import type { Planner } from '../plan/planner.js';
import { type Bag, type Class, type PrivateAccess, Property } from '../plan/property.js';
import type { reflection } from './reflection.js';

/** The options of every positional field. */
export interface FieldOptions<R = never> extends LayoutOptions {
  /** The field is there only if this expression, or function of the record, holds. Otherwise it is `undefined`, and is not written. */
  when?: string | ((record: R) => unknown);
  /** The field may be missing at the end of the input, and is not written when `undefined`. */
  ignorable?: boolean;
  /** The earlier field whose bytes it lies over, as in `redefines()`. */
  redefines?: string;
  /** Its place among its class's fields, from 0, in place of declaration order. */
  order?: number;
  /** A description, for schemas and tables. */
  doc?: string;
}

/** The field that a decorator was put on. */
export interface Site {
  readonly property: Property;
  readonly standard: boolean;
  readonly isPrivate: boolean;
  readonly isAccessor: boolean;
  /** What `emitDecoratorMetadata` says its type is. */
  designType(): unknown;
}

/** What a decorator says of its field. Nothing is checked until the class is scanned. */
export interface FieldDeclaration {
  /** The decorator's name, and the options that it has beside those of every field. */
  readonly decorator: string;
  readonly ownOptions?: readonly string[];
  readonly options: FieldOptions & PresenceOptions & { optional?: boolean };
  /** Its id, if it is a tagged property. */
  readonly id?: number | string;
  typeAt(site: Site): unknown;
}

export interface FieldRecord extends Site, FieldDeclaration {
  /** Counts the calls that make decorators, which run in source order. */
  readonly sequence: number;
}

/** What the decorators of one class, without its parents, have recorded. */
export interface ClassRecord {
  readonly fields: FieldRecord[];
  layout?: LayoutOptions;
  doc?: string;
  /** Set by `@Layout`'s `unaligned`. */
  steps?: readonly FieldStep[];
  entityId?: number;
  /** The entities among its subclasses, and itself if it is one. */
  family?: Class[];
  /** Set by `@ByteEntity`, so that a program without entities is bundled without their code. */
  planEntity?: (planner: Planner, type: Class) => Node;
  /** Set by `@Bitmapped` and `@Tlv`, likewise. */
  planNumbered?: (planner: Planner, type: Class) => Node;
}

/** By class, or, for standard field decorators, which do not see the class, by its metadata object. */
const records = new WeakMap<object, ClassRecord>();

export function recordFor(owner: object): ClassRecord {
  if (!records.has(owner)) records.set(owner, { fields: [] });
  return records.get(owner)!;
}

export function ownRecord(type: Class): ClassRecord {
  const metadata = Object.hasOwn(type, Symbol.metadata) ? type[Symbol.metadata] : undefined;
  const own = records.get(type);
  return { ...own, fields: [...(own?.fields ?? []), ...((metadata && records.get(metadata)?.fields) ?? [])] };
}

/** A class and its parents, the oldest first. */
export function lineageOf(type: Class): Class[] {
  const parent: unknown = Object.getPrototypeOf(type);
  return typeof parent === 'function' && parent.prototype && parent !== Object
    ? [...lineageOf(parent as Class), type]
    : [type];
}

interface StandardContext {
  kind: string;
  name: string | symbol;
  static: boolean;
  private: boolean;
  access: PrivateAccess;
  metadata?: object;
}

/** `method` is `undefined` for the constructor, whose `target` is the class. */
function onParameter(target: object, method: unknown, index: number): LayoutError {
  const { name } = typeof target === 'function' ? target : target.constructor;
  const source = String(method === undefined ? target : (target as Bag)[method as string]);
  const list = /^(?:class\b[^]*?\bconstructor|(?!class\b)[^(]*)\s*\(([^(){}[\]]*)\)/.exec(source)?.[1];
  const parameter = list?.split(',')[index]?.match(/[\w$]+/)?.[0] ?? index + 1;
  return new LayoutError(
    printable(
      `${name}: the parameter ${parameter} of ${String(method ?? 'its constructor')} has a field decorator; declare a field, and put it there`,
    ),
  );
}

/** Reads a field decorator's arguments, in either mode. Returns the owner of the record, and the field. */
export function siteOf(target: unknown, key: unknown, place: unknown): [owner: object, site: Site] {
  if (typeof place === 'number') throw onParameter(target as object, key, place);
  const context = typeof key === 'object' ? (key as StandardContext) : undefined;
  const name = context ? context.name : key;
  const isField = context
    ? !context.static && ['field', 'accessor', !context.private && 'getter'].includes(context.kind)
    : typeof target === 'object';
  if (!isField || typeof name !== 'string') {
    throw new LayoutError(`${String(name)}: a field decorator goes on an instance field that has a string name`);
  }
  if (context && !context.metadata)
    throw new LayoutError(
      `${name}: standard decorators need their metadata; use TypeScript 5.2 or later, or version '2023-11' of the decorators in Babel and SWC, or set experimentalDecorators`,
    );
  const site: Site = {
    property: new Property(name, context?.private ? context.access : undefined),
    standard: context !== undefined,
    isPrivate: context?.private ?? false,
    isAccessor: context !== undefined && context.kind !== 'field',
    designType: () =>
      context
        ? undefined
        : (Reflect as unknown as typeof reflection).getOwnMetadata('design:type', target as object, name),
  };
  return [context?.metadata ?? (target as object).constructor, site];
}

/** The type that the compiler recorded, for a decorator that was given none. */
export function requireDesignType(site: Site, example: string): unknown {
  const type = site.designType();
  if (type !== undefined && type !== Object && type !== Array) return type;
  if (site.standard)
    throw new LayoutError(`standard decorators cannot see a field's type; give it, as in ${example}`);
  if (type !== undefined)
    throw new LayoutError(`the compiler records no usable type for this field; give it, as in ${example}`);
  throw new LayoutError(
    `the field's type is unknown; give it, as in ${example}, or set experimentalDecorators and emitDecoratorMetadata in tsconfig.json, if your compiler has both`,
  );
}
