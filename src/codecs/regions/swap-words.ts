import { copyOf } from '../../buffer/binary.js';
import { ReadEmitter } from '../../compile/read-emitter.js';
import { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { withoutOffset } from '../../errors/fault.js';
import { type Child, type Details, type Node, WrapperNode } from '../../plan/node.js';
import { planMessage } from '../../plan/planner.js';
import type { Infer, InferInput, TiesOf, Traits, Type } from '../../plan/types.js';
import { Reader } from '../../runtime/reader.js';
import { Writer } from '../../runtime/writer.js';
import { Codec, define } from '../codec.js';
import { readCopy } from './copied.js';

/** Where generated code puts a number's bytes in order. No other code runs between filling and reading them. */
const ordered = /* @__PURE__ */ new Uint8Array(8);

function reverseWords(bytes: Uint8Array, start: number, end: number): void {
  for (let low = start, high = end - 2; low < high; low += 2, high -= 2) {
    for (let i = 0; i < 2; i++) {
      const byte = bytes[low + i];
      bytes[low + i] = bytes[high + i];
      bytes[high + i] = byte;
    }
  }
}

class SwappedNode extends WrapperNode {
  constructor(content: Node) {
    super(content, { hasWideNumbers: false, startsWithBits: false }, `swapWords(${content.kind})`);
  }

  override details(): Details {
    return { type: 'swapWords' };
  }

  /** No part of the content has a place of its own in the data. */
  override children(): readonly Child[] {
    return [{ node: this.content, bitOffset: undefined }];
  }

  read(reader: Reader): unknown {
    const start = reader.take(this.facts.size!);
    const copy = copyOf(reader.bytes, start, reader.pos);
    const mark = reader.mark();
    reverseWords(copy, 0, copy.length);
    reader.pos = start;
    try {
      return readCopy(reader, copy, () => this.content.read(reader));
    } catch (thrown) {
      throw withoutOffset(thrown);
    } finally {
      reader.rewind(start + copy.length, mark);
    }
  }

  write(writer: Writer, value: unknown): void {
    const start = writer.pos;
    try {
      this.content.write(writer, value);
    } catch (thrown) {
      throw withoutOffset(thrown);
    }
    reverseWords(writer.bytes, start, writer.pos);
  }

  /** The code is for the usual content: one plain number. */
  override emitRead(code: ReadEmitter): string | undefined {
    const { signature, hasWideNumbers, size } = this.content.facts;
    if (signature === undefined || !hasWideNumbers) return undefined;
    const at = code.take(size!);
    for (let i = 0; i < size!; i++)
      code.line(`${code.bind(ordered)}[${i}] = b[${at(size! - 2 - i + 2 * (i % 2))}];`);
    const [bytes, position, { hasView }] = [code.local('b'), code.local(code.position), code];
    code.line(`b = ${code.bind(ordered)};`);
    code.moveTo('0');
    code.assume(size!);
    code.hasView = false;
    const value = code.read(this.content);
    code.hasView = hasView;
    code.line(`b = ${bytes};`);
    code.moveTo(position);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const start = code.local(code.position);
    code.write(this.content, value);
    code.line(`${code.call(reverseWords, 'b', start, code.position)};`);
  }
}

/** A value whose 16-bit words stand in reverse order, as many Modbus devices send floats and long integers. */
export function swapWords<C extends Type>(type: C): Codec<Infer<C>> & Traits<InferInput<C>, TiesOf<C>> {
  return define((planner) => {
    const content = planMessage(planner, type);
    if (content.facts.size! % 2 !== 0)
      throw new LayoutError(`swapWords() needs a type of a fixed, even size, which ${content.kind} is not`);
    return new SwappedNode(content);
  });
}
