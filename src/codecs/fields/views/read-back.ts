import { standsAt } from '../../../buffer/binary.js';
import { joinPath } from '../../../errors/fault.js';
import { isRefusal } from '../../../errors/warnings.js';
import { getPath } from '../../../plan/property.js';
import { sameValue } from '../../../plan/values/same-value.js';
import type { Reader } from '../../../runtime/reader.js';
import { Trace, type Visit } from '../../../runtime/trace.js';
import type { View, Written } from './view.js';

/** How many bytes may be read, for one view, in the search for a form that suits the others too. */
const SEARCH_BYTES = 2 ** 19;
/** A field of up to this many bytes may share one with another, as bit fields do. */
export const WIDEST_BITS = 9;
/** Each round gives every view a turn. A view that is still wrong after them disagrees with another. */
export const ROUNDS = 3;

export const readsAllowed = (length: number): number => 2 + SEARCH_BYTES / (length + 16);

/** Reads a view from the writer's bytes. `undefined` if they are not valid for it. */
export function readBack(reader: Reader, { content }: View, start: number): Visit[] | undefined {
  const trace = new Trace();
  Object.assign(reader, { pos: start, bit: 0, skimming: true, trace, backtracked: 0, emptyItems: 0 });
  try {
    reader.child(content, '');
    return trace.visits;
  } catch (thrown) {
    if (isRefusal(thrown)) throw thrown;
    return undefined;
  }
}

/**
 * Says whether the shared bytes read as one view was given. Several forms may: text with other padding, a decimal with
 * another sign, any bytes in a `padding`.
 */
export class ViewCheck {
  private readonly bytes: Uint8Array;
  /** What the view's own bytes read as. */
  private readonly own: Visit[] | undefined;
  /** The paths of the views inside this one that were not given, and so may read as anything. */
  private readonly ignored = new Set<string>();
  private readonly expected: unknown[];
  private readsLeft: number;

  /** The view starts at `start`, and the shared bytes go on to the reader's end. */
  constructor(
    private readonly reader: Reader,
    private readonly start: number,
    readonly written: Written,
  ) {
    this.bytes = reader.bytes.subarray(start, reader.end);
    this.readsLeft = readsAllowed(written.bytes.length);
    const { end } = reader;
    reader.end = start + written.bytes.length;
    this.own = this.onTop(() => readBack(reader, written.view, start));
    reader.end = end;
    this.expected = this.leavesOf(this.own ?? [], true);
  }

  /** Runs `look` with the view's own bytes laid over the shared ones. */
  onTop<T>(look: () => T): T {
    const before = this.bytes.slice();
    this.bytes.set(this.written.bytes);
    const result = look();
    this.bytes.set(before);
    return result;
  }

  /** The view's end, then the key and the value of each field. With `noteIgnored`, it fills `ignored` as it goes. */
  private leavesOf(visits: readonly Visit[], noteIgnored = false): unknown[] {
    const paths: (string | undefined)[] = [];
    /** The part of the given value that each visit stands for, unless a `.map` hides that. */
    const given: ([unknown] | undefined)[] = [[this.written.value]];
    const leaves: unknown[] = [this.reader.pos];
    visits.forEach(({ key, parent, value, hasChildren, lies }, i) => {
      const outer = i === 0 ? '' : paths[parent];
      if (outer === undefined) return;
      if (!hasChildren && lies !== 'shared') return void leaves.push(key, value);
      const path = joinPath(outer, key);
      const step = [String(key)];
      if (noteIgnored && given[parent] && Object.is(getPath(visits[parent].value, step), value))
        given[i] = [getPath(given[parent][0], step)];
      if (noteIgnored && lies === 'shared' && given[i] && given[i][0] === undefined) this.ignored.add(path);
      if (this.ignored.has(path)) return;
      paths[i] = path;
      if (!hasChildren) leaves.push(key, value);
    });
    return leaves;
  }

  holds(): boolean {
    const { view, bytes } = this.written;
    const isOwn = standsAt(bytes, this.bytes, 0);
    if (this.own === undefined || (isOwn && view.content.facts.size !== undefined)) return isOwn;
    const found = readBack(this.reader, view, this.start);
    const leaves = found && this.leavesOf(found);
    return leaves?.length === this.expected.length && this.expected.every((leaf, i) => sameValue(leaf, leaves[i]));
  }

  /** Writes the view over the shared bytes, but keeps as much of them as leaves its value the same. */
  impose(): void {
    const others = this.bytes.slice();
    const own = this.written.bytes;
    this.bytes.set(own);
    const edges = (this.own ?? []).flatMap(({ start, end }) =>
      [start >> 3, (end + 7) >> 3].map((at) => at - this.start),
    );
    const cuts = [...new Set(edges)].toSorted((a, b) => a - b);
    const parts = cuts.slice(1).map((end, i) => [cuts[i], end]);

    this.adopt(
      others,
      parts.filter(([from, to]) => !standsAt(own.subarray(from, to), others, from)),
    );
  }

  /** Takes these parts from `others` if it can, or else those of them that it can. */
  private adopt(others: Uint8Array, parts: number[][]): void {
    if (parts.length === 0 || this.readsLeft-- <= 0) return;
    const take = (source: Uint8Array): void =>
      parts.forEach(([from, to]) => this.bytes.set(source.subarray(from, to), from));
    take(others);
    if (this.holds()) return;
    take(this.written.bytes);
    const half = parts.length >> 1;
    const [[from, to]] = parts;
    if (half > 0) for (const some of [parts.slice(0, half), parts.slice(half)]) this.adopt(others, some);
    else if (to - from <= WIDEST_BITS)
      for (let bit = from * 8; bit < to * 8; bit++) this.adoptBit(others, bit >> 3, 1 << (bit & 7));
  }

  private adoptBit(others: Uint8Array, at: number, mask: number): void {
    if (((others[at] ^ this.bytes[at]) & mask) === 0 || this.readsLeft-- <= 0) return;
    this.bytes[at] ^= mask;
    if (!this.holds()) this.bytes[at] ^= mask;
  }
}
