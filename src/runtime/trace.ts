import type { PathKey } from '../errors/fault.js';
import type { Cursor } from './cursor.js';

/** A field or a container, as the walker met it. Positions count bits. */
export interface Visit<Visited = unknown> {
  readonly key: PathKey;
  /** The index of its container; -1 at the top. */
  readonly parent: number;
  readonly node: Visited;
  start: number;
  end: number;
  value: unknown;
  /** It was read to its end. */
  done: boolean;
  hasChildren: boolean;
  /** Set if it does not lie where the reader stood, but in bytes that it shares or at the end of an offset. */
  lies?: 'shared' | 'apart';
  /** For a choice: the kind of the case that was read. */
  kind?: string;
  /** The bytes of the offsets that led to it. */
  pointers?: { start: number; end: number; offset: number }[];
  /** What is shown of a field that has no value. */
  note?: string;
  /** Why it has no value, if it is a view whose bytes are not valid. */
  invalid?: string;
  /** Its `end` has been given, and is not where the reader stops. */
  ended?: boolean;
  omitted?: boolean;
}

/** Notes every visit of the walker, containers before their contents. */
export class Trace {
  readonly visits: Visit[] = [];
  private current = -1;

  /** The visit that is under way. */
  get visiting(): Visit | undefined {
    return this.visits[this.current];
  }

  visit<Input extends Cursor, T>(node: { read(reader: Input): T }, key: PathKey, reader: Input): T {
    const parent = this.current;
    const start = reader.pos * 8 + reader.bit;
    const visit: Visit = {
      key,
      parent,
      node,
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
      if (!visit.ended) visit.end = Math.max(start, reader.pos * 8 + reader.bit);
      visit.hasChildren = this.visits.length > index + 1;
      this.current = parent;
      if (visit.omitted) this.truncate(index);
    }
  }

  /** Corrects the visit that is under way. */
  amend(changes: Partial<Visit>): void {
    Object.assign(this.visiting ?? {}, changes);
  }

  /** Gives the visit that is under way its end, unless something inside it has. */
  endAt(pos: number): void {
    if (!this.visiting?.ended) this.amend({ end: pos * 8, ended: true });
  }

  /** Forgets all visits but the first `count`, since their bytes will be read again. */
  truncate(count: number): void {
    this.visits.length = count;
  }
}

/** Moves the visit that is under way to the target of an offset, which was stored from the bit `start` up to `end`. */
export function traceJump(
  trace: Trace | undefined,
  start: number,
  end: number,
  offset: number,
  target: number,
): void {
  const earlier = trace?.visiting?.pointers ?? [];
  trace?.amend({
    start: target * 8,
    lies: 'apart',
    pointers: end > start ? [...earlier, { start, end, offset }] : earlier,
  });
}

/** Moves the visits after the first `count`, which were made in a copy, to where its bytes stand in the input. */
export function moveVisits(trace: Trace, count: number, placeOf: (offset: number) => number): void {
  const moved = (bit: number): number => placeOf(Math.floor(bit / 8)) * 8 + (bit % 8);
  for (const visit of trace.visits.slice(count))
    for (const span of [visit, ...(visit.pointers ?? [])])
      Object.assign(span, { start: moved(span.start), end: moved(span.end) });
}
