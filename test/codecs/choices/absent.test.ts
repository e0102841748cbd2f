import 'byteplan/charsets';
import { ConvertData, bcd, packed, sizeOf, struct, text, u8, zoned } from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { decodeAll } from 'byteplan/stream';
import { expect, test } from 'vitest';
import {
  MODES,
  classOf,
  decodeInChunks,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  expectWarning,
  utf8,
} from '../../support/helpers.js';

const date = text({ value: 8, format: 'yyyyMMdd', absent: ['0', ' ', '99991231', 0xff] }, Date);

test('38: a date of zeros, zoned blanks and packed low values', () => {
  expectBothWays(date, undefined, utf8('00000000'));
  expectBothWays(zoned({ digits: 4, absent: ' ', charset: 'ibm037' }), undefined, '40 40 40 40');
  expectBothWays(zoned({ digits: 4, absent: 0x40 }), undefined, '40 40 40 40');
  expectBothWays(packed({ digits: 5, absent: 0 }), undefined, '00 00 00');
  expectBothWays(packed({ digits: 5, absent: 0 }), 0, '00 00 0c');
  expectBothWays(packed({ digits: 3, absent: ' ' }), undefined, '40 40', { charset: 'ibm037' });
  expectBothWays(bcd(2, { absent: 0xff }).le, undefined, 'ff ff');
});

test('every form is read, and all else as usual', () => {
  for (const bytes of [utf8('        '), utf8('99991231'), 'ff'.repeat(8)]) expectDecodes(date, bytes, undefined);
  expectBothWays(date, new Date('2024-02-29'), utf8('20240229'));
  expectBadBytes(date, utf8('00000001'), 'invalid-value');
  expectBadBytes(date, utf8('0000'), 'short-input');
});

test('a value that would be written as a form is refused', () => {
  const message = /would be written as an absent form/;
  expectBadValue(
    struct({ id: u8, date }),
    { id: 1, date: new Date('9999-12-31') },
    { message, path: 'date', offset: 1 },
  );
  expectBadValue(text({ value: 3, absent: '0' }, Number), 0, { message });
  expectBadValue(text({ value: 3, absent: ' ' }), '', { message });
  expectBadValue(packed({ digits: 3, absent: '999' }), 999, { message });
  expectBadValue(zoned({ digits: 3, sign: 'trailing', absent: '999' }), 999, { message });
});

test('a whole text is padded', () => {
  expectBothWays(text({ value: 5, absent: 'N/A' }), undefined, utf8('N/A  '));
  expectBothWays(text({ value: 5, absent: 'N/A' }, Number), undefined, utf8('  N/A'));
  expectBothWays(text({ value: 5, absent: '-99' }, Number), undefined, utf8('-0099'));
  expectDecodes(text({ value: 5, absent: '-99' }, Number), utf8('  -99'), undefined);
  expectBothWays(packed({ digits: 3, absent: ['999', '000f'] }), undefined, '999c');
  expectDecodes(packed({ digits: 3, absent: ['999', '000f'] }), '000f', undefined);
  expectBothWays(text({ value: 3, absent: 'なし', widthUnit: 'chars' }), undefined, utf8('なし '));
  expectBothWays(text({ value: 4, absent: '*', charset: 'utf-16le' }), undefined, '2a002a00');
});

test('a width from the data', () => {
  const type = struct({ n: u8, name: text({ lengthField: 'n', absent: '*' }) });
  expectBothWays(type, { n: 3, name: undefined }, '03 2a2a2a');
  expectBothWays(type, { n: 0, name: '' }, '00');
  expectEncodes(type, {}, '01 2a');
  expectBadValue(type, { name: '**' }, { path: 'name', message: /absent form/ });
  expectBothWays(text({ value: -1, absent: 'none' }), undefined, utf8('none'));
});

test.for(MODES)('in trimmed lines and in chunks, %o', (mode) => {
  const type = struct({ id: text(1), n: zoned({ digits: 3, absent: [' ', '?'.repeat(2)] }) });
  expect(decodeAll(type, utf8('A\nB??\nC012'), { framing: 'lines', ...mode })).toEqual([
    { id: 'A' },
    { id: 'B' },
    { id: 'C', n: 12 },
  ]);
  expect(decodeInChunks(type, utf8('A   B012'), 1, mode)).toEqual([{ id: 'A' }, { id: 'B', n: 12 }]);
});

test('on a class, and in JSON', () => {
  const Row = classOf({ n: ConvertData({ value: 2, absent: '-' }, Number) }, 'Row', { n: 5 });
  expectBothWays(Row, { n: undefined }, utf8('--'));
  const type = struct({ date });
  for (const value of [{}, { date: new Date(0) }])
    expect(fromPlain(type, JSON.parse(JSON.stringify(toPlain(type, value))))).toEqual(value);
});

test('wrong declarations', () => {
  expectBadLayout(text({ value: 2, absent: 'none' }), 'does not fit');
  expectBadLayout(packed({ digits: 3, absent: 'no' }), 'does not fit');
  expectBadLayout(text({ value: 2, absent: '€', charset: 'ascii' }), 'does not fit');
  for (const absent of [true, 256, [null]])
    expectWarning(() => sizeOf(text({ value: 2, absent })), 'absent must be');
});
