import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../support/processes.js';
import { byteplan } from '../command.js';

const scratch = scratchFolder();
const layout = scratch.write(
  'layout.ts',
  `import { Transform } from 'class-transformer';
  import * as bp from 'byteplan';
  import { ConvertData, array, bool, constant, oneOf, struct, text, u8, when } from 'byteplan';
  const one = (field) => struct({ a: field, b: text(1) });
  export default struct({
    id: text(4),
    payer: struct({ name: text(6) }),
    amount: text({ value: 7, scale: 2 }, Number),
    day: text({ value: 8, format: 'ddMMyyyy', optional: true }, Date),
  });
  export const Texts = struct({ a: text(2), b: text(2) });
  export const Note = one(text(12));
  export const Exact = one(text({ value: 22, scale: 3 }, String));
  export const Whole = one(text(13, BigInt));
  export const Float = one(bp.f64);
  export const Flag = one(bool);
  export const List = one(array(text(1, Number), 2));
  export const Unix = one(bp.timestamp(bp.u32));
  export const Swapped = one(text({ value: 10, format: 'yyyy-dd-MM' }, Date));
  export const Own = one(text({ value: 4, scale: 2 }, String).map((s) => ({ s }), ({ s }) => s, { json: { to: ({ s }) => s, from: (s) => ({ s: s.trim() }) } }));
  export const Conditional = struct({ kind: text(1), note: when("kind == 'N'", text(2)) });
  export const Choice = oneOf(struct({ kind: constant('H'), n: text(2) }), struct({ kind: constant('D'), n: text(2, Number), m: text(1) }));
  export const Sized = oneOf(struct({ a: text(1) }), struct({ a: text(1), b: text(1) }));
  export class Halved {
    @ConvertData(2, Number) @Transform(({ value }) => value * 2, { toClassOnly: true }) a!: number;
    @ConvertData(1, String) b!: string;
  }`,
);
const encode = (input, ...flags) =>
  byteplan(['encode', '-l', layout, '--format', 'csv', '--framing', 'lines', ...flags], input);
const HEADER = 'id,payer.name,amount,day';
const PLAIN = `${HEADER}\n0042,Zoë,1234.5,2024-04-03\n7,"a,""b",-0.07,\n`;
const LINES = '0042Zoë  012345003042024\n7   a,"b  -000007        \n';
const EUROPEAN = 'id;payer.name;amount;day\r\n0042;Zoë;1.234,50;2024-04-03\r\n7;"a,""b";-0,07;\r\n';

describe('a file reads alike', () => {
  test.for([
    ['as it is', PLAIN],
    ['with a byte-order mark and CRLF', `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`],
    ['with CR, and no last one', PLAIN.trim().replaceAll('\n', '\r')],
    ['with semicolons and decimal commas', EUROPEAN],
    ['after sep=', `sep=|\n${EUROPEAN.replaceAll(';', '|')}`],
    ['as Unicode text', Buffer.from(`\ufeff${EUROPEAN.replaceAll(';', '\t')}`, 'utf16le')],
    ['in a code page', Buffer.from(PLAIN, 'latin1'), '--csv-charset', 'windows-1252'],
    ['under a title, with empty rows', `Amount,,,\n\n${PLAIN.replace('\n7', '\n,,,\n\n7')},,,\n\x1a`],
    [
      'with its columns in any order and case',
      ' DAY ,Amount,Payer.Name,ID,_offset,\n03042024,"1,234.50",Zoë,0042,1,\n,-.07,"a,""b",7,2,\n',
    ],
    ['as it is typed', 'id, payer.name, amount, day\n0042, Zoë, 1234.5, 2024-04-03\n7, "a,""b", -0.07,\n'],
    ['with another form of dates', PLAIN.replace('2024-04-03', '4/3/2024'), '--date-format', 'M/d/yyyy'],
    ['after a row that is skipped', PLAIN.replace('\n', '\nx,y,z,w\n'), '--skip', '1'],
  ])('%s', async ([, input, ...flags]) => {
    expect(await encode(input, ...flags)).toMatchObject({ code: 0, err: '', out: LINES });
  });

  test('in chunks of one byte', async () => {
    const bytes = Buffer.from(`\ufeff${EUROPEAN}`, 'utf16le');
    const chunks = (async function* () {
      for (const byte of bytes) yield Buffer.of(byte);
    })();
    expect((await encode(chunks)).out).toBe(LINES);
  });
});

const cell = (type, text, ...flags) => encode(`a;b\n"${text.replaceAll('"', '""')}";.\n`, '-t', type, ...flags);

test.for([
  ['Note', "'=1+1", '=1+1        '],
  ['Note', "''-x", "'-x         "],
  ['Note', "'tis", "'tis        "],
  ['Note', "'=1+1", "'=1+1       ", '--raw-text'],
  ['Note', '1.2E+11', '1.2E+11     ', '--raw-text'],
  ['Exact', '1234567890123456789,012', '1234567890123456789012'],
  ['Exact', '1,234', '0000000000000000001234', '--csv-decimal', 'comma'],
  ['Exact', '1,234', '0000000000000001234000', '--csv-decimal', 'point'],
  ['Exact', '0,123', '0000000000000000000123'],
  ['Exact', "\u22121'234'567.5", '-000000000001234567500'],
  ['Exact', '12,34,567.5', '0000000000001234567500'],
  ['Whole', '1.23456789012E+11', '0123456789012'],
  ['Whole', '1 000,00', '0000000001000'],
  ['Flag', 'TRUE', '\x01'],
  ['List', '[1, 2]', '12'],
  ['Own', '12,5', '1250'],
  ['Halved', '21', '42'],
  ['Swapped', '2024-31-01', '2024-31-01'],
  ['Unix', '1970-01-01 09:01:05', '\0\0\0A', '--time-zone', 'Asia/Seoul'],
])('%s takes %s', async ([type, text, written, ...flags]) => {
  expect(await cell(type, text, ...flags)).toMatchObject({ err: '', out: `${written}.\n` });
});

test.for([
  ['Note', '1.2E+11', 'a spreadsheet has dropped'],
  ['Whole', '1,23457E+11', 'a spreadsheet has dropped'],
  ['Exact', '1,234', 'pass --csv-decimal'],
  ['Exact', '1.234', 'pass --csv-decimal'],
  ['Exact', '1.5', 'expected a number, found "1.5"', '--csv-decimal', 'comma'],
  ['Exact', '12,34.5', 'expected a number'],
  ['Exact', '€ 5', 'expected a number'],
  ['Exact', '0.1234', 'more than 3 decimals'],
  ['Exact', '', 'found an empty cell'],
  ['Whole', '1.5', 'expected an integer'],
  ['Flag', 'maybe', 'expected a boolean'],
  ['List', '1, 2', 'expected JSON'],
  [
    'Swapped',
    '03/04/2024',
    'expected an ISO date or yyyy-dd-MM, found "03/04/2024"; for another form, pass --date-format',
  ],
  ['Swapped', '2024-03-04', 'is one date as ISO and another as yyyy-dd-MM'],
  ['Swapped', '31.02.2024', 'there is no such date', '--date-format', 'dd.MM.yyyy'],
  ['Note', 'more than twelve', 'but the field has 12'],
])('%s refuses %s, with its row and column', async ([type, text, cause, ...flags]) => {
  const { code, out, err } = await cell(type, text, ...flags);
  expect([code, out]).toEqual([1, '']);
  expect(err).toContain('a (row 2, column A "a"): ');
  expect(err).toContain(cause);
});

test('a float keeps an exponent, and the digits that decode writes', async () => {
  for (const number of ['1.2E+11', '-26786027397971970', '5e-324', '-0', 'NaN'])
    expect((await cell('Float', number, '--framing', 'none')).bytes.readDoubleBE()).toBe(Number(number));
  const json = await byteplan(['encode', '-l', layout, '-t', 'Float'], '{"a":-26786027397971970,"b":""}');
  expect(json.bytes.readDoubleBE()).toBe(-26786027397971970);
});

test('where commas part the cells, one before three digits is for thousands, unless the file shows otherwise', async () => {
  const amounts = (...texts) => encode(`a,b\n${texts.map((text) => `"${text}",.\n`).join('')}`, '-t', 'Exact');
  expect((await amounts('1,234', '1.234')).out.match(/[1-9]\d*/g)).toEqual(['1234000', '1234']);
  for (const texts of [
    ['1,5', '1,234'],
    ['1,234', '1,5'],
    ['1,5', '1.234'],
  ])
    expect((await amounts(...texts)).err).toMatch(/row 3.*--csv-decimal/);
});

test.for([
  [
    'a code page',
    Buffer.from(PLAIN, 'latin1'),
    'line 2 is not utf-8 text; save it as UTF-8, or name its charset, as in --csv-charset',
  ],
  ['no header', '1,2,3,4\n', 'no row is a header; one must name columns such as id, payer.name, amount, day'],
  ['a column twice', `${HEADER},ID\n`, 'row 1: the columns A and E are both "ID"'],
  [
    'a column too few',
    'id,amount\n1,2\n',
    'payer.name (row 2): expected a value, found undefined; the header has no such column',
  ],
  ['a cell too many', `${HEADER}\n\n1,a,2,5,\n1,a,2,,5\n`, '(row 4): column E has "5", but no name in the header'],
  ['a row that is cut', `${HEADER}\n1,a,2`, '(row 2): the row has 3 cells, but the header has 4'],
  ['an open quote', `${HEADER}\n1,a,2,\n1,"a,2,\n`, 'row 3: a quote is never closed'],
  ['a second header', PLAIN + PLAIN, 'this row is the header again'],
  [
    'a row past the limit',
    `${HEADER}\n1,"${'a\n'.repeat(200)}`,
    'row 2 is longer than 160 bytes',
    '--max-record-bytes',
    '40',
  ],
])('%s is refused', async ([, input, message, ...flags]) => {
  expect(await encode(input, '--keep-going', ...flags)).toMatchObject({
    code: 1,
    err: expect.stringContaining(message),
  });
});

test('--keep-going writes the good rows, and --redact quotes no cell', async () => {
  const { out, err, code } = await encode(PLAIN.replace('\n', '\n1,a,secret,\n'), '--keep-going', '--redact');
  expect([out, code]).toEqual([LINES, 1]);
  expect(err).toBe(
    'byteplan: amount (row 2, column C "amount"): expected a number, found …\nbyteplan: 1 bad record left out\n',
  );
});

test('what is not read gets a warning', async () => {
  const { err } = await encode(`x,y\na,b,nte\r\n1,2,3\r\n,,\r\n`.replace('x,y', 'x,y,z'), '-t', 'Texts');
  expect(err).toMatch(
    /column C, "nte", is no field[^]*row 1 stands above the header[^]*row 4 is empty, so it is no record/,
  );
});

test('a row of empty cells is a record in the form that decode writes', async () => {
  expect((await encode('a,b\n,\nx,\n', '-t', 'Texts')).out).toBe('    \nx   \n');
});

test('an empty cell is blank text where a condition asks for it, and else absent', async () => {
  expect((await encode('kind,note\nN,\nX,\n', '-t', 'Conditional')).out).toBe('N  \nX\n');
});

test("a choice goes by its constants, and takes no other case's cell", async () => {
  const choose = (rows, type = 'Choice') => encode(`kind,n,m\n${rows}`, '-t', type);
  expect((await choose('H,7,\nD,7,\n')).out).toBe('H7 \nD07 \n');
  expect((await choose('H,7,x\n')).err).toContain('m (row 2, column C "m"): "x" belongs to another kind of record');
  expect((await choose('D,x,\n')).err).toContain('n (row 2, column B "n"): expected a number');
  expect((await choose('Z,7,\n')).err).toContain('(row 2): the cells fit no case');
  expect((await encode('a,b\nx,\n', '-t', 'Sized')).err).toContain('only JSON can tell apart');
});

test('text that starts as a guard does comes back', async () => {
  const flags = ['-l', layout, '-t', 'Note', '--framing', 'lines', '--format', 'csv'];
  const lines = "'=1         .\n=1          .\n'           .\n";
  expect((await byteplan(['encode', ...flags], (await byteplan(['decode', ...flags], lines)).out)).out).toBe(lines);
});

test('CSV and its flags without --format csv name that', async () => {
  expect((await byteplan(['encode', '-l', layout], PLAIN)).err).toContain('if the file is CSV, pass --format csv');
  expect((await byteplan(['encode', '-l', layout, '--date-format', 'yyyy'])).err).toContain(
    '--date-format is for --format csv',
  );
});
