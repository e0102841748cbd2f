import {
  ByteBuf,
  ByteEntity,
  ByteMapperContext,
  ByteProperty,
  DecodeError,
  EncodeError,
  array,
  decode,
  encode,
  f64,
  i8,
  struct,
  varint,
} from 'byteplan';
import { expect, test } from 'vitest';
import {
  MODES,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  expectFailure,
  hex,
  toHex,
} from '../support/helpers.js';

@ByteEntity(1)
class Animal {
  @ByteProperty(2) legs: number = 4;
  @ByteProperty(1) name: string;
}
@ByteEntity(2)
class Bird extends Animal {
  @ByteProperty(3) flies: boolean = false;
}
@ByteEntity(3)
class Pen {
  @ByteProperty(1, array(() => Animal, varint)) animals;
  @ByteProperty(2, () => Pen) next;
}

test('only what differs from a fresh instance is written, in ascending id', () => {
  expectBothWays(Animal, { legs: 4 }, '00000001 00000000');
  expectBothWays(Animal, { legs: 0, name: 'é' }, '00000001 00000002 00000001 02c3a9 00000002 00');
  expectDecodes(Animal, '00000001 00000002 00000002 00 00000001 0161', { legs: 0, name: 'a' });
});

test('a number without an initial value is zero, unless optional', () => {
  @ByteEntity(9)
  class Numbers {
    @ByteProperty(1, i8) plain;
    @ByteProperty(2, i8, { optional: true }) optional;
    @ByteProperty(3, f64) real;
    @ByteProperty(4) big: bigint;
  }
  expectBothWays(Numbers, { plain: 0, real: 0, big: 0n }, '00000009 00000000');
  expectEncodes(Numbers, { optional: 0, real: -0 }, '00000009 00000002 00000002 00 00000003 8000000000000000');
});

test.for(MODES)('a subclass comes back as that subclass (%o)', (mode) => {
  const pen = Object.assign(new Pen(), {
    animals: [new Animal(), Object.assign(new Bird(), { flies: true })],
    next: new Pen(),
  });
  expect(decode(Pen, encode(Pen, pen, mode), mode)).toStrictEqual(pen);
});

test('a subclass declared after the first use is found', () => {
  expectBadBytes(Animal, '00000008 00000000', { code: 'no-case', message: 'unknown entity id 8' });
  @ByteEntity(8)
  class Fish extends Animal {}
  expect(decode(Animal, hex('00000008 00000000'))).toBeInstanceOf(Fish);
});

test('bad bytes', () => {
  expectBadBytes(Animal, '00000001 00000001 00000063 00', {
    code: 'no-case',
    offset: 8,
    message: 'no property with the id 99',
  });
  expectBadBytes(Animal, '00000001 00000002 00000002 00 00000002 00', { code: 'invalid-value', message: 'twice' });
  expectBadBytes(Animal, '00000001 7fffffff', 'short-input');
  expectBadBytes(Animal, '00000001 ffffffff', 'invalid-value');
  expectBadBytes(Animal, '00000001 00000001 00000001 05', { code: 'short-input', path: 'name', offset: 12 });
});

test('bad values', () => {
  const loop = new Pen();
  loop.next = loop;
  expectBadValue(Pen, loop, 'limit');
  expectBadValue(Pen, { animals: [new Pen()] }, { code: 'no-case', path: 'animals[0]' });
  expectBadValue(Animal, { legs: null }, { code: 'missing-value', path: 'legs' });
});

test('a duplicate id is a LayoutError', () => {
  @ByteEntity(1)
  class Twin {
    @ByteProperty(1, i8) a;
  }
  @ByteEntity(5)
  class Clash {
    @ByteProperty(1, i8) a;
    @ByteProperty(1, i8) b;
  }
  expectBadLayout(Clash, 'Clash.b: a has the id 1 too');
  expectBadLayout(struct({ a: Animal, b: Twin }), 'both have the entity id 1');
  expect(() => new ByteMapperContext().register(Animal).register(Twin)).toThrow('Animal and Twin');
  expect(() => new ByteMapperContext().register(Date)).toThrow('Date is no entity');
});

test('a mapper finds each class by its id, and uses value codecs', () => {
  @ByteEntity(20)
  class Event {
    @ByteProperty(1) at: Date;
  }
  const seconds = {
    read: (buf) => new Date(buf.readInt() * 1000),
    write: (buf, date) => buf.writeInt(date.getTime() / 1000),
  };
  const mapper = new ByteMapperContext().register(Pen).registerValueCodec(Date, seconds).getByteMapper();
  const event = Object.assign(new Event(), { at: new Date(5000) });
  const buf = ByteBuf.allocate();
  mapper.write(buf, event);
  expect(toHex(buf.toUint8Array())).toBe('00000014000000010000000100000005');
  buf.writeBytes(encode(Bird, new Bird()));
  expect([mapper.read(buf), mapper.read(buf)]).toStrictEqual([event, new Bird()]);
  expectFailure(DecodeError, () => mapper.read(hex('0000004d 00000000')), { code: 'no-case', message: 'id 77' });
  expectFailure(EncodeError, () => mapper.write(buf, 5), 'invalid-value');
});
