import { type Codec, define } from '../../codecs/codec.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { type Details, Node } from '../../plan/node.js';
import { checkCount } from '../../plan/options.js';
import type { InferInput, Role, Traits, Type } from '../../plan/types.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';

export class FillerNode extends Node<undefined> {
  constructor(
    private readonly content: Node,
    private readonly value: unknown,
    private readonly count: number,
  ) {
    const { bits, weight } = content.facts;
    if (bits === undefined) throw new LayoutError(`filler() takes a codec of a fixed size, not ${content.kind}`);
    super('padding', {
      bits: bits * count,
      valueType: 'none',
      omittable: true,
      trimmable: true,
      weight: weight + 1,
    });
  }

  override details(): Details {
    return {
      type: 'filler',
      value: this.value,
      times: this.count === 1 ? undefined : this.count,
      stored: this.content,
    };
  }

  read(reader: Reader): undefined {
    reader.skip(this.facts.size!);
  }

  write(writer: Writer): void {
    for (let i = 0; i < this.count; i++) this.content.write(writer, this.value);
  }

  override emitRead(code: ReadEmitter): string {
    code.take(this.facts.size!);
    return 'undefined';
  }

  override emitWrite(code: WriteEmitter): void {
    const write = (): void => code.write(this.content, code.local(code.literal(this.value)));
    const index = code.program.fresh('i');
    if (this.count === 1) write();
    else code.block(`for (let ${index} = 0; ${index} < ${this.count}; ${index}++)`, write);
  }
}

/** COBOL's FILLER with a VALUE: skipped on decoding, and written as `value`, `count` times. It is not in the record. */
export function filler<C extends Type>(
  type: C,
  value: InferInput<C>,
  count = 1,
): Codec<undefined> & Traits<undefined, Role<'padding'>> {
  return define((planner) => new FillerNode(planner.node(type), value, checkCount('the count of filler()', count)));
}
