import type { BitOrder } from '../runtime/cursor.js';
import type { Spacing } from '../runtime/spacing.js';
import type { Writer } from '../runtime/writer.js';
import type { Charset } from '../text/charset.js';
import type { TimeZone } from '../text/time-zone.js';
import type { Node } from './node.js';
import type { Size } from './sizes/size.js';
import type { Holding } from './values/holding.js';

export type ValueType = 'number' | 'bigint' | 'string' | 'boolean' | 'bytes' | 'date' | 'none' | 'other';

/** What a node is. It is settled when the node is made. */
export interface Facts {
  // Its bytes. A node that stands on another's bytes takes these from it, by `onBytesOf`.

  /** Its size in bits, if that is fixed, and the least that it takes. */
  readonly bits: number | undefined;
  readonly minBits: number;
  /** `bits`, in whole bytes. */
  readonly size: number | undefined;
  /** Set if it may start and end inside a byte. `'marked'` is `'lsb'` after a mark that says little-endian, and `'msb'` otherwise. */
  readonly bitOrder: BitOrder | 'marked' | undefined;
  /** Its `bitOrder` comes from an unaligned struct, so it keeps its place in a byte also as a case, or inside itself. */
  readonly unaligned: boolean;
  /** The first thing in it, or in one of its cases, is a bit field. */
  readonly startsWithBits: boolean;
  /** As a C compiler aligns it. */
  readonly alignment: number;
  /** The size of its type, if it is a C bit field. */
  readonly unitBytes: number | undefined;
  /** It takes all the bytes that remain. */
  readonly greedy: boolean;
  /** It does so at least for some data, as a choice may. */
  readonly mayBeGreedy: boolean;
  /** What may stand around the frames in it, and so between its last one and the end of the input. */
  readonly spacing: Spacing | undefined;
  /** The charset of its text, by which a stream finds line ends. */
  readonly charset: Charset | undefined;
  /** Where its dates are, if their text has no offset. */
  readonly timeZone: TimeZone | undefined;
  /** The kind of number in its bytes, whatever a `.map` makes of that. */
  readonly storedAs: 'signed' | 'float' | undefined;
  /** It has numbers that a `DataView` reads faster than shifts do. */
  readonly hasWideNumbers: boolean;
  /** Roughly how many nodes' code it emits. */
  readonly weight: number;

  // Its value. A node that passes another's value on takes these from it too, by `withValueOf`.

  readonly valueType: ValueType;
  /** What it holds beyond that type, if it is a leaf. Ask `holdingOf`, which also looks through wrappers. */
  readonly holds: Holding | undefined;
  /** It can be written without a value. */
  readonly omittable: boolean;

  // Promises about this very node. No other takes them on, since a wrapper could make each of them false.

  /** Its value may be `null`. */
  readonly nullable: boolean;
  /** Its value, if it is a constant. */
  readonly constant: unknown;
  /** It can be read from a line whose trailing blanks were trimmed. */
  readonly trimmable: boolean;
  /** Nodes with the same signature read the same bytes as the same value. */
  readonly signature: string | undefined;
  /** It writes each number from 0 to 127 as that one byte. */
  readonly smallIsOneByte: boolean;
  /** The size that the `length` of its value must equal. */
  readonly lengthSize: Size | undefined;
  /** The size that gives the number of its bytes, so that they can be passed over unread. */
  readonly byteSize: Size | undefined;
  /** It runs to the end, and fills what a `sized` around it has left. */
  readonly fillsRoom: MakeRoom | undefined;
  /** Though `greedy`, it stops before the fields that follow it in its struct. */
  readonly leavesRoom: boolean;
  /** For a mark of byte order: a node that says whether one of its two forms stands there. Its `kind` shows them. */
  readonly markTest: Node | undefined;
  /** It follows offsets outside any `sized` or frame, so a stream cannot tell where it ends. */
  readonly needsFraming: boolean;
}

/** What a node says of itself. Each fact that it leaves out gets a default that claims nothing. */
export type OwnFacts = Partial<Omit<Facts, 'size'>>;

export function completeFacts(own: OwnFacts): Facts {
  const { bits } = own;
  return Object.freeze({
    bits,
    minBits: bits ?? 0,
    size: bits === undefined ? undefined : Math.ceil(bits / 8),
    bitOrder: undefined,
    unaligned: false,
    startsWithBits: false,
    alignment: 1,
    unitBytes: undefined,
    greedy: false,
    mayBeGreedy: own.greedy ?? false,
    spacing: undefined,
    charset: undefined,
    timeZone: undefined,
    storedAs: undefined,
    hasWideNumbers: false,
    weight: 1,
    valueType: 'other',
    holds: undefined,
    omittable: false,
    nullable: false,
    constant: undefined,
    trimmable: false,
    signature: undefined,
    smallIsOneByte: false,
    lengthSize: undefined,
    byteSize: undefined,
    fillsRoom: undefined,
    leavesRoom: false,
    markTest: undefined,
    needsFraming: false,
    ...own,
  });
}

/** The facts of a node that makes another value of its child's bytes. */
export function onBytesOf({ facts }: { readonly facts: Facts }): OwnFacts {
  return {
    bits: facts.bits,
    minBits: facts.minBits,
    bitOrder: facts.bitOrder,
    unaligned: facts.unaligned,
    startsWithBits: facts.startsWithBits,
    alignment: facts.alignment,
    unitBytes: facts.unitBytes,
    greedy: facts.greedy,
    mayBeGreedy: facts.mayBeGreedy,
    spacing: facts.spacing,
    charset: facts.charset,
    timeZone: facts.timeZone,
    storedAs: facts.storedAs,
    hasWideNumbers: facts.hasWideNumbers,
    weight: facts.weight + 1,
  };
}

/** The facts of a node that has its child's bytes and its value. */
export function withValueOf(child: { readonly facts: Facts }): OwnFacts {
  const { valueType, holds, omittable } = child.facts;
  return { ...onBytesOf(child), valueType, holds, omittable };
}

export function spacingAmong(children: readonly { readonly facts: Facts }[]): Spacing | undefined {
  return children.find(({ facts }) => facts.spacing)?.facts.spacing;
}

export function totalWeight(children: readonly { readonly facts: Facts }[]): number {
  return children.reduce((sum, { facts }) => sum + facts.weight, 0);
}

export function roundUpToBytes<Bits extends number | undefined>(bits: Bits): Bits {
  return (bits === undefined ? undefined : Math.ceil(bits / 8) * 8) as Bits;
}

/** Wraps a node so that what is in it knows how many bytes there are. Whatever needs that brings it, so that other bundles lack it. */
export type MakeRoom = (content: Node, lengthIn: (writer: Writer) => number) => Node;
