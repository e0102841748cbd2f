import type { ValueType } from '../facts.js';
import { type Node, unwrap } from '../node.js';
import type { OwnTypeOptions } from '../types.js';

/** What a leaf holds: the one description that JSON, schemas, samples and columns go by. A member that is not known is left out. */
export interface Holding {
  readonly is: 'integer' | 'decimal' | 'float' | 'boolean' | 'text' | 'bytes' | 'date' | 'own';
  /** The range of an integer, or of the units of a decimal that is stored as one. */
  readonly min?: bigint;
  readonly max?: bigint;
  /** The most digits of a decimal, and how many of them are decimals. Below zero, the scale counts zeros that are not stored. */
  readonly digits?: number;
  readonly scale?: number;
  readonly signed?: boolean;
  /** Its point is written, and so need not be there: `12345` has five whole digits at any scale. */
  readonly hasPoint?: boolean;
  /** It is a float of IBM's, whose range no other float of its width has. */
  readonly isHex?: boolean;
  /** The room of a float, of text or of bytes, if that is fixed. */
  readonly width?: number;
  readonly unit?: 'byte' | 'character';
  /** The only values that it may have. */
  readonly members?: readonly unknown[];
  /** A date's pattern, or a number's picture. */
  readonly pattern?: string;
  /** That of a kind of text, such as `uuid`, or of a class, such as `Temporal.PlainDate`, or the one that a user has given. */
  readonly name?: string;
  /** The least and the greatest value of a float, or of a date in milliseconds, if that is stored as an integer. */
  readonly range?: readonly [number, number];
  /** The milliseconds that one count of such a date stands for. */
  readonly step?: number;
  readonly json?: OwnTypeOptions<unknown, unknown>['json'];
}

export function integersOf(bits: number, signed: boolean): Holding {
  const count = 1n << BigInt(bits);
  const min = signed ? -count / 2n : 0n;
  return { is: 'integer', signed, min, max: min + count - 1n };
}

export function inBytes(is: Holding['is'], width: number | undefined): Holding {
  return { is, width, unit: 'byte' };
}

/** All that the type of a value says. */
export const BY_VALUE_TYPE: Record<ValueType, Holding['is']> = {
  number: 'float',
  bigint: 'integer',
  string: 'text',
  boolean: 'boolean',
  bytes: 'bytes',
  date: 'date',
  none: 'own',
  other: 'own',
};

/** What a node holds where it has a value. `undefined` if that is made of other values, or if it never has one. */
export function holdingOf(node: Node): Holding | undefined {
  const core = unwrap(node);
  const shape = core.shape();
  const { valueType } = core.facts;
  const isLeaf = ['leaf', 'converted', 'unit', 'derived', 'json'].includes(shape.is) && valueType !== 'none';
  const holds =
    node.facts.holds ??
    core.facts.holds ??
    (shape.is === 'optional' ? holdingOf(shape.present) : isLeaf ? { is: BY_VALUE_TYPE[valueType] } : undefined);
  const { constant } = node.facts;
  return holds && constant !== undefined ? { ...holds, members: [constant] } : holds;
}
