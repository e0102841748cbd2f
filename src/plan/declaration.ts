import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import type { Node } from './node.js';
import type { Planner } from './planner.js';
import type { Class } from './property.js';

/** The key under which a decorated class, or its decorator metadata, carries the function that scans it. */
export const SCANNER: unique symbol = Symbol.for('byteplan.scanner');
const CODEC = Symbol.for('byteplan.codec');

/** The symbols above are the same in every copy of byteplan, so that one copy can tell another's work from a mistake. */
export function fromAnotherCopy(what: string): LayoutError {
  return new LayoutError(
    `${what} comes from another copy of byteplan; install one version, and see that a bundler takes one build of it`,
  );
}

/** A format as the user wrote it. It becomes a node once a planner supplies the layout options and the scope. */
export class Declaration {
  /** @internal */
  constructor(
    /** @internal */
    readonly build: (planner: Planner) => Node,
    /** @internal The class's name, for messages. */
    readonly title: string = '',
  ) {}

  /** @internal */
  get [CODEC](): true {
    return true;
  }
}

/** It may be another copy's, which `declarationOf` refuses. */
export function isCodec(value: unknown): value is Declaration {
  return typeof value === 'object' && value !== null && CODEC in value;
}

type Scanner = (type: Class) => Declaration;

const resolved = new WeakMap<object, Declaration>();

/** Goes up when a class that may have been planned gains a part: an entity, a subclass. Cached plans are then stale. */
export const declarations = { revision: 0 };

function scannerOf(type: object): Scanner | undefined {
  const carrier = type as { [SCANNER]?: Scanner; [Symbol.metadata]?: { [SCANNER]?: Scanner } };
  return carrier[SCANNER] ?? carrier[Symbol.metadata]?.[SCANNER];
}

export function isDecorated(type: unknown): type is Class {
  return typeof type === 'function' && scannerOf(type) !== undefined;
}

/** Whether a function is a `() => Class` and not itself a class. */
export function isThunk(type: unknown): type is () => unknown {
  if (typeof type !== 'function' || isDecorated(type)) return false;
  return (
    type.prototype === undefined ||
    (type.name === '' && !Function.prototype.toString.call(type).startsWith('class'))
  );
}

export function callThunk(thunk: () => unknown): unknown {
  try {
    return thunk();
  } catch (cause) {
    if (cause instanceof LayoutError) throw cause;
    throw new LayoutError(`the function that gives the type threw ${String(cause)}`, { cause });
  }
}

/** The declaration of a codec, a decorated class or a function that returns one. Each is resolved once. */
export function declarationOf(type: unknown): Declaration {
  if (type instanceof Declaration) return type;
  if (isCodec(type)) throw fromAnotherCopy('the codec');
  if (typeof type !== 'function') {
    const hint = type === undefined ? ' (for a class that is declared later, write () => Class)' : '';
    throw new LayoutError(`expected a codec or a decorated class, found ${show(type)}${hint}`);
  }
  let declaration = resolved.get(type);
  if (declaration === undefined) {
    if (isDecorated(type)) declaration = scannerOf(type)!(type);
    else if (isThunk(type)) declaration = declarationOf(callThunk(type));
    else
      throw new LayoutError(
        `${type.name || 'the class'} has no decorated field; decorate its fields, or give a codec`,
      );
    if (!(declaration instanceof Declaration)) throw fromAnotherCopy(type.name);
    resolved.set(type, declaration);
  }
  return declaration;
}
