import { unexpected } from '../../errors/fault.js';
import { toHex } from '../../errors/show.js';
import { FixedSize } from '../../plan/sizes/size.js';
import { fromHex } from '../../text/hex.js';
import { type Codec, define } from '../codec.js';
import { MappedNode } from '../mapped.js';
import { BytesNode } from './bytes.js';

function toText(bytes: Uint8Array): string {
  const hex = toHex(bytes);
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
}

function toBytes(text: unknown): Uint8Array {
  if (typeof text !== 'string' || !/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text))
    throw unexpected('a UUID', text);
  return fromHex(text.replaceAll('-', ''))!;
}

/** Sixteen bytes in the order written, as a lower-case UUID. */
export const uuid: Codec<string> = /* @__PURE__ */ define(
  () => new MappedNode(new BytesNode(new FixedSize(16, 'byte')), toText, toBytes, 'uuid', { valueType: 'string' }),
);
