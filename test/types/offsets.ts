// Type-checked, never run, by test/decorators/modes.test.ts.

import {
  ByteProperty,
  ConvertData,
  type Infer,
  type Surroundings,
  at,
  byteOrder,
  bytes,
  encode,
  f32,
  padding,
  redefines,
  rest,
  string,
  struct,
  trailer,
  u16,
  u32,
  u64,
  u8,
  when,
} from 'byteplan';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function gives<T>(): <C>(type: C, ...wrong: Same<Infer<C>, T> extends true ? [] : [never]) => void;

gives<number>()(at(u64, u8, { in: 'body', align: 2 }));
gives<number | undefined>()(at('offset', u8, { none: 0 }));
gives<string>()(at(({ table }, { index }) => table[index].start + 4, string(2)));
gives<string>()(at((_: object, { outer }: Surroundings<{ start: bigint }>) => outer.start, string(2)));
gives<'little' | 'big'>()(byteOrder({ little: 'II', big: [0x4d, 0x4d] }));
gives<{ body: Uint8Array; end: number }>()(struct({ body: bytes(rest), end: trailer(u16) }));
// @ts-expect-error: an offset is a number.
at(string(2), u8);

const File = struct({
  offset: u32,
  size: u32,
  data: at('offset', bytes('size'), { in: 'body' }),
  more: at(u8, u8, { none: 0 }),
  body: padding(rest),
});
encode(File, { data: new Uint8Array(1) });
// @ts-expect-error: a target must be given.
encode(File, { offset: 8 });

const Word = struct({ whole: u32, real: redefines('whole', f32), last: u8 });
gives<{ whole: number | undefined; real: number | undefined; last: number }>()(Word);
encode(Word, { real: 1, last: 2 });
encode(Word, { whole: undefined, real: 1, last: 2 });
// @ts-expect-error: only views may be left out.
encode(Word, { whole: 1 });
encode(struct({ kind: u8, whole: u32, real: when('kind', redefines('whole', f32)) }), { kind: 1, real: 1 });

export class Image {
  @ByteProperty(at(u32, bytes(4), { in: 'body' })) data!: Uint8Array;
  @ByteProperty(at(u32, u8, { none: 0 })) depth?: number;
  // @ts-expect-error: with none, it may be undefined.
  @ByteProperty(at(u32, u8, { none: 0 })) width!: number;
  @ConvertData({ value: 4, redefines: 'data' }, String) name?: string;
  @ByteProperty(padding(rest)) body?: undefined;
}

// A program may call its own function with surroundings that it made.
const startOf = (_: object, { outer }: Surroundings<{ start: bigint }, unknown>) => outer.start;
gives<string>()(at(startOf, string(2)));
startOf({}, { outer: { start: 1n }, root: {}, index: 0, position: 0 });
