import 'byteplan/charsets';
import { constant, EncodeError, oneOf, rest, string, struct, text, u8 } from 'byteplan';
import { encodeAll } from 'byteplan/stream';
import { expect, test } from 'vitest';
import { decodeInChunks, expectFailure, hex, MODES, toHex } from '../support/helpers.js';

function expectFramed(type, records, written, options) {
  for (const mode of MODES) {
    expect(toHex(encodeAll(type, records, { ...options, ...mode }))).toBe(toHex(hex(written)));
    for (const size of [1, 3, 100])
      expect(decodeInChunks(type, hex(written), size, { ...options, ...mode })).toEqual(records);
  }
}

// The bytes are iconv's.
test.for([
  ['shift_jis', '|', 'ポスト', '837c 8358 8367 7c'],
  ['shift_jis', '||', 'ポ', '837c 7c7c'],
  ['gbk', '|', '億億', '837c 837c 7c'],
  ['gb18030', '9', '😀', '9439fc36 39'],
  ['big5', '\\', '功', 'a55c 5c'],
  ['cp949', 'A', '갂', '8141 41'],
  ['euc-jp', '、', '亜■', 'b0a1 a2a3 a1a2'],
  ['iso-2022-jp', '|', '日', '1b2442 467c 1b2842 7c'],
])('in $0, $1 is not found inside $2', ([charset, delimiter, word, written]) =>
  expectFramed(string(rest), [word, word], written + written, { charset, framing: { delimiter } }),
);

const piped = { charset: 'shift_jis', framing: { delimiter: '|' } };

test('a delimiter that is a character of the record is still refused, and one of bytes matches anywhere', () => {
  expectFailure(EncodeError, () => encodeAll(string(rest), ['ポ|'], piped), { message: 'contains the delimiter' });
  const options = { ...piped, framing: { delimiter: hex('7c') } };
  expectFailure(EncodeError, () => encodeAll(string(rest), ['ポ'], options), { message: 'contains the delimiter' });
});

test('a binary byte before the delimiter is no start of a character', () => {
  const type = struct({ name: text(2), n: u8 });
  expectFramed(
    type,
    [
      { name: 'あ', n: 0x83 },
      { name: 'ポ', n: 1 },
    ],
    '82a0 83 7c  837c 01 7c',
    piped,
  );
  expectFailure(EncodeError, () => encodeAll(type, [{ name: 'ポ', n: 0x83 }], piped), {
    message: 'inside a character',
  });
});

test('reading goes on in step after a record that is too long', () => {
  for (const size of [1, 2, 100]) {
    const codes = [];
    const options = { ...piped, limits: { maxRecordBytes: 4 }, onError: ({ code }) => codes.push(code) };
    expect(decodeInChunks(string(rest), hex(`${'837c'.repeat(9)} 7c 837c 7c`), size, options)).toEqual(['ポ']);
    expect(codes).toEqual(['limit']);
  }
});

test('a delimiter in a case that had to be tried is blamed on its own field alone', () => {
  const caseOf = (tag) => struct({ name: string(u8), tag: constant(tag, u8) });
  const write = () =>
    encodeAll(oneOf(caseOf(1), caseOf(2)), [{ name: 'a;', tag: 2 }], { framing: { delimiter: ';' } });
  expectFailure(EncodeError, write, { path: 'name', offset: 0 });
});
