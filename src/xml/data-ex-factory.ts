import type { Binary, OwnedBytes } from '../buffer/binary.js';
import type { ByteBuf } from '../buffer/byte-buf.js';
import type { Codec } from '../codecs/codec.js';
import { decodeWith } from '../engine/decode.js';
import { encodeWith } from '../engine/encode.js';
import { planOf } from '../engine/plan-cache.js';
import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import type { Plan } from '../plan/plan.js';
import type { XmlBindings } from './bindings.js';
import { loadXml } from './load.js';

const domains = new Map<string, Readonly<Record<string, Codec>>>();

function planFor(domain: string, message: string): Plan {
  const codecs = domains.get(domain);
  if (codecs === undefined)
    throw new LayoutError(`the domain ${show(domain)} is unknown; call DataExFactory.register first`);
  if (message in codecs) return planOf(codecs[message], undefined);
  throw new LayoutError(
    `${show(domain)} has no message ${show(message)}; it has ${Object.keys(codecs).map(show).join(', ')}`,
  );
}

/** uia-message's registry of layouts by domain. */
export const DataExFactory = {
  /** Loads a layout under a name, in place of any that had it. */
  register(domain: string, xml: string | Binary, bindings?: XmlBindings): void {
    domains.set(domain, loadXml(xml, bindings));
  },

  /** Decodes a message, ignoring leftover bytes. */
  deserialize<T = Record<string, unknown>>(
    domain: string,
    message: string,
    bytes: Binary | ByteBuf,
    context?: object,
  ): T {
    return decodeWith(planFor(domain, message), bytes, { context }, false) as T;
  },

  /** Encodes a message. */
  serialize(domain: string, message: string, value: object, context?: object): OwnedBytes {
    return encodeWith(planFor(domain, message), value, { context });
  },
};
