import { deflate } from 'pako';
import { type Codec, define } from '../codecs/codec.js';
import { planTransformed } from '../codecs/regions/transformed/transformed-node.js';
import { BytesNode } from '../codecs/strings/bytes.js';
import { checkChoice } from '../plan/options.js';
import { type PlainSize, type SizeSpec, planSize } from '../plan/sizes/plan-size.js';
import type { Infer, InferInput, LooseRecord, SizeTie, TiesOf, Traits, Type } from '../plan/types.js';
import { WINDOW_BITS, inflate } from './inflate.js';

/** A value in `size` compressed bytes. `limits.maxExpandedBytes` bounds what they may expand to. */
export function deflated<C extends Type, const S extends PlainSize = never, R = LooseRecord>(
  size: SizeSpec<S, R>,
  type: C,
  options: { format?: 'zlib' | 'raw' | 'gzip' } = {},
): Codec<Infer<C>> & Traits<InferInput<C>, SizeTie<S> | TiesOf<C>> {
  return define((planner) => {
    planner.checkOptions('deflated()', options, ['format']);
    const { format = 'zlib' } = options;
    checkChoice('format', format, Object.keys(WINDOW_BITS));
    return planTransformed(planner, new BytesNode(planSize(planner, size, 'byte'), true), type, {
      details: { type: 'deflated', format },
      record: undefined,
      mayKeepLength: false,
      decode: (stored, _, most) => inflate(stored, format, most),
      encode: (plain) => deflate(plain, { windowBits: WINDOW_BITS[format] }),
    });
  });
}
