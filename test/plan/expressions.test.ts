import {
  ByteProperty,
  array,
  bits,
  bool,
  bytes,
  constant,
  decode,
  encode,
  flag,
  lazy,
  padding,
  rest,
  scoped,
  sized,
  string,
  struct,
  switchOn,
  text,
  u16,
  u64,
  u8,
  varint,
  when,
} from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { decodeAll } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import {
  MODES,
  classOf,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  hex,
} from '../support/helpers.js';

describe('sizes', () => {
  test.for([
    ['a % 4', 2],
    ['a & 0x0c', 4],
    ['a | 0b1001', 15],
    ['1 << b', 8],
    ['a >> 1', 3],
    ['1 + 1 << 2', 8],
    ['a & 3 == 2', 0],
    ['(a & 3) == 2', 1],
    ['a > b ? a - b : b - a', 3],
    ['a < b ? 1 : b < 3 ? 2 : 4', 4],
    ['!a || b', 3],
    ['a && b', 3],
    ['a >= 6 && b <= 3 && a != b', 1],
    ['2 ^ b', 8],
    ['-2 ^ 2 + a', 2],
    [`kind == 'A' ? 1 : 2`, 1],
    [`kind === "it's" ? 1 : 2`, 2],
    ['kind.length', 1],
    ['(1 << 52 | a) & 7', 6],
    ['(1 << 40) >> 38', 4],
    ['-a >> 1 & 7', 5],
  ])('%s is %i', ([source, size]) => {
    const type = struct({ a: u8, b: u8, kind: text(1), data: bytes(source) });
    expectBothWays(type, { a: 6, b: 3, kind: 'A', data: new Uint8Array(size) }, `060341${'00'.repeat(size)}`);
  });

  test('the low bits of a u64 are exact', () => {
    const type = struct({ flags: u64, data: bytes('flags & 3'), more: bytes('flags % 10 - 3') });
    expectBothWays(type, { flags: 2n ** 64n - 2n, data: hex('0102'), more: hex('03') }, 'fffffffffffffffe 0102 03');
  });

  test('a field is worked out through a shift, and through the branch that is taken', () => {
    expectEncodes(struct({ words: u8, data: bytes('words << 2') }), { data: hex('01020304') }, '01 01020304');
    const type = struct({ wide: bool, n: u8, data: bytes('wide ? 2 * n : n') });
    expectEncodes(type, { wide: true, data: hex('0102') }, '01 01 0102');
    expectEncodes(type, { wide: false, n: 9, data: hex('0102') }, '00 02 0102');
  });

  test('a masked field is only checked', () => {
    const type = struct({ head: u8, data: bytes('head & 15') });
    expectBadValue(type, { head: 0x41, data: hex('0102') }, { path: 'data', message: /head is 65/ });
  });

  test('a boolean counts as 0 or 1', () => {
    expectBothWays(struct({ more: bool, data: bytes('2 * more') }), { more: true, data: hex('0102') }, '01 0102');
  });

  test.for(['a = 1', 'a ? 1', "a == 'x", 'a <', 'a ! a', 'a >>> 1', '~a'])('%s is refused', (source) => {
    expectBadLayout(struct({ a: u8, data: bytes(source) }), /data: cannot read the size/);
  });
});

describe('$index', () => {
  test('is that of the nearest array', () => {
    const row = struct({ cells: array(bytes('$index'), 2), tail: bytes('$index + 1') });
    const value = [1, 2].map((length) => ({ cells: [hex(''), hex('07')], tail: new Uint8Array(length) }));
    expectBothWays(array(row, 2), value, '07 00 07 0000');
    expectBothWays(row.list(), value, '02 07 00 07 0000');
  });

  test('gives way to a field or a context value of that name', () => {
    expectDecodes(array(struct({ $index: u8, d: bytes('$index') }), 1), '01 07', [{ $index: 1, d: hex('07') }]);
    expectDecodes(array(bytes('$index'), 1), '0707', [hex('0707')], { context: { $index: 2 } });
  });

  test('is refused outside an array', () => expectBadLayout(bytes('$index'), /inside an array/));

  test('follows a recursive type', () => {
    const tree = struct({
      mark: bytes('$index'),
      children: array(
        lazy(() => tree),
        u8,
      ),
    });
    const leaf = (mark) => ({ mark: hex(mark), children: [] });
    expectBothWays(array(tree, 1), [{ mark: hex(''), children: [leaf(''), leaf('07')] }], '02 00 0700');
  });

  test('chooses a case, in JSON too', () => {
    const type = array(switchOn('($index % 2)', { 0: u8, 1: bytes(1) }), 3);
    expectBothWays(type, [1, hex('02'), 3], '010203');
    expect(fromPlain(type, toPlain(type, [1, hex('02'), 3]))).toEqual([1, hex('02'), 3]);
  });
});

describe('switchOn', () => {
  test('takes an expression in brackets', () => {
    const type = struct({ code: u8, body: switchOn('(code >= 0x80)', { true: u8, false: u16 }) });
    expectBothWays(type, { code: 0x83, body: 2 }, '83 02');
    expectBothWays(type, { code: 3, body: 2 }, '03 0002');
    expectBadBytes(struct({ n: u8, body: switchOn('(n & 3)', { 0: u8 }) }), '0500', {
      code: 'no-case',
      message: /\(n & 3\) = 1/,
    });
  });

  test.for(['msg-type', '(a)'])('%s stays a name', (name) => {
    expectBothWays(struct({ [name]: u8, body: switchOn(name, { 1: u16 }) }), { [name]: 1, body: 2 }, '01 0002');
  });
});

describe('when', () => {
  const Noted = struct({ hasNote: flag, spare: bits(7), note: when('hasNote', string(u8)) });

  test('works out the boolean field that it names', () => {
    expectBothWays(Noted, { hasNote: true, spare: 0, note: 'A' }, '80 0141');
    expectEncodes(Noted, { spare: 0, note: 'A' }, '80 0141');
    expectEncodes(Noted, { hasNote: false, spare: 0, note: 'A' }, '80 0141');
    expectEncodes(Noted, { hasNote: true, spare: 0 }, '00');
    expectEncodes(Noted, { spare: 0 }, '00');
  });

  test('fields that share a flag must agree', () => {
    const type = struct({ on: bool, gap: when('on', padding(1)), a: when('on', u8), b: when('on', u8) });
    expectEncodes(type, { a: 1, b: 2 }, '01 00 0102');
    expectEncodes(type, {}, '00');
    expectBadValue(type, { a: 1 }, { code: 'missing-value', path: 'b' });
    expectBadValue(type, { b: 1 }, { code: 'invalid-value', path: 'b' });
  });

  test('a field that needs no value leaves the flag as given', () => {
    const type = struct({ on: bool, mark: when('on', constant('M')) });
    expectEncodes(type, { on: true }, '01 4d');
    expectEncodes(type, {}, '00');
  });

  test('a value under a false expression is an error; under a function it is dropped, as released', () => {
    const value = { version: 1, extra: 7 };
    expectBadValue(struct({ version: u8, extra: when('version == 2', u8) }), value, {
      code: 'invalid-value',
      path: 'extra',
      offset: 1,
      message: /"version == 2" is false, since version is 1/,
    });
    expectEncodes(struct({ version: u8, extra: when((record) => record.version === 2, u8) }), value, '01');
  });

  test('sees a count that is worked out, and a constant that is left out', () => {
    expectEncodes(struct({ n: u8, data: when('n > 0', bytes('n')) }), { data: hex('07') }, '01 07');
    expectEncodes(struct({ kind: constant('A'), n: when("kind == 'A'", u8) }), { n: 7 }, '41 07');
  });

  test('is an option of a decorator', () => {
    const type = classOf({ on: ByteProperty(bool), n: ByteProperty(u8, { when: 'on == true' }) });
    expectBothWays(type, { on: true, n: 7 }, '01 07');
    expectBothWays(type, { on: false }, '00');
  });

  test('a name that is no field is refused', () => {
    expectBadLayout(struct({ kind: text(1), n: when('kind == A', u8) }), /"A" is no earlier field/);
    expectBadLayout(struct({ n: when(7, u8) }), /a function or an expression/);
  });
});

describe('scoped', () => {
  /** What the function is told, on each way through the layout. */
  function told(make, value, data) {
    const seen = new Set();
    const spy = (result) =>
      scoped((own, { outer, root, index, position }) => {
        seen.add(JSON.stringify([outer?.id, root?.id, index, position]));
        return result(own);
      });
    expectBothWays(make(spy), value, data);
    return [...seen].map((entry) => JSON.parse(entry));
  }

  test('a condition', () => {
    const make = (spy) =>
      struct({
        id: u8,
        group: struct({
          id: u8,
          items: array(
            struct({
              n: when(
                spy(() => true),
                u8,
              ),
            }),
            2,
          ),
        }),
      });
    expect(told(make, { id: 1, group: { id: 2, items: [{ n: 3 }, { n: 4 }] } }, '01020304')).toEqual([
      [2, 1, 0, 2],
      [2, 1, 1, 3],
    ]);
  });

  test.for([
    ['bytes', (size) => bytes(size), hex('41')],
    ['string', (size) => string(size), 'A'],
    ['sized', (size) => sized(size, u8), 0x41],
    ['array', (size) => array(u8, size), [0x41]],
  ])('the size of %s, in the outermost struct', ([, codec, data]) => {
    expect(told((spy) => struct({ id: u8, data: codec(spy(() => 1)) }), { id: 1, data }, '0141')).toEqual([
      [null, 1, null, 1],
    ]);
  });

  test('until', () => {
    const make = (spy) => struct({ id: u8, items: array(u8, { until: spy((item) => item === 0) }) });
    expect(told(make, { id: 1, items: [5, 0] }, '010500')).toEqual([
      [1, 1, 0, 2],
      [1, 1, 1, 3],
    ]);
  });

  test('outer is the parent at every level of a recursive type', () => {
    const tree = struct({
      width: u8,
      children: array(
        lazy(() => tree),
        u8,
      ),
      label: bytes(scoped((_, { outer }) => outer?.width ?? 0)),
    });
    const leaf = { width: 9, children: [], label: hex('0b0b') };
    expectBothWays(
      tree,
      { width: 1, children: [{ width: 2, children: [leaf], label: hex('0a') }], label: hex('') },
      '0101 0201 0900 0b0b 0a',
    );
  });

  test('in a stream, position counts from the record', () => {
    const type = struct({ n: u8, pad: bytes(scoped((_, { position }) => 2 - position)) });
    for (const mode of MODES) expect(decodeAll(type, hex('0100 0200'), mode).map(({ n }) => n)).toEqual([1, 2]);
  });

  test('a position that a growing prefix would move is refused', () => {
    const type = sized(
      varint,
      struct({ pad: padding(scoped((_, { position }) => position % 2)), data: bytes(rest) }),
    );
    expectBadValue(type, { data: new Uint8Array(200) }, { message: /fixed size/ });
  });

  test('a plain function gets one argument', () => {
    const counts = new Set();
    const spy = (...args) => (counts.add(args.length), 1);
    const type = struct({ a: when(spy, bytes(spy)), b: array(u8, { until: spy }) });
    for (const mode of MODES) encode(type, decode(type, hex('0102'), mode), mode);
    expect([...counts]).toEqual([1]);
  });
});
