import {
  array,
  at,
  bits,
  byteOrder,
  bytes,
  checksum,
  computed,
  constant,
  cstring,
  custom,
  decode,
  encode,
  i8,
  ignorable,
  lazy,
  matching,
  oneOf,
  padding,
  redefines,
  rest,
  sized,
  string,
  struct,
  sum8,
  trailer,
  u16,
  u32,
  u8,
  uvarint,
  when,
} from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { describe, expect, test } from 'vitest';
import {
  MODES,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  hex,
  toHex,
  utf8,
} from '../../support/helpers.js';

const body = padding(rest);
const inBody = { in: 'body' };
const name = cstring();

describe('in a padding field', () => {
  test('the field is built from the targets, children first', () => {
    const type = struct({
      a: at(u8, struct({ n: u8, inner: at(u8, name, inBody) }), inBody),
      b: at(u8, u16, inBody),
      body,
    });
    expectBothWays(type, { a: { n: 7, inner: 'x' }, b: 9 }, '04 06 7800 0702 0009');
  });

  test('bytes that nothing declares are dropped, and given offsets are worked out anew', () => {
    const type = struct({ o: u8, n: u8, v: at('o', bytes('n'), inBody), body });
    const value = decode(type, hex('04 01 eeee 07 ee'));
    expectEncodes(type, value, '02 01 07');
    expectEncodes(type, { v: hex('0708') }, '02 02 0708');
  });

  test('the field may come before the offsets, as in ZIP', () => {
    const entry = struct({ size: u8, place: u8, data: at('place', bytes('size'), inBody) });
    const end = struct({
      magic: constant('E'),
      count: u8,
      size: u8,
      offset: u8,
      note: string(u8),
      entries: at('offset', sized('size', array(entry, 'count')), inBody),
    });
    const type = struct({ body, end: trailer(end, { within: 300 }) });
    const bytesOfFile = '0708 09 0200 0102 45 02 04 03 00';
    expectEncodes(type, { end: { note: '', entries: [{ data: hex('0708') }, { data: hex('09') }] } }, bytesOfFile);
    expectEncodes(type, decode(type, hex(bytesOfFile)), bytesOfFile);
  });

  test('each offset is a multiple of align, and gaps have the fill', () => {
    const type = struct({
      lead: u8,
      file: struct({
        items: array(at(u8, name, { in: 'body', align: 4 }), 2),
        body: padding(rest, { fill: 0xee }),
      }),
    });
    expectBothWays(type, { lead: 1, file: { items: ['a', 'bc'] } }, '01 04 08 eeee 6100 eeee 626300');
  });

  test('an offset is one that its expression can give, and never none', () => {
    expectEncodes(struct({ sector: u8, v: at('sector * 4', u8, inBody), body }), { v: 7 }, '01 000000 07');
    expectEncodes(struct({ o: u8, v: at('o + 3', u8, inBody), body }), { v: 7 }, '00 0000 07');
    const pooled = struct({ items: array(at(u8, u8, { in: 'body', from: 'body', none: 0 }), 2), body });
    expectBothWays(pooled, { items: [7, undefined] }, '01 00 00 07');
    expectEncodes(struct({ o: u8, v: at('o', u8, { in: 'body', none: 0xff }), body }), { o: 3 }, 'ff');
  });

  test.for([
    ['a number', { body: padding(4) }, '01 07000000'],
    ['a name', { n: u8, body: padding('n') }, '02 01 07'],
    ['an expression', { n: u8, body: padding('2 * n') }, '02 01 0700'],
    ['a prefix', { body: padding(uvarint) }, '02 01 07'],
  ])('its size may be %s', ([, fields, output]) => {
    expectEncodes(struct({ v: at(u8, u8, inBody), ...fields }), { v: 7, n: 99 }, output);
  });

  test('offsets and prefixes that grow move what follows', () => {
    const type = struct({
      head: sized(uvarint, struct({ pad: bytes(rest), a: at(u8, u8, { in: 'body', from: 'a' }) })),
      b: at(uvarint, u8, inBody),
      body,
    });
    const pad = new Uint8Array(127);
    expectBothWays(type, { head: { pad, a: 7 }, b: 8 }, `8001 ${toHex(pad)} 03 8501 07 08`);
  });

  test('a prefix that would shrink again by growing stays long', () => {
    // After a prefix of one byte the content takes 128 with its gap, and after one of two it would take 127.
    const type = struct({ v: at(u8, bytes(126), { in: 'body', align: 4 }), body: padding(uvarint) });
    const v = new Uint8Array(126).fill(1);
    expectBothWays(type, { v }, `08 8301 0000000000 ${toHex(v)}`);
  });

  test('a child whose offset counts from inside its parent comes after it, unless the offset has a sign', () => {
    const table = (offset) =>
      struct({ t: at(u8, struct({ tag: u8, v: at(offset, u8, { in: 'body', from: 'tag' }) }), inBody), body });
    expectBothWays(table(u8), { t: { tag: 9, v: 7 } }, '01 0902 07');
    expectBothWays(table(i8), { t: { tag: 9, v: 7 } }, '02 07 09ff');
  });

  test('a target may hold a file of its own', () => {
    const file = struct({
      v: at(u8, u8, { in: 'own' }),
      more: at(
        u8,
        lazy(() => file),
        { in: 'own', none: 0 },
      ),
      own: padding(u8),
    });
    expectBothWays(file, { v: 1, more: { v: 2 } }, '03 04 05 01 03000102');
  });

  test('an offset that cannot be chosen puts its target there, and the others after it', () => {
    const type = struct({ free: at(u8, u8, inBody), o: u8, fixed: at(({ o }) => o, u16, inBody), body });
    expectBothWays(type, { free: 9, o: 3, fixed: 0x0708 }, '05 03 00 0708 09');
    expectBadValue(
      type,
      { free: 9, o: 0, fixed: 0x0708 },
      { code: 'invalid-value', path: 'fixed', message: 'other bytes at its offset, 0' },
    );
    expectBadValue(struct({ a: at(0, u8, inBody), b: at(0, u8, inBody), body }), { a: 1, b: 2 }, { path: 'a' });
  });

  test('a second reading of one target must agree with it', () => {
    const type = struct({ o: u8, whole: at('o', u16, inBody), first: at('o', u8, inBody), body });
    expectEncodes(type, { whole: 0x0708, first: 7 }, '01 0708');
    expectBadValue(type, { whole: 0x0708, first: 9 }, { code: 'invalid-value', path: 'first' });
  });

  test('checksums and the byte order reach the targets', () => {
    const target = struct({ n: u16, sum: checksum(u8, sum8) });
    const type = struct({
      order: byteOrder({ little: [1], big: [2] }),
      body: padding(u8),
      v: at(u16, target, inBody),
      sum: checksum(u8, sum8),
    });
    expectBothWays(type, { order: 'little', v: { n: 5, sum: 5 }, sum: 16 }, '01 03 050005 0200 10');
  });

  test('a case that is tried and taken back leaves no target', () => {
    const attempt = (tag, last) =>
      struct({ tag: constant(tag), v: at(u8, u8, inBody), last }).map(
        (value) => value,
        (value) => ({ ...value, tag }),
      );
    expectEncodes(
      struct({ one: oneOf(attempt('A', u8), attempt('B', u16)), body }),
      { one: { tag: 'B', v: 7, last: 256 } },
      '42 04 0100 07',
    );
  });

  test('nor does it where the field comes first', () => {
    const attempt = (tag, last) =>
      struct({ tag: constant(tag), v: at(u8, u8, inBody), last }).map(
        (value) => value,
        (value) => ({ ...value, tag }),
      );
    const type = struct({ body: padding(u8), one: oneOf(attempt('A', u8), attempt('B', u16)) });
    expectEncodes(type, { one: { tag: 'B', v: 7, last: 256 } }, '01 07 42 01 0100');
  });

  test('thousands of offsets are worked out, before their field and after it', () => {
    const items = array(at(u16, u16, inBody), 2000);
    const values = Array.from({ length: 2000 }, (_, i) => i);
    const words = (from, step) => values.map((i) => (from + step * i).toString(16).padStart(4, '0')).join('');
    expectBothWays(struct({ items, body }), { items: values }, words(4000, 2) + words(0, 1));
    expectBothWays(struct({ body, items }), { items: values }, words(0, 1) + words(0, 2));
  });

  test('a `.map` runs once for each value, however many passes there are', () => {
    for (const mode of MODES) {
      const calls = [];
      const packed = bytes('size').map(
        (raw) => [...raw],
        (list) => (calls.push(list), Uint8Array.from(list)),
      );
      const end = struct({
        o: u8,
        items: at('o', array(struct({ size: u8, data: at(u8, packed, inBody) }), u8), inBody),
      });
      const type = struct({ body, end: trailer(end) }).map(
        (file) => file,
        (items) => (calls.push('all'), { end: { items: items.map((data) => ({ data })) } }),
      );
      expect(toHex(encode(type, [[7, 8], [9]], mode))).toBe('070809' + '0202000102' + '03');
      expect(calls).toEqual(['all', [7, 8], [9]]);
    }
  });

  test('so does a `custom` codec, and a `.map` of a number', () => {
    for (const mode of MODES) {
      const calls = [];
      const own = custom({ write: (buf, n) => (calls.push(n), buf.writeByte(n)) });
      const type = struct({
        a: at(u8, own, inBody),
        b: at(
          u8,
          u8.map(Number, (n) => (calls.push(n), n)),
          inBody,
        ),
        body,
      });
      expect([toHex(encode(type, { a: 7, b: 8 }, mode)), calls]).toEqual(['02030708', [7, 8]]);
    }
  });

  test('a long chain takes no more passes than a short one', () => {
    const passesFor = (length) => {
      let passes = 0;
      const link = struct({
        o: u16,
        next: at(
          'o',
          lazy(() => link),
          { in: 'body', none: 0, align: 2 },
        ),
      });
      const type = struct({ n: computed(u8, () => (passes++, 0), { verify: false }), link, body });
      const chain = Array.from({ length }).reduce((next) => ({ next }), undefined);
      expect(encode(type, { link: chain })).toHaveLength(2 * length + 2);
      return passes;
    };
    expect(passesFor(200)).toBe(passesFor(2));
  });

  test('what cannot be written names its field', () => {
    expectBadValue(
      struct({ v: at(u8, struct({ n: u8 }), inBody), body }),
      { v: { n: 256 } },
      { code: 'overflow', path: 'v.n', offset: 0 },
    );
    expectBadValue(struct({ v: at(u8, u8, inBody), body }), {}, { code: 'missing-value', path: 'v' });
    const two = struct({ items: array(at(u8, bytes(u16), inBody), 2), body });
    expectBadValue(
      two,
      { items: [new Uint8Array(300), hex('')] },
      { code: 'overflow', path: 'items[1]', offset: 1, message: 'the offset cannot be 304' },
    );
    expectBadValue(
      struct({ v: at(u8, u16, inBody), body: padding(1) }),
      { v: 1 },
      { code: 'overflow', path: 'body', message: 'with its targets' },
    );
    expectBadValue(
      struct({ v: at(u8, u8, inBody), has: u8, body: when('has', body) }),
      { v: 1, has: 0 },
      { code: 'missing-value', path: 'v', message: 'body, which holds it' },
    );
    const link = struct({
      next: at(
        u8,
        lazy(() => link),
        inBody,
      ),
    });
    const cycle = {};
    expectBadValue(struct({ link, body }), { link: Object.assign(cycle, { next: cycle }) }, 'limit');
  });

  test('a target that would read on into the next is refused', () => {
    const pair = (first) => struct({ a: at(u8, first, inBody), b: at(u8, u8, inBody), body });
    expectBadValue(
      pair(bytes(rest)),
      { a: hex('01'), b: 2 },
      { code: 'invalid-value', path: 'a', message: 'runs to the end' },
    );
    expectBadValue(pair(struct({ n: ignorable(u8) })), { a: {}, b: 2 }, { path: 'a' });
    const ones = pair(array(constant(1, u8), matching));
    expectBothWays(ones, { a: [1], b: 2 }, '02 03 01 02');
    expectBadValue(
      ones,
      { a: [1], b: 1 },
      { code: 'invalid-value', path: 'a', message: 'another of its elements' },
    );
  });
});

describe('in a bytes field', () => {
  const entry = struct({ o: u8, name: at('o', name, { in: 'pool', from: 'pool' }) });
  const table = struct({ entries: array(entry, u8), size: u8, pool: bytes('size') });
  const stored = '02 01 03 06 ee61626300ee';

  test('it is kept, with what nothing declares, and offsets stay where the bytes agree', () => {
    expectBothWays(
      table,
      {
        entries: [
          { o: 1, name: 'abc' },
          { o: 3, name: 'c' },
        ],
        size: 6,
        pool: hex('ee61626300ee'),
      },
      stored,
    );
  });

  test('a target that differs, or has no offset, is appended', () => {
    const value = decode(table, hex(stored));
    value.entries[0].name = 'x';
    value.entries.push({ name: 'c' });
    expectEncodes(table, value, '03 06 03 08 0a ee61626300ee 7800 6300');
    expectEncodes(
      struct({ v: at(u8, u8, { in: 'pool' }), pool: bytes(rest) }),
      { v: 7, pool: hex('07') },
      '02 0707',
    );
    expectBadValue(table, { entries: [] }, { code: 'missing-value', path: 'pool' });
  });

  test('the table that has the offset of a moved target moves too', () => {
    const section = struct({ o: u8, n: u8, data: at('o', bytes('n'), inBody) });
    const file = struct({ o: u8, body: bytes(rest), sections: at('o', array(section, 2), inBody) });
    const value = decode(file, hex('03 07 08 0101 0201'));
    expectEncodes(file, value, '03 07 08 0101 0201');
    value.sections[1].data = hex('0a0b');
    expectEncodes(file, value, '09 07 08 0101 0201 0a0b 0101 0702');
  });

  test('of several names, the one in the innermost struct is worked out', () => {
    const type = struct({
      base: u8,
      entries: array(struct({ o: u8, name: at('base + o', name, inBody) }), 1),
      body: bytes(rest),
    });
    expectEncodes(type, { base: 2, entries: [{ o: 0, name: 'b' }], body: hex('6100') }, '02 02 6100 6200');
  });

  test('an array that got shorter does not agree with the start of its old bytes', () => {
    const type = struct({ o: u8, ones: at('o', array(constant(1, u8), matching), inBody), body: bytes(rest) });
    expectEncodes(type, { o: 1, ones: [1], body: hex('0101ee') }, '04 0101ee 01');
  });

  test('an offset that cannot be chosen does not overwrite kept bytes', () => {
    const type = struct({ v: at(1, u8, inBody), body: bytes(rest) });
    expectBothWays(type, { v: 8, body: hex('0708') }, '0708');
    expectEncodes(type, { v: 8, body: hex('') }, '0008');
    expectBadValue(type, { v: 9, body: hex('0708') }, { code: 'invalid-value', path: 'v' });
  });
});

describe('in nothing', () => {
  const pointer = struct({
    mark: constant(3, bits(2)),
    to: at(
      bits(14),
      lazy(() => labels),
    ),
  });
  const labels = array(oneOf(pointer, string(u8)), { until: (label) => label === '' || typeof label === 'object' });

  test('the offset is that of the first earlier match, as in DNS', () => {
    const top = ['b', ''];
    const middle = ['c', { mark: 3, to: top }];
    const names = [['a', ...top], top, middle, [{ mark: 3, to: middle }]];
    expectBothWays(array(labels, 4), names, '0161 0162 00 0162 00 0163 c002 c008');
  });

  test('a named offset stays if the bytes there agree, earlier or later', () => {
    const type = struct({ a: u8, b: u8, o: u8, v: at('o', u8), c: u8 });
    for (const o of [0, 1, 3]) expectEncodes(type, { a: 7, b: 7, o, v: 7, c: 7 }, `07 07 0${o} 07`);
    expectEncodes(type, { a: 5, b: 7, o: 0, v: 7, c: 7 }, '05 07 01 07');
    expectEncodes(type, { a: 5, b: 7, v: 7, c: 7 }, '05 07 01 07');
  });

  test('under a mask, the other bits of its field stay', () => {
    expectEncodes(
      struct({ a: u8, b: u8, word: u16, v: at('word & 0x3fff', u8) }),
      { a: 1, b: 7, word: 0xc000, v: 7 },
      '01 07 c001',
    );
    expectEncodes(struct({ word: u8, v: at('word & 0x0f', u8, inBody), body }), { word: 0xa9, v: 7 }, 'a1 07');
    expectBadValue(
      struct({ word: u8, v: at('word & 0x01', u8, { in: 'body', align: 2 }), body }),
      { word: 0, v: 7 },
      { path: 'v', message: 'must be 2' },
    );
  });

  test('it is judged against the bytes as they are in the end', () => {
    const type = struct({ n: u8, data: bytes('n'), twin: u8, o: u8, v: at('o', u8) });
    expectEncodes(type, { n: 9, data: hex('0101'), twin: 2, o: 3, v: 2 }, '02 0101 02 03');
    expectEncodes(type, { n: 9, data: hex('0101'), twin: 9, o: 0, v: 9 }, '02 0101 09 03');
  });

  test('a match keeps to from, align and none', () => {
    const type = (options) => struct({ head: bytes(1), data: bytes(4), v: at(u8, u8, options) });
    for (const [options, offset] of [
      [{}, 0],
      [{ none: 0 }, 1],
      [{ from: 'data' }, 0],
      [{ none: 0, align: 2 }, 4],
    ])
      expectEncodes(type(options), { head: hex('07'), data: hex('07000707'), v: 7 }, `07 07000707 0${offset}`);
  });

  test('with no match it is an error', () => {
    const type = struct({ a: u8, v: at(u8, u8), c: u8 });
    expectBadValue(
      type,
      { a: 1, v: 7, c: 7 },
      { code: 'invalid-value', path: 'v', offset: 1, message: 'nowhere earlier' },
    );
    expectBadValue(struct({ a: u8, v: at(0, u8) }), { a: 1, v: 2 }, { code: 'invalid-value', path: 'v' });
  });
});

describe('with views', () => {
  const type = struct({
    kind: u8,
    inline: when('kind == 0', u32),
    far: when('kind == 1', redefines('inline', at(u32, name, inBody))),
    body,
  });

  test('an offset may be one of them, as in a TIFF field', () => {
    expectBothWays(type, { kind: 0, inline: 7 }, '00 00000007');
    expectBothWays(type, { kind: 1, far: 'a' }, '01 00000005 6100');
  });

  test('a mapped case keeps the targets of its views', () => {
    const far = struct({ tag: constant('A'), raw: u8, n: redefines('raw', at(u8, u8, inBody)) }).map(
      ({ n = 0 }) => n,
      (n) => ({ n }),
    );
    const halved = struct({ tag: constant('B'), half: u8 }).map(
      ({ half }) => half * 2,
      (n) => ({ half: n >> 1 }),
    );
    expectBothWays(struct({ v: oneOf(far, halved), body }), { v: 7 }, '41 02 07');
  });

  test('a view of the offset itself must agree with it', () => {
    const both = struct({ raw: u8, far: redefines('raw', at(u8, name, inBody)), body });
    expectBothWays(both, { raw: 1, far: 'a' }, '01 6100');
    expectDecodes(both, '09', { raw: 9 });
    expectBadValue(both, { raw: 2, far: 'a' }, { message: 'raw and far' });
  });

  test('a target may have them', () => {
    const union = struct({ n: u16, text: redefines('n', string(2)) });
    expectBothWays(struct({ v: at(u8, union, inBody), body }), { v: { n: 0x6869, text: 'hi' } }, '01 6869');
  });
});

test('JSON has the targets as ordinary values', () => {
  const type = struct({ a: at(u8, bytes(1), inBody), b: at(u8, u8, { in: 'body', none: 0 }), body });
  expect(toPlain(type, decode(type, hex('0200ff')))).toEqual({ a: 'ff' });
  expect(encode(type, fromPlain(type, { a: '68', b: null }))).toEqual(Uint8Array.of(2, 0, ...utf8('h')));
});
