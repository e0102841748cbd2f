import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { type Fault, invalid, overflow } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { type Details, type Node, WrapperNode } from '../../plan/node.js';
import { checkCount } from '../../plan/options.js';
import { checkNumeric } from '../../plan/sizes/plan-size.js';
import type { Typed } from '../../plan/types.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';

export function aboveBound(size: number | bigint, max: number): Fault {
  return overflow(say`expected a size of at most ${known(max)}, found ${size}`);
}

export class AtMostNode extends WrapperNode {
  constructor(
    private readonly max: number,
    number: Node,
  ) {
    super(
      number,
      {
        holds: { is: 'integer', signed: false, min: 0n, max: BigInt(max) },
        smallIsOneByte: number.facts.smallIsOneByte && max >= 127,
      },
      `atMost(${max}, ${number.kind})`,
    );
  }

  override details(): Details {
    return { type: 'atMost', max: this.max };
  }

  read(reader: Reader): unknown {
    const size = this.content.read(reader);
    if ((size as number) > this.max)
      throw invalid(say`expected a size of at most ${known(this.max)}, found ${size}`);
    return size;
  }

  write(writer: Writer, size: unknown): void {
    if ((typeof size === 'number' || typeof size === 'bigint') && size > this.max) throw aboveBound(size, this.max);
    this.content.write(writer, size);
  }

  override emitRead(code: ReadEmitter): string {
    const size = code.read(this.content);
    code.bailIf(`${size} > ${this.max}`);
    return size;
  }

  override emitWrite(code: WriteEmitter, size: string): void {
    code.bailIf(
      `(typeof ${size} === 'number' || typeof ${size} === 'bigint') && ${size} > ${this.max}`,
      aboveBound,
      size,
      this.max,
    );
    code.write(this.content, size);
  }
}

/** A size prefix with a bound, as in `string(atMost(25, u8))`. More is `invalid-value` on decoding, and `overflow` on encoding. */
export function atMost<T extends number | bigint>(max: number, prefix: Typed<T>): Codec<T> {
  return define((planner) => {
    checkCount('the bound of atMost()', max);
    const number = planner.bitNode(prefix);
    checkNumeric(number, 'the prefix of atMost()');
    return new AtMostNode(max, number);
  });
}
