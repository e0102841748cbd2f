import { LayoutError } from '../../../errors/errors.js';
import { type Node, WrapperNode } from '../../../plan/node.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';

/** A bit field that starts some bits into its first byte. */
export class ShiftedBitsNode extends WrapperNode {
  constructor(
    private readonly shift: number,
    field: Node,
  ) {
    const { bits, bitOrder } = field.facts;
    if (bits === undefined || bitOrder === undefined)
      throw new LayoutError(`bitOffset is for a bit field of fixed width, not for ${field.kind}`);
    super(field, { bits: shift + bits, minBits: shift + bits });
  }

  read(reader: Reader): unknown {
    reader.bit = this.shift;
    reader.trace?.amend({ start: reader.pos * 8 + this.shift });
    return this.content.read(reader);
  }

  write(writer: Writer, value: unknown): void {
    writer.fill(1);
    writer.pos--;
    writer.bit = this.shift;
    this.content.write(writer, value);
  }
}
