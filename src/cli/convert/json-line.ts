import { type Codec, define } from '../../codecs/codec.js';
import { shortAscii } from '../../codecs/strings/text/string-code.js';
import { string } from '../../codecs/strings/string.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import { rest } from '../../plan/sizes/plan-size.js';
import { utf8 } from '../../text/charsets/utf8.js';
import { CodeOnlyNode } from './code-only-node.js';
import { type DecodeShort, JsonReader } from './json-reader.js';

/** A line's text. In place of that, generated code gives the object or the array that the line holds, if it is usual JSON. */
class JsonLineNode extends CodeOnlyNode {
  override emitRead(code: ReadEmitter): string | undefined {
    if (this.facts.charset !== utf8) return undefined;
    const value = code.local(
      `${code.bind(new JsonReader(shortAscii() as DecodeShort))}.read(b, ${code.position}, end)`,
    );
    code.block(`if (typeof ${value} === 'object')`, () => code.moveTo('end'));
    code.block('else', () => code.line(`${value} = ${code.read(this.content)};`));
    return value;
  }
}

export const JSON_LINE: Codec = /* @__PURE__ */ define((planner) => new JsonLineNode(planner.node(string(rest))));
