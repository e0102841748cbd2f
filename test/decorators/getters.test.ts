import { ByteProperty, Embeddable, Iteration, bytes, computed, decode, encode, struct, u8, when } from 'byteplan';
import { describe, expect, test } from 'vitest';
import { expectEncodes, hex } from '../support/helpers.js';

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
