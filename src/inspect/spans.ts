import { joinPath } from '../errors/fault.js';
import type { Node } from '../plan/node.js';
import type { Trace, Visit } from '../runtime/trace.js';

/** One field of a message that was read. */
export interface Span {
  readonly path: string;
  /** The bytes that it lies in. */
  readonly offset: number;
  readonly length: number;
  readonly value: unknown;
  /** Only for a field that shares a byte: the bits of its first byte that come before it, and its own. */
  readonly bitOffset?: number;
  readonly bitLength?: number;
}

/** A visit of the walker, with its whole path. */
export interface NamedVisit extends Visit<Node> {
  readonly path: string;
}

export function namedVisits({ visits }: Trace): NamedVisit[] {
  const named = visits as (Visit<Node> & { path: string })[];
  for (const visit of named) visit.path = joinPath(named[visit.parent]?.path ?? '', visit.key);
  return named;
}

export function spanOf({ path, start, end, value }: NamedVisit): Span {
  const offset = Math.floor(start / 8);
  const span = { path, offset, length: end === start ? 0 : Math.ceil(end / 8) - offset, value };
  return start % 8 === 0 && end % 8 === 0 ? span : { ...span, bitOffset: start % 8, bitLength: end - start };
}
