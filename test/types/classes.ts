// Type-checked, never run, by test/decorators/modes.test.ts.
import {
  ByteProperty,
  ConvertData,
  Embeddable,
  Iteration,
  Layout,
  array,
  bytes,
  codecOf,
  constant,
  decode,
  encode,
  struct,
  switchOn,
  text,
  u16,
  u8,
} from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { decodeAll } from 'byteplan/stream';

const input = new Uint8Array(2);

@Layout({ endian: 'little' })
export class Sealed {
  @ByteProperty(u16) id!: number;
  private constructor() {}
}
export const id: number = decode(Sealed, input).id + decodeAll(Sealed, input)[0].id + fromPlain(Sealed, {}).id;
encode(array(Sealed, 1), [{ id: 1 }]);
toPlain(codecOf(Sealed), { id: 1 });
// @ts-expect-error: the id is a number.
encode(Sealed, { id: 'one' });
// @ts-expect-error: an object is no type.
decode({ id: 1 }, input);
// @ts-expect-error: nor is a function that gives none.
decode(() => 5, input);

export class Holder {
  @Embeddable(() => Sealed) one!: Sealed;
  @Iteration(2, Sealed) all!: Sealed[];
  @ConvertData(1, ['A', 'B'] as const) grade!: 'A' | 'B';
  // @ts-expect-error: it may be B too.
  @ConvertData(1, ['A', 'B'] as const) wrong!: number;
}
export const grade: 'A' | 'B' = decode(text(1, ['A', 'B']), input);

export function envelopeOf<X>(Body: new () => X) {
  class Envelope {
    @ByteProperty(u8) kind!: number;
    @Embeddable(() => Body) body!: X;
    @Iteration(2, Body) more!: X[];
  }
  return Envelope;
}

export function send<X>(Body: new () => X, body: X) {
  return encode(envelopeOf(Body), { body, more: [body] });
}

export const version = struct({ magic: constant('V'), major: u8 }).map(
  ({ major }) => major,
  (major) => ({ major }),
);
struct({ magic: constant('V'), major: u8 }).map(
  ({ major }) => major,
  // @ts-expect-error: the number is needed.
  () => ({}),
);

export const mark: Uint8Array = decode(struct({ mark: bytes(2), n: switchOn('mark', { II: u16.le }) }), input).mark;
