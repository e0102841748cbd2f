import {
  ByteBuf,
  ByteProperty,
  array,
  bytes,
  computed,
  constant,
  decode,
  derived,
  encode,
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
  valid,
  varint,
  when,
} from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { sample, validate } from 'byteplan/schema';
import { decodeAll, framed } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import {
  classOf,
  decodeInChunks,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  hex,
  utf8,
} from '../../support/helpers.js';

describe('$remaining and $position', () => {
  const Tail = struct({ id: u8, more: when('$remaining >= 2', u16) });

  test('a condition follows the given value, and is verified at the end', () => {
    expectBothWays(Tail, { id: 1 }, '01');
    expectBothWays(array(sized(u8, Tail), 2), [{ id: 1, more: 2 }, { id: 3 }], '03 01 0002 01 03');
    expectBadValue(
      struct({ tail: Tail, after: u16 }),
      { tail: { id: 1 }, after: 2 },
      { code: 'missing-value', path: 'tail.more' },
    );
    expectBadValue(struct({ a: when('$remaining > 1', u8) }), { a: 1 }, { code: 'invalid-value', path: 'a' });
    const byFunction = struct({
      a: when(
        scoped((_, { end, position }) => end - position > 1),
        u8,
      ),
    });
    expectBadValue(byFunction, { a: 1 }, { code: 'invalid-value', path: 'a' });
  });

  test('a size too, also behind a prefix that grows', () => {
    const type = sized(varint, struct({ data: bytes('$remaining - 1'), last: u8 }));
    expectBothWays(type, { data: new Uint8Array(199), last: 7 }, `c801 ${'00'.repeat(199)} 07`);
    expectBadValue(struct({ data: bytes('$remaining'), last: u8 }), { data: hex('aa'), last: 7 }, { path: 'data' });
    expectBothWays(
      sized(4, struct({ a: u8, fill: padding('$remaining - 1'), b: u8 })),
      { a: 1, b: 2 },
      '01 0000 02',
    );
    expectBothWays(
      struct({ body: sized('$remaining - 1', string(rest)), last: u8 }),
      { body: 'ab', last: 1 },
      '6162 01',
    );
  });

  test('a choice goes by the value, in bytes and in JSON', () => {
    const type = sized(u8, switchOn('($remaining)', { 1: u8, 2: u16, 3: bytes(3) }));
    for (const [value, bytes] of [
      [5, '01 05'],
      [300, '02 012c'],
      [hex('aabbcc'), '03 aabbcc'],
    ]) {
      expectBothWays(type, value, bytes);
      expect(fromPlain(type, toPlain(type, value))).toEqual(value);
    }
  });

  test('a field is solved beside $position', () => {
    const type = struct({
      end: u8,
      name: string(u8),
      data: bytes('end - $position'),
      here: computed(u8, '$position'),
    });
    expectEncodes(type, { name: 'a', data: hex('aabb') }, '05 0161 aabb 05');
    expectDecodes(type, '05 0161 aabb 05', { end: 5, name: 'a', data: hex('aabb'), here: 5 });
    expectBothWays(
      struct({ a: u8, gap: padding('(4 - $position % 4) % 4'), b: u8 }),
      { a: 1, b: 2 },
      '01 000000 02',
    );
  });

  test('a field or a context value of that name wins', () => {
    expectBothWays(
      struct({ $remaining: u8, data: bytes('$remaining'), last: u8 }),
      { $remaining: 1, data: hex('aa'), last: 2 },
      '01 aa 02',
    );
    expectBothWays(bytes('$position'), hex('aabb'), 'aabb', { context: { $position: 2 } });
  });

  test('in frames, on a class, in a ByteBuf and at the end of a stream', () => {
    const Line = struct({ id: text(2), left: derived('$remaining') });
    expectDecodes(array(framed('lines', Line), rest), utf8('ab\ncd\n'), [
      { id: 'ab', left: 0 },
      { id: 'cd', left: 0 },
    ]);
    expect(decodeAll(Tail, hex('03 01 0002 01 03'), { framing: { prefix: u8 } })).toEqual([
      { id: 1, more: 2 },
      { id: 3 },
    ]);
    expect(decodeInChunks(Tail, hex('01 0002 03'), 1)).toEqual([{ id: 1, more: 2 }, { id: 3 }]);
    expect(decode(Tail, ByteBuf.wrap(hex('01 0002')))).toEqual({ id: 1, more: 2 });
    const Short = classOf({ id: ByteProperty(u8), more: ByteProperty(u8, { when: '$remaining > 0' }) });
    expectEncodes(Short, { id: 1, more: 2 }, '0102');
  });
});

describe('a[i]', () => {
  test('takes elements, bytes and their fields', () => {
    const Head = struct({ size: u64 });
    const type = struct({
      heads: array(Head, u8),
      rows: array(bytes('heads[$index].size'), 'heads.length'),
      last: derived('rows[rows.length - 1][0] + 1'),
    });
    expectBothWays(type, { heads: [{ size: 2n }], rows: [hex('aabb')], last: 0xab }, '01 0000000000000002 aabb');
    expectBadValue(type, { heads: [{ size: 1n }], rows: [hex('aabb')] }, { path: 'rows[0]' });
  });

  test('an index that is not there is an error of its field, and reaches nothing else', () => {
    expectBadBytes(struct({ sizes: bytes(1), i: u8, data: bytes('sizes[i]') }), '00 05', {
      code: 'invalid-value',
      path: 'data',
    });
    expectDecodes(
      struct({ list: array(u8, 0), key: string(rest), found: derived('list[key]') }),
      utf8('constructor'),
      { list: [], key: 'constructor' },
    );
    expectBadLayout(struct({ a: bytes(1), b: bytes('a[0') }), 'expected a closing bracket');
  });
});

describe('items and parents', () => {
  const Step = struct({
    delta: u8,
    total: derived(({ delta }, { items }) => delta + (items.at(-1)?.total ?? 0)),
    check: computed(u8, ({ total }) => total),
  });

  test('items has the elements as they are written', () => {
    expectEncodes(array(Step, u8), [{ delta: 1 }, { delta: 2, total: 99 }, { delta: 3 }], '03 0101 0203 0306');
    expectDecodes(array(Step, 2), '0101 0203', [
      { delta: 1, total: 1, check: 1 },
      { delta: 2, total: 3, check: 3 },
    ]);
  });

  test('a long record of a stream has all its items', () => {
    const Cell = struct({
      size: u8,
      data: bytes(scoped((_, { items, index }) => (index > 0 ? items.at(-1).size : 0))),
    });
    const type = array(Cell, varint);
    const cells = Array.from({ length: 3000 }, (_, i) => ({
      size: 100 + (i % 7),
      data: new Uint8Array(i && 100 + ((i - 1) % 7)),
    }));
    expect(decodeInChunks(type, encode(type, cells), 50_000)[0]).toHaveLength(3000);
  });

  test('parents go from outer to root', () => {
    const inner = struct({ ids: derived((_, { parents }) => parents.map(({ id }) => id)) });
    expectDecodes(struct({ id: u8, mid: struct({ id: u8, inner }) }), '01 02', {
      id: 1,
      mid: { id: 2, inner: { ids: [2, 1] } },
    });
  });
});

describe('valid', () => {
  test('holds after reading and before writing', () => {
    const type = struct({ most: u8, n: valid(u8, '$value <= most') });
    expectBothWays(type, { most: 2, n: 2 }, '0202');
    const failure = {
      code: 'invalid-value',
      path: 'n',
      offset: 1,
      message: '"$value <= most" is false, since $value is 3 and most is 2',
    };
    expectBadBytes(type, '0203', failure);
    expectBadValue(type, { most: 2, n: 3 }, failure);
    expectBadValue(type, { most: 2 }, 'missing-value');
    expect(validate(type, { most: 2, n: 3 })).toMatchObject([{ path: 'n', code: 'invalid-value' }]);
  });

  test('with a function and a message, which redact keeps', () => {
    const type = struct({
      step: u8,
      n: when(
        'step',
        valid(u8, (n, { outer }) => n % outer.step === 0, 'must be on a step'),
      ),
    });
    expectBothWays(type, { step: 2, n: 4 }, '0204');
    expectBadBytes(type, '0205', { message: 'must be on a step, found 5' });
    expectBadValue(type, { step: 2, n: 5 }, { message: 'must be on a step, found …' }, { redact: true });
  });

  test('judges what is written, where that is worked out', () => {
    const type = struct({ n: valid(u8, '$value < 3'), data: bytes('n') });
    expectEncodes(type, { n: 200, data: hex('aa') }, '01 aa');
    expectBadValue(type, { n: 1, data: hex('aabbcc') }, { code: 'invalid-value', path: 'n' });
    const whole = valid(struct({ mark: constant(1, u8), n: u8, data: bytes('n') }), '$value.n == $value.mark');
    expectEncodes(whole, { data: hex('aa') }, '01 01 aa');
    expectBadValue(whole, { n: 1, data: hex('') }, 'invalid-value');
  });

  test('a sample finds the value that a rule names', () => {
    expect(sample(struct({ a: valid(u16, '$value == 4242'), b: valid(u64, '$value > 7 && $value < 9') }))).toEqual({
      a: 4242,
      b: 8n,
    });
    expectBadLayout(valid(u8, 3), 'valid() takes an expression or a function');
  });
});
