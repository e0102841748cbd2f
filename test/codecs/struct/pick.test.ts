import * as bp from 'byteplan';
import {
  array,
  bits,
  constant,
  decode,
  encode,
  lazy,
  oneOf,
  pick,
  rest,
  sized,
  string,
  struct,
  text,
  u16,
  u8,
  when,
} from 'byteplan';
import { loadCopybook } from 'byteplan/cobol';
import { toPlain } from 'byteplan/json';
import { decodeAll, encodeAll, framed } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import {
  MODES,
  classOf,
  expectBadBytes,
  expectBadLayout,
  expectDecodes,
  expectFailure,
  hex,
  utf8,
} from '../../support/helpers.js';

const Payment = classOf(
  { id: bp.ConvertData(2, Number), amount: bp.ConvertData(3, Number), name: bp.ConvertData(4, String) },
  'Payment',
);

test('it gives a plain object of those fields, in the order asked for', () => {
  const value = decode(pick(Payment, ['name', 'id']), utf8('07123AB  '));
  expect(value).toStrictEqual({ name: 'AB', id: 7 });
  expect(Object.keys(value)).toEqual(['name', 'id']);
  expect(decode(Payment, utf8('07123AB  '))).toEqual({ id: 7, amount: 123, name: 'AB' });
});

test('a picked field is still checked, and so is the length', () => {
  expectBadBytes(pick(Payment, ['amount']), utf8('xx1x3AB  '), {
    path: 'amount',
    offset: 2,
    message: /^Payment.amount/,
  });
  expectBadBytes(pick(Payment, ['id']), utf8('07123A'), { code: 'short-input', path: 'name' });
  expectBadBytes(pick(Payment, ['id']), utf8('07123AB  x'), 'trailing-bytes');
});

describe('what is not picked is not read', () => {
  const digit = text(1, Number);
  test.for([
    ['a fixed size', digit, 'ff'],
    ['a prefix', string(u8), '02 ffff'],
    ['a named size', text({ lengthField: 'n' }, Number), 'ffff'],
    ['an array', array(digit, 'n'), 'ffff'],
    ['a sized value', sized(u8, bp.cstring()), '01 ff'],
    ['a mapped value', string(u8).map(expect.unreachable, String), '01 41'],
    ['a struct of varying size', struct({ k: u8, a: digit, b: string('k') }), '01 ff ff'],
    ['a condition', when('n > 0', digit), 'ff'],
    ['bit fields', struct({ a: constant(0, bits(3)), b: bits(5) }), 'ff'],
  ])('$0', ([, other, bytes]) =>
    expectDecodes(pick(struct({ n: u8, other, last: u8 }), ['last']), `02 ${bytes} 09`, { last: 9 }),
  );

  test('a bit field beside a picked one', () =>
    expectDecodes(pick(struct({ a: constant(0, bits(3)), b: bits(5) }), ['b']), 'e5', { b: 5 }));

  test('inside a size, a line or a bitmap', () => {
    expectDecodes(pick(sized(u8, Payment), ['id']), utf8('\x0907xxxAB  '), { id: 7 });
    expectDecodes(pick(framed('lines', Payment), ['id']), utf8('07xxxAB\n'), { id: 7 });
    expectDecodes(pick(bp.bitmapped({ a: [1, digit], b: [2, u8] }, { bytes: 1 }), ['b']), 'c0 ff 09', { b: 9 });
  });

  test("a copybook's other items and their REDEFINES", () => {
    const { rec } = loadCopybook('01 REC. 05 A PIC 99. 05 B REDEFINES A PIC 9V9. 05 C PIC 9.');
    expectDecodes(pick(rec, ['c']), utf8('xx7'), { c: 7 });
    expectDecodes(pick(rec, ['b']), utf8('12x'), { b: 1.2 });
  });
});

test('what the picked fields depend on is read', () => {
  const order = bp.byteOrder({ little: 'II', big: 'MM' });
  expectDecodes(pick(struct({ order, n: u16 }), ['n']), '4949 0100', { n: 1 });
  expectDecodes(pick(struct({ head: struct({ x: u8, n: u8 }), s: string('head.n') }), ['s']), '00 01 41', {
    s: 'A',
  });
  const byFunction = struct({ a: u8, b: when(({ a }) => a === 1, u8), c: text(1, Number) });
  expectDecodes(pick(byFunction, ['b']), '01 05 ff', { b: 5 });
  expect(decode(pick(byFunction, ['b']), hex('00 ff'))).toStrictEqual({});
  const totalled = struct({ total: bp.computed(u8, ({ a, b }) => a + b), a: u8, b: u8 });
  expectDecodes(pick(totalled, ['total']), '03 01 02', { total: 3 });
  expectBadBytes(pick(totalled, ['total']), '04 01 02', 'checksum-mismatch');
  const summed = struct({ a: text(1, Number), sum: bp.checksum(u8, bp.sum8) });
  expectDecodes(pick(summed, ['a']), '31 00', { a: 1 });
  expectBadBytes(pick(summed, ['sum']), '31 00', 'checksum-mismatch');
});

test('a type that also stands elsewhere stays whole there', () => {
  const Pair = struct({ x: u8, y: u8 });
  const pair = { x: 3, y: 4 };
  expectDecodes(struct({ a: pick(Pair, ['y']), b: Pair }), '0102 0304', { a: { y: 2 }, b: pair });
  expectDecodes(pick(struct({ a: Pair, b: Pair }), ['a.y', 'b']), '0102 0304', { a: { y: 2 }, b: pair });
  const Tree = struct({
    id: u8,
    children: array(
      lazy(() => Tree),
      u8,
    ),
  });
  expectDecodes(pick(Tree, ['children']), '01 01 02 00', { children: [{ id: 2, children: [] }] });
});

test('a recursive type may pick from itself', () => {
  const Chain = struct({
    id: u8,
    note: text(1, Number),
    next: pick(
      lazy(() => Chain),
      ['id', 'next'],
    ).nullable(),
  });
  expectDecodes(Chain, '01 31 01 02 ff 00', { id: 1, note: 1, next: { id: 2, next: null } });
});

test('a choice becomes JSON without its tag', () => {
  const type = pick(struct({ kind: u8, body: bp.switchOn('kind', { 1: bp.bytes(1) }, u8) }), ['body']);
  for (const mode of MODES) expect(toPlain(type, decode(type, hex('01 0a'), mode))).toEqual({ body: '0a' });
});

test('a dotted name passes through a record that may be absent', () => {
  const type = pick(struct({ a: struct({ x: u8, y: u8 }).nullable() }), ['a.y']);
  expectDecodes(type, '01 0102', { a: { y: 2 } });
  expectDecodes(type, '00', { a: null });
  expect(toPlain(type, { a: null })).toEqual({ a: null });
});

test('a later size may name a field of a pick or of a tlv', () => {
  expectDecodes(struct({ h: pick(struct({ x: u8, n: u8 }), ['n']), s: string('h.n') }), '00 01 41', {
    h: { n: 1 },
    s: 'A',
  });
  const tagged = sized(u8, bp.tlv({ n: [1, u8] }, { tag: u8, length: u8 }));
  expectDecodes(struct({ h: tagged, s: string('h.n') }), '03 010101 41', { h: { n: 1 }, s: 'A' });
});

test('constants that are not picked still choose a case', () => {
  const [A, B] = ['A', 'B'].map((kind) => struct({ kind: constant(kind), x: u8, y: u8 }));
  expectDecodes(array(oneOf(pick(A, ['x']), pick(B, ['y'])), rest), '420102 410304', [{ y: 2 }, { x: 3 }]);
});

test.for(MODES)('it reads trimmed lines, and refuses to encode, with %o', (mode) => {
  const type = pick(Payment, ['id']);
  expect(decodeAll(type, utf8('07123AB\n08456\n'), { framing: 'lines', ...mode })).toEqual([{ id: 7 }, { id: 8 }]);
  expectFailure(bp.LayoutError, () => encode(type, { id: 1 }, mode), { message: /only decodes/ });
  expectFailure(bp.LayoutError, () => encodeAll(type, [{ id: 1 }], mode), { message: /only decodes/ });
});

test('a wrong name is refused with the nearest one', () => {
  expectBadLayout(pick(Payment, ['amuont']), /no field "amuont"; did you mean amount\?/);
  expectBadLayout(pick(struct({ p: Payment }), ['p.nme']), /no field "p.nme"; did you mean p.name\?/);
  expectBadLayout(pick(Payment, ['id.x']), /cannot look into id/);
  expectBadLayout(pick(array(Payment, 1), ['id']), /takes a struct or a class, not array/);
  expectBadLayout(pick(Payment, 'id'), /an array of field names/);
});
