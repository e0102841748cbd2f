import {
  Bitmapped,
  ByteProperty,
  ConvertData,
  Layout,
  array,
  bitmapped,
  bits,
  bytes,
  checksum,
  decode,
  digits,
  lazy,
  struct,
  sum8,
  switchOn,
  u16,
  u32,
  u8,
  when,
} from 'byteplan';
import { explain, layoutOf } from 'byteplan/inspect';
import { fromPlain } from 'byteplan/json';
import { expect, test } from 'vitest';
import {
  MODES,
  classOf,
  decodeInChunks,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  expectWarning,
  hex,
  utf8,
} from '../../support/helpers.js';

const short = { bytes: 1 };
const fields = bitmapped({ late: [12, u8], b: [3, u16], a: [2, u8] }, { bytes: 1, extend: true });

test('the fields that are present follow the bitmap, by number', () => {
  expectBothWays(fields, { a: 1, b: 2 }, '60 01 0002');
  expectBothWays(fields, { b: 2, late: 3 }, 'a0 10 0002 03');
  expectBothWays(fields, {}, '00');
  expectDecodes(fields, 'c0 00 01', { a: 1 });
  expect(Object.keys(decode(fields, hex('40 01')))).toEqual(['a']);
});

test('by default it has eight bytes, and bit 1 is a field', () => {
  expectBothWays(bitmapped({ first: [1, u8], last: [64, u8] }), { first: 1, last: 2 }, '8000000000000001 01 02');
  expectBothWays(
    bitmapped({ first: [1, u8], last: [12, u8] }, { bytes: 2, hex: true }),
    { first: 0x31, last: 0x32 },
    utf8('801012'),
  );
});

test('a bit for a field that is not declared is no-case, where that field would start', () => {
  const message = struct({ id: u8, fields });
  expectBadBytes(message, '09 d0 10 01 ff 03', {
    code: 'no-case',
    path: 'fields.4',
    offset: 4,
    message: 'field 4, which is not declared',
  });
  expectBadBytes(message, '09 c0 01 01 ff', { code: 'no-case', path: 'fields.16', offset: 4 });
  expectBadBytes(bitmapped({}, short), '80', { code: 'no-case', path: '1', offset: 1 });
  expectBadBytes(message, '09 80', { code: 'short-input', path: 'fields.bitmap', offset: 1 });
});

test('an array is no record', () => {
  expectBadValue(fields, [], 'invalid-value');
});

test('each field takes whole bytes, with no padding before it', () => {
  const type = bitmapped(
    { a: [1, bits(3)], b: [2, bits(3)], c: [3, struct({ n: u8, w: u16 })], d: [4, u32] },
    short,
  );
  expectBothWays(type, { a: 7, b: 7, c: { n: 1, w: 2 }, d: 3 }, 'f0 e0 e0 01000002 00000003', { pack: 'natural' });
});

test('a field may name an earlier one, be a checksum of those, or hold the same type', () => {
  const type = bitmapped(
    { kind: [1, u8], body: [2, switchOn('kind', { 1: u16 }, bytes('kind'))], mac: [8, checksum(u8, sum8)] },
    short,
  );
  expectBothWays(type, { kind: 1, body: 2, mac: 0xc4 }, 'c1 01 0002 c4');
  const tree = bitmapped({ inner: [1, lazy(() => tree)], n: [2, u8] }, short);
  expectBothWays(tree, { inner: { inner: {} }, n: 1 }, 'c0 80 00 01');
  for (const mode of MODES)
    expect(decodeInChunks(tree, hex('c0 80 00 01 40 02'), 1, mode)).toEqual([
      { inner: { inner: {} }, n: 1 },
      { n: 2 },
    ]);
});

test('all 127 fields', () => {
  const numbers = Array.from({ length: 127 }, (_, i) => i + 2);
  const type = bitmapped(Object.fromEntries(numbers.map((n) => [`f${n}`, [n, u8]])), { extend: true });
  expectBothWays(
    type,
    Object.fromEntries(numbers.map((n) => [`f${n}`, n])),
    Uint8Array.of(...Array(16).fill(0xff), ...numbers),
  );
  expectBothWays(
    array(type, 2),
    [{ f64: 1, f65: 2 }, { f25: 3 }],
    `80${'00'.repeat(6)}01 80${'00'.repeat(7)} 0102 00000080${'00'.repeat(4)} 03`,
  );
});

test('on a class and its subclasses, where an absent field loses its initial value', () => {
  const Base = classOf({ code: ByteProperty(2, digits(2)), size: ByteProperty(3, u16) }, 'Base', { code: '00' });
  Bitmapped(short)(Base);
  Layout({ endian: 'little' })(Base);
  class More extends Base {}
  ByteProperty(1, u16, { endian: 'big' })(More.prototype, 'first');
  expectBothWays(More, { first: 1, size: 2 }, 'a0 0001 0200');
  expect(decode(More, hex('00'))).toBeInstanceOf(More);
  expectEncodes(Base, new Base(), '40 3030');
  expect(fromPlain(Base, { size: 2 })).toEqual({ size: 2 });
  expectBadBytes(Base, '80', { message: /^Base.1 at byte 1/ });
});

test('explain lists the bitmap with its fields', () => {
  expect(String(explain(fields, hex('a0 10 0002 03')))).toMatch(
    /0 +a0 10 +bitmap +bitmap +fields 3, 12\n +2 +00 02 +b /,
  );
  expect(layoutOf(fields).map(({ path }) => path)).toEqual(['bitmap', 'a', 'b', 'late']);
});

test('mistakes', () => {
  expectBadLayout(bitmapped({ a: [2, u8], b: [2, u8] }), 'b: a has the number 2 too');
  expectBadLayout(bitmapped({ a: [1, u8] }, { extend: true }), 'bit 1 says that a second bitmap follows');
  expectBadLayout(bitmapped({ a: [65, u8] }), 'needs extend: true');
  expectBadLayout(bitmapped({ a: [0, u8] }), 'from 1 to 64');
  expectBadLayout(bitmapped({ a: u8 }), 'a: expected [number, type]');
  expectBadLayout(bitmapped({ a: [1, when('x', u8)] }), 'outermost');
  const Mixed = classOf({ a: ConvertData(2, String) });
  Bitmapped()(Mixed);
  expectBadLayout(Mixed, 'Record.a: every field of this class needs a number and a type');
  expectWarning(
    () => decode(bitmapped({ a: [1, u8, { repeats: true }] }, short), hex('00')),
    'no option "repeats"',
  );
});
