// A user's own library, with no type written out. With `declaration: true`, tsc has to name each type that it infers.
import * as byteplan from 'byteplan';
import { BufferPool, CompositeByteBuf } from 'byteplan/buffer';
import { explain, layoutOf } from 'byteplan/inspect';
import { fromPlain, json, toPlain } from 'byteplan/json';
import { jsonSchemaOf, sample, standardSchema } from 'byteplan/schema';
import { createDecoder, decodeAll, decodeStream, encodeAll, encodeStream } from 'byteplan/stream';
import { DataExFactory, loadXml } from 'byteplan/xml';
import type { Codec, Infer, InferInput, Type } from 'byteplan';

const { array, bytes, constant, padding, sized, struct, switchOn, text, u16, u8, when } = byteplan;

export class Point {
  @byteplan.ByteProperty(u8) x!: number;
}
export enum Color {
  Red,
}

export const Id = u16;
export const numbers = [byteplan.i64, byteplan.f32.le, byteplan.char, byteplan.bcd(2), byteplan.bits(3)] as const;
export const Amount = byteplan.packed({ digits: 5, scale: 2, as: String });
export const Count = byteplan.zoned({ digits: 5 });
export const Degrees = byteplan.scaled(u16, 1, { as: String });
export const Gap = padding(2);
export const Note = when((record) => record.flags > 0, text(4));
export const Tail = byteplan.ignorable(u8);
export const Body = switchOn('kind', { 1: u8, 2: Point }, bytes(byteplan.rest));
export const Magic = constant('BP');
export const Sum = byteplan.checksum(u8, byteplan.sum8);
export const Data = bytes('size');
export const Measured = bytes((record) => record.size);
export const Born = text({ value: 8, format: 'yyyyMMdd' }, Date);
export const Shade = byteplan.enumeration(u8, Color);
export const Side = byteplan.either(u8, Point);
export const Any = byteplan.oneOf(struct({ tag: constant('A') }), struct({ tag: constant('B'), id: Id }));
export const Names = byteplan.map(byteplan.javaUtf, u8.list().nullable().optional());
export const Points = array(Point, 'count');
export const Boxed = byteplan.aligned(4, sized('size', Body));
export const Later = byteplan.lazy(() => Point);
export const Whole = byteplan.codecOf(Point);
export const Settings = json(u16);
export const Own = byteplan.custom({
  size: 1,
  read: (buf) => buf.readByte(),
  write: (buf, n) => void buf.writeByte(n),
});
export const Message = struct({ magic: Magic, kind: u8, size: u8, Gap, Note, Body, Data, Points, count: u8, Sum });
export const messages = loadXml('<DataEx/>');

export const Name = () => byteplan.ConvertData(10);
export const Price = () => byteplan.ConvertData({ value: 8, scale: 2, optional: true }, Number);
export const Three = () => byteplan.Iteration(3, Point);
export const Inner = () => byteplan.Embeddable(Point);
export const Inferred = () => byteplan.Embeddable();
export const Word = () => byteplan.ByteProperty(u16, { when: (point: Point) => point.x });
export const Tagged = () => byteplan.ByteProperty(1);
export const Little = byteplan.Layout({ endian: 'little' });
export const Entity = byteplan.ByteEntity(1);

export const read = (input: Uint8Array) => byteplan.decode(Message, input);
export const write = (value: InferInput<typeof Message>) => byteplan.encode(Message, value);
export const input = (value: InferInput<typeof Point>) => value;
export const decoder = createDecoder(Message);
export const records = decodeStream(Message, []);
export const chunks = encodeStream(Point, []);
export const file = encodeAll(Point, []);
export const explanation = explain(Message, file);
export const rows = layoutOf(Message);
export const plain = toPlain(Point, new Point());
export const factory = DataExFactory;
export const converter = new byteplan.ByteToObjectConverter();
export const converted = converter.deconvert(new Point());
export const mapper = new byteplan.ByteMapperContext().register(Point);
export const buffers = [new BufferPool().allocate().writeInt(1), new CompositeByteBuf().slice()];
export const stats = new BufferPool().stats();
export const failure = (error: byteplan.DecodeError | byteplan.EncodeError) => ({ error, code: error.code });

// In a generic function, the types that would otherwise be worked out stay in the declaration.
export const listOf = <C extends Type>(type: C) => array(type, u16);
export const counted = <C extends Type, const S extends string>(type: C, size: S) => array(type, size);
export const boxed = <C extends Type>(type: C) => sized(u8, type);
export const maybe = <C extends Type>(type: C) => when(() => true, type);
export const envelope = <C extends Type>(body: C) => struct({ size: u8, body });
export const envelopeOf = <T>(body: Codec<T>) => struct({ size: u8, body: sized('size', body) });
export const record = <F extends Record<string, Type>>(fields: F) => struct(fields, { endian: 'little' });
export const choice = <Cases extends Record<string, Type>>(cases: Cases) => switchOn('kind', cases);
export const field = <C extends Type>(type: C) => byteplan.ByteProperty(type);
export const column = <K extends NumberConstructor | StringConstructor>(type: K) => text(8, type);
export const money = <As extends BigIntConstructor | StringConstructor>(as: As) =>
  byteplan.packed({ digits: 9, as });
export const readAll = <C extends Type>(type: C) => decodeAll(type, file);
export const revive = <C extends Type>(type: C): Infer<C> => fromPlain(type, plain);
export const several = <T extends object>(type: new () => T) => array(type, 3);
export const keyed = <C extends Type>(body: C) => struct({ kind: text(2), body: switchOn('kind', { '01': body }) });
export const open = <C extends Type>(body: C) => byteplan.decode(envelope(body), file);
export const generic = () => [byteplan.struct, byteplan.text, byteplan.ConvertData] as const;

export const firstOf = (record: Parameters<Parameters<typeof byteplan.when<Type>>[0]>[0]) => record;
export const erased = (type: Type) => (typeof type === 'function' ? undefined : type);

export const sometimes = <const Absent extends string>(absent: Absent) => text({ value: 2, absent }, Number);
export const more = byteplan.matching;
export const far = <C extends Type>(type: C) =>
  struct({ v: byteplan.at('o', type, { none: 0 }), end: byteplan.trailer(type) });
export const union = <C extends Type>(type: C) =>
  struct({ raw: u16, view: when('1', byteplan.redefines('raw', type)) });
export const order = byteplan.byteOrder({ little: 'II', big: 'MM' });
export const numbered = <C extends Type>(type: C) => byteplan.bitmapped({ own: [2, byteplan.hexed(2, type)] });
export const tagged = <C extends Type>(type: C) =>
  byteplan.tlv({ own: [2, type, { repeats: true }] }, { tag: u8, length: u8, unknown: 'others' });
export const Status = byteplan.flags(u8, { armed: 1 }, { others: 'rest' });
export const Label = u8.map(String, Number, { name: 'Label' }).doc('A label');
export const samplesOf = <Items>(number: byteplan.NumberCodec<number, Items>) => byteplan.typedArray(number, u8);
export const marked = <C extends Type>(type: C, none: InferInput<C>) => byteplan.sentinel(type, none);
export const described = <T>(codec: Codec<T>) => codec.doc('A field');
export const immutable = () => byteplan.Layout({ create: (fields, Class) => new Class(fields) });
export const route = <C extends Type>(type: C) => [standardSchema(type), jsonSchemaOf(type), sample(type)] as const;
