import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { unexpected } from '../../errors/fault.js';
import type { OwnFacts } from '../../plan/facts.js';
import { Node } from '../../plan/node.js';
import { LAYOUT_OPTIONS } from '../../plan/option-names.js';
import { type PlainSize, type SizeSpec, extentOf, planSize } from '../../plan/sizes/plan-size.js';
import type { Size } from '../../plan/sizes/size.js';
import type { LooseRecord, SizeTie, Traits } from '../../plan/types.js';
import { inBytes } from '../../plan/values/holding.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { decodeText } from '../../text/transcode.js';
import { type Codec, define } from '../codec.js';
import { emitDecode, emitEncode } from './text/string-code.js';

/** Text with no padding, in a number of bytes. */
export class StringNode extends Node<string> {
  constructor(
    readonly length: Size,
    readonly encoding: Charset,
    kind = 'string',
    facts: OwnFacts = {},
  ) {
    const extent = extentOf(length, 8);
    super(kind, {
      ...extent,
      valueType: 'string',
      holds: inBytes('text', length.fixed),
      charset: encoding,
      alignment: length.alignment,
      trimmable: !extent.greedy,
      byteSize: length,
      signature: length.fixed === undefined ? undefined : `string ${length.fixed} ${encoding.name}`,
      ...facts,
    });
  }

  read(reader: Reader): string {
    const length = this.length.read(reader);
    if (length > reader.end - reader.pos) return decodeText(this.encoding, reader.takeText(length), 0, length);
    return decodeText(this.encoding, reader.bytes, reader.take(length), reader.pos);
  }

  write(writer: Writer, value: unknown): void {
    if (typeof value !== 'string') throw unexpected('a string', value);
    const start = this.length.open(writer);
    writer.appendText(this.encoding, value);
    this.length.close(writer, start);
    if (this.facts.greedy) writer.mustEnd();
  }

  override leastBytes(value: unknown): number {
    return typeof value === 'string' ? value.length : 0;
  }

  override emitRead(code: ReadEmitter): string {
    const value = emitDecode(
      code,
      this.encoding,
      ...code.takeSized(this.length.fixed ?? this.length.emitRead(code)),
      'b',
      this.length.fixed,
    );
    code.bailIf(`${value} === undefined`);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.bailIf(`typeof ${value} !== 'string'`);
    this.length.emitAround(code, () => {
      code.demand(`${value}.length * ${this.encoding.maxBytes}`);
      code.moveTo(emitEncode(code, this.encoding, value, 'p'));
      code.bailIf('p < 0');
    });
    if (this.facts.greedy) code.tell('mustEnd', code.position);
  }
}

/** Text of exactly `size` bytes, with no padding. For padded text, use `text` or `cstring`. */
export function string<const S extends PlainSize = never, R = LooseRecord>(
  size: SizeSpec<S, R>,
  options?: { charset?: string },
): Codec<string> & Traits<string, SizeTie<S>> {
  return define((planner) => {
    planner.checkOptions('string()', options, LAYOUT_OPTIONS);
    return planner.with(options, () => new StringNode(planSize(planner, size, 'byte'), planner.charset));
  });
}
