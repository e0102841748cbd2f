import {
  ByteProperty,
  type Infer,
  type InferInput,
  Layout,
  type FullSurroundings,
  aligned,
  array,
  bits,
  byteOrder,
  bytes,
  derived,
  encode,
  firstOf,
  given,
  rest,
  string,
  struct,
  terminated,
  transformed,
  u16,
  u8,
  valid,
} from 'byteplan';
import { deflated } from 'byteplan/deflate';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const same = <A, B>(_: Same<A, B>) => {};

const Packet = struct({
  words: u8,
  size: derived('words << 2'),
  isLong: derived('words > 3'),
  name: derived("words ? 'some' : 'none'"),
  own: derived<Uint8Array>('key'),
  pair: derived(({ words }) => [words, 1]),
  last: derived((_, { items }: FullSurroundings<unknown, unknown, { id: string }>) => items.at(-1)?.id),
  order: byteOrder("words ? 'little' : 'big'"),
  data: bytes('size'),
});
type Packet = Infer<typeof Packet>;
same<[Packet['size'], Packet['isLong'], Packet['name'], Packet['own']], [number, boolean, string, Uint8Array]>(
  true,
);
same<[Packet['last'], Packet['order']], [string | undefined, 'little' | 'big']>(true);
encode(Packet, { data: new Uint8Array(4) });
// @ts-expect-error
encode(Packet, { words: 1 });

const keep = (stored: Uint8Array) => stored;
const Parts = struct({
  n: u8,
  size: u8,
  row: given(
    { length: 'n', most: ({ n }) => n + 1, first: (record: { n: number }) => record.n, one: 1 },
    array(u8, 'length'),
  ),
  even: valid(u16, (value) => value % 2 === 0),
  line: terminated('\n', string(rest)),
  masked: transformed(bytes('size'), { decode: keep, encode: keep }, struct({ x: u8 })),
  packed: deflated(u16, string(rest), { format: 'raw' }),
  either: firstOf(u8, string(1)),
  wide: bits(54),
  narrow: aligned('n', bits(53)),
});
same<
  Infer<typeof Parts>,
  {
    n: number;
    size: number;
    row: number[];
    even: number;
    line: string;
    masked: { x: number };
    packed: string;
    either: number | string;
    wide: bigint;
    narrow: number;
  }
>(true);
same<InferInput<typeof Parts>['n' | 'size'], number | undefined>(true);
// @ts-expect-error
transformed(u8, { decode: keep, encode: keep }, u8);
// @ts-expect-error
valid(u8, (value: string) => value);

@Layout({ unaligned: true })
export class Cell {
  @ByteProperty(bits(3)) level!: number;
  @ByteProperty(derived('level * 2')) twice?: number;
  // @ts-expect-error
  @ByteProperty(derived('level > 2')) isHigh?: string;
}
