import type { EnumPart } from '../imported/description.js';
import type { Place } from './source/tokens.js';

interface Extent {
  readonly size: number;
  readonly alignment: number;
  /** What `__declspec(align)` asks of it or of a part of it, which no packing lowers. */
  readonly required?: number;
}

export interface IntegerType extends Extent {
  readonly is: 'integer';
  readonly signed: boolean;
  /** An array of `char` is text, and one of `byte` is bytes. */
  readonly use?: 'char' | 'byte' | 'bool';
  readonly enumeration?: EnumPart;
}

export interface ArrayType extends Extent {
  readonly is: 'array';
  readonly element: CType;
  /** 0 for `[]` too. */
  readonly count: number;
}

export interface RecordType extends Extent {
  readonly is: 'record';
  readonly isUnion: boolean;
  /** Its typedef's name or its tag, and how C would name it. */
  readonly name: string | undefined;
  readonly title: string | undefined;
  readonly members: readonly Member[];
  /** How deep it is nested, and how many fields it has with those of its members. */
  readonly depth: number;
  readonly fields: number;
}

/** What a pointer points to may never be defined, so it is looked at only when asked for. */
export type CType =
  | IntegerType
  | ArrayType
  | RecordType
  | (Extent & ({ readonly is: 'float' } | { readonly is: 'pointer'; readonly target: () => CType }));

/** A member as it is declared. */
export interface Declared {
  /** `undefined` for an anonymous struct or union, and for a bit field that only takes room. */
  readonly name: string | undefined;
  readonly type: CType;
  readonly place: Place;
  /** Of a bit field. */
  readonly width: number | undefined;
  readonly isPacked: boolean;
  /** What its own attributes ask for; 0 if they do not. */
  readonly alignment: number;
  /** As `Extent.required`. */
  readonly required: number;
  /** The member that `counted_by` names. */
  readonly countedBy?: string;
}

export interface Member extends Declared {
  readonly bitOffset: number;
}

/** An array's innermost element. */
export function leafOf(type: CType): CType {
  return type.is === 'array' ? leafOf(type.element) : type;
}

export function depthOf(type: CType): number {
  return type.is === 'array' ? 1 + depthOf(type.element) : type.is === 'record' ? type.depth : 0;
}

/** With those of anonymous members, at their offsets from `start`. */
export function namedMembers({ members }: RecordType, start = 0): Member[] {
  return members.flatMap((member) => {
    const bitOffset = start + member.bitOffset;
    if (member.name !== undefined) return [{ ...member, bitOffset }];
    return member.type.is === 'record' ? namedMembers(member.type, bitOffset) : [];
  });
}
