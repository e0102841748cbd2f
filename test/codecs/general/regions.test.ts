import { deflateRawSync, deflateSync, gunzipSync, gzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import {
  array,
  at,
  bytes,
  constant,
  cstring,
  decode,
  derived,
  encode,
  padding,
  patch,
  pick,
  rest,
  salvage,
  sized,
  string,
  struct,
  terminated,
  transformed,
  u16,
  u32,
  u8,
} from 'byteplan';
import { deflated } from 'byteplan/deflate';
import { explain } from 'byteplan/inspect';
import { describe, expect, test } from 'vitest';
import {
  MODES,
  decodeInChunks,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  hex,
  toHex,
  toText,
  utf8,
} from '../../support/helpers.js';

describe('terminated', () => {
  const Text = string(rest);

  test.for([
    [{}, 'ab', '6162 3b 07'],
    [{ keep: true }, 'ab;', '6162 3b 07'],
    [{ required: false }, 'ab', '6162 3b 07'],
  ])('with %o', ([options, text, bytes]) =>
    expectBothWays(struct({ text: terminated(';', Text, options), n: u8 }), { text, n: 7 }, bytes),
  );

  test('a mark that is left must follow', () => {
    const type = struct({ text: terminated(0x3b, Text, { leave: true }), next: u8 });
    expectBothWays(type, { text: 'ab', next: 0x3b }, '6162 3b');
    expectBadValue(type, { text: 'ab', next: 1 }, { path: 'text', message: 'leaves its mark' });
    expectBothWays(
      struct({ text: terminated(';', Text, { keep: true, leave: true }), next: u8 }),
      { text: 'a;', next: 0x3b },
      '61 3b',
    );
    expectBothWays(terminated(';', Text, { leave: true, required: false }), 'ab', '6162');
  });

  test('the end of the input will do, and a full field has no mark', () => {
    const type = sized(3, struct({ text: terminated(0, Text, { required: false }), fill: padding(rest) }));
    expectBothWays(type, { text: 'a' }, '610000');
    expectBothWays(type, { text: 'abc' }, '616263');
    expectDecodes(array(terminated(',', Text, { required: false }), rest), utf8('a,,b'), ['a', '', 'b']);
  });

  test('a value that holds the mark is refused, also where its end begins one', () => {
    expectBadValue(
      struct({ text: terminated(';', Text) }),
      { text: 'a;b' },
      { code: 'invalid-value', path: 'text', message: 'holds the mark ";"' },
    );
    expectBadValue(terminated([1, 1], bytes(rest)), hex('0501'), { message: 'holds the mark 01 01' });
    expectBadValue(terminated(';', Text, { keep: true }), 'ab', { message: 'must end with the mark' });
    expectEncodes(terminated(0, struct({ n: u8, text: string('n') })), { text: 'é' }, '02 c3a9 00');
  });

  test('text matches whole characters', () => {
    expectBothWays(terminated('\0', string(rest, { charset: 'utf-16le' })), 'aĀ', '6100 0001 0000');
  });

  test('a mark that never comes, bytes that are left over, and chunks', () => {
    expectBadBytes(struct({ n: u8, text: terminated('\r\n', Text) }), '01 610d', {
      code: 'short-input',
      path: 'text',
      offset: 1,
    });
    expectBadBytes(terminated(0, u8), '0102 00', { code: 'trailing-bytes', offset: 1 });
    expect(decodeInChunks(terminated('\r\n', Text), utf8('ab\r\n\rc\r\n'), 1)).toEqual(['ab', '\rc']);
    expectBadLayout(terminated('', Text), 'the mark of terminated() must be bytes');
    expectBadLayout(terminated(256, Text), 'the mark of terminated() must be bytes');
  });
});

describe('transformed', () => {
  const mask = (bytes, { key }) => bytes.map((byte) => byte ^ key);
  const XOR = { decode: mask, encode: mask };
  const Secret = struct({
    key: u8,
    count: u8,
    size: u8,
    body: transformed(bytes('size'), XOR, struct({ items: array(u16, 'count'), name: string(u8) })),
  });

  test('the functions get the record, and outer names stay visible', () => {
    expectDecodes(Secret, 'ff 01 04 fffd fe9e', { key: 255, count: 1, size: 4, body: { items: [2], name: 'a' } });
    expectEncodes(Secret, { key: 255, body: { items: [2], name: 'a' } }, 'ff 01 04 fffd fe9e');
    expectDecodes(pick(Secret, ['body.name']), 'ff 01 04 fffd fe9e', { body: { name: 'a' } });
  });

  test('an error has the inner path, and its offset counts in the decoded bytes', () => {
    const error = expectBadBytes(Secret, 'ff 01 04 fffd fa9e', {
      code: 'short-input',
      path: 'body.name',
      offset: 2,
    });
    expect(error.message).toMatch(
      /^body.name at byte 2 of the decoded bytes, in the field at byte 3: [^]*00 02 05 61/,
    );
    expectBadValue(
      Secret,
      { key: 1, body: { items: [1, 'x'], name: '' } },
      { path: 'body.items[1]', offset: 2, message: 'of the decoded bytes' },
    );
    expectBadBytes(transformed(bytes(rest), { decode: () => 5, encode: mask }, u8), '00', {
      message: 'must return a Uint8Array',
    });
    expectBadLayout(transformed(u8, XOR, u8), 'a codec of bytes first');
    expectBadLayout(transformed(bytes(1), { decode: mask }, u8), 'encode of transformed()');
  });

  test.for(MODES)('encoding runs the function once for each value, with %o', (mode) => {
    let runs = 0;
    const salted = {
      decode: (bytes) => bytes.subarray(1),
      encode: (bytes, { key }) => Uint8Array.of(key + ++runs, ...bytes),
    };
    const Item = struct({
      key: u8,
      size: u8,
      body: transformed(bytes('size'), salted, struct({ n: u8, text: string('n') })),
    });
    const item = { key: 16, body: { text: 'é' } };
    expect(
      toHex(encode(struct({ total: u8, items: sized('total', array(Item, 2)) }), { items: [item, item] }, mode)),
    ).toBe('0c10041102c3a910041202c3a9');
    expect(runs).toBe(2);
  });

  test('but again where a field that it looks at is worked out', () => {
    const type = struct({ key: u8, body: transformed(bytes('key'), XOR, bytes(rest)) });
    expectEncodes(type, { key: 0, body: hex('1020') }, '02 1222');
  });

  test('padding fills a block', () => {
    const block = struct({ n: u8, fill: padding(rest) });
    expectBothWays(
      struct({ key: u8, body: transformed(bytes(3), XOR, block) }),
      { key: 1, body: { n: 2 } },
      '01 030101',
    );
    expectBothWays(
      struct({ key: u8, body: sized(3, transformed(bytes(rest), XOR, block)) }),
      { key: 1, body: { n: 2 } },
      '01 030101',
    );
  });

  test('positions and offsets count in the decoded bytes', () => {
    const inner = struct({
      target: at(u8, u8, { in: 'heap' }),
      here: derived('$position'),
      left: derived('$remaining'),
      heap: padding(rest),
    });
    expectBothWays(
      struct({ key: u8, body: transformed(bytes(rest), XOR, inner) }),
      { key: 1, body: { target: 9, here: 1, left: 1 } },
      '01 0008',
    );
  });

  test('explain shows the stored bytes and the fields, and salvage leaves it out whole', () => {
    const { spans } = explain(Secret, hex('ff 01 04 fffd fe9e'));
    expect(spans.slice(3).map(({ path, offset, length }) => [path, offset, length])).toEqual([
      ['body.(stored)', 3, 4],
      ['body.items[0]', 3, 0],
      ['body.name', 3, 0],
    ]);
    const { value, errors } = decode(salvage(struct({ secret: Secret, last: u8 })), hex('ff 01 04 fffd fa9e 07'));
    expect(value).toEqual({ secret: { key: 255, count: 1, size: 4 }, last: 7 });
    expect(errors).toMatchObject([{ path: 'secret.body.name' }]);
  });

  test('patch encodes anew under another key', () => {
    expect(toHex(patch(Secret, hex('ff 01 04 fffd fe9e'), (secret) => void (secret.key = 0)))).toBe(
      '00010400020161',
    );
  });
});

describe('deflated', () => {
  const TEXT = 'abc'.repeat(500);
  const Text = (format) => struct({ text: deflated(rest, string(rest), { format }) });

  test.for([
    [undefined, deflateSync, inflateSync],
    ['raw', deflateRawSync, inflateRawSync],
    ['gzip', gzipSync, gunzipSync],
  ])("%s, beside Node's zlib", ([format, pack, unpack]) => {
    const packed = new Uint8Array(pack(TEXT));
    expectDecodes(Text(format), packed, { text: TEXT });
    expectDecodes(Text(format), new Uint8Array(pack('')), { text: '' });
    expect(toText(unpack(encode(Text(format), { text: TEXT })))).toBe(TEXT);
    expectBadBytes(Text(format), packed.subarray(0, -1), { code: 'short-input', path: 'text' });
    expectBadBytes(Text(format), Uint8Array.of(...packed, 0), { code: 'trailing-bytes', path: 'text' });
    expectBadBytes(Text(format), 'ffffffff', { code: 'invalid-value', path: 'text' });
  });

  test('its checksum is verified, and the members of a gzip file are joined', () => {
    const packed = new Uint8Array(deflateSync(TEXT));
    packed[packed.length - 1] ^= 1;
    expectBadBytes(Text(), packed, { code: 'checksum-mismatch', path: 'text' });
    expectDecodes(Text('gzip'), Uint8Array.of(...gzipSync('ab'), ...gzipSync('c')), { text: 'abc' });
    expectBadLayout(Text('zip'), 'format must be');
  });

  test('maxExpandedBytes holds for the whole message, and anew for each record', () => {
    const type = array(deflated(u8, bytes(rest)), 2);
    const packed = encode(type, [new Uint8Array(600), new Uint8Array(400)]);
    expect(decode(type, packed, { limits: { maxExpandedBytes: 1000 } })).toHaveLength(2);
    expectBadBytes(
      type,
      packed,
      { code: 'limit', path: '[1]', message: 'maxExpandedBytes' },
      { limits: { maxExpandedBytes: 999 } },
    );
    expect(
      decodeInChunks(type, Uint8Array.of(...packed, ...packed), 5, { limits: { maxExpandedBytes: 1000 } }),
    ).toHaveLength(2);
  });

  test("patch keeps another program's compressed bytes", () => {
    const type = struct({
      name: cstring(),
      size: u32,
      body: deflated('size', struct({ mark: constant('a'), text: string(rest) })),
    });
    const stored = deflateSync(TEXT, { level: 0 });
    const bytes = Uint8Array.of(0, ...encode(u32, stored.length), ...stored);
    expect(toHex(patch(type, bytes, (file) => void (file.name = 'x')))).toBe(`78${toHex(bytes)}`);
    expect(
      decode(
        type,
        patch(type, bytes, (file) => void (file.body.text = 'new')),
      ).body.text,
    ).toBe('new');
  });
});
