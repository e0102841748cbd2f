import {
  ByteEntity,
  ByteProperty,
  ConvertData,
  Embeddable,
  Iteration,
  Layout,
  LayoutError,
  codecOf,
  decode,
  u16,
  u8,
} from 'byteplan';
import { expect, test } from 'vitest';
import { classOf, expectBadLayout, expectBothWays, expectFailure, hex, utf8 } from '../support/helpers.js';

test("design:type decides a field's type", () => {
  class Inner {
    @ConvertData(1) on: string;
  }
  class Typed {
    @ConvertData(2) count: number;
    @ConvertData(2) big: bigint;
    @ConvertData({ value: 1, format: 'Y/N' }) flag: boolean;
    @ConvertData({ value: 4, format: 'yyyy' }) year: Date;
    @Embeddable inner: Inner;
  }
  expectBothWays(
    Typed,
    { count: 1, big: 2n, flag: true, year: new Date('2024'), inner: { on: 'x' } },
    utf8('0102Y2024x'),
  );
});

test('a field that a subclass declares again keeps its place, and layout options are inherited', () => {
  @Layout({ endian: 'little' })
  class Parent {
    @ByteProperty(u8) a;
    @ByteProperty(u8) b;
  }
  class Child extends Parent {
    @ByteProperty(u8) c;
    @ByteProperty(u16) a;
  }
  expectBothWays(Child, { a: 1, b: 2, c: 3 }, '0100 02 03');
  expectBothWays(Parent, { a: 1, b: 2 }, '0102');
});

test('an absent field loses its initial value', () => {
  class Optional {
    @ByteProperty(u8, { ignorable: true }) level = 5;
  }
  expect(decode(Optional, hex('')).level).toBeUndefined();
});

test('with a count and a countField, all the slots are stored', () => {
  const type = classOf({
    n: ByteProperty(u8),
    items: Iteration({ value: 3, countField: 'n' }, u8),
    last: ByteProperty(u8),
  });
  expectBothWays(type, { n: 1, items: [7], last: 9 }, '01 072020 09');
});

test.for([
  [{ a: Iteration({}, u8) }, 'Record.a: give a count'],
  [{ a: Iteration(1, undefined) }, "Record.a: give the elements' type"],
  [{ a: ByteProperty(1, u8) }, 'Record.a: a property with an id needs @ByteEntity'],
  [{ a: ByteProperty(u8, { order: 1 }), b: ByteProperty(u8, { order: 1 }) }, 'Record: b needs an order'],
  [{ a: Embeddable(() => Date) }, 'Record.a: Date has no decorated field'],
  [{ a: Embeddable(classOf({ b: ConvertData({ value: -2 }, String) }, 'Inner')) }, 'Inner.b: a size must be'],
  [{ a: ByteProperty(u8, { when: true }) }, 'Record.a: when must be a function'],
])('a wrong class says: $1', ([fields, message]) =>
  expectFailure(LayoutError, () => codecOf(classOf(fields)), { message }),
);

test('more wrong classes', () => {
  class Twice {
    @ByteProperty(u8) @ConvertData(1) a: string;
  }
  class Union {
    @ConvertData(1) a: string | number;
  }
  @ByteEntity(1)
  class Mixed {
    @ByteProperty(u8) a;
  }
  @Layout({})
  class Empty {}
  expectBadLayout(Twice, 'two field decorators');
  expectBadLayout(Union, 'Union.a: the compiler records no usable type');
  expectBadLayout(Mixed, 'Mixed.a: every field of an entity needs an id');
  expectBadLayout(Empty, 'no decorated field');
  expect(() => ByteProperty(u8)(Twice, 'staticField')).toThrow('an instance field');
});
