// Compiled three ways and run by modes.test.ts. It must also type-check in each.
import assert from 'node:assert/strict';
import {
  ByteEntity,
  ByteProperty,
  ByteToObjectConverter,
  ConvertData,
  Embeddable,
  Iteration,
  Layout,
  LayoutError,
  codecOf,
  constant,
  decode,
  encode,
  oneOf,
  sizeOf,
  u16,
  u8,
  varint,
} from 'byteplan';

const mode = process.argv[2];

function both(type: new () => object, bytes: string, expected: object) {
  for (const compile of [true, false]) {
    const value = decode(type, Buffer.from(bytes, 'latin1'), { compile });
    assert.ok(value instanceof type);
    assert.deepEqual(JSON.parse(JSON.stringify(value)), expected);
    assert.equal(Buffer.from(encode(type, value, { compile })).toString('latin1'), bytes);
  }
}

class Item {
  @ConvertData(3, String) code!: string;
  @ConvertData({ value: 4, scale: 2 }, Number) price!: number;
}

class Base {
  @ByteProperty(u16) version = 1;
}

@Layout({ endian: 'little' })
class Order extends Base {
  @Embeddable(() => Item) first!: Item;
  @ConvertData(1, Number) count?: number;
  @Iteration({ countField: 'count' }, () => Later) items!: Later[];
  @ConvertData({ value: 1, when: (order: Order) => order.version > 1 }, String) extra?: string;
  @ConvertData({ value: 2, ignorable: true }, String) note?: string;
}

class Later {
  @ByteProperty(u8, { order: 1 }) second!: number;
  @ByteProperty(u8, { order: 0 }) first!: number;
}

const first = { code: 'AB', price: 1.5 };
both(Order, '\x01\x00AB 01501\x01\x02', { version: 1, first, count: 1, items: [{ first: 1, second: 2 }] });
both(Order, '\x02\x00AB 01500xhi', { version: 2, first, count: 0, items: [], extra: 'x', note: 'hi' });
both(Base, '\x00\x07', { version: 7 });
assert.ok(decode(Order, Buffer.from('\x01\x00AB 01501\x01\x02')).items[0] instanceof Later);
assert.equal(encode(Order, { version: 1, first, items: [{ first: 1, second: 2 }] })[9], 0x31);
assert.equal(codecOf(Order), codecOf(Order));
assert.deepEqual([sizeOf(Item), sizeOf(Order)], [7, undefined]);
assert.deepEqual(
  { ...new ByteToObjectConverter().convert(Buffer.from(' A  150...'), Item) },
  { code: 'A', price: 1.5 },
);

class Heir extends Item {}
both(Heir, 'AB 0150', first);

class Hidden {
  @ConvertData(1, Number) private length!: number;
  @ConvertData({ lengthField: 'length' }, String) protected text!: string;

  get isEmpty() {
    return this.length === 0;
  }
}
both(Hidden, '2ab', { length: 2, text: 'ab' });

class Ping {
  @ByteProperty(constant('P')) type!: 'P';
}
class Pong {
  @ByteProperty(constant('Q')) type!: 'Q';
}
assert.ok(decode(oneOf(Ping, Pong), Buffer.from('Q')) instanceof Pong);
assert.deepEqual([...encode(oneOf(Ping, Pong), new Pong())], [0x51]);

@ByteEntity(7)
class Player {
  @ByteProperty(1, varint) score = 0;
}
both(Player, '\0\0\0\x07\0\0\0\x01\0\0\0\x01\x05', { score: 5 });

class Untyped {
  @ConvertData(2) name!: string;
}
if (mode === 'experimental') {
  assert.throws(
    () => codecOf(Untyped),
    (error) =>
      error instanceof LayoutError &&
      /^Untyped\.name: .*@ConvertData\(8, String\).*emitDecoratorMetadata/.test(error.message),
  );
} else {
  both(Untyped, 'a ', { name: 'a' });
}

console.log('passed');
