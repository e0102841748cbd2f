// Type-checked, never run, by test/decorators/modes.test.ts.
import {
  type Codec,
  type Infer,
  aligned,
  array,
  bits,
  bool,
  bytes,
  checksum,
  constant,
  crc32,
  custom,
  decode,
  either,
  encode,
  enumeration,
  flag,
  ignorable,
  lazy,
  map,
  oneOf,
  ordinal,
  packed,
  padding,
  scaled,
  rest,
  sized,
  string,
  pick,
  struct,
  switchOn,
  text,
  u16,
  u32,
  u64,
  u8,
  unit,
  uuid,
  varlong,
  when,
  zoned,
} from 'byteplan';
import { explain } from 'byteplan/inspect';
import { fromPlain, json } from 'byteplan/json';
import { decodeAll, decodeStream, encodeAll } from 'byteplan/stream';
import { loadXml } from 'byteplan/xml';

type Same<A, B> = 0 extends 1 & A ? false : [A, B, keyof A] extends [B, A, keyof B] ? true : false;
declare function gives<Expected>(): <C>(
  codec: C,
  ...mismatch: Same<Infer<C>, Expected> extends true ? [] : [Infer<C>]
) => void;
declare const input: Uint8Array;
enum Side {
  Buy = 'B',
  Sell = 'S',
}

gives<number>()(u16.le);
gives<number>()(bits(3));
gives<bigint>()(varlong);
gives<boolean>()(flag);
gives<string>()(uuid);
gives<string>()(text(3));
gives<number | undefined>()(text({ value: 3, optional: true }, Number));
gives<Date>()(text({ value: 8, format: 'yyyyMMdd' }, Date));
gives<Side>()(text(1, Side));
gives<URL>()(text(9, { parse: (source: string) => new URL(source), format: (url: URL) => url.href }));
gives<number>()(packed({ digits: 5 }));
gives<number>()(scaled(u8, 1));
gives<string>()(scaled(u8, 1, { as: String }));
gives<bigint>()(packed({ digits: 20, as: BigInt }));
gives<string>()(zoned({ digits: 20, scale: 2, as: String }));
gives<Uint8Array>()(bytes(rest));
gives<(number | null)[]>()(u8.nullable().list());
gives<bigint | undefined>()(u64.optional());
gives<Map<string, boolean>>()(map(string(u8), bool));
gives<{ left: number } | { right: string }>()(either(u8, uuid));
gives<'a' | 'b'>()(ordinal(['a', 'b']));
gives<Side>()(enumeration(string(1), Side));
gives<'PK'>()(constant('PK'));
gives<5>()(constant(5, u8));
gives<Date>()(
  u32.map(
    (seconds) => new Date(seconds),
    (date) => date.getTime(),
  ),
);
gives<number[]>()(aligned(4, sized(u8, array(u8, { until: (item) => item === 0 }))));
gives<string>()(unit(() => 'text'));
gives<number>()(custom({ read: (buf) => buf.readInt() }));
gives<unknown>()(json(u16));
gives<{ a: number; b?: number | undefined; c?: string | undefined }>()(
  struct({ a: u8, gap: padding(2), b: when((record) => record.a > 1, u8), c: ignorable(uuid) }),
);
// @ts-expect-error the check itself can fail
gives<string>()(u8);

interface Tree {
  children: Tree[];
}
const tree: Codec<Tree> = struct({ children: lazy(() => tree).list() });

const message = decode(
  oneOf(struct({ type: constant('A'), n: u8 }), struct({ type: constant('B'), s: uuid })),
  input,
);
if (message.type === 'A') message.n satisfies number;
else message.s satisfies string;
// @ts-expect-error only one case has it
void message.n;

const chunk = struct({
  kind: u8,
  length: u8,
  body: sized('length', switchOn('kind', { 1: u16, 2: uuid })),
  crc: checksum(u32, crc32),
});
const decoded = decode(chunk, input);
if (decoded.kind === 1) decoded.body satisfies number;
else decoded.body satisfies string;

encode(chunk, decoded);
encode(chunk, { kind: 1, body: 5 });
encode(struct({ magic: constant('X'), head: struct({ n: u8 }), items: array(u8, 'head.n - 1') }), {
  head: {},
  items: [1],
});
// @ts-expect-error a field is missing
encode(chunk, { body: 5 });
// @ts-expect-error a bigint is needed
encode(u64, 1);
// @ts-expect-error no such option value
decode(u8, input, { endian: 'le' });
// @ts-expect-error text is no input
decode(u8, 'ab');
// @ts-expect-error a prefix must be a number
string(uuid);
// @ts-expect-error the constant does not fit the codec
constant('a', u8);

decodeAll(u8, input) satisfies number[];
decodeStream(u8, new ReadableStream<Uint8Array>()) satisfies AsyncIterable<number>;
decodeStream(u8, process.stdin, { framing: { prefix: u16 } });
new Blob([encodeAll(u8, [1], { framing: 'lines' })]).stream();
explain(u8, input).value satisfies number | undefined;
fromPlain(u64, '1') satisfies bigint;
decode(loadXml<{ M: { id: number } }>('').M, input).id satisfies number;
loadXml('', {
  fx: { twice: ({ count }) => 2 * count, length: ({ name }: { name: string }) => name.length },
  codecs: { Word: u16 },
});

// A key with padding narrows by the value that the tag is read as.
const named = decode(struct({ id: text(4), body: switchOn('id', { 'fmt ': u16, data: uuid }) }), input);
if (named.id === 'fmt') named.body satisfies number;
const numbered = decode(struct({ id: text(2, Number), body: switchOn('id', { '05': u16, 10: uuid }) }), input);
if (numbered.id === 5) numbered.body satisfies number;

const Picking = struct({ id: u16, head: struct({ a: u8, b: string(1) }), note: when('id > 0', string(2)) });
const some = decode(pick(Picking, ['head.b', 'note']), new Uint8Array());
export const picked: { head: { b: string }; note?: string } = some;
// @ts-expect-error It was not picked.
export const unpicked = some.id;
// @ts-expect-error Nor was this.
export const unpickedInside = some.head.a;
// @ts-expect-error There is no such field.
pick(Picking, ['idd']);
export const atRunTime: number | undefined = decode(pick(Picking, 'id'.split(',')), new Uint8Array()).id;
