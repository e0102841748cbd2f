import type { ReadEmitter } from '../../compile/read-emitter.js';
import { onBytesOf } from '../../plan/facts.js';
import { Node } from '../../plan/node.js';
import type { Size } from '../../plan/sizes/size.js';
import type { Mark } from '../../plan/values/value-shape.js';
import type { Reader } from '../../runtime/reader.js';
import { ArrayNode } from '../ground/array-node.js';
import { MappedNode } from '../mapped.js';
import { marksOf } from '../struct/marks.js';

/** Takes the bytes of a field, and does not look at them. */
abstract class SkipNode extends Node<undefined> {
  constructor(private readonly skipped: Node) {
    const trimmable = skipped.facts.bitOrder === undefined;
    super(skipped.kind, { ...onBytesOf(skipped), valueType: 'none', weight: 0, hasWideNumbers: false, trimmable });
  }

  write(): void {}

  /** `oneOf` and `matching` still tell records apart by their constants. */
  override marks(): Mark[] {
    return marksOf(this.skipped).map((mark) => ({ ...mark, path: undefined }));
  }
}

class FixedSkipNode extends SkipNode {
  read(reader: Reader): undefined {
    const bits = this.facts.bits!;
    if (this.facts.bitOrder === undefined) return void reader.skip(bits / 8);
    const reach = reader.bit + bits;
    reader.pos = reader.take(Math.ceil(reach / 8)) + Math.floor(reach / 8);
    reader.bit = reach % 8;
    return undefined;
  }

  override emitRead(code: ReadEmitter): string {
    if (this.facts.bitOrder === undefined) code.take(this.facts.size!);
    else code.takeBits(this.facts.bits!);
    return 'undefined';
  }
}

class CountedSkipNode extends SkipNode {
  constructor(
    skipped: Node,
    private readonly count: Size,
    private readonly unitBytes: number,
  ) {
    super(skipped);
  }

  read(reader: Reader): undefined {
    return void reader.skip(this.count.read(reader) * this.unitBytes);
  }

  override emitRead(code: ReadEmitter): string {
    code.takeVariable(code.local(`${this.count.emitRead(code)} * ${this.unitBytes}`));
    return 'undefined';
  }
}

/** A node that passes over this one's bytes, if their number can be known without reading them. */
export function skipOf(node: Node): Node | undefined {
  if (node.facts.bits !== undefined) return new FixedSkipNode(node);
  let source = node;
  while (source instanceof MappedNode) source = source.source;
  if (source.facts.byteSize) return new CountedSkipNode(node, source.facts.byteSize, 1);
  if (!(source instanceof ArrayNode) || source.count === undefined) return undefined;
  const { size, bitOrder } = source.element.facts;
  return size && bitOrder === undefined ? new CountedSkipNode(node, source.count, size) : undefined;
}
