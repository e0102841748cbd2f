// Type-checked, never run, by test/decorators/modes.test.ts.

import {
  ByteProperty,
  ConvertData,
  type Infer,
  Iteration,
  array,
  bcd,
  bits,
  bool,
  computed,
  constant,
  decode,
  encode,
  enumeration,
  hfp32,
  map,
  matching,
  packed,
  struct,
  swapWords,
  text,
  u32,
  u64,
  u8,
  uuid,
  uvarint,
  vlq,
  zoned,
} from 'byteplan';
import { DecoderStream, EncoderStream, decodeStream, framed } from 'byteplan/stream';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function gives<T>(): <C>(type: C, ...wrong: Same<Infer<C>, T> extends true ? [] : [never]) => void;

gives<Date | undefined>()(text({ value: 8, format: 'yyyyMMdd', absent: ['0', 0xff] }, Date));
gives<number>()(text({ value: 8, sign: 'trailing', plus: ' ', point: ',' }, Number));
gives<bigint | undefined>()(packed({ digits: 20, as: BigInt, absent: 0 }));
gives<number>()(zoned({ digits: 2, pad: ' ' }));
gives<string | undefined>()(bcd(2, { as: String, absent: 0xff }).le);
gives<number[]>()(array(swapWords(hfp32), 2));
gives<number>()(vlq);
gives<number>()(uvarint.padded);
gives<string>()(uuid.le);
gives<{ a: number; b: bigint; c: boolean; d: number }>()(
  struct({
    a: bits(3, { unit: u32 }),
    next: bits(0, { unit: u8 }),
    b: bits(60, { unit: u64 }),
    c: bits(1, { unit: bool }),
    d: bits('a'),
  }),
);
gives<number>()(enumeration(u8, { on: 1 }, { open: true }));
gives<1>()(enumeration(u8, { on: 1 }, {}));
// @ts-expect-error the check above can fail
gives<number>()(packed({ digits: 3, absent: 0 }));

encode(struct({ n: u8, all: map(u8, u8, 'n') }), { all: new Map() });

class Entry {
  @ByteProperty(constant('6')) kind?: '6';
  @ConvertData({ value: 2, absent: ' ' }, Number) amount?: number;
  // @ts-expect-error it may be absent
  @ConvertData({ value: 2, absent: ' ' }, Number) fee!: number;
}
class Control {
  @ByteProperty(computed(text(6, Number), (_, { outer }) => outer.entries.length)) count?: number;
}
export class Batch {
  @Iteration(matching, framed('lines', Entry)) entries!: Entry[];
  @Iteration({ value: matching, ignorable: true }, framed('rdw', Entry)) more?: Entry[];
  @ByteProperty(framed('lines', Control)) control!: Control;
  // @ts-expect-error a frame has its content's type
  @ByteProperty(framed('slip', Control)) wrong!: string;
}

encode(Batch, decode(Batch, new Uint8Array(0)), { newline: '\r\n' });
decodeStream(u8, new Blob([])) satisfies AsyncIterable<number>;
decodeStream(u8, new Response(''), { resync: true, skipBytes: 24 }) satisfies AsyncIterable<number>;
new Blob([]).stream().pipeThrough(new DecoderStream(Batch)) satisfies ReadableStream<Batch>;
new ReadableStream<number>().pipeThrough(new EncoderStream(u8)) satisfies ReadableStream<Uint8Array>;
// @ts-expect-error a u8 is no string
new ReadableStream<string>().pipeThrough(new EncoderStream(u8));
