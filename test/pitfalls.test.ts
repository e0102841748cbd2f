// Faults that users of other libraries have met. The one about a Content-Security-Policy needs a browser: see test/checks.
import 'byteplan/charsets';
import {
  ByteProperty,
  ConvertData,
  EncodeError,
  Iteration,
  bits,
  cstring,
  decode,
  flag,
  i32,
  packed,
  sizeOf,
  struct,
  text,
  u16,
  u8,
  zoned,
} from 'byteplan';
import { decodeAll, encodeStream } from 'byteplan/stream';
import { expect, test } from 'vitest';
import { expectBadBytes, expectBadValue, expectBothWays, hex, toText, utf8 } from './support/helpers.js';

const lines = { framing: 'lines' };

test('a view with a byteOffset', () => expect(decode(u16, hex('ff1234').subarray(1))).toBe(0x1234));

test('bit fields past 32 bits', () =>
  expectBothWays(struct({ a: bits(33), b: bits(7) }), { a: 0x155555555, b: 0 }, 'aaaaaaaa80'));

test('byte order does not change bit order', () =>
  expectBothWays(struct({ a: flag, b: bits(7) }), { a: false, b: 1 }, '01', { endian: 'little' }));

test('a terminator is a whole code unit', () =>
  expectBothWays(cstring({ charset: 'UTF-16LE' }), 'AĀ', '4100 0001 0000'));

test('fixed strings are padded', () => expectBothWays(cstring({ size: 6 }), 'bar', '626172000000'));

test('widths are bytes', () => {
  const type = struct({ a: text(1), b: text(6), c: text(8) }, { charset: 'Shift_JIS' });
  expectBothWays(type, { a: '1', b: 'あああ', c: '20201218' }, '31 82a082a082a0 3230323031323138');
});

test('some files count characters', () => {
  expectBothWays(struct({ a: text(5), b: text(2, Number) }), { a: 'José', b: 12 }, utf8('José 12'), {
    widthUnit: 'chars',
  });
});

test('no half characters', () => expectBadValue(text(2), 'aé', 'overflow'));

test('stripping zeros keeps zero', () => expectBothWays(text(3, Number), 0, utf8('000')));

test('implied decimals', () => expectBothWays(text({ value: 5, scale: 2 }, Number), 0.05, utf8('00005')));

test('amounts never wrap', () => {
  expectBadValue(text(3, Number), 1000, 'overflow');
  expectBadValue(u8, 256, 'overflow');
  expectBadValue(i32, 1.5, 'invalid-value');
});

test('a missing field is not zero', () =>
  expectBadValue(struct({ price: text(5, Number) }), {}, { code: 'missing-value', path: 'price' }));

test('a line break inside a value', async () => {
  const chunks = encodeStream(
    struct({ id: text(1), note: text(3) }),
    [
      { id: '1', note: 'ok' },
      { id: '2', note: 'A\nB' },
    ],
    lines,
  );
  expect(toText((await chunks.next()).value)).toBe('1ok \n');
  const error = await chunks.next().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(EncodeError);
  expect(error).toMatchObject({ code: 'invalid-value', path: 'note', record: 2, offset: 6 });
  expect((await chunks.next()).done).toBe(true);
});

test('overpunched signs', () => {
  expectBothWays(zoned({ digits: 5, sign: 'trailing' }), 0, utf8('0000{'));
  expectBothWays(zoned({ digits: 7, sign: 'trailing' }), -4561, utf8('000456J'));
});

test('bad digits are not guessed', () => {
  expectBadBytes(zoned({ digits: 3 }), 'f940f0', 'invalid-value', { charset: 'cp037' });
  expectBadBytes(packed({ digits: 3 }), '1a2c', 'invalid-value');
});

test('the record length counts itself', () => {
  expect(decodeAll(text(-1), hex('00060000c1c2'), { framing: 'rdw', charset: 'cp037' })).toEqual(['AB']);
});

test('a DOS end-of-file mark', () => expect(decodeAll(text(1), hex('410a1a'), lines)).toEqual(['A']));

test('trailing blanks trimmed by an editor', () => {
  expect(decodeAll(struct({ a: text(1), b: text(3) }), utf8('AB'), lines)).toEqual([{ a: 'A', b: 'B' }]);
  expect(() => decodeAll(struct({ a: text(1), b: text(3, Number) }), utf8('A1'), lines)).toThrow('b at byte 1');
});

test('the fast path keeps the field name', () => {
  expectBadBytes(struct({ a: u8, b: struct({ c: text(1, Number) }).list() }), '00 02 31 78', {
    path: 'b[1].c',
    offset: 3,
  });
});

test('classes that refer to each other, or are declared later', () => {
  class Folder {
    @Iteration(1, () => File) files;
  }
  class File {
    @ByteProperty(u8) count;
    @Iteration({ countField: 'count' }, () => Folder) folders;
  }
  expectBothWays(Folder, { files: [{ count: 1, folders: [{ files: [{ count: 0, folders: [] }] }] }] }, '0100');
});

test("a subclass's fields stay out of its parent and its sibling", () => {
  class Base {
    @ConvertData(1) a: string;
  }
  class Left extends Base {
    @ConvertData(2) b: string;
  }
  class Right extends Base {
    @ConvertData(4) c: string;
  }
  expect([Left, Base, Right].map((type) => sizeOf(type))).toEqual([3, 1, 5]);
});
