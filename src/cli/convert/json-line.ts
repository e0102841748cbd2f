import { type Codec, define } from '../../codecs/codec.js';
import { shortAscii } from '../../codecs/strings/text/string-code.js';
import { string } from '../../codecs/strings/string.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import { isRefusal } from '../../errors/warnings.js';
import type { Node } from '../../plan/node.js';
import { rest } from '../../plan/sizes/plan-size.js';
import { utf8 } from '../../text/charsets/utf8.js';
import { CodeOnlyNode } from '../../rows/code-only-node.js';
import { type DecodeShort, JsonReader } from './json-reader.js';
import type { LineCode } from './line-code.js';

/** A line that needs no converting any more. */
export class ReadyRecord {
  constructor(readonly value: unknown) {}
}

function readLine(
  reader: JsonReader,
  own: LineCode | undefined,
  bytes: Uint8Array,
  start: number,
  end: number,
): unknown {
  try {
    const value = own && reader.read(bytes, start, end, own);
    if (value !== undefined) return new ReadyRecord(value);
  } catch (thrown) {
    // The conversion meets any other fault again, and knows where.
    if (isRefusal(thrown)) throw thrown;
  }
  return reader.read(bytes, start, end);
}

class JsonLineNode extends CodeOnlyNode {
  constructor(
    content: Node,
    private readonly makeCode: () => LineCode | undefined,
  ) {
    super(content);
  }

  override emitRead(code: ReadEmitter): string | undefined {
    if (this.facts.charset !== utf8) return undefined;
    const reader = code.bind(new JsonReader(shortAscii() as DecodeShort));
    const value = code.local(code.call(readLine, reader, code.bind(this.makeCode()), 'b', code.position, 'end'));
    code.block(`if (typeof ${value} === 'object')`, () => code.moveTo('end'));
    code.block('else', () => code.line(`${value} = ${code.read(this.content)};`));
    return value;
  }
}

/** A line's text. In place of that, generated code gives a `ReadyRecord`, or else the object or the array of usual JSON. */
export function jsonLine(makeCode: () => LineCode | undefined): Codec {
  return define((planner) => new JsonLineNode(planner.node(string(rest)), makeCode));
}
