import { type PathKey, joinPath } from '../errors/fault.js';
import type { Node } from '../plan/node.js';
import type { Readable, Reader, Tracer } from '../runtime/reader.js';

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

/** A field or a container, as the walker met it. Positions count bits. */
export interface Visit {
  readonly key: PathKey;
  readonly path: string;
  /** The index of its container; -1 at the top. */
  readonly parent: number;
  readonly node: Node;
  readonly start: number;
  end: number;
  value: unknown;
  /** It was read to its end. */
  done: boolean;
  hasChildren: boolean;
}

/** Notes every visit of the walker, containers before their contents. */
export class Trace implements Tracer {
  readonly visits: Visit[] = [];
  private current = -1;

  trace<T>(node: Readable<T>, key: PathKey, reader: Reader): T {
    const parent = this.current;
    const outer = this.visits[parent] as Visit | undefined;
    const start = reader.pos * 8 + reader.bit;
    const path = joinPath(outer?.path ?? '', key);
    const visit: Visit = {
      key,
      path,
      parent,
      node: node as Node,
      start,
      end: start,
      value: undefined,
      done: false,
      hasChildren: false,
    };
    const index = (this.current = this.visits.push(visit) - 1);
    try {
      visit.value = node.read(reader);
      visit.done = true;
      return visit.value as T;
    } finally {
      visit.end = Math.max(start, reader.pos * 8 + reader.bit);
      visit.hasChildren = this.visits.length > index + 1;
      this.current = parent;
    }
  }

  mark(): () => void {
    const { length } = this.visits;
    return () => void (this.visits.length = length);
  }
}

export function spanOf({ path, start, end, value }: Visit): Span {
  const offset = Math.floor(start / 8);
  const span = { path, offset, length: end === start ? 0 : Math.ceil(end / 8) - offset, value };
  return start % 8 === 0 && end % 8 === 0 ? span : { ...span, bitOffset: start % 8, bitLength: end - start };
}
