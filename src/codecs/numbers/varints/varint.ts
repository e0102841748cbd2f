import { define, type Codec } from '../../codec.js';
import { VarintNode } from '../../ground/varint-node.js';
import { UvarintNode, VarlongNode, ZigzagNode, readPaddedUvarint } from './wide-varints.js';

/** A 32-bit integer in one to five bytes, as Java protocols write it: a negative takes all five. */
export const varint: Codec<number> = /* @__PURE__ */ define(() => new VarintNode());
/** A 64-bit `varint`, as a bigint. */
export const varlong: Codec<bigint> = /* @__PURE__ */ define(() => new VarlongNode());
/** An unsigned safe integer in LEB128. */
export const uvarint: Codec<number> & {
  /** Also read where it is longer than it need be, as in WebAssembly. It is written in its shortest form. */
  readonly padded: Codec<number>;
} = /* @__PURE__ */ Object.assign(
  /* @__PURE__ */ define<Codec<number>>(() => new UvarintNode()),
  { padded: /* @__PURE__ */ define<Codec<number>>(() => new UvarintNode('uvarint.padded', readPaddedUvarint)) },
);
/** A signed safe integer, as Protocol Buffers and Avro write it. */
export const zigzag: Codec<number> = /* @__PURE__ */ define(() => new ZigzagNode());
