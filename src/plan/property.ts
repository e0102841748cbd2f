import type { Emitter } from '../compile/emitter.js';
import { LayoutError } from '../errors/errors.js';
import { isStackOverflow } from '../errors/fault.js';
import { printable } from '../errors/show.js';
import { isRefusal } from '../errors/warnings.js';
import type { Node } from './node.js';

/** What a property needs of a code builder. */
export type CodeLines = Pick<Emitter, 'bind' | 'line' | 'literal'>;

export type Bag = Record<string, unknown>;

export type Class<T = object> = abstract new (...args: never[]) => T;

/** How a decorator reaches a `#private` field. */
export interface PrivateAccess {
  has(target: object): boolean;
  get(target: object): unknown;
  set(target: object, value: unknown): void;
}

/** How a class with `create` is made. */
export interface Creation {
  /** Takes the fields in the class's place. It has the class's methods, and its constructor does nothing. */
  readonly Draft: Class;
  /** The getters without a setter. A draft has plain properties in their place. */
  readonly getters: ReadonlySet<string>;
  finish(draft: object): object;
  /** Puts a node around the record's, which finishes each draft. */
  around(record: Node): Node;
}

/** The key under which `@Layout` leaves a function that gives the `Creation` of a class or of a subclass. */
export const CREATION: unique symbol = Symbol('creation');

export function creationOf(type: Class | undefined): Creation | undefined {
  return (type as { [CREATION]?(): Creation } | undefined)?.[CREATION]?.();
}

/** The class whose constructor may be called without arguments. */
export const blankClassOf = (type: Class): Class => creationOf(type)?.Draft ?? type;

/** The instance for a record from `newInstance` that has all its fields. */
export function finished(type: Class | undefined, record: object): object {
  return creationOf(type)?.finish(record) ?? record;
}

/** An instance to fill, or a draft of one. A class that cannot be made is a mistake in the declaration, whatever the data. */
export function newInstance(type: Class): object {
  try {
    return new (blankClassOf(type) as new () => object)();
  } catch (cause) {
    // A full stack is the data's doing.
    if (isRefusal(cause) || isStackOverflow(cause)) throw cause;
    throw new LayoutError(
      printable(
        `${type.name || 'the class'} cannot be made without arguments: its constructor threw ${String(cause)}; give its parameters defaults, or give @Layout a create`,
      ),
      { cause },
    );
  }
}

export function isRecord(value: unknown): value is Bag {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `isRecord`, negated, as source. */
export function notRecord(value: string): string {
  return `typeof ${value} !== 'object' || ${value} === null || Array.isArray(${value})`;
}

/** Reads a property, but never one that every object inherits, such as `constructor`. */
export function getOwn(target: object, name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(target, name) ? undefined : (target as Bag)[name];
}

/** Sets a property, and calls no setter. */
export function defineOwn(target: object, name: string, value: unknown): void {
  Object.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
}

/** Sets a property, but never through one that every object inherits, so that `__proto__` is a name like any other. */
export function setOwn(target: object, name: string, value: unknown): void {
  if (name in Object.prototype) defineOwn(target, name, value);
  else (target as Bag)[name] = value;
}

export function getPath(root: unknown, path: readonly string[]): unknown {
  let value = root;
  for (const name of path) {
    if (typeof value === 'object' && value !== null) value = getOwn(value, name);
    else value = typeof value === 'string' && name === 'length' ? value.length : undefined;
  }
  return value;
}

/** That of an object's own property, or else of the nearest that it inherits. */
export function descriptorOf(target: object | null, name: string): PropertyDescriptor | undefined {
  return target === null
    ? undefined
    : (Object.getOwnPropertyDescriptor(target, name) ?? descriptorOf(Object.getPrototypeOf(target), name));
}

function isAssignable(record: object, name: string): boolean {
  const { set, get, writable = !get && Object.isExtensible(record) } = descriptorOf(record, name) ?? {};
  return set !== undefined || writable;
}

/** A named place in a record. */
export class Property {
  private readonly ordinary: boolean;

  constructor(
    readonly name: string,
    private readonly access?: PrivateAccess,
    /** Its class has a getter for it and no setter, so nothing is assigned. */
    readonly isGetter = false,
  ) {
    this.ordinary = access === undefined && !isGetter && !(name in Object.prototype);
  }

  get(record: object): unknown {
    if (this.ordinary) return (record as Bag)[this.name];
    return this.access?.has(record) ? this.access.get(record) : getOwn(record, this.name);
  }

  set(record: object, value: unknown): void {
    try {
      if (this.ordinary) (record as Bag)[this.name] = value;
      else if (this.access?.has(record)) this.access.set(record, value);
      else if (!this.isGetter) setOwn(record, this.name, value);
    } catch (cause) {
      // A setter may refuse the data. Anything else is the class's doing.
      if (this.access || isAssignable(record, this.name)) throw cause;
      throw new LayoutError(
        printable(
          `${record.constructor.name}.${this.name} cannot be assigned; give it a setter, or leave the instance unfrozen`,
        ),
        { cause },
      );
    }
  }

  /** Removes an initial value, without adding a key where there is none. */
  clear(record: object): void {
    if (!this.isGetter && this.get(record) !== undefined) this.set(record, undefined);
  }

  emitGet(code: CodeLines, record: string): string {
    return this.ordinary ? `${record}[${code.literal(this.name)}]` : `${code.bind(this)}.get(${record})`;
  }

  emitClear(code: CodeLines, record: string): void {
    if (!this.isGetter)
      code.line(`if (${this.emitGet(code, record)} !== undefined) ${code.bind(this)}.clear(${record});`);
  }

  emitSet(code: CodeLines, record: string, value: string): void {
    code.line(
      this.ordinary ? `${this.emitGet(code, record)} = ${value};` : `${code.bind(this)}.set(${record}, ${value});`,
    );
  }

  /** Its key in an object literal, where only a computed `__proto__` makes a property. */
  emitKey(code: CodeLines): string {
    return this.ordinary ? code.literal(this.name) : `[${code.literal(this.name)}]`;
  }
}
