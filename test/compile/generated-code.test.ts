// Layouts on which generated code is most easily at odds with the walker.
import {
  aligned,
  array,
  ByteEntity,
  ByteProperty,
  bytes,
  char,
  checksum,
  crc32,
  cstring,
  decode,
  encode,
  i32,
  rest,
  sized,
  string,
  struct,
  text,
  u16,
  u32,
  u8,
  uvarint,
  varint,
  constant,
  packed,
  zoned,
} from 'byteplan';
import { edited } from 'byteplan/cobol';
import { describe, expect, test } from 'vitest';
import { BAIL } from '../../src/compile/program.js';
import { compileRead } from '../../src/compile/read-emitter.js';
import { Reader } from '../../src/runtime/reader.js';
import { planOf } from '../../src/engine/plan-cache.js';
import { MODES, classOf, expectBothWays, hex, utf8 } from '../support/helpers.js';
import { runScript } from '../support/processes.js';

test('a field that makes the buffer grow in mid-array leaves no wrong or earlier bytes', () => {
  const type = array(struct({ amount: text({ value: 8, scale: 2 }, String), id: u32 }), rest);
  const rows = Array.from({ length: 250_000 }, (_, id) => ({ amount: `${id}.25`, id }));
  const expected = Buffer.alloc(rows.length * 12);
  for (const { id } of rows) {
    expected.write(`${id}25`.padStart(8, '0'), id * 12);
    expected.writeUInt32BE(id, id * 12 + 8);
  }
  encode(bytes(rest), new Uint8Array(5000).fill(0xee));
  for (const mode of MODES) expect(expected.equals(encode(type, rows, mode))).toBe(true);
});

describe('a wrapped number is not taken for the number inside it', () => {
  const plusOne = uvarint.map(
    (n) => n - 1,
    (n) => n + 1,
  );

  test('as a prefix', () => {
    encode(bytes(rest), new Uint8Array(20).fill(0xee));
    expectBothWays(string(aligned(4, varint)), 'abc', '03000000 616263');
    expectBothWays(string(plusOne), 'abc', '04 616263');
    expectBothWays(sized(plusOne, u32), 1, '05 00000001');
    expectBothWays(string(sized(u8, varint)), 'abc', '01 03 616263');
  });

  test('as a checksum', () => {
    const unsigned = i32.map(
      (n) => n >>> 0,
      (n) => n | 0,
    );
    const type = struct({ data: string(9), sum: checksum(unsigned, crc32) });
    expectBothWays(type, { data: '123456789', sum: 0xcbf43926 }, '313233343536373839 cbf43926');
  });

  test("as an entity's property, which then has no zero", () => {
    const code = char.map(
      (unit) => unit.charCodeAt(0),
      (unit) => String.fromCharCode(unit),
    );
    const type = classOf({ code: ByteProperty(1, code) });
    ByteEntity(1)(type);
    expectBothWays(type, {}, '00000001 00000000');
  });
});

// Generated code has a struct in line up to some width, and calls a function for a wider one.
test.for([59, 60, 61, 62, 63])('a size names the right use of a struct of %i more bytes', (width) => {
  const more = Array.from({ length: width }, (_, i) => `f${i}`);
  const H = struct({ n: u8, ...Object.fromEntries(more.map((name) => [name, u8])) });
  const type = struct(
    { s: cstring(), k: u16, a: H, b: aligned(1, H), d: bytes('b.n'), r: bytes(rest) },
    { pack: 'natural' },
  );
  const zeros = '00'.repeat(width);
  const held = (n) => ({ n, ...Object.fromEntries(more.map((name) => [name, 0])) });
  const value = { s: 'x', k: 0, a: held(1), b: held(2), d: hex('0a0b'), r: hex('0c') };
  expectBothWays(type, value, `7800 0000 01${zeros} 02${zeros} 0a0b 0c`);
});

test('a fault in making the code of one plan leaves the others compiled', () => {
  const broken = struct({ n: u8 });
  planOf(broken, undefined).node.emitRead = () => {
    throw new TypeError('a fault in an emitter');
  };
  expect(decode(broken, hex('07'))).toEqual({ n: 7 });
  expectBothWays(struct({ m: u8 }), { m: 7 }, '07');
});

test('a ban on eval is met once, whatever its error is', { tags: 'process' }, () => {
  const script = `
    import { decode, u8, u16 } from 'byteplan';
    let tries = 0;
    globalThis.Function = function () { tries++; throw new TypeError('forbidden'); };
    console.log(decode(u8, Uint8Array.of(1)), decode(u16, Uint8Array.of(0, 2)), tries);`;
  expect(runScript(script)).toBe('1 2 1\n');
});

test.for([
  ['a number', text(8, Number)],
  ['a number with marks', text({ value: 8, sign: 'trailing', group: ',' }, Number)],
  ['an exact decimal', text({ value: 8, scale: 2 }, String)],
  ['a date', text({ value: 8, format: 'yyyyMMdd' }, Date)],
  ['a date with a name', text({ value: 8, format: 'yyyyMMM' }, Date)],
  ['a Boolean', text({ value: 8, format: 'Y/N' }, Boolean)],
  ['an enum', text(8, { Buy: 'B', Sell: 'S' })],
  ['an enum of numbers', text(8, { Buy: 1, Sell: 2 })],
  ['a packed number', packed({ digits: 15 })],
  ['a zoned number', zoned({ digits: 8 })],
  ['an edited number', edited('ZZZZ9.99')],
  ['a constant', constant('CONSTANT')],
])('the code of %s gives up on a name without throwing, so that a view of it costs no error', ([, type]) => {
  const read = compileRead(planOf(type, undefined).node);
  const name = utf8('John Doe');
  expect(read(name, 0, 8, new Reader(name, 8))).toBe(BAIL);
});
