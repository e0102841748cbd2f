// A Java class file, as chapter 4 of the JVM specification has it. Encoding works out every count and length.
import {
  type Codec,
  array,
  bytes,
  constant,
  derived,
  f32,
  f64,
  i32,
  i64,
  javaUtf,
  lazy,
  rest,
  sized,
  struct,
  switchOn,
  u16,
  u32,
  u8,
  when,
} from 'byteplan';

const [LONG, DOUBLE] = [5, 6];

const Member = struct({ owner: u16, nameAndType: u16 });
const Dynamic = struct({ bootstrapMethod: u16, nameAndType: u16 });

const Constant = switchOn('tag', {
  1: javaUtf,
  3: i32,
  4: f32,
  [LONG]: i64,
  [DOUBLE]: f64,
  7: u16,
  8: u16,
  9: Member,
  10: Member,
  11: Member,
  12: struct({ name: u16, type: u16 }),
  15: struct({ kind: u8, reference: u16 }),
  16: u16,
  17: Dynamic,
  18: Dynamic,
  19: u16,
  20: u16,
});

const takesTwoSlots = (tag: number): boolean => tag === LONG || tag === DOUBLE;

/** A long or a double takes two slots of the pool. The second has no bytes, and is `{}` on encoding. */
const Slot = struct({
  isUsed: derived((_, { items }) => items.length === 0 || !takesTwoSlots(items[items.length - 1].tag)),
  tag: when('isUsed', u8),
  value: when('isUsed', Constant),
});

interface Attribute {
  nameIndex: number;
  name?: string;
  content: Uint8Array | number | { line: number; start: number }[] | { code: Uint8Array; attributes: Attribute[] };
}

const Attributes: Codec<Attribute[]> = lazy(() => array(Attribute, u16));

const Code = struct({
  maxStack: u16,
  maxLocals: u16,
  code: bytes(u32, { view: true }),
  handlers: array(struct({ start: u16, end: u16, handler: u16, catchType: u16 }), u16),
  attributes: Attributes,
});

/** The pool counts from 1. */
const Attribute = struct({
  nameIndex: u16,
  name: derived<string>('pool[nameIndex - 1].value'),
  content: sized(
    u32,
    switchOn(
      'name',
      { Code, ConstantValue: u16, SourceFile: u16, LineNumberTable: array(struct({ start: u16, line: u16 }), u16) },
      bytes(rest, { view: true }),
    ),
  ),
});

const FieldOrMethod = struct({ access: u16, name: u16, type: u16, attributes: Attributes });

export const JavaClass = struct({
  magic: constant(0xcafebabe, u32),
  minorVersion: u16,
  majorVersion: u16,
  poolCount: u16,
  pool: array(Slot, 'poolCount - 1'),
  access: u16,
  thisClass: u16,
  superClass: u16,
  interfaces: array(u16, u16),
  fields: array(FieldOrMethod, u16),
  methods: array(FieldOrMethod, u16),
  attributes: Attributes,
});
