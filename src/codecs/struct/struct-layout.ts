import { LayoutError } from '../../errors/errors.js';
import { type Facts, roundUpToBytes } from '../../plan/facts.js';
import type { Field } from '../../plan/field.js';
import type { FullLayout } from '../../plan/options.js';
import type { Class } from '../../plan/property.js';
import { gapAfter } from '../../runtime/cursor.js';

/** Where a field stands in its struct. */
export interface Placement {
  readonly field: Field;
  /** It goes on in the byte where the field before it stopped. */
  readonly joinsRun: boolean;
  readonly alignment: number;
  /** The padding before it, and its place, unless something of varying size comes earlier. */
  readonly gap: number | undefined;
  readonly bitOffset: number | undefined;
}

export interface StructLayout {
  readonly placements: readonly Placement[];
  readonly alignment: number;
  readonly tailGap: number;
  readonly bits: number | undefined;
  readonly minBits: number;
}

/**
 * Whether a C bit field, which would start at the bit `offset`, moves on to the next unit of its type.
 * As in gcc, it may lie across two units under any `#pragma pack`.
 */
function startsUnit({ name, node }: Field, offset: number | undefined, pack: FullLayout['pack']): boolean {
  const { unitBytes, bits } = node.facts;
  if (unitBytes === undefined) return false;
  if (bits === 0 || pack !== 'natural') return bits === 0;
  if (offset === undefined)
    throw new LayoutError(
      `the place of the bit field ${name} depends on the data; put the bit fields in a struct of their own`,
    );
  return (offset % (unitBytes * 8)) + bits! > unitBytes * 8;
}

/** Lays fields out as a C compiler does. `unaligned`: the struct itself may start and end inside a byte. */
export function layOut(fields: readonly Field[], pack: FullLayout['pack'], unaligned: boolean): StructLayout {
  let bits = 0;
  let fixed = true;
  let widest = 1;
  let greedy: Field | undefined;
  const placements = fields.map((field, i): Placement => {
    const { node } = field;
    if (greedy && node.facts.minBits > 0 && !field.conditional) {
      throw new LayoutError(
        `${greedy.name} takes all the bytes, so ${field.name} is never reached; give ${greedy.name} a size, or let only fields of fixed size and without alignment follow it`,
      );
    }
    if (node.facts.greedy && !field.conditional && !node.facts.leavesRoom) greedy = field;
    const { bitOrder, unitBytes = 1 } = node.facts;
    const most = pack === 'natural' ? 8 : pack;
    const newUnit = startsUnit(field, fixed ? bits : undefined, pack);
    const joinsRun =
      unaligned || (!newUnit && bitOrder !== undefined && bitOrder === fields[i - 1]?.node.facts.bitOrder);
    const alignment = newUnit ? unitBytes : bitOrder ? 1 : Math.min(node.facts.alignment, most);
    // As on x86-64, a bit field of no width does not align its struct.
    if (!(newUnit && node.facts.bits === 0)) widest = Math.max(widest, alignment, Math.min(unitBytes, most));
    if (!joinsRun) bits = roundUpToBytes(bits);
    const gap = fixed ? (alignment === 1 ? 0 : gapAfter(bits / 8, alignment)) : undefined;
    const bitOffset = gap === undefined ? undefined : bits + gap * 8;
    if (!field.conditional) bits += (gap ?? 0) * 8 + node.facts.minBits;
    fixed &&= node.facts.bits !== undefined && !field.conditional;
    return { field, joinsRun, alignment, gap: alignment === 1 ? 0 : gap, bitOffset };
  });
  if (!unaligned) bits = roundUpToBytes(bits);
  // Like a C struct with a flexible array member, one of varying size has no padding after its last field.
  const tailGap = fixed && widest > 1 ? gapAfter(bits / 8, widest) : 0;
  bits += tailGap * 8;
  return { placements, alignment: widest, tailGap, bits: fixed ? bits : undefined, minBits: bits };
}

/** What generated code needs to know of a struct. */
export interface StructShape {
  readonly fields: readonly Field[];
  readonly layout: StructLayout;
  readonly type: Class | undefined;
  readonly recordVariable: number;
  /** It enters a level of `Cursor.nesting`. Such a struct has a `recordVariable`. */
  readonly keepsNesting: boolean;
  readonly facts: Pick<Facts, 'bitOrder'>;
}
