import {
  ByteBuf,
  ByteProperty,
  DecodeError,
  LayoutError,
  array,
  at,
  bits,
  bytes,
  computed,
  constant,
  cstring,
  decode,
  flag,
  i8,
  lazy,
  padding,
  redefines,
  rest,
  sizeOf,
  sized,
  string,
  struct,
  swapWords,
  text,
  u16,
  u32,
  u64,
  u8,
  varint,
} from 'byteplan';
import { CompositeByteBuf } from 'byteplan/buffer';
import { createDecoder, decodeAll, encodeAll, framed } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import {
  MODES,
  classOf,
  decodeInChunks,
  expectBadBytes,
  expectBadLayout,
  expectBothWays,
  expectDecodes,
  expectFailure,
  expectWarning,
  hex,
  readWithReports,
  toHex,
} from '../../support/helpers.js';
import { runScript } from '../../support/processes.js';

const body = padding(rest);

describe('the offset', () => {
  test.for([
    ['a codec', { v: at(u8, u16) }, '03 0000 0102', {}],
    ['a wide codec', { v: at(u64, u16) }, '0000000000000008 0102', {}],
    ['a name', { o: u8, v: at('o', u16) }, '03 0000 0102', { o: 3 }],
    ['an expression', { o: u8, v: at('2 * o + 1', u16) }, '01 0000 0102', { o: 1 }],
    ['a number', { v: at(1, u16) }, '00 0102', {}],
    ['a function', { o: u8, v: at(({ o }, { position }) => o + position, u16) }, '02 0000 0102', { o: 2 }],
    ['bits inside a run', { f: flag, v: at(bits(3), u16), n: bits(4) }, 'a5 00 0102', { f: true, n: 5 }],
    ['bits that end a run', { f: flag, v: at(bits(7), u16) }, '82 00 0102', { f: true }],
  ])('may be %s', ([, fields, input, others]) => {
    expectDecodes(struct({ ...fields, body }), input, { ...others, v: 0x0102 });
  });

  test('reading comes back, and the field has the size of its offset', () => {
    const type = struct({ a: at(u8, cstring()), b: u8, c: at('b', u8) });
    expectDecodes(type, '02 03 6869 00', { a: 'hi', b: 3, c: 0x69 }, { allowTrailing: true });
    expect(sizeOf(type)).toBe(2);
  });

  test('none is undefined', () => {
    expectBothWays(struct({ v: at(u8, u8, { none: 0 }) }), {}, '00');
    expectBothWays(struct({ v: at(u64, u8, { none: 2n ** 64n - 1n }) }), {}, 'ff'.repeat(8));
  });

  test('it counts from the message, from the struct that has `in`, or from the field `from`', () => {
    const inner = (options) =>
      struct({ lead: u8, file: struct({ mark: constant([9]), v: at(u8, u8, options), body }) });
    const valueIn = (options) => MODES.map((mode) => decode(inner(options), hex('07 09 02 0a 0b 0c'), mode).file.v);
    expect(valueIn({})).toEqual([2, 2]);
    expect(valueIn({ in: 'body' })).toEqual([0x0a, 0x0a]);
    expect(valueIn({ from: 'lead' })).toEqual([2, 2]);
    expect(valueIn({ from: 'v', in: 'body' })).toEqual([0x0b, 0x0b]);
    expect(valueIn({ from: 'body' })).toEqual([0x0c, 0x0c]);
  });

  test('`from` may be a later field whose place depends on the data', () => {
    const entry = struct({
      name: at(u8, cstring(), { from: 'pool' }).map((name) => name.toUpperCase(), String),
      n: computed(u8, 'name.length'),
    });
    const type = struct({
      fixed: array(entry, u8),
      varying: array(struct({ entry, note: string(u8) }), u8),
      pool: bytes(rest),
    });
    const { fixed, varying } = decode(type, hex('01 0002 01 0301 0178 686900 6100'));
    expect([fixed, varying]).toEqual([[{ name: 'HI', n: 2 }], [{ entry: { name: 'A', n: 1 }, note: 'x' }]]);
  });

  test('it may be negative', () => {
    expectDecodes(struct({ a: u8, v: at(i8, u8, { from: 'v' }) }), '07 ff', { a: 7, v: 7 });
    expectDecodes(struct({ a: u8, back: u8, v: at('0 - back', u8, { from: 'back' }) }), '07 01', {
      a: 7,
      back: 1,
      v: 7,
    });
  });
});

describe('the target', () => {
  test('may lie outside the `sized` that has its offset', () => {
    expectDecodes(struct({ head: sized(1, struct({ v: at(u8, u8) })), body }), '02 00 07', { head: { v: 7 } });
  });

  test('names, `outer` and `$index` are those of the struct that has the at', () => {
    const target = struct({
      data: bytes('n'),
      place: computed(u8, (_, { outer, index, position }) => outer.n + index + position),
    });
    const type = struct({ items: array(struct({ n: u8, v: at(u8, target, { in: 'body' }) }), 2), body });
    const items = [
      { n: 1, v: { data: hex('0a'), place: 6 } },
      { n: 2, v: { data: hex('0b0c'), place: 11 } },
    ];
    expectBothWays(type, { items }, '0104 0206 0a06 0b0c0b');
  });

  test('`rest` in it ends with the file that holds it', () => {
    const file = struct({ v: at(u8, bytes(rest), { in: 'body' }), body });
    expectBothWays(
      struct({ file: sized(u8, file), after: u8 }),
      { file: { v: hex('0708') }, after: 9 },
      '03 01 0708 09',
    );
  });

  test('an empty one may have any offset', () => {
    expectBothWays(struct({ o: u8, n: u8, v: at('o', bytes('n')) }), { o: 200, n: 0, v: hex('') }, 'c8 00');
  });

  test('a frame and swapped words are messages of their own', () => {
    const named = struct({ v: at(u8, u8, { in: 'body' }), body });
    for (const [framing, frame] of [
      ['rdw', '00060000 0107'],
      ['cobs', '03 0107 00'],
      ['lines', '0107 0a'],
    ])
      expectBothWays(struct({ lead: u8, own: framed(framing, named) }), { lead: 1, own: { v: 7 } }, `01 ${frame}`);
    const lines = array(framed('lines', struct({ w: u8, v: at(u8, u8) })), 2);
    expectBothWays(
      lines,
      [
        { w: 7, v: 7 },
        { w: 8, v: 8 },
      ],
      '07000a 08000a',
    );
    expectBadBytes(lines, '07030a 08000a', { code: 'short-input', path: '[0].v' });
  });
});

describe('bad input', () => {
  const type = struct({ items: array(at(u8, struct({ n: text(2, Number) })), 2), body });

  test('an offset outside the input has the path and the place of the offset', () => {
    expectBadBytes(type, '02 09 3132', {
      code: 'short-input',
      path: 'items[1]',
      offset: 1,
      message: 'the offset 9 points past the end of the message, which has 4 bytes',
    });
    expectBadBytes(struct({ v: at(i8, u8) }), 'ff', {
      code: 'invalid-value',
      path: 'v',
      offset: 0,
      message: 'before the start',
    });
    expectBadBytes(struct({ v: at(u8, bytes(rest)) }), '02', { code: 'short-input', path: 'v', offset: 0 });
    expectBadBytes(struct({ v: at(u64, u8) }), 'ff'.repeat(8), { code: 'short-input', path: 'v' });
    expectBadBytes(struct({ v: at(() => 0.5, u8) }), '00', {
      code: 'invalid-value',
      path: 'v',
      message: 'a whole number',
    });
  });

  test('a fault in a target has its place there', () => {
    expectBadBytes(type, '02 04 3132 3178', { code: 'invalid-value', path: 'items[1].n', offset: 4 });
    expectBadBytes(type, '02 03 3132', { code: 'short-input', path: 'items[1].n', offset: 3 });
  });

  test('a cycle is a limit, but coming to one place twice is not', () => {
    const link = struct({
      next: at(
        u8,
        lazy(() => link),
        { none: 0xff },
      ),
    });
    expectBadBytes(struct({ link, body }), '01 02 01', {
      code: 'limit',
      path: 'link.next.next.next',
      offset: 2,
      message: 'leads back',
    });
    expectDecodes(struct({ a: link, b: link, body }), '02 02 ff', { a: { next: {} }, b: { next: {} } });
  });

  test('limits.maxFollowedBytes counts the bytes of targets, and 8 for each', () => {
    const twice = struct({ items: array(at(u8, u16), 2) });
    expectDecodes(twice, '0000', { items: [0, 0] }, { limits: { maxFollowedBytes: 20 } });
    expectBadBytes(
      twice,
      '0000',
      { code: 'limit', path: 'items[1]', message: 'maxFollowedBytes' },
      { limits: { maxFollowedBytes: 19 } },
    );
    expectFailure(LayoutError, () => decode(twice, hex('0000'), { limits: { maxFollowedBytes: -1 } }), {});
  });

  test('by default that is 4 times the input plus 4 MiB', () => {
    const size = 2 ** 20;
    const blocks = (count) => struct({ items: array(at(0, bytes(size - 8, { view: true })), count), body });
    for (const mode of MODES) {
      expect(decode(blocks(8), new Uint8Array(size), mode).items).toHaveLength(8);
      expectFailure(DecodeError, () => decode(blocks(9), new Uint8Array(size), mode), {
        code: 'limit',
        path: 'items[8]',
      });
    }
  });

  test('hostile offsets fail in a heap of 256 MB', { tags: 'process' }, () => {
    const script = `
      import { DecodeError, array, at, cstring, decode, lazy, padding, redefines, rest, struct, u32, u8 } from 'byteplan';
      const words = (list, more = 0, fill = 0) => {
        const bytes = new Uint8Array(list.length * 4 + more).fill(fill);
        list.forEach((word, i) => new DataView(bytes.buffer).setUint32(i * 4, word));
        return bytes;
      };
      const file = (fields) => struct({ ...fields, body: padding(rest) });
      const link = struct({ next: at(u32, lazy(() => link)) });
      const fork = struct({ kids: array(at(u32, lazy(() => fork), { none: 0 }), 2) });
      const many = words([100000, ...Array(100000).fill(400004)], 1000000, 65);
      const cases = [
        [file({ far: at(u32, u8) }), words([2 ** 32 - 1])],
        [file({ link }), words([4, 8, 4])],
        [file({ link }), words(Array.from({ length: 100000 }, (_, i) => 4 * i + 4))],
        [file({ blocks: array(at(u32, array(u8, 1000000)), u32) }), many],
        [file({ fork }), words(Array.from({ length: 200 }, (_, i) => (i < 198 ? 8 * (i >> 1) + 8 : 0)))],
        [file({ names: array(struct({ n: u32, name: redefines('n', at(u32, cstring())) }), u32) }), many],
      ];
      for (const compile of [true, false]) {
        for (const [type, bytes] of cases) {
          try {
            decode(type, bytes, { compile });
          } catch (error) {
            console.log(error instanceof DecodeError, error.code, error.path.slice(0, 9));
          }
        }
      }`;
    const lines = [
      'short-input far',
      'limit link.next',
      'limit link.next',
      'limit blocks[9]',
      'limit fork.kids',
      'limit names[10]',
    ];
    expect(runScript(script, ['--max-old-space-size=256']).trim().split('\n')).toEqual(
      [...lines, ...lines].map((line) => `true ${line}`),
    );
  });
});

describe('other inputs', () => {
  const record = struct({ name: at(u8, cstring(), { in: 'body' }), body });
  const values = [{ name: 'a' }, { name: 'bc' }];

  test('a stream needs a framing or a `sized`', () => {
    expectFailure(LayoutError, () => createDecoder(record), { message: 'give a framing' });
    expectFailure(LayoutError, () => encodeAll(record, values), { message: 'give a framing' });
    expectFailure(
      LayoutError,
      () => createDecoder(struct({ a: sized(1, at(u8, u8, { in: 'pool' })), pool: bytes(u8) })),
      {},
    );
    for (const [type, options, input] of [
      [record, { framing: { prefix: u8 } }, '03016100 0401626300'],
      [sized(varint, record), {}, '03016100 0401626300'],
    ]) {
      for (const mode of MODES) {
        expect(toHex(encodeAll(type, values, { ...options, ...mode }))).toBe(input.replace(' ', ''));
        expect(decodeInChunks(type, hex(input), 1, { ...options, ...mode })).toEqual(values);
      }
    }
  });

  test('an offset never reaches the next record', () => {
    const type = sized(u8, struct({ v: at(u8, u8) }));
    for (const mode of MODES) {
      expect(decodeAll(type, hex('0100 0101'), mode)).toEqual([{ v: 1 }, { v: 1 }]);
      expect(readWithReports(type, '0102 0100', mode).error).toMatchObject({
        code: 'short-input',
        path: 'v',
        record: 1,
      });
      expect(readWithReports(type, '0102 0100', { ...mode, resync: true }).records).toEqual([{ v: 1 }]);
    }
  });

  test('a ByteBuf is one message from its reader index on, in however many pieces', () => {
    const far = Uint8Array.of(0xee, 0x03, 0xe8, ...new Uint8Array(998), 7);
    for (const mode of MODES) {
      for (const buf of [
        ByteBuf.wrap(far),
        new CompositeByteBuf().addComponents(true, far.subarray(0, 2), far.subarray(2)),
      ]) {
        expect(decode(at(u16, u8), buf.skipBytes(1), mode)).toBe(7);
        expect(buf.readerIndex).toBe(3);
      }
    }
  });
});

test('on a class', () => {
  const Image = classOf({ size: ByteProperty(u32), data: ByteProperty(at(u32, bytes('size'), { in: 'body' })) });
  const Icon = classOf({ images: ByteProperty(array(Image, u16), { endian: 'little' }), body: ByteProperty(body) });
  expectBothWays(Icon, { images: [{ size: 2, data: hex('0708') }] }, '0100 02000000 0a000000 0708');
});

test('mistakes', () => {
  expectBadLayout(
    struct({ v: at(u8, u8, { in: 'bdy' }), body }),
    'v: in must be a field of this struct or of one around it, not "bdy"',
  );
  expectBadLayout(struct({ v: at(u8, u8, { from: 1 }) }), 'from must be a field');
  expectBadLayout(
    struct({ v: at(u8, u8, { in: 'n' }), n: u8 }),
    'n holds the targets of at(), so it must be plain padding() or bytes()',
  );
  expectBadLayout(
    struct({ v: at(u8, u8, { in: 'raw' }), raw: bytes(2), n: redefines('raw', u16) }),
    'bytes of its own',
  );
  expectBadLayout(struct({ v: framed('rdw', at(u8, u8, { in: 'body' })), body }), 'out of its frame');
  expectBadLayout(struct({ v: swapWords(at(u16, u8, { in: 'body' })), body }), 'out of its frame');
  expectBadLayout(at(cstring(), u8), 'an offset must be a number');
  expectBadLayout(struct({ o: cstring(), v: at('o', u8) }), 'the offset "o" must be a number');
  expectBadLayout(at(rest, u8), 'the offset of at() must be');
  expectBadLayout(at(u8, u8, { align: 0 }), 'align must be');
  expectBadLayout(at(u8, u8, { none: 'x' }), 'none must be');
  expectWarning(() => sizeOf(at(u8, u8, { form: 'x' })), 'no option "form"');
  expectWarning(
    () => sizeOf(struct({ table: at(9, bytes(2)), v: at(u8, u8, { from: 'table' }) })),
    'not from its target',
  );
});
