import type { ReadEmitter } from '../../compile/read-emitter.js';
import { invalid } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { Node } from '../../plan/node.js';
import { integersOf } from '../../plan/values/holding.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import { IntegerRange } from '../ground/integer-range.js';

/** So many bytes of a tag fit in a number. */
const LONGEST_TAG = 6;
const SAFE = /* @__PURE__ */ IntegerRange.ofBits(53, false);

function byteLengthOf(number: number): number {
  let length = 1;
  for (let limit = 256; number >= limit; limit *= 256) length++;
  return length;
}

function appendNumber(writer: Writer, number: number, length: number): void {
  const start = writer.reserve(length);
  for (let i = length - 1, rest = number; i >= 0; i--, rest = Math.floor(rest / 256))
    writer.bytes[start + i] = rest % 256;
}

/** Whether another byte follows the one at `index` of a tag. */
function tagGoesOn(byte: number, index: number): boolean {
  return index === 0 ? (byte & 0x1f) === 0x1f : byte >= 0x80;
}

class BerTagNode extends Node<number> {
  constructor() {
    super('berTag', { minBits: 8, valueType: 'number', holds: integersOf(53, false), signature: 'berTag' });
  }

  read(reader: Reader): number {
    let tag = 0;
    for (let index = 0; index < LONGEST_TAG; index++) {
      if (reader.pos + index >= reader.end) throw reader.shortInput(index + 1);
      const byte = reader.bytes[reader.pos + index];
      tag = tag * 256 + byte;
      if (tagGoesOn(byte, index)) continue;
      reader.take(index + 1);
      return tag;
    }
    throw invalid(say`the tag has more than six bytes`);
  }

  write(writer: Writer, value: unknown): void {
    const length = byteLengthOf(SAFE.check(value));
    appendNumber(writer, value as number, length);
    for (let index = 0; index < length; index++) {
      if (
        length > LONGEST_TAG ||
        tagGoesOn(writer.bytes[writer.pos - length + index], index) !== index < length - 1
      )
        throw invalid(
          say`expected the bytes of one BER tag, such as 0x5a or 0x9f02, found 0x${(value as number).toString(16)}`,
        );
    }
  }

  override emitRead(code: ReadEmitter): string {
    const tag = code.local(`b[${code.take(1)()}]`);
    code.block(`if ((${tag} & 0x1f) === 0x1f)`, () => {
      const byte = code.local('0x80');
      code.block(`while (${byte} >= 0x80)`, () => {
        code.bailIf(`${tag} >= ${256 ** (LONGEST_TAG - 1)}`);
        code.line(`${byte} = b[${code.take(1)()}]; ${tag} = ${tag} * 256 + ${byte};`);
      });
    });
    return tag;
  }
}

class BerLengthNode extends Node<number> {
  constructor() {
    super('berLength', {
      minBits: 8,
      valueType: 'number',
      holds: integersOf(53, false),
      signature: 'berLength',
      smallIsOneByte: true,
    });
  }

  read(reader: Reader): number {
    const { bytes, pos } = reader;
    const first = bytes[reader.take(1)];
    if (first < 0x80) return first;
    if (first === 0x80)
      throw invalid(say`the length is indefinite, which only a reader that knows the content can follow`);
    if (first === 0xff) throw invalid(say`the length starts with a byte that BER reserves`);
    reader.pos = pos;
    reader.take(first - 0x7f);
    let length = 0;
    for (let at = pos + 1; at < reader.pos; at++) length = length * 256 + bytes[at];
    if (length > SAFE.max) throw invalid(say`the length is too large for a Number`);
    return length;
  }

  write(writer: Writer, value: unknown): void {
    const number = SAFE.check(value);
    const length = byteLengthOf(number);
    if (number >= 0x80) writer.fill(1, 0x80 + length);
    appendNumber(writer, number, length);
  }

  override emitRead(code: ReadEmitter): string {
    code.demand('1');
    const length = code.local('b[p]');
    code.block(`if (${length} < 0x80)`, () => code.moveTo('p + 1'));
    code.block('else', () => code.line(`${length} = ${code.walk(this)};`));
    return length;
  }
}

/** A BER tag, as the number that its bytes make: `0x9f02`. */
export const berTag: Codec<number> = /* @__PURE__ */ define(() => new BerTagNode());

/** A definite BER length. It is written in its shortest form, and read in any. */
export const berLength: Codec<number> = /* @__PURE__ */ define(() => new BerLengthNode());
