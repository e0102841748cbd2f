import {
  Bitmapped,
  ByteEntity,
  ByteProperty,
  DecodeError,
  Layout,
  LayoutError,
  Tlv,
  array,
  computed,
  constant,
  decode,
  encode,
  oneOf,
  pick,
  rest,
  string,
  struct,
  u8,
  when,
} from 'byteplan';
import { explain } from 'byteplan/inspect';
import { fromPlain, toPlain } from 'byteplan/json';
import { Expose } from 'class-transformer';
import { expect, test } from 'vitest';
import { decodeBy } from '../../src/cli/convert/decode.js';
import { onTerminal } from '../cli/terminal.js';
import {
  MODES,
  decodeInChunks,
  expectBadBytes,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  expectFailure,
  expectWarning,
  hex,
} from '../support/helpers.js';

class Frozen {
  constructor(fields) {
    if (Object.getPrototypeOf(fields) !== Object.prototype) throw new Error('needs a plain object');
    if (fields.a === 13) throw new RangeError('13 is unlucky');
    Object.freeze(Object.assign(this, fields));
  }
}
const create = (fields, Class) => new Class(fields);
Layout({ create })(Frozen);

/** Each field is the arguments of its `@ByteProperty`. */
function declare(type, fields) {
  for (const [name, args] of Object.entries(fields)) ByteProperty(...[args].flat())(type.prototype, name);
  return type;
}
const Pair = declare(class Pair extends Frozen {}, { a: u8, b: when('a > 1', u8) });

test('create makes each instance, of the subclass too, from a plain object of the fields that are there', () => {
  const Triple = declare(class Triple extends Pair {}, { c: array(Pair, 1) });
  expectBothWays(Triple, new Triple({ a: 2, b: 3, c: [new Pair({ a: 1 })] }), '02 03 01');
  for (const mode of MODES) {
    expect(decode(Triple, hex('01 00'), mode)).toStrictEqual(new Triple({ a: 1, c: [new Pair({ a: 0 })] }));
    expect(fromPlain(Triple, { a: 1, c: [{ a: 0 }], x: 1 }, mode)).toStrictEqual(decode(Triple, hex('01 00')));
  }
  expect(decodeInChunks(Pair, hex('0203 01'), 1)).toStrictEqual([new Pair({ a: 2, b: 3 }), new Pair({ a: 1 })]);
  expect(explain(Pair, hex('0203')).value).toStrictEqual(new Pair({ a: 2, b: 3 }));
  expect(toPlain(Pair, { a: 2, b: 3 })).toEqual({ a: 2, b: 3 });
});

test("what create throws is the cause of an error with the record's path and offset", () => {
  const type = struct({ n: u8, pairs: array(Pair, rest) });
  const place = { code: 'invalid-value', path: 'pairs[1]', cause: expect.any(RangeError), message: 'unlucky' };
  expectBadBytes(type, '00 01 0d05', { ...place, offset: 2 });
  expectFailure(DecodeError, () => fromPlain(type, { n: 0, pairs: [{ a: 1 }, { a: 13, b: 5 }] }), place);
});

test('a create that returns nothing is a mistake, and one that is no function is ignored', () => {
  const Lost = declare(class Lost {}, { a: u8 });
  Layout({ create() {} })(Lost);
  for (const mode of MODES)
    expectFailure(LayoutError, () => decode(Lost, hex('01'), mode), {
      message: 'Lost: create must return the instance',
    });
  const Old = declare(class Old {}, { a: u8 });
  expectWarning(() => Layout({ create: true })(Old), 'create must be a function');
  expectDecodes(Old, '01', { a: 1 });
});

test("a field's function may use the getters and methods of the record so far", () => {
  class Sized extends Frozen {
    get isLong() {
      return this.a > 1;
    }
  }
  declare(Sized, { a: u8, b: when((record) => record.isLong, u8), sum: computed(u8, 'a + 1') });
  expectBothWays(Sized, new Sized({ a: 2, b: 9, sum: 3 }), '02 09 03');
  expectEncodes(Sized, { a: 2, b: 9 }, '02 09 03');
});

class Square {
  #side;
  _cache = 'inner';
  constructor({ side, area }) {
    if (area !== undefined && area !== side * side) throw new Error('the area is wrong');
    this.#side = side;
  }
  get side() {
    return this.#side;
  }
  get area() {
    return this.#side * this.#side;
  }
  get label() {
    return `${this.#side} by ${this.#side}`;
  }
}
Layout({ create })(declare(Square, { side: u8, area: u8 }));

test('a getter is given to create, and written from the instance', () => {
  for (const mode of MODES) expect(decode(Square, hex('03 09'), mode).area).toBe(9);
  expectBadBytes(Square, '03 08', { code: 'invalid-value', message: 'the area is wrong' });
  expectEncodes(Square, new Square({ side: 4 }), '04 10');
  expectEncodes(Square, { side: 4 }, '04 10');
  expectBadValue(Square, { area: 4 }, { code: 'missing-value', path: 'side' });
});

test('JSON has the fields and what is exposed, not the inner state, and may leave out what a getter works out', () => {
  expect(toPlain(Square, new Square({ side: 2 }))).toEqual({ side: 2, area: 4 });
  expect(fromPlain(Square, { side: 2 }).area).toBe(4);
  expectFailure(DecodeError, () => fromPlain(Square, {}), { code: 'missing-value', path: 'side' });
  class Labelled extends Square {}
  Expose()(Labelled.prototype, 'label');
  expect(toPlain(Labelled, new Labelled({ side: 2 }))).toEqual({ side: 2, area: 4, label: '2 by 2' });
});

test('it serves bitmaps, tags, entities and choices', () => {
  const Mapped = declare(class Mapped extends Frozen {}, { a: [1, u8], b: [2, u8] });
  Bitmapped({ bytes: 1 })(Mapped);
  const Tagged = declare(class Tagged extends Frozen {}, { a: [1, u8], b: [2, u8] });
  Tlv({ tag: u8, length: u8 })(Tagged);
  const Entity = declare(class Entity extends Frozen {}, { a: [1, u8], b: [2, string(u8)] });
  ByteEntity(2701)(Entity);
  const [Ping, Pong] = ['I', 'O'].map((tag) => declare(class extends Frozen {}, { tag: constant(tag), a: u8 }));
  for (const [type, value, written] of [
    [Mapped, new Mapped({ b: 7 }), '40 07'],
    [Tagged, new Tagged({ b: 7 }), '02 01 07'],
    [Entity, new Entity({ a: 0, b: 'x' }), '00000a8d 00000001 00000002 0178'],
    [oneOf(Ping, Pong), new Pong({ tag: 'O', a: 1 }), '4f 01'],
  ]) {
    expectBothWays(type, value, written);
    for (const mode of MODES) expect(decode(type, hex(written), mode)).toStrictEqual(value);
    expect(fromPlain(type, toPlain(type, value))).toStrictEqual(value);
  }
});

test('pick makes no instance, and the command makes each', async () => {
  expectDecodes(pick(Pair, ['b']), '0d 05', { b: 5 });
  expectDecodes(pick(Square, ['area']), '03 08', { area: 8 });
  const input = Buffer.concat([encode(Pair, { a: 1 }), hex('0d05')]);
  const { out, err } = await onTerminal(
    (terminal) => decodeBy(Pair, terminal, undefined, {}).catch((error) => terminal.stderr.write(error.message)),
    input,
  );
  expect([out, err]).toEqual(['{"a":1}\n', expect.stringContaining('13 is unlucky')]);
});
