import type { LayoutOptions } from '../plan/options.js';
import type { Class } from '../plan/property.js';
import type { SealedClass } from '../plan/types.js';
import { recordFor } from './metadata.js';
import { inAnyMode } from './older-proposal.js';
import { markDecorated } from './scanner.js';

/** A class decorator, in either mode. */
export type TypeDecorator = (type: Class | SealedClass, context?: unknown) => void;

/** Sets the layout options of a class, its subclasses and the types nested in it. */
export function Layout(options: LayoutOptions): TypeDecorator {
  return inAnyMode((type: Class) => {
    markDecorated(type);
    const record = recordFor(type);
    record.layout = { ...record.layout, ...options };
  });
}
