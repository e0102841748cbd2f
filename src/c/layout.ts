// Where the members of a struct or a union lie, by gcc's rules for each ABI. All positions here count bits.
import type { Abi } from './abis.js';
import type { Declared, Member } from './types.js';

export interface RecordRules {
  readonly isUnion: boolean;
  readonly bitFields: Abi['bitFields'];
  /** That of `#pragma pack`, in bytes. */
  readonly pack: number | undefined;
  /** What the record's own attributes ask for, in bytes. */
  readonly alignment: number;
}

const roundUp = (position: number, multiple: number): number => Math.ceil(position / multiple) * multiple;

class Placer {
  /** The first free bit, and the end of the longest member. */
  private next = 0;
  end = 0;
  alignment: number;
  /** Under Microsoft's rules: the unit that the last bit field lies in. */
  private unit: { readonly size: number; readonly end: number } | undefined = undefined;

  constructor(private readonly rules: RecordRules) {
    this.alignment = Math.max(1, rules.alignment) * 8;
  }

  private capped(bytes: number): number {
    return Math.min(bytes, this.rules.pack ?? Infinity) * 8;
  }

  /** As a member that is no bit field has it. */
  private alignmentOf({ type, isPacked, alignment, required }: Declared): number {
    return Math.max(this.capped(Math.max(isPacked ? 1 : type.alignment, alignment)), required * 8);
  }

  private alignRecord(alignment: number): void {
    this.alignment = Math.max(this.alignment, alignment);
  }

  place(member: Declared): number {
    if (this.rules.isUnion) [this.next, this.unit] = [0, undefined];
    const { width, type } = member;
    let start: number;
    if (width === undefined) {
      start = roundUp(this.unit?.end ?? this.next, this.alignmentOf(member));
      this.alignRecord(this.alignmentOf(member));
      this.unit = undefined;
    } else {
      start =
        this.rules.bitFields === 'microsoft' ? this.placeInUnit(member, width) : this.placeBits(member, width);
    }
    this.next = start + (width ?? type.size * 8);
    this.end = Math.max(this.end, this.rules.isUnion ? this.next : (this.unit?.end ?? this.next));
    return start;
  }

  private placeBits(member: Declared, width: number): number {
    const { type, isPacked, alignment, name } = member;
    const { pack, bitFields } = this.rules;
    const boundary = type.alignment * 8;
    if (width === 0) {
      // Neither kind of packing reaches it.
      const own = Math.max(boundary, alignment * 8);
      if (bitFields === 'arm') this.alignRecord(own);
      return roundUp(this.next, own);
    }
    if (name !== undefined || bitFields === 'arm')
      this.alignRecord(this.capped(Math.max(isPacked && pack === undefined ? 1 : type.alignment, alignment)));
    const start = roundUp(this.next, this.capped(alignment) || 1);
    const crosses = Math.ceil(((start % boundary) + width) / boundary) > Math.floor((type.size * 8) / boundary);
    return crosses && !isPacked && pack === undefined ? roundUp(start, boundary) : start;
  }

  private placeInUnit(member: Declared, width: number): number {
    const { unit } = this;
    const { type, isPacked } = member;
    // A bit field of no width ends a unit, and does nothing where there is none.
    if (width === 0 && unit === undefined) return this.next;
    if (!isPacked || width === 0) this.alignRecord(this.capped(Math.max(type.alignment, member.alignment)));
    if (width > 0 && unit?.size === type.size && this.next + width <= unit.end) return this.next;
    const start = unit?.size === type.size ? unit.end : roundUp(unit?.end ?? this.next, this.alignmentOf(member));
    this.unit = width === 0 ? undefined : { size: type.size, end: start + type.size * 8 };
    return start;
  }
}

/** The members with their places, and the record's size and alignment in bytes. */
export function layOut(
  declared: readonly Declared[],
  rules: RecordRules,
): { members: Member[]; size: number; alignment: number } {
  const placer = new Placer(rules);
  const members = declared.map((member) => ({ ...member, bitOffset: placer.place(member) }));
  return { members, size: roundUp(placer.end, placer.alignment) / 8, alignment: placer.alignment / 8 };
}
