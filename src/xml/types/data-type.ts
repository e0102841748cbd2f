import { MappedNode } from '../../codecs/mapped.js';
import { LayoutError } from '../../errors/errors.js';
import type { ValueType } from '../../plan/facts.js';
import type { Node } from '../../plan/node.js';
import type { FullLayout } from '../../plan/options.js';
import type { Size } from '../../plan/sizes/size.js';
import type { JavaResults } from '../java-results.js';

/** What a block's type is told, apart from its size. */
export interface BlockSettings {
  readonly properties: ReadonlyMap<string, string>;
  readonly layout: FullLayout;
  /** It is known to start on a byte boundary. */
  readonly aligned: boolean;
  readonly java: JavaResults;
  /** `null` stands for an empty text, also in JSON. */
  readonly takesNull: boolean;
}

export interface BlockSpec extends BlockSettings {
  /** More than 0. */
  readonly bits: number;
}

export interface DataType {
  readonly typeScript: string;
  /** The value of a block of size 0. */
  zero(): unknown;
  /** A bit field, or a node of whole bytes, which is shifted into place if it must be. */
  node(spec: BlockSpec): Node;
  /** One node for every size, if the block is aligned and counts bytes. */
  varying?(size: Size, settings: BlockSettings): Node | undefined;
  /** The bytes that a value needs, for a type whose size can be worked out. */
  lengthOf?(value: unknown, settings: BlockSettings): number;
  /** A value that needs fewer bytes than the block has is padded. */
  readonly pads?: boolean;
  /** The text of a warning for each mistake in a block's properties. */
  mistakes?(settings: BlockSettings): string[];
}

export function converted(
  source: Node,
  valueType: ValueType,
  to: (raw: never) => unknown,
  from: (value: unknown) => unknown,
): Node {
  return new MappedNode(source, to, from, source.kind, { valueType });
}

export function wholeBytes({ bits }: BlockSpec, most = Infinity): number {
  if (bits % 8 === 0 && bits / 8 <= most) return bits / 8;
  throw new LayoutError(`its size must be whole bytes${most === Infinity ? '' : `, up to ${most}`}`);
}
