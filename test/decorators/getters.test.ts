import {
  ByteProperty,
  ConvertData,
  DecodeError,
  Embeddable,
  Iteration,
  LayoutError,
  Tlv,
  bytes,
  computed,
  decode,
  encode,
  redefines,
  sizeOf,
  struct,
  switchOn,
  u8,
  when,
} from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { describe, expect, test } from 'vitest';
import {
  MODES,
  expectBadBytes,
  expectBothWays,
  expectEncodes,
  expectFailure,
  hex,
  utf8,
} from '../support/helpers.js';

function decorated(type, fields) {
  for (const [name, decorator] of Object.entries(fields)) decorator(type.prototype, name);
  return type;
}

describe("a function sees the class's getters", () => {
  class Base {
    get hasX() {
      return this.flags > 0;
    }
  }
  const Packet = decorated(class extends Base {}, {
    flags: ByteProperty(u8),
    x: ByteProperty(u8, { when: (packet) => packet.hasX }),
  });

  test('on a copy of a decoded record', () => {
    expectEncodes(Packet, { ...decode(Packet, hex('0107')) }, '0107');
    expectEncodes(Packet, Object.freeze({ flags: 0, x: 7 }), '00');
  });

  test('unless the object has a property of that name', () =>
    expectEncodes(Packet, { flags: 1, x: 7, hasX: false }, '01'));

  test('of nested records and elements', () => {
    const Outer = decorated(class {}, {
      head: Embeddable(Packet),
      all: Iteration(2, Packet),
      extra: ByteProperty(when((outer) => outer.head.hasX, u8)),
      count: ByteProperty(computed(u8, (outer) => outer.all.filter((packet) => packet.hasX).length)),
    });
    const packet = { flags: 1, x: 7 };
    expectEncodes(Outer, { head: packet, all: [{ flags: 0 }, packet], extra: 9 }, '0107 00 0107 09 01');
    expectEncodes(
      struct({ head: Packet, data: bytes(({ head }) => Number(head.hasX)) }),
      { head: packet, data: hex('aa') },
      '0107 aa',
    );
  });

  test('that read private fields', () => {
    class Masked {
      #mask = 2;
      get hasX() {
        return (this.flags & this.#mask) > 0;
      }
    }
    decorated(Masked, { flags: ByteProperty(u8), x: ByteProperty(u8, { when: (masked) => masked.hasX }) });
    expectEncodes(Masked, { flags: 2, x: 7 }, '0207');
    expectEncodes(Masked, { flags: 1, x: 7 }, '01');
  });

  test('which see a count as it is worked out', () => {
    class List {
      get hasItems() {
        return this.count > 0;
      }
    }
    decorated(List, {
      count: ByteProperty(u8),
      items: Iteration({ countField: 'count' }, u8),
      last: ByteProperty(u8, { when: (list) => list.hasItems }),
    });
    for (const list of [{}, new List()])
      expectEncodes(List, Object.assign(list, { items: [5], last: 9 }), '01 05 09');
    expect(encode(List, { count: 1, items: [], last: 9 })).toEqual(hex('00'));
  });
});

describe('a decorated getter', () => {
  class Invoice {
    get count() {
      return this.items.length;
    }
    get total() {
      return this.items.reduce((sum, item) => sum + item / 10, 0);
    }
  }
  decorated(Invoice, {
    count: ByteProperty(u8),
    items: Iteration({ countField: 'count' }, u8),
    mark: ByteProperty(u8, { when: (invoice) => invoice.count > 1 }),
    total: ConvertData({ value: 2, scale: 1 }, Number),
  });
  const invoice = Object.assign(new Invoice(), { items: [1, 2], mark: 7 });

  test('is written from the getter, and verified', () => {
    expectBothWays(Invoice, invoice, '02 0102 07 3033');
    expect(Object.getOwnPropertyNames(decode(Invoice, hex('02 0102 07 3033')))).toEqual(['items', 'mark']);
    expectBadBytes(Invoice, '02 0102 07 3034', {
      code: 'checksum-mismatch',
      path: 'total',
      offset: 4,
      message: 'expected 0.3, found 0.4',
    });
  });

  test('is written for a plain object too, whose own value wins', () => {
    expectEncodes(Invoice, { ...invoice }, '02 0102 07 3033');
    expectEncodes(Invoice, { ...invoice, total: 9 }, '02 0102 07 3930');
  });

  test('goes to JSON and back', () => {
    const plain = toPlain(Invoice, invoice);
    expect(Object.keys(plain)).toEqual(['count', 'items', 'mark', 'total']);
    for (const mode of MODES) expect(fromPlain(Invoice, plain, mode)).toStrictEqual(invoice);
  });

  test('may be the tag of a choice', () => {
    class Value {
      get kind() {
        return typeof this.body === 'number' ? 1 : 2;
      }
    }
    decorated(Value, { kind: ByteProperty(u8), body: ByteProperty(switchOn('kind', { 1: u8, 2: bytes(2) })) });
    expectBothWays(Value, { body: hex('aabb') }, '02 aabb');
  });
});

describe('a class that cannot be made or filled is a LayoutError', () => {
  class Money {
    constructor(text) {
      this.cents = text.length;
    }
  }
  decorated(Money, { cents: ByteProperty(u8) });
  const expectRefused = (type, input, message) =>
    MODES.forEach((mode) => expectFailure(LayoutError, () => decode(type, hex(input), mode), { message }));

  test('where its constructor needs an argument, also in a view', () => {
    expectRefused(Money, '01', 'Money cannot be made without arguments');
    expectRefused(struct({ raw: u8, money: redefines('raw', Money) }), '01', 'Money cannot be made');
    expectFailure(LayoutError, () => fromPlain(Money, { cents: 1 }), { message: 'Money cannot be made' });
  });

  test('though it is encoded, measured and turned into JSON', () => {
    expectEncodes(Money, new Money('abc'), '03');
    expect([sizeOf(Money), toPlain(Money, new Money('abc'))]).toEqual([1, { cents: 3 }]);
  });

  test('where it is frozen, or a tagged field is a getter', () => {
    class Frozen {
      constructor() {
        Object.freeze(this);
      }
    }
    expectRefused(decorated(Frozen, { id: ByteProperty(u8) }), '01', 'Frozen.id cannot be assigned');
    class Chip {
      get id() {
        return undefined;
      }
    }
    Tlv({ tag: u8, length: u8 })(decorated(Chip, { id: ByteProperty(1, u8) }));
    expectRefused(Chip, '010105', 'Chip.id cannot be assigned');
  });

  test("but what a setter throws is the data's fault", () => {
    class Picky {
      set id(_) {
        throw new TypeError('no such id');
      }
    }
    expectFailure(DecodeError, () => decode(decorated(Picky, { id: ByteProperty(u8) }), utf8('a')), { path: 'id' });
  });
});

test('a decorator on a parameter names it and its class', () => {
  class Account {
    constructor(
      readonly id,
      readonly owner = '',
    ) {}
  }
  for (const decorator of [ConvertData(8), Embeddable])
    expectFailure(LayoutError, () => decorator(Account, undefined, 1), {
      message: 'Account: the parameter owner of its constructor',
    });
});
