// A message as the tree of its fields and elements, each with the bytes that it was read from.
import { copyOf } from '../buffer/binary.js';
import { ViewNode } from '../codecs/fields/views/view-node.js';
import { isRepeatedTag } from '../codecs/tagged/tlv-node.js';
import type { PathKey } from '../errors/fault.js';
import type { Node } from '../plan/node.js';
import { type Readable, Reader } from '../runtime/reader.js';
import { Trace, type Visit } from '../runtime/trace.js';

/** A stretch of some bytes. Its positions count bits. */
export interface Span {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  /** Set for a bit field: whether the first bit of a byte is its lowest. */
  readonly lowFirst: boolean | undefined;
}

const maskAt = (bit: number, lowFirst: boolean): number => (lowFirst ? 1 << (bit % 8) : 0x80 >> (bit % 8));

/** A copy of its bytes, or for a bit field a byte for each bit. */
export function contentOfSpan({ bytes, start, end, lowFirst }: Span): Uint8Array {
  if (lowFirst === undefined) return copyOf(bytes, start / 8, end / 8);
  return Uint8Array.from({ length: end - start }, (_, i) =>
    Math.sign(bytes[Math.floor((start + i) / 8)] & maskAt(start + i, lowFirst)),
  );
}

/** The reverse. */
export function fillSpan({ bytes, start, lowFirst }: Omit<Span, 'end'>, content: Uint8Array): void {
  if (lowFirst === undefined) return bytes.set(content, start / 8);
  content.forEach((bit, i) => {
    const [at, mask] = [Math.floor((start + i) / 8), maskAt(start + i, lowFirst)];
    bytes[at] = bit ? bytes[at] | mask : bytes[at] & ~mask;
  });
}

export function lowFirstIn({ facts: { bitOrder } }: Node, little: boolean): boolean | undefined {
  return bitOrder && (bitOrder === 'marked' ? little : bitOrder === 'lsb');
}

export class Part {
  readonly parts = new Map<PathKey, Part>();
  /** Its elements that are objects, so that one which is moved keeps its bytes. */
  readonly byValue = new Map<unknown, Part>();
  /** Where its own value lies. `undefined` if it had none. */
  span: Span | undefined = undefined;
  /** It lies at the end of an offset. */
  isApart = false;
  value: unknown = undefined;
  /** Where the reader stood before it and after it, in `input`. */
  before = 0;
  after = 0;
  /** What it is written as while it is unchanged. `null` if its value, though it was read, cannot be written. */
  usual: Uint8Array | null | undefined = undefined;
  /** Its own bytes differ from those, and may stand in their place. */
  isUnusual = false;

  constructor(
    readonly input: Uint8Array,
    private readonly node: Node,
  ) {}

  /** Another case of a choice may have a field of the same name. A tag that repeats has a new node for each element. */
  isOf(node: Node): boolean {
    return node === this.node || (isRepeatedTag(node) && node.children()[0].node === this.node.children()[0]?.node);
  }

  /** A tag that repeats is read once for each of its elements, and other tags may stand between those. */
  goOnWith({ parts, span, after }: Part): void {
    for (const [key, part] of parts) this.parts.set(key, part);
    this.span = span && this.span?.end === span.start ? { ...this.span, end: span.end } : undefined;
    this.after = after;
  }
}

export class PartReader extends Reader {
  private readonly open: Part[] = [];
  private readonly found: { parent: Part; key: PathKey; part: Part; visit: Visit; isView: boolean }[] = [];
  /** The layout has offsets, so that a field's bytes may say where another lies. */
  hasOffsets = false;

  /** Reads the whole message. */
  readParts(node: Node): Part {
    const { visits } = (this.trace = new Trace());
    const holder = new Part(this.bytes, node);
    this.open.push(holder);
    this.child(node, '');
    // What was read on trial is no longer in the trace. Neither is a view whose `when` is false, though it takes the room.
    const kept = new Set(visits);
    for (const { parent, key, part, visit, isView } of this.found)
      if (!isView && kept.has(visit) && parent.parts.has(key)) parent.parts.get(key)!.goOnWith(part);
      else if (kept.has(visit) || (isView && !parent.parts.has(key))) parent.parts.set(key, part);
    return holder.parts.get('')!;
  }

  override child<T>(readable: Readable<T>, key: PathKey): T {
    const { trace, bytes, little } = this;
    if (trace === undefined) return readable.read(this);
    const node = readable as Node;
    const part = new Part(bytes, node);
    let visit!: Visit;
    this.hasOffsets ||= this.message !== undefined;
    part.before = this.pos;
    this.open.push(part);
    try {
      const read = (): T => ((visit = trace.visiting!), readable.read(this));
      part.value = trace.visit({ read }, key, this);
    } finally {
      this.open.pop();
    }
    part.after = this.pos + Math.sign(this.bit);
    part.isApart = visit.lies === 'apart';
    const lowFirst = lowFirstIn(node, little);
    const [start, end] =
      lowFirst === undefined
        ? [Math.floor(visit.start / 8) * 8, Math.ceil(visit.end / 8) * 8]
        : [visit.start, visit.end];
    if (!visit.omitted && visit.invalid === undefined) part.span = { bytes, start, end, lowFirst };
    this.found.push({ parent: this.open.at(-1)!, key, part, visit, isView: node instanceof ViewNode });
    return part.value as T;
  }
}
