import { Readable } from 'node:stream';
import {
  ByteBuf,
  DecodeError,
  EncodeError,
  LayoutError,
  array,
  bytes,
  cstring,
  rest,
  string,
  struct,
  text,
  u16,
  u8,
  varint,
} from 'byteplan';
import { createDecoder, decodeAll, decodeStream, encodeAll, encodeStream } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import { MODES, decodeInChunks, expectFailure, hex, toHex, utf8 } from '../support/helpers.js';

const word = string(rest);

async function collect(iterable, into = []) {
  for await (const item of iterable) into.push(item);
  return into;
}

test.for([
  [string(u8), 'none', '0161 026263'],
  [cstring(), 'none', '6100 626300'],
  [word, 'rdw', '0005000061 000600006263'],
  [word, { prefix: u16.le }, '010061 02006263'],
  [word, { prefix: varint, inclusive: true }, '0261 036263'],
  [word, { prefix: text(2, Number) }, '303161 30326263'],
  [word, { delimiter: '||' }, '617c7c 62637c7c'],
  [word, { delimiter: hex('03') }, '6103 626303'],
])('case %#: $2', ([type, framing, written]) => {
  for (const mode of MODES) {
    const options = { framing, ...mode };
    expect(encodeAll(type, ['a', 'bc'], options)).toEqual(hex(written));
    for (const size of [1, 2, 100]) expect(decodeInChunks(type, hex(written), size, options)).toEqual(['a', 'bc']);
    expect(decodeAll(type, hex(written), { ...options, skip: 1 })).toEqual(['bc']);
    expect(decodeAll(type, hex(''), options)).toEqual([]);
    expectFailure(DecodeError, () => decodeAll(type, hex(written).subarray(0, -1), options), {
      code: 'short-input',
      record: 2,
    });
  }
});

test.for([
  ['rdw', '0003 0000', 'must count its prefix'],
  ['rdw', '0005 0001 61', "in the record's length prefix"],
  [{ prefix: varint }, '8000', 'overlong'],
])('a bad prefix ends the stream, even with onError: $1', ([framing, written, message]) => {
  expectFailure(DecodeError, () => decodeAll(word, hex(written), { framing, onError() {} }), { message });
});

test('a record that is too long is refused from its prefix, and can be passed over', () => {
  const options = { framing: { prefix: u8 }, limits: { maxRecordBytes: 2 } };
  expectFailure(DecodeError, () => createDecoder(word, options).push(hex('03')), 'limit');
  expect(decodeInChunks(word, hex('03616161 0162'), 1, { ...options, onError() {} })).toEqual(['b']);
  expect(
    decodeInChunks(word, utf8('aaaaaa;b;'), 1, { ...options, framing: { delimiter: ';' }, onError() {} }),
  ).toEqual(['b']);
  expectFailure(
    DecodeError,
    () => createDecoder(array(u8, u16), { limits: options.limits }).push(hex('ffff')),
    'limit',
  );
  expectFailure(EncodeError, () => encodeAll(word, ['abc'], options), 'limit');
});

test('push returns the good records before a bad one, and the next call throws', () => {
  const decoder = createDecoder(text(1, Number));
  expect(decoder.push(utf8('12x4'))).toEqual([1, 2]);
  expectFailure(DecodeError, () => decoder.push(hex('')), { record: 3, offset: 2 });
  expectFailure(DecodeError, () => decoder.end(), { record: 3 });
});

test('a decoder takes a ByteBuf, and no chunk after its end', () => {
  const decoder = createDecoder(u16);
  const buf = ByteBuf.wrap(hex('0001'));
  expect([decoder.push(buf), buf.readableBytes, decoder.end()]).toEqual([[1], 0, []]);
  expect(() => decoder.push(hex('00'))).toThrow(LayoutError);
});

test('a view never points into a chunk that is reused', () => {
  expect(decodeInChunks(bytes(2, { view: true }), hex('0102 0304'), 2)).toEqual([hex('0102'), hex('0304')]);
});

test.for(MODES)('a large record in small chunks is read a bounded number of times (%o)', (mode) => {
  let reads = 0;
  const type = array(
    struct({
      n: u8.map(
        (n) => (reads++, n),
        (n) => n,
      ),
      s: string(u8),
    }),
    { until: ({ n }) => n === 1 },
  );
  const [record] = decodeInChunks(type, hex(`${'000161'.repeat(20_000)}0100`), 16, mode);
  expect(record).toHaveLength(20_001);
  expect(reads).toBeLessThan(10 * record.length);
});

test('encoding refuses what would not be read back', () => {
  expectFailure(
    EncodeError,
    () => encodeAll(struct({ a: string(1), b: word }), [{ a: 'x', b: 'y;z' }], { framing: { delimiter: ';' } }),
    { path: 'b' },
  );
  expectFailure(EncodeError, () => encodeAll(word, ['a|'], { framing: { delimiter: '||' } }), {
    message: 'the delimiter',
  });
  expectFailure(EncodeError, () => encodeAll(word, ['a'.repeat(256)], { framing: { prefix: u8 } }), 'overflow');
  expectFailure(EncodeError, () => encodeAll(word, ['a', 'b']), { record: 2, message: 'choose a framing' });
  expectFailure(EncodeError, () => encodeAll(u8, 5), 'invalid-value');
});

test.for([
  { framing: 'csv' },
  { framing: { delimiter: '' } },
  { framing: { prefix: word } },
  { skip: -1 },
  { onError: 1 },
])('%o is a LayoutError', (options) => {
  expect(() => createDecoder(u8, options)).toThrow(LayoutError);
});

describe('sources', () => {
  const chunks = () => [hex('00'), hex('0100'), hex('02')];
  const readerOnly = (stream) => ({ getReader: () => stream.getReader() });

  test.for([
    ['an array', chunks],
    ['bytes', () => hex('00010002')],
    ['a Node stream', () => Readable.from(chunks())],
    ['a web stream', () => Readable.toWeb(Readable.from(chunks()))],
    ['a web stream that is not iterable', () => readerOnly(Readable.toWeb(Readable.from(chunks())))],
  ])('$0', async ([, make]) => expect(await collect(decodeStream(u16, make()))).toEqual([1, 2]));

  test('anything else is refused', async () => {
    expect(() => decodeStream(u8, 'text')).toThrow(LayoutError);
    await expect(collect(decodeStream(u8, ['text']))).rejects.toThrow('expected a Uint8Array');
  });

  test('a source is read no faster than its records are taken, and closed on leaving', async () => {
    const seen = { pulled: 0, closed: false };
    function* endless() {
      try {
        for (; ; seen.pulled++) yield hex('0102');
      } finally {
        seen.closed = true;
      }
    }
    let taken = 0;
    for await (const _ of decodeStream(u8, endless())) if (++taken === 5) break;
    expect(seen).toEqual({ pulled: 2, closed: true });
  });

  test('bad data delivers the records before it, and closes the source', async () => {
    const source = Readable.from([utf8('12x'), utf8('4')]);
    const records = [];
    await expect(collect(decodeStream(text(1, Number), source), records)).rejects.toMatchObject({ record: 3 });
    expect([records, source.destroyed]).toEqual([[1, 2], true]);
  });

  test("the source's own error comes through", async () => {
    const failing = new ReadableStream({ pull: (controller) => controller.error(new Error('reset')) });
    await expect(collect(decodeStream(u8, readerOnly(failing)))).rejects.toThrow('reset');
  });

  test('calls that overlap get the records in order', async () => {
    const records = decodeStream(u16, Readable.from(chunks()));
    expect((await Promise.all([records.next(), records.next(), records.next()])).map(({ value }) => value)).toEqual(
      [1, 2, undefined],
    );
  });

  test('encodeStream gives one whole record a chunk', async () => {
    expect(
      (await collect(encodeStream(word, Readable.from(['a', 'bc']), { framing: { prefix: u8 } }))).map(toHex),
    ).toEqual(['0161', '026263']);
  });
});
