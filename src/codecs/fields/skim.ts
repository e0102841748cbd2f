import { Field } from '../../plan/field.js';
import { Node, unwrap } from '../../plan/node.js';
import type { FullLayout } from '../../plan/options.js';
import type { Reader } from '../../runtime/reader.js';
import { StructNode } from '../struct/struct-node.js';

/** Stands in for a field, and looks at the input there. */
class LookNode extends Node<undefined> {
  constructor(
    { facts: { alignment, bitOrder } }: Node,
    private readonly look: (reader: Reader) => void,
  ) {
    super('look', { alignment, bitOrder, valueType: 'none' });
  }

  read(reader: Reader): undefined {
    this.look(reader);
    return undefined;
  }

  write(): void {}
}

/** Finds something out before a struct is read, for which some of its first fields must be read too. */
export class Skim {
  private readonly lead: StructNode;

  /** After the first `count` fields of `node`, `look` runs in the name of the field `instead`. */
  constructor(node: Node, pack: FullLayout['pack'], count: number, instead: Field, look: (reader: Reader) => void) {
    const { fields, type, recordVariable, keepsNesting } = unwrap(node) as StructNode;
    const last = new Field(instead.property, new LookNode(instead.node, look)).change({
      looksAround: keepsNesting,
    });
    this.lead = new StructNode([...fields.slice(0, count), last], { type, pack, recordVariable });
  }

  /** The reader stays at the start of the struct. */
  run(reader: Reader): void {
    const { pos, resumption, skimming, little, emptyItems } = reader;
    const mark = reader.mark();
    reader.resumption = undefined;
    reader.skimming = true;
    try {
      this.lead.read(reader);
    } finally {
      Object.assign(reader, { resumption, skimming, little, emptyItems });
    }
    reader.rewind(pos, mark);
  }
}
