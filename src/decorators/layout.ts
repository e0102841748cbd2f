import { UNALIGNED } from '../codecs/fields/unaligned.js';
import { show } from '../errors/show.js';
import { warn } from '../errors/warnings.js';
import type { LayoutOptions } from '../plan/options.js';
import type { Class } from '../plan/property.js';
import type { SealedClass } from '../plan/types.js';
import { type Create, setCreate } from './creation.js';
import { recordFor } from './metadata.js';
import { inAnyMode } from './older-proposal.js';
import { markDecorated } from './scanner.js';

/** A class decorator, in either mode. */
export type TypeDecorator = (type: Class | SealedClass, context?: unknown) => void;

/** The options of `@Layout`. */
export interface ClassOptions extends LayoutOptions {
  /** A description, for schemas and tables. */
  doc?: string;
  /** It starts and ends wherever in a byte the bit fields around it do, also as an element or a case. */
  unaligned?: boolean;
}

/** What `create` gets: the properties of an instance, less its methods. */
export type DataOf<T> = { [K in keyof T as T[K] extends (...args: never[]) => unknown ? never : K]: T[K] };

/** Sets the layout options of a class, and says how its instances, and those of its subclasses, are made. */
export function Layout<T extends object = Record<string, unknown>, Fields = DataOf<T>>(
  options: ClassOptions & {
    /** Makes the instance from the decoded fields. The constructor is then never called without arguments. */
    create: (fields: Fields, Class: new (...args: unknown[]) => T) => object;
  },
): (type: SealedClass<T>, context?: unknown) => void;
/** Sets the layout options of a class, its subclasses and the types nested in it. */
export function Layout(options: ClassOptions): TypeDecorator;
export function Layout(options: ClassOptions & { create?: unknown }): TypeDecorator {
  return inAnyMode((type: Class) => {
    const { create, doc, unaligned, ...layout } = options ?? {};
    markDecorated(type);
    const record = recordFor(type);
    record.layout = { ...record.layout, ...layout };
    record.doc = doc ?? record.doc;
    if (typeof unaligned === 'boolean') record.steps = unaligned ? [UNALIGNED] : [];
    else if (unaligned !== undefined)
      warn(`${type.name}: unaligned must be true or false, so ${show(unaligned)} is ignored`);
    if (typeof create === 'function') setCreate(type, create as Create);
    else if (create !== undefined) warn(`${type.name}: create must be a function, so ${show(create)} is ignored`);
  });
}
