import { describe, expect, test } from 'vitest';
import { patternOfFormat } from '../../../src/table/date-formats.js';
import { scratchFolder } from '../../support/processes.js';
import { byteplan } from '../command.js';

const scratch = scratchFolder();
const tableOf = (content) => scratch.write('pay ment.csv', content);
const decode = (table, input, ...flags) => byteplan(['decode', '-l', tableOf(table), ...flags], input);

const TABLE = `name,start,length,type,decimals,format,description
Account No.,1,4,AN,,,"The payer's, at the bank"
AMOUNT-DUE,5,5,N,2,,
paidOn,12,8,date,,CCYYMMDD,Für heute
`;
const RECORD = '004201250..20240229';
const JSON_LINE = '{"accountNo":"0042","amountDue":12.5,"paidOn":"2024-02-29T00:00:00.000Z"}\n';

describe('a table reads alike', () => {
  test.for([
    ['as it is', TABLE],
    ['with a total', `${TABLE.replace(',12,', ',1.2E+01,')}Total length,,19,,,,\n`],
    [
      'as Excel saves it',
      `\ufeffPayments;;\r\n;;\r\n${TABLE.replaceAll(',', ';').replaceAll('\n', '\r\n')};;;;;;\r\n`,
    ],
    ['in UTF-16 with tabs', Buffer.from(`\ufeff${TABLE.replaceAll(',', '\t')}`, 'utf16le')],
    ['in a code page', Buffer.from(TABLE, 'latin1'), '--csv-charset', 'latin1'],
    [
      'from 0, by its ends, and out of order',
      'End,Start,Field Name,Field,Type\n8,4,amount due,2,9(3)V99\n3,0,account_no,1,CHAR(4)\n18,11,Paid On,3,YYYYMMDD\n',
    ],
    [
      'by ranges',
      'Position,Name,Decimal places,Format\n1-4,AccountNo,,\n5-9,amountDue,2,\n10-11,FILLER,,\n12-19,paidOn,,yyyymmdd\n',
    ],
    [
      'without starts',
      'name,size,data type,format,notes\naccountNo,4,X,,typed, with commas\namountDue,5,"NUMBER(5,2)",,\nfiller,2,,,\npaidOn,8,D,yyyyMMdd,\n',
    ],
  ])('%s', async ([, table, ...flags]) => {
    expect(await decode(table, RECORD, ...flags)).toMatchObject({ err: '', out: JSON_LINE });
  });
});

test('a gap is written as spaces', async () => {
  expect((await byteplan(['encode', '-l', tableOf(TABLE)], JSON_LINE)).out).toBe(RECORD.replace('..', '  '));
});

test.for([
  ['S9(5)V99 COMP-3,4,,', '\x12\x34\x56\x7d', -12345.67],
  ['PIC S999,3,,', '12L', -123],
  ['ZZ9.99,6,2,', '  1.50', 1.5],
  ['N,6,,0.00', '001.50', 1.5],
  ['numeric,5,,9(4)V9', '00015', 1.5],
  ['N,20,2,', '12345678901234567890', '123456789012345678.90'],
  ['N8,8,,YYYYMMDD', '20240229', 20240229],
  ['N,3,,', '   ', undefined, '--absent', 'spaces'],
])('the type %s', async ([cells, record, value, ...flags]) => {
  const { out, err } = await decode(
    `name,type,length,decimals,format\nn,${cells}\n`,
    Buffer.from(record, 'latin1'),
    ...flags,
  );
  expect([err, JSON.parse(out)]).toEqual(['', { n: value }]);
});

test.for([
  ['YYMMDD', 'yyMMdd'],
  ['dd/mm/yyyy', 'dd/MM/yyyy'],
  ['CCYYDDD', 'yyyyDDD'],
  ['DD-MON-YYYY HH24:MI:SS', 'dd-MMM-yyyy HH:mm:ss'],
  ['yyyymmddhhmmss', 'yyyyMMddHHmmss'],
  ['YYYYMMDDHHMMSS', 'yyyyMMddHHmmss'],
  ['HHMM', 'HHmm'],
  ...["yyyy-MM-dd'T'HH:mm:ss.SSSXXX", 'hh:mm a', 'yyyyMMddHHmmssSSS', "d MMMM yyyy 'mid'"].map((pattern) => [
    pattern,
    pattern,
  ]),
])('the format %s is %s', ([format, pattern]) => expect(patternOfFormat(format)).toBe(pattern));

test('names follow --names, and stay apart', async () => {
  const table = 'name,length\nZip Code,1\nzip-code,1\n7,1\n__proto__,1\n';
  const keysOf = async (...flags) => Object.keys(JSON.parse((await decode(table, 'abcd', ...flags)).out));
  expect(await keysOf()).toEqual(['zipCode', 'zipCode_2', '_7', 'proto']);
  expect(await keysOf('--names', 'snake')).toEqual(['zip_code', 'zip_code_2', '_7', 'proto']);
  expect(await keysOf('--names', 'original')).toEqual(['Zip Code', 'zip-code', '_7', '__proto__']);
});

test.for([
  ['a,1,4,,\nb,4,2,,', 'row 3, field "b": it starts at 4, inside "a" of row 2, which ends at 4'],
  ['a,1,4,5,', 'row 2, field "a": a start of 1 and a length of 4 give the end 4, not 5'],
  ['a,3,,2,', 'row 2, field "a": it ends at 2, before its start at 3'],
  ['a,,4,,', 'row 2, field "a": it has no start'],
  ['a,1,,,AN', 'it has no length, and no end'],
  [',1,4,,', 'row 2: it has no name'],
  ['a,one,4,,', 'the start must be a whole number up to 16777216, not "one"'],
  ['a,1,99999999999,,', 'the length must be a whole number up to 16777216'],
  ['a,1,4,,money', 'the type "money" is not text, number, date or a COBOL picture'],
  ['a,1,4,,X(5)', 'the picture "X(5)" takes 5 bytes, but the length is 4'],
  ['a,1,4,,CHAR(5)', 'the type "CHAR(5)" contradicts the length, 4'],
  ['a,1,4,,X. 05 B PIC XXX', 'is not text, number, date or a COBOL picture'],
  ['a,1,8,,date', 'a date needs its format'],
  ['a,1,6,,YYYYMMDD', 'takes 8 characters, but the length is 6'],
  ['a,1,4,,AN,9', 'row 2 has more cells than the header'],
  ['', 'the table has no field'],
])('%j is refused', async ([rows, message]) => {
  const { code, err } = await decode(`name,start,length,end,type\n${rows}\n`, '');
  expect([code, err]).toEqual([2, expect.stringContaining(`pay ment.csv: `)]);
  expect(err).toContain(message);
});

test('a row without a position is no field, and says so', async () => {
  expect(await decode('name,start,length\nDetail record,,\na,1,1\n', 'x')).toMatchObject({
    out: '{"a":"x"}\n',
    err: expect.stringContaining('row 2 of the table, "Detail record", has no position'),
  });
});

test('import writes a class that reads the same, with the descriptions as text', async () => {
  const output = scratch.path('imported.ts');
  await byteplan(['import', tableOf(TABLE.replace('Für heute', '*/ throw 1; /*')), '-o', output]);
  expect(await byteplan(['decode', '-l', output, '-t', 'PayMent'], RECORD)).toMatchObject({
    err: '',
    out: JSON_LINE,
  });
  expect((await byteplan(['layout', output, '--format', 'markdown'])).out).toContain("The payer's, at the bank");
});
