// What compiled decorators expect of the platform.
import { reflection } from './reflection.js';

// A program that has loaded another implementation keeps it: the two cannot read each other's records.
if (!('getOwnMetadata' in Reflect)) {
  for (const [name, value] of Object.entries(reflection))
    Object.defineProperty(Reflect, name, { value, writable: true, configurable: true });
}

// Compilers pass standard decorators their metadata only if this exists when the class is defined.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');
