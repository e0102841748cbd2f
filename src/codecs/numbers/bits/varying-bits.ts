import { Fault, invalid } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { Formula } from '../../../plan/expressions/formula.js';
import { type Details, Node } from '../../../plan/node.js';
import { writeProvisionally } from '../../../plan/provisional.js';
import { truncate } from '../../../plan/sizes/expression-size.js';
import { integersOf } from '../../../plan/values/holding.js';
import { type BitOrder, Cursor } from '../../../runtime/cursor.js';
import { Reader } from '../../../runtime/reader.js';
import { Writer } from '../../../runtime/writer.js';
import { BitsNode, MOST_BITS } from './bits-node.js';

/** A bit field whose width comes from earlier fields. With no bits, it is 0. */
export class VaryingBitsNode extends Node<number> {
  private readonly byWidth: BitsNode[] = [];

  constructor(
    private readonly width: Formula,
    private readonly signed: boolean,
    order: BitOrder,
  ) {
    super(`bits(${width.expression.source})`, {
      bitOrder: order,
      startsWithBits: true,
      valueType: 'number',
      holds: integersOf(MOST_BITS, signed),
    });
  }

  override details(): Details {
    return { type: 'bits', bits: this.width, signed: this.signed, bitOrder: this.facts.bitOrder };
  }

  /** The field at the width that it has now, or the fault that there is no such field. */
  private nodeIn(cursor: Cursor): BitsNode | Fault {
    const width = truncate(this.width.valueIn(cursor));
    if (width >= 0 && width <= MOST_BITS)
      return (this.byWidth[width] ??= new BitsNode(width, this.signed, this.facts.bitOrder as BitOrder));
    return invalid(
      say`the width ${known(show(this.width.expression.source))} must be from 0 to ${known(MOST_BITS)}, but ${this.width.references.length > 0 ? this.width.explain(cursor) : known(`is ${width}`)}`,
    );
  }

  read(reader: Reader): number {
    const node = this.nodeIn(reader);
    if (node instanceof Fault) throw node;
    return node.read(reader);
  }

  write(writer: Writer, value: unknown): void {
    const node = this.nodeIn(writer);
    if (node instanceof Fault) writer.doubt(node);
    else if (writer.final) node.write(writer, value);
    // A later size may yet work the width out.
    else writeProvisionally(writer, node, value);
  }
}
