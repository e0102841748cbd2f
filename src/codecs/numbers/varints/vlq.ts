import { ReadEmitter } from '../../../compile/read-emitter.js';
import { WriteEmitter } from '../../../compile/write-emitter.js';
import { invalid } from '../../../errors/fault.js';
import { say } from '../../../errors/redaction.js';
import { Node } from '../../../plan/node.js';
import { integersOf } from '../../../plan/values/holding.js';
import { Reader } from '../../../runtime/reader.js';
import { Writer } from '../../../runtime/writer.js';
import { Codec, define } from '../../codec.js';
import { checkInteger } from '../../ground/integer-range.js';

export function writeVlq(writer: Writer, value: unknown): void {
  let rest = checkInteger(value, 0, Number.MAX_SAFE_INTEGER);
  let length = 1;
  for (let limit = 128; rest >= limit; limit *= 128) length++;
  const start = writer.reserve(length);
  for (let i = length - 1; i >= 0; i--, rest = Math.floor(rest / 128))
    writer.bytes[start + i] = (rest & 0x7f) | (i < length - 1 ? 0x80 : 0);
}

/** Seven bits a byte, most significant first. Only the shortest form of a number is accepted. */
export class VlqNode extends Node<number> {
  constructor() {
    super('vlq', {
      minBits: 8,
      valueType: 'number',
      holds: integersOf(53, false),
      signature: 'vlq',
      smallIsOneByte: true,
    });
  }

  read(reader: Reader): number {
    const { bytes, pos, end } = reader;
    if (pos < end && bytes[pos] === 0x80) throw invalid(say`the vlq is overlong: it starts with a needless 80`);
    let value = 0;
    let last = pos;
    for (; last < end; last++) {
      value = value * 128 + (bytes[last] & 0x7f);
      if (value > Number.MAX_SAFE_INTEGER) throw invalid(say`the vlq has more than 53 bits`);
      if (bytes[last] < 0x80) break;
    }
    reader.take(last - pos + 1);
    return value;
  }

  write(writer: Writer, value: unknown): void {
    writeVlq(writer, value);
  }

  override emitRead(code: ReadEmitter): string {
    const value = code.local(`b[${code.take(1)()}]`);
    code.bailIf(`${value} === 0x80`);
    code.block(`if (${value} > 0x80)`, () => {
      const byte = code.local(value);
      code.line(`${value} &= 0x7f;`);
      code.block(`while (${byte} >= 0x80)`, () => {
        code.line(`${byte} = b[${code.take(1)()}]; ${value} = ${value} * 128 + (${byte} & 0x7f);`);
        code.bailIf(`${value} > ${Number.MAX_SAFE_INTEGER}`);
      });
    });
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.block(`if (typeof ${value} === 'number' && (${value} & 0x7f) === ${value})`, () =>
      code.line(`b[${code.take(1)()}] = ${value};`),
    );
    code.block('else', () => code.run(writeVlq, value));
  }
}

/** An unsigned safe integer in base 128 with the high group first, as in MIDI. */
export const vlq: Codec<number> = /* @__PURE__ */ define(() => new VlqNode());
