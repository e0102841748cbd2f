// Domain classes, own types, generic envelopes and device codecs, with no cast.
import {
  ByteProperty,
  type Codec,
  type Infer,
  type InferInput,
  Layout,
  type Type,
  array,
  custom,
  decode,
  encode,
  f32,
  flags,
  i16,
  lengthOf,
  linear,
  sentinel,
  sized,
  string,
  struct,
  switchOn,
  text,
  timestamp,
  typedArray,
  u16,
  u32,
  u64,
  u8,
  when,
} from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { standardSchema } from 'byteplan/schema';
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { Decimal } from 'decimal.js';
import { expectTypeOf } from 'vitest';

declare const input: Uint8Array;

const money = (width: number) =>
  text({ value: width, scale: 2 }, String).map(
    (s) => new Decimal(s),
    (d) => d.toFixed(),
    {
      name: 'Money',
      json: { to: (d) => d.toFixed(2), from: (s) => new Decimal(s.trim()), schema: { type: 'string' } },
    },
  );
expectTypeOf(decode(money(5).doc('In won'), input)).toEqualTypeOf<Decimal>();
custom<Decimal>({
  read: () => new Decimal(1),
  name: 'Money',
  json: { to: (d) => d.toFixed(), from: (s) => new Decimal(s) },
});
custom({ read: () => new Decimal(1), json: { to: (d) => d.toFixed(), from: (s) => new Decimal(s) } });
const parsed = text(5, {
  parse: (s: string) => new Decimal(s),
  format: (d: Decimal) => d.toFixed(),
  name: 'Money',
  json: { to: (d: Decimal) => d.toFixed(), from: (s: string) => new Decimal(s) },
});
expectTypeOf(decode(parsed, input)).toEqualTypeOf<Decimal>();

@Layout({ create: (fields, Class) => new Class(fields), doc: 'A transfer' })
class Transfer {
  @ByteProperty(lengthOf(text(4, Number))) readonly length?: number;
  @ByteProperty(money(12), { doc: 'In won' }) readonly amount!: Decimal;
  private constructor(fields: object) {
    Object.freeze(Object.assign(this, fields));
  }
}
expectTypeOf(decode(Transfer, input)).toEqualTypeOf<Transfer>();

const request = standardSchema(Transfer) satisfies StandardSchemaV1 & StandardJSONSchemaV1;
expectTypeOf<StandardSchemaV1.InferOutput<typeof request>>().toEqualTypeOf<Transfer>();

@Layout({ create: ({ x, y }) => new Point(x, y + 1) })
class Point {
  @ByteProperty(u8) readonly x: number;
  @ByteProperty(u8) readonly y: number;
  constructor(x: number, y: number) {
    this.x = x;
    this.y = y;
  }
}

@Layout({ create: (fields: { id: number }) => Account.open(fields) })
class Account {
  readonly #id: number;
  private constructor(id: number) {
    this.#id = id;
  }
  static open({ id }: { id: number }): Account {
    return new Account(id);
  }
  @ByteProperty(u8) get id(): number {
    return this.#id;
  }
}

// A description keeps all that a struct knows of its field.
const Noted = struct({ n: u8.doc('count'), name: string('n').doc('name'), more: when('n > 1', u8).doc('more') });
expectTypeOf<Infer<typeof Noted>>().toEqualTypeOf<{ n: number; name: string; more?: number | undefined }>();
encode(Noted, { name: 'a', more: null });
// @ts-expect-error
encode(Noted, { name: null });
encode(array(struct({ a: u8.optional() }), 1), [{ a: null }]);

const envelope = <C extends Type>(body: C) =>
  struct({ length: lengthOf(u16), n: u8, id: string('n'), body: sized(u16, body) });
const bare = <C extends Type>(body: C) => struct({ length: lengthOf(u16), id: u8, body });
const ofValue = <T>(body: Type<T>) => struct({ id: u8, body });
const ofCodec = <T>(body: Codec<T>) => struct({ id: u8, body });
function envelopeClass<C extends Type>(body: C) {
  class Envelope {
    @ByteProperty(u8) id!: number;
    @ByteProperty(body) body!: Infer<C>;
  }
  return Envelope;
}

export function send<C extends Type>(type: C, body: InferInput<C>, decoded: Infer<C>) {
  encode(envelope(type), { n: 1, id: 'a', body });
  encode(bare(type), { id: 1, body });
  encode(bare(type), { id: 1, body: decoded });
  toPlain(bare(type), { id: 1, body });
  encode(envelopeClass(type), { id: 1, body: decoded });
  encode(bare(type), decode(bare(type), input));
  // @ts-expect-error
  encode(bare(type), { body });
  // @ts-expect-error
  encode(bare(type), { id: 'a', body });
}
export function sendValue<T>(type: Type<T>, codec: Codec<T>, body: T) {
  encode(ofValue(type), { id: 1, body });
  encode(ofCodec(codec), { id: 1, body });
  encode(bare(codec), { id: 1, body });
  encode(envelopeClass(codec), { id: 1, body });
}
export function receive<C extends Type>(type: C): Infer<C>[] {
  const { id, body } = decode(bare(type), input);
  const next: number = id + 1;
  return [
    body,
    decode(envelope(type), input).body,
    fromPlain(bare(type), next).body,
    decode(envelopeClass(type), input).body,
  ];
}
export function receiveValue<T>(type: Type<T>, codec: Codec<T>): T[] {
  return [decode(ofValue(type), input).body, decode(ofCodec(codec), input).body, decode(bare(codec), input).body];
}
expectTypeOf(decode(envelope(Transfer), input).body).toEqualTypeOf<Transfer>();

const Tagged = struct({
  head: struct({ kind: u8 }),
  body: sized(u8, switchOn('head.kind', { 1: Point, 2: Account })),
});
encode(Tagged, { head: {}, body: new Point(1, 2) });
// @ts-expect-error
encode(struct({ kind: u8, body: switchOn('kind', { 1: u8 }) }), { body: 1 });

const Report = struct({
  at: timestamp(u64, { unit: 'ms' }),
  speed: linear(sentinel(u16, 0xffff), { factor: 0.1 }),
  id: sentinel(u64, 0),
  status: flags(u32, { armed: 1, moving: 2 }, { others: 'rest' }),
  samples: typedArray(i16.le, 4),
  levels: typedArray(f32, u8),
});
expectTypeOf<Infer<typeof Report>>().toEqualTypeOf<{
  at: Date;
  speed: number | undefined;
  id: bigint | undefined;
  status: { armed: boolean; moving: boolean; rest: number };
  samples: Int16Array;
  levels: Float32Array;
}>();
encode(Report, { at: new Date(), status: { armed: true }, samples: [1, 2, 3, 4], levels: new Float32Array(0) });
encode(struct({ samples: array(i16, 2) }), { samples: new Int16Array(2) });
// @ts-expect-error
encode(flags(u8, { armed: 1 }), { armd: true });
export let either = u8;
either = u16;
either = f32;

export function reassign<C extends Type>(type: C, other: Infer<C>): Infer<C> {
  let value = decode(type, input);
  value = other;
  return value;
}
