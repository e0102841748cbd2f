import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import type { BitOrder } from '../runtime/cursor.js';
import type { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';
import type { Charset } from '../text/charset.js';
import type { TimeZone } from '../text/time-zone.js';

export type ValueType = 'number' | 'bigint' | 'string' | 'boolean' | 'bytes' | 'date' | 'none' | 'other';

/** A constant inside a node, by which `oneOf` tells its cases apart. */
export interface Mark {
  readonly node: Node;
  /** From the start of the node; `undefined` if it follows something of varying size. */
  readonly bitOffset: number | undefined;
  /** Its place in the node's value; `undefined` if a `.map` hides it. */
  readonly path: readonly string[] | undefined;
}

/**
 * One step of a plan, with every layout option resolved. `read` and `write` are the walker: they define the format,
 * and throw a `Fault` on bad data. The `emit` methods are optional faster ways to the same result; their code may
 * give up on anything, but must accept nothing that the walker refuses.
 */
export abstract class Node<T = unknown> {
  /** Set if the node may start and end inside a byte. */
  bitOrder: BitOrder | undefined = undefined;
  /** The first thing in it, or in one of its cases, is a bit field. */
  startsWithBits = false;
  /** As a C compiler aligns it. */
  alignment = 1;
  valueType: ValueType = 'other';
  /** It has numbers that a `DataView` reads faster than shifts do. */
  hasWideNumbers = false;
  /** It can be written without a value. */
  omittable = false;
  /** Its value may be `null`. */
  nullable = false;
  /** It takes all the bytes that remain. */
  greedy = false;
  /** It can be read from a line whose trailing blanks were trimmed. */
  trimmable = false;
  /** Roughly how many nodes' code it emits. */
  weight = 1;
  /** Nodes with the same signature read the same bytes as the same value. */
  signature: string | undefined = undefined;
  /** The charset of its text, by which a stream finds line ends. */
  charset: Charset | undefined = undefined;
  /** Where its dates are, if their text has no offset. */
  timeZone: TimeZone | undefined = undefined;
  /** The node whose value this one passes on unchanged. */
  inner: Node | undefined = undefined;
  /** The kind of number in its bytes, whatever a `.map` makes of that. */
  storedAs: 'signed' | 'float' | undefined = undefined;
  /** It writes each number from 0 to 127 as that one byte. No wrapper takes this on. */
  smallIsOneByte = false;
  /** The size that the `length` of its value must equal. */
  lengthSize: object | undefined = undefined;

  constructor(
    readonly kind: string,
    /** Its size, if that is fixed. */
    readonly bits: number | undefined,
    public minBits: number = bits ?? 0,
  ) {}

  /** Its size in bytes, if that is fixed. */
  get size(): number | undefined {
    return this.bits === undefined ? undefined : Math.ceil(this.bits / 8);
  }

  abstract read(reader: Reader): T;
  abstract write(writer: Writer, value: unknown): void;

  /** Returns the source of the value, or, having emitted nothing, `undefined` to leave it to the walker. */
  emitRead?(code: ReadEmitter): string | undefined;
  emitWrite?(code: WriteEmitter, value: string): boolean | void;

  marks(): Mark[] {
    return [];
  }

  /** At least how many bytes this value takes, as far as that shows without writing it. */
  leastBytes(value: unknown): number {
    return this.size ?? this.inner?.leastBytes(value) ?? 0;
  }

  /** Takes on what a wrapper shares with the node inside it. */
  protected adopt(inner: Node): void {
    this.alignment = inner.alignment;
    this.greedy = inner.greedy;
    this.charset = inner.charset;
    this.timeZone = inner.timeZone;
    this.startsWithBits = inner.startsWithBits;
    this.storedAs = inner.storedAs;
    this.hasWideNumbers = inner.hasWideNumbers;
    this.weight = inner.weight + 1;
  }

  /** `adopt`, for a wrapper that has the same value too. */
  protected passOn(inner: Node): void {
    this.adopt(inner);
    this.inner = inner;
    this.valueType = inner.valueType;
    this.omittable = inner.omittable;
  }
}

/** The node that gives a wrapper its value. */
export function unwrap(node: Node): Node {
  const passed = new Set<Node>();
  let current = node;
  // A recursive type can consist of wrappers alone.
  while (current.inner !== undefined && !passed.has(current)) {
    passed.add(current);
    current = current.inner;
  }
  return current;
}

/** `leastBytes`, for an array of a node's values. */
export function leastBytesOfAll(node: Node, values: unknown): number {
  if (!Array.isArray(values)) return 0;
  if (node.bits !== undefined || node.bitOrder !== undefined) return (values.length * node.minBits) / 8;
  return values.reduce((sum: number, value) => sum + node.leastBytes(value), 0);
}

export function shiftMarks(marks: Mark[], bits: number | undefined): Mark[] {
  return marks.map((mark) => ({
    ...mark,
    bitOffset: bits === undefined || mark.bitOffset === undefined ? undefined : bits + mark.bitOffset,
  }));
}

export function roundUpToBytes<Bits extends number | undefined>(bits: Bits): Bits {
  return (bits === undefined ? undefined : Math.ceil(bits / 8) * 8) as Bits;
}
