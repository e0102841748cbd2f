import { type Codec, define } from '../codec.js';
import { VarintNode } from './varint-node.js';

/** A 32-bit integer in one to five bytes, as Java protocols write it: a negative takes all five. */
export const varint: Codec<number> = /* @__PURE__ */ define(() => new VarintNode('varint'));
/** A 64-bit `varint`, as a bigint. */
export const varlong: Codec<bigint> = /* @__PURE__ */ define(() => new VarintNode('varlong'));
/** An unsigned safe integer in LEB128. */
export const uvarint: Codec<number> = /* @__PURE__ */ define(() => new VarintNode('uvarint'));
/** A signed safe integer, as Protocol Buffers and Avro write it. */
export const zigzag: Codec<number> = /* @__PURE__ */ define(() => new VarintNode('zigzag'));
