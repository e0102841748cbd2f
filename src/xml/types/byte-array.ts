import { isBytes } from '../../buffer/binary.js';
import { BytesNode } from '../../codecs/strings/bytes.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { FixedSize, type Size } from '../../plan/sizes/size.js';
import type { Writer } from '../../runtime/writer.js';
import type { DataType } from './data-type.js';

export function zeroFilled(writer: Writer, length: Size, value: unknown): unknown {
  const size = length.required(writer);
  if (!isBytes(value) || !(value.length < size)) return value;
  // This refuses a size that no message can have, before anything is made.
  if (size > writer.bytes.length) writer.grow(size);
  const bytes = new Uint8Array(size);
  bytes.set(value);
  return bytes;
}

/** Bytes that zeros fill up to their size, unless the size can be worked out from them. */
class ZeroFilledNode extends BytesNode {
  override write(writer: Writer, value: unknown): void {
    super.write(writer, zeroFilled(writer, this.length, value));
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const asGiven = this.facts.greedy || code.program.settled.has(this.length);
    super.emitWrite(code, asGiven ? value : code.ask(zeroFilled, code.bind(this.length), value));
  }
}

export const BYTE_ARRAY: DataType = {
  typeScript: 'Uint8Array',
  zero: () => new Uint8Array(0),
  node: ({ bits }) => new ZeroFilledNode(new FixedSize(Math.ceil(bits / 8), 'byte')),
  varying: (size) => new ZeroFilledNode(size),
  lengthOf: (value) => (isBytes(value) ? value.length : 0),
};
