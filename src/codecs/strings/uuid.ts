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

/** A Windows GUID has its first three groups in little-endian order. */
const GUID_ORDER = [3, 2, 1, 0, 5, 4, 7, 6];

function swapGroups(bytes: Uint8Array): Uint8Array {
  return bytes.map((byte, i) => (i < GUID_ORDER.length ? bytes[GUID_ORDER[i]] : byte));
}

function defineUuid(kind: string, arrange: (bytes: Uint8Array) => Uint8Array): Codec<string> {
  const to = (bytes: Uint8Array): string => toText(arrange(bytes));
  const from = (text: unknown): Uint8Array => arrange(toBytes(text));
  return define(
    () => new MappedNode(new BytesNode(new FixedSize(16, 'byte')), to, from, kind, { valueType: 'string' }),
  );
}

/** Sixteen bytes in the order written, whatever `endian` says, as a lower-case UUID. */
export const uuid: Codec<string> & {
  /** A Windows GUID, whose first three groups are little-endian. */
  readonly le: Codec<string>;
} = /* @__PURE__ */ Object.assign(
  /* @__PURE__ */ defineUuid('uuid', (bytes) => bytes),
  { le: /* @__PURE__ */ defineUuid('uuid.le', swapGroups) },
);
