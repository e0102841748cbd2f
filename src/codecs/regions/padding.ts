import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { type Details, Node } from '../../plan/node.js';
import { type PlainSize, type SizeSpec, extentOf, planSize } from '../../plan/sizes/plan-size.js';
import { RestSize, type Size } from '../../plan/sizes/size.js';
import type { LooseRecord, Role, SizeTie, Traits } from '../../plan/types.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import { makeRoom } from '../ground/room.js';
import { type FillOptions, planFill } from './fill.js';

export function writePadding(writer: Writer, length: Size, fill: Uint8Array, fillsRoom: boolean): void {
  writer.repeat(fillsRoom ? writer.roomLeft() : length.writeAtLeast(writer, 0), fill);
}

export class PaddingNode extends Node<undefined> {
  constructor(
    readonly length: Size,
    readonly fill: Uint8Array,
  ) {
    super('padding', {
      ...extentOf(length, 8),
      valueType: 'none',
      omittable: true,
      trimmable: true,
      fillsRoom: length instanceof RestSize ? makeRoom : undefined,
    });
  }

  override details(): Details {
    return { type: 'padding', length: this.length, fill: this.fill };
  }

  read(reader: Reader): undefined {
    reader.skip(this.length.read(reader));
    return undefined;
  }

  write(writer: Writer): void {
    writePadding(writer, this.length, this.fill, this.facts.fillsRoom !== undefined);
    if (this.facts.greedy) writer.mustEnd();
  }

  override emitRead(code: ReadEmitter): string {
    code.takeSized(this.length.fixed ?? this.length.emitRead(code));
    return 'undefined';
  }

  override emitWrite(code: WriteEmitter): void {
    const { size, fillsRoom, greedy } = this.facts;
    if (size !== undefined && this.fill.length === 1) return code.fill(size, this.fill[0]);
    code.run(writePadding, code.bind(this.length), code.bind(this.fill), fillsRoom !== undefined);
    if (greedy) code.tell('mustEnd', 'p');
  }
}

/** Bytes that are skipped on decoding and written as `fill`. The field is not in the record. */
export function padding<const S extends PlainSize = never, R = LooseRecord>(
  size: SizeSpec<S, R>,
  options: FillOptions,
): Codec<undefined> & Traits<undefined, Role<'padding'> | SizeTie<S>>;
/** Bytes that are skipped on decoding and written as zeros. The field is not in the record. */
export function padding<const S extends PlainSize = never, R = LooseRecord>(
  size: SizeSpec<S, R>,
): Codec<undefined> & Traits<undefined, Role<'padding'> | SizeTie<S>>;
export function padding(size: SizeSpec, options?: FillOptions): Codec {
  return define((planner) => {
    const length = planSize(planner, size, 'byte');
    const mayWrite = length.fixed !== 0 && !(length instanceof RestSize) && length.minPrefixBits === 0;
    return new PaddingNode(length, planFill(planner, 'padding()', options, mayWrite));
  });
}
