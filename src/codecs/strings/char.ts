import { invalid, unexpected } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import type { Details, Node } from '../../plan/node.js';
import { type Codec, type EndianCodec, define, defineEndian } from '../codec.js';
import { VarintNode } from '../ground/varint-node.js';
import { MappedNode } from '../mapped.js';
import { IntegerNode } from '../numbers/integer.js';

export function toChar(unit: number): string {
  if (unit < 0 || unit > 0xffff) throw invalid(say`${unit} is no UTF-16 unit`);
  return String.fromCharCode(unit);
}

export function toUnit(value: unknown): number {
  if (typeof value !== 'string' || value.length !== 1) throw unexpected('a string of one UTF-16 unit', value);
  return value.charCodeAt(0);
}

export class CharNode extends MappedNode {
  constructor(number: Node) {
    super(number, toChar, toUnit, 'char', {
      valueType: 'string',
      holds: { is: 'text', width: 1, unit: 'character' },
    });
  }

  override details(): Details {
    return { type: 'char' };
  }
}

/** Java's `char`: one UTF-16 unit in two bytes, or, as `char.varint`, in a `varint`. */
export const char: EndianCodec<string> & { readonly varint: Codec<string> } = /* @__PURE__ */ Object.assign(
  /* @__PURE__ */ defineEndian<string>((little) => new CharNode(new IntegerNode(2, false, little))),
  { varint: /* @__PURE__ */ define<Codec<string>>(() => new CharNode(new VarintNode())) },
);
