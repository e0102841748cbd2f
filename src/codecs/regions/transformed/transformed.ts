import { isBytes } from '../../../buffer/binary.js';
import { LayoutError } from '../../../errors/errors.js';
import { invalid } from '../../../errors/fault.js';
import { known, say, shown } from '../../../errors/redaction.js';
import { checkFunction } from '../../../plan/options.js';
import type { Infer, InferInput, SizesOf, TiesOf, Traits, Type, Typed } from '../../../plan/types.js';
import { type Codec, define } from '../../codec.js';
import type { LooseTree } from '../../fields/scoped.js';
import { planTransformed } from './transformed-node.js';

type ByteFunction<R> = (bytes: Uint8Array, record: R) => Uint8Array;

function checked(name: string, given: ByteFunction<never>): (bytes: Uint8Array, record: object) => Uint8Array {
  checkFunction(`${name} of transformed()`, given);
  return (bytes, record) => {
    const made = given(bytes, record as never);
    if (isBytes(made)) return made;
    throw invalid(say`its function ${known(name)} must return a Uint8Array, not ${shown(made)}`);
  };
}

/**
 * A value in the bytes that `decode` makes of those of `stored`, as for a cipher or a mask. Both functions get the bytes and the record.
 * Encoding runs its function once for each value.
 */
export function transformed<B extends Typed<Uint8Array>, C extends Type, R = LooseTree>(
  stored: B,
  functions: { decode: ByteFunction<R>; encode: ByteFunction<R> },
  type: C,
): Codec<Infer<C>> & Traits<InferInput<C>, SizesOf<B> | TiesOf<C>> {
  return define((planner) => {
    planner.checkOptions('transformed()', functions, ['decode', 'encode']);
    const bytes = planner.node(stored);
    if (!['bytes', 'other'].includes(bytes.facts.valueType))
      throw new LayoutError(`transformed() takes a codec of bytes first, such as bytes(u16), not ${bytes.kind}`);
    const [decode, encode] = (['decode', 'encode'] as const).map((name) => checked(name, functions?.[name]));
    const takesRecord = functions.decode.length !== 1 || functions.encode.length !== 1;
    return planTransformed(planner, bytes, type, {
      details: { type: 'transformed', read: functions.decode },
      record: takesRecord ? planner.nearestRecord() : undefined,
      mayKeepLength: true,
      decode,
      encode,
    });
  });
}
