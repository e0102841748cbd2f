import 'byteplan/charsets';
import { DecodeError, EncodeError, LayoutError, constant, oneOf, struct, text } from 'byteplan';
import { decodeAll, encodeAll } from 'byteplan/stream';
import { expect, test } from 'vitest';
import { MODES, decodeInChunks, expectFailure, hex, toHex, toText, utf8 } from '../../support/helpers.js';

const row = struct({ id: text(3, Number), name: text(5) });
const rows = [
  { id: 1, name: 'Al' },
  { id: 2, name: 'Bea' },
  { id: 3, name: '' },
];
const lines = { framing: 'lines' };
const asBytes = (input) => (typeof input === 'string' ? utf8(input) : input);

function everyWay(type, input, options) {
  const bytes = asBytes(input);
  return MODES.flatMap((mode) =>
    [1, 2, 7, bytes.length].map(
      (size) => () => decodeInChunks(type, bytes, size, { ...lines, ...options, ...mode }),
    ),
  );
}
const expectRecords = (type, input, records, options?) =>
  everyWay(type, input, options).forEach((read) => expect(read()).toEqual(records));
const expectRefused = (type, input, expected, options?) =>
  everyWay(type, input, options).forEach((read) => expectFailure(DecodeError, read, expected));

test.for([
  ['LF', '001Al   \n002Bea  \n003     \n'],
  ['CRLF', '001Al   \r\n002Bea  \r\n003     \r\n'],
  ['CR', '001Al   \r002Bea  \r003     \r'],
  ['mixed ends and none at the last', '001Al   \r\n002Bea  \r003     '],
  ['a byte-order mark', '\ufeff001Al   \n002Bea  \n003     \n'],
  ['empty lines', '\n001Al   \n\n   \n002Bea  \r\n\r\n003     \n\n'],
  ['an end-of-file mark', '001Al   \r\n002Bea  \r\n003     \r\n\x1a'],
  ['an end-of-file mark on the last line', '001Al\n002Bea\n003\x1a'],
  ['several end-of-file marks', `001Al\n002Bea\n003\n${'\x1a'.repeat(9)}`],
  ['the byte-order marks of joined files', '\ufeff001Al\n\ufeff002Bea\n\ufeff003  \n'],
  ['trimmed blanks', '001Al\n002Bea\n003\n'],
  ['extra blanks', `001Al${' '.repeat(30)}\n002Bea   \n003      \n`],
  ['no line ends', '001Al   002Bea  003     '],
  ['one line end, at the end', '001Al   002Bea  003     \r\n'],
  ['no line ends, and an end-of-file mark', '001Al   002Bea  003     \x1a'],
])('a file with $0', ([, file]) => expectRecords(row, file, rows));

test('EBCDIC line ends', () => {
  expectRecords(text(2), hex('c1c2 15 c3 25 c4 0d25 c5'), ['AB', 'C', 'D', 'E'], { charset: 'ibm037' });
  expect(toHex(encodeAll(text(1), ['A'], { ...lines, charset: 'ibm1047', newline: '\x85' }))).toBe('c115');
});

test('a long file without line ends is read as it comes', () => {
  expect(
    decodeInChunks(row, utf8('001Al   '.repeat(1000)), 100, { ...lines, limits: { maxRecordBytes: 2000 } }),
  ).toHaveLength(1000);
});

test('trimmed lines of several kinds', () => {
  const type = oneOf(
    struct({ kind: constant('H '), title: text(4) }),
    struct({ kind: constant('D1'), n: text({ value: 4, optional: true }, Number) }),
  );
  expectRecords(type, 'H\nD1\nD10007\n', [{ kind: 'H ', title: '' }, { kind: 'D1' }, { kind: 'D1', n: 7 }]);
});

test('UTF-16 is read if that is the charset, and otherwise refused as such', () => {
  const file = Buffer.from('\ufeffĊa\r\nb', 'utf16le');
  expectRecords(text(4), file, ['Ċa', 'b'], { charset: 'utf-16le' });
  for (const saved of [file, Buffer.from('001Al   \n', 'utf16le'), Buffer.from('001Al   \n', 'utf16le').swap16()]) {
    expectRefused(row, saved, { code: 'invalid-value', message: 'UTF-16' });
  }
});

test.for([
  ['ID NAME\n001Al\n', {}, 'option skip'],
  [Buffer.from('001Al\n002José \n', 'latin1'), {}, 'not utf-8 text; check the option charset'],
  ['001Al\n002한글과\n', { charset: 'cp949' }, 'looks like UTF-8'],
  ['\ufeff001é\n', { charset: 'latin1' }, 'the input is UTF-8 text'],
  [hex('f0f0f1c193404040'), {}, 'looks like EBCDIC'],
  ['001Al   ', { charset: 'ibm037' }, 'looks like ASCII'],
  ['001Al\n002Josée\n', {}, "widthUnit: 'chars'"],
])('the message names the cause: $2', ([file, options, message]) => expectRefused(row, file, { message }, options));

test('widths in characters are not misread when only blanks fall off the end', () => {
  const type = struct({ a: text(4), b: text(4) });
  expectRecords(type, 'ab  é   \n', [{ a: 'ab', b: 'é' }]);
  expectRefused(type, 'éa  bc  \n', { message: "widthUnit: 'chars'" });
  expectRecords(type, 'JoséAl\n', [{ a: 'José', b: 'Al' }], { widthUnit: 'chars' });
});

test('skip passes over a title', () =>
  expectRecords(row, 'A title that is much longer than a record\n001Al\n', [rows[0]], { skip: 1 }));

test('an error has the record, the line, the path and the offset in the whole input', () => {
  const file = '001Al\r\n\r\n0x2Bea\r\n003\r\n';
  expectRefused(row, file, {
    code: 'invalid-value',
    record: 2,
    line: 3,
    path: 'id',
    offset: 9,
    message: '(record 2, line 3)',
  });
  expect(expectFailure(DecodeError, () => decodeAll(row, utf8(file), lines), 'invalid-value').records).toEqual([
    rows[0],
  ]);
});

test('with onError, reading goes on, even past a line that is too long', () => {
  const bad = [];
  const options = {
    ...lines,
    limits: { maxRecordBytes: 10 },
    onError: (error, raw) => bad.push([error.code, error.line, toText(raw)]),
  };
  expect(decodeInChunks(row, utf8(`001Al\n0x2\n${'9'.repeat(50)}\n002Bea  x\n003\n`), 3, options)).toEqual([
    rows[0],
    rows[2],
  ]);
  expect(bad).toEqual([
    ['invalid-value', 2, '0x2'],
    ['limit', 3, '9'.repeat(10)],
    ['trailing-bytes', 4, '002Bea  x'],
  ]);
});

test('a run of records that ends inside one is an error', () =>
  expectRefused(row, '001Al   002Bea  003A', { code: 'short-input', record: 3 }));

test('encoding ends every line, and refuses what would not be read back', () => {
  expect(toText(encodeAll(row, rows.slice(0, 2), { ...lines, newline: '\r\n' }))).toBe('001Al   \r\n002Bea  \r\n');
  expect(toText(encodeAll(row, rows.slice(0, 2), { ...lines, newline: '' }))).toBe('001Al   002Bea  ');
  expectFailure(EncodeError, () => encodeAll(row, [{ id: 1, name: 'a\rb' }], lines), { path: 'name', record: 1 });
  expectFailure(EncodeError, () => encodeAll(text(-1), [''], lines), { message: 'empty line' });
  expectFailure(EncodeError, () => encodeAll(text(-1), ['\ufeffa'], lines), { message: 'byte-order mark' });
  expectFailure(LayoutError, () => encodeAll(row, [], { ...lines, newline: ';' }), { message: 'newline must be' });
});
