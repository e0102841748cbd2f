// A layout may declare, or be saved in, any charset.
import '../charsets.js';
import type { Binary } from '../buffer/binary.js';
import { type Codec, define } from '../codecs/codec.js';
import type { Traits } from '../plan/types.js';
import { checkedBindings, type XmlBindings } from './bindings.js';
import { MessagePlanner } from './message-planner.js';
import { readSchema } from './schema.js';

/**
 * Reads a uia-message layout, and gives a codec for each message name. A data type or function that is not bound
 * fails only the messages that use it, when they are first used. `Messages` says what they decode to.
 */
export function loadXml<Messages = Record<string, Record<string, unknown>>>(
  xml: string | Binary,
  bindings: XmlBindings = {},
): XmlCodecs<Messages> {
  const schema = readSchema(xml);
  const checked = checkedBindings(bindings);
  const codecs = Object.create(null);
  for (const [name, body] of schema.messages) {
    codecs[name] = define((planner) => new MessagePlanner(planner, schema, checked, name).plan(body), name);
  }
  return codecs;
}

type XmlCodecs<Messages> = { readonly [Name in keyof Messages]: Codec<Messages[Name]> & Traits<object> };
