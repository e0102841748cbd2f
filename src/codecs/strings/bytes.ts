import { copyInto, copyOf, isBytes } from '../../buffer/binary.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { unexpected } from '../../errors/fault.js';
import { Node } from '../../plan/node.js';
import { type PlainSize, type SizeSpec, extentOf, planSize } from '../../plan/sizes/plan-size.js';
import type { Size } from '../../plan/sizes/size.js';
import type { LooseRecord, SizeTie, Traits } from '../../plan/types.js';
import { inBytes } from '../../plan/values/holding.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';

export function viewInto(bytes: Uint8Array, start: number, end: number): Uint8Array {
  // That of a `Buffer` would be a `Buffer`.
  if (bytes.constructor === Uint8Array) return bytes.subarray(start, end);
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

export function checkBytes(value: unknown): Uint8Array {
  if (isBytes(value)) return value;
  throw unexpected('a Uint8Array', value);
}

export class BytesNode extends Node<Uint8Array> {
  constructor(
    readonly length: Size,
    private readonly view = false,
  ) {
    super('bytes', {
      ...extentOf(length, 8),
      valueType: 'bytes',
      holds: inBytes('bytes', length.fixed),
      alignment: length.alignment,
      lengthSize: length,
      byteSize: length,
    });
  }

  read(reader: Reader): Uint8Array {
    const start = reader.take(this.length.read(reader));
    return (this.view && !reader.transient ? viewInto : copyOf)(reader.bytes, start, reader.pos);
  }

  write(writer: Writer, value: unknown): void {
    const source = checkBytes(value);
    this.length.write(writer, source.length);
    writer.append(source);
    if (this.facts.greedy) writer.mustEnd();
  }

  override leastBytes(value: unknown): number {
    return isBytes(value) ? value.length : 0;
  }

  override emitRead(code: ReadEmitter): string {
    const [start, end] = code.takeSized(this.length.fixed ?? this.length.emitRead(code));
    const copy = code.call(copyOf, 'b', start, end);
    return code.local(this.view ? `s.transient ? ${copy} : ${code.call(viewInto, 'b', start, end)}` : copy);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.bailIf(`!${code.call(isBytes, value)}`);
    const length = code.local(`${value}.length`);
    this.length.emitWrite(code, length);
    const [start] = code.takeSized(this.length.fixed ?? length);
    code.line(`${code.call(copyInto, value, 'b', start)};`);
    if (this.facts.greedy) code.tell('mustEnd', code.position);
  }
}

/** Raw bytes. Decoding copies them, unless `view` is set; a stream always copies, since it reuses its memory. */
export function bytes<const S extends PlainSize = never, R = LooseRecord>(
  size: SizeSpec<S, R>,
  options: { view?: boolean } = {},
): Codec<Uint8Array> & Traits<Uint8Array, SizeTie<S>> {
  return define((planner) => {
    planner.checkOptions('bytes()', options, ['view']);
    return new BytesNode(planSize(planner, size, 'byte'), options.view);
  });
}
