import 'byteplan/charsets';
import { bytes, cstring, decode, javaUtf, rest, string, struct, text, u8, uuid } from 'byteplan';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  hex,
  utf8,
} from '../../support/helpers.js';

enum Level {
  Low = 1,
  High = 20,
}
enum Side {
  Buy = 'B',
  Sell = 'S',
}
const cents = text({ value: 6, scale: 2 }, Number);

test.for([
  [text(5), ' ab', ' ab  '],
  [text(3), '', '   '],
  [text({ value: 4, align: 'right', pad: '*' }), 'a*', '**a*'],
  [text({ value: 3, optional: true }), undefined, '   '],
  [text(-1), 'ab  ', 'ab  '],
  [text(5, Number), -42, '-0042'],
  [text(5, Number), 1.25, '01.25'],
  [text(10, Number), 1e-7, '00.0000001'],
  [text({ value: 5, pad: ' ' }, Number), -42, '  -42'],
  [text({ value: 5, align: 'left' }, Number), 40, '40   '],
  [text({ value: 6, format: '0.00' }, Number), 1.5, '001.50'],
  [text({ value: 3, optional: true }, Number), undefined, '   '],
  [text(16, Number), Number.MAX_SAFE_INTEGER, '9007199254740991'],
  [cents, 19.9, '001990'],
  [text({ value: 20, scale: 2 }), '-12345678901234567.80', '-1234567890123456780'],
  [text(21, BigInt), 10n ** 20n, `1${'0'.repeat(20)}`],
  [text(5, Boolean), true, 'true '],
  [text({ value: 1, format: 'Y/N' }, Boolean), false, 'N'],
  [text(3, Level), Level.High, '020'],
  [text({ value: 4, byName: true }, Level), Level.Low, 'Low '],
  [text(1, Side), Side.Sell, 'S'],
  [text(2, Uint8Array), utf8('a '), 'a '],
  [text({ value: 2, optional: true }, Uint8Array), undefined, '  '],
  [text({ value: 3, pad: '.', align: 'right' }, Uint8Array), utf8('abc'), 'abc'],
  [text(5, { parse: (list) => list.split(','), format: (list) => list.join() }), ['a', 'b'], 'a,b  '],
])('case %#: "$2"', ([codec, value, written]) => expectBothWays(codec, value, utf8(written)));

test('numbers may have spaces on either side, and a plus', () => {
  for (const written of [' +12 ', '12   ', '+0012']) expectDecodes(text(5, Number), utf8(written), 12);
});

test('floating-point noise is no extra decimal', () => {
  expectEncodes(cents, 0.1 + 0.2, utf8('000030'));
  expectBadValue(cents, 0.305, { code: 'invalid-value', message: 'more than 2 decimals' });
});

test.for([
  [text(3, Number), '   ', 'set optional'],
  [text(3, Number), '1 2', 'expected digits'],
  [text(3, Number), '1e2', 'expected digits'],
  [text(3, Number), '0x1', 'expected digits'],
  [cents, '001.50', 'expected digits'],
  [text(16, Number), '9007199254740993', 'use BigInt, or String with scale'],
  [text(1, Side), 'X', 'one of "B", "S"'],
  [text(4, Boolean), 'yes ', '"true", "false"'],
])('"$1" is refused', ([codec, written, message]) =>
  expectBadBytes(codec, utf8(written), { code: 'invalid-value', message }),
);

test.for([
  [text(2), 'abc', 'overflow'],
  [text(9), '\ud800', 'invalid-value'],
  [text({ value: 2, charset: 'latin1' }), '한', 'invalid-value'],
  [text({ value: 2, charset: 'shift_jis' }), '¥', 'invalid-value'],
  [text(30, Number), 1e20, 'overflow'],
  [text(3, Number), NaN, 'invalid-value'],
  [text(3, BigInt), 1, 'invalid-value'],
  [text(1, Side), 'X', 'invalid-value'],
  [text(3, { parse: String, format: () => 1 }), 1, 'invalid-value'],
  [text({ value: 3, charset: 'utf-16le' }), 'a', 'invalid-value'],
  [string(3), 'ab', 'invalid-value'],
  [cstring(), 'a\0b', 'invalid-value'],
  [cstring({ size: 2 }), 'abc', 'overflow'],
  [string(u8), 'x'.repeat(256), 'overflow'],
  [uuid, 'nope', 'invalid-value'],
])('bad value, case %#', ([codec, value, code]) => expectBadValue(codec, value, code));

test('strings and bytes', () => {
  expectBothWays(javaUtf, '\0😀', '0008 c080 eda0bd edb880');
  expectBothWays(cstring({ size: 2 }), 'ab', '6162');
  expectDecodes(cstring({ size: 4 }), '6100ffff', 'a');
  expectBothWays(string(rest), '\ufeffa', 'efbbbf61');
  expectBothWays(uuid, '00112233-4455-6677-8899-aabbccddeeff', '00112233445566778899aabbccddeeff');
  expectBothWays(struct({ n: u8, s: text({ lengthField: 'n' }) }), { n: 3, s: ' a ' }, '03206120');
  expectBadBytes(cstring(), '6162', 'short-input');
  expectBadBytes(string(rest), 'fffe6100', 'invalid-value', { charset: 'utf-16' });
  expectBadBytes(javaUtf, '0002 c181', 'invalid-value');
  for (const malformed of ['c080', 'eda080', 'f4908080', 'e282', 'ff', `${'61'.repeat(70)}ff`])
    expectBadBytes(string(rest), malformed, 'invalid-value');
});

test('bytes are a copy unless a view is asked for', () => {
  const input = Buffer.from([1, 2]);
  const [copy, view] = [bytes(2), bytes(2, { view: true })].map((codec) => decode(codec, input));
  input.fill(9);
  expect([copy, view]).toStrictEqual([hex('0102'), hex('0909')]);
});

describe('dates', () => {
  const date = (format, value, timeZone?) => text({ value, format, timeZone }, Date);

  test.for([
    ['yyyyMMdd', '00010101', '0001-01-01T00:00Z'],
    ['yyMMdd', '991231', '2099-12-31T00:00Z'],
    ['yyyyDDD', '2024366', '2024-12-31T00:00Z'],
    ['HHmm', '2359', '1970-01-01T23:59Z'],
    ['EEEE, d MMMM yyyy', 'Thursday, 29 February 2024', '2024-02-29T00:00Z'],
    ["h 'o''clock' a", "12 o'clock AM", '1970-01-01T00:00Z'],
    ['yyyyMMddHHmm', '202407011200', '2024-07-01T16:00Z', 'America/New_York'],
    ['yyyyMMddHHmm', '202411030130', '2024-11-03T05:30Z', 'America/New_York'],
    ['yyyyMMdd', '20181104', '2018-11-04T03:00Z', 'America/Sao_Paulo'],
    ['yyyyMMddHHZ', '2024010109+0900', '2024-01-01T00:00Z', 'Asia/Seoul'],
    ['yyyyMMddHHX', '2024010109+09', '2024-01-01T00:00Z', '+09:00'],
  ])('$0 reads $1', ([format, written, iso, zone]) =>
    expectBothWays(date(format, written.length, zone), new Date(iso), utf8(written)),
  );

  test.for([
    ['yyyyMMdd', '20230229'],
    ['yyyyMMdd', '00000000'],
    ['yyyyMMdd', '2023-1-1'],
    ['HHmm', '2500'],
    ['E yyyyMMdd', 'Mon 20240229'],
    ['ssSSSSSS', '01000001'],
    ['yyyyMMddHHmm', '202403100230', 'America/New_York'],
  ])('$0 refuses $1', ([format, written, zone]) =>
    expectBadBytes(date(format, written.length, zone), utf8(written), 'invalid-value'),
  );

  test('a date that the pattern cannot hold', () => {
    expectBadValue(date('yyMMdd', 6), new Date('1999-12-31'), 'overflow');
    expectBadValue(date('yyyyMMdd', 8), new Date(NaN), 'invalid-value');
    expectBadValue(date('yyyyXXX', 10, 'Asia/Seoul'), new Date('1800-06-01'), 'overflow');
  });

  test.for([
    ['PlainDate', 'yyyyMMdd', '20240229', '2024-02-29'],
    ['PlainDate', undefined, '2024-02-29', '2024-02-29'],
    ['PlainTime', 'HHmmssSSSSSSSSS', '235958123456789', '23:59:58.123456789'],
    ['PlainDateTime', 'yyyyMMddHHmm', '202402291230', '2024-02-29T12:30:00'],
    ['PlainYearMonth', 'MM/yy', '02/24', '2024-02'],
    ['PlainMonthDay', 'MMdd', '0229', '02-29'],
    ['Instant', 'yyyyMMddHHssSSSSSS', '202402290901000001', '2024-02-29T00:00:01.000001Z'],
    ['ZonedDateTime', 'yyyyMMddHHXXX', '2024022909-05:00', '2024-02-29T09:00:00-05:00[-05:00]'],
  ])('Temporal.$0 as $1', ([name, format, written, iso]) => {
    const codec = text({ value: written.length, format, timeZone: 'Asia/Seoul' }, Temporal[name]);
    const value = decode(codec, utf8(written));
    expect([value.constructor, String(value)]).toEqual([Temporal[name], iso]);
    expectEncodes(codec, value, utf8(written));
    expectBadValue(codec, iso, 'invalid-value');
  });
});

test.for([
  [text({}), 'give either a width'],
  [text(8, Date), 'a Date needs a format'],
  [text({ value: 8, format: 'YYYYMMDD' }, Date), 'the letters are'],
  [text({ value: 4, format: 'hhmm' }, Date), 'use H'],
  [text({ value: 4, format: 'HHmm' }, Temporal.PlainDate), 'lacks'],
  [text({ value: 4, format: 'yyyy', timeZone: 'Mars/Olympus' }, Date), 'unknown timeZone'],
  [text({ value: 4, format: 'yyyy' }), 'format is for'],
  [text({ value: 4, format: '#' }, Number), "'0.00'"],
  [text({ value: 1, format: 'Y' }, Boolean), "'Y/N'"],
  [text({ value: 4, scale: 2 }, BigInt), 'scale needs'],
  [text({ value: 4, align: 'left', pad: '0' }, Number), 'would change the value'],
  [text({ value: 4, pad: 'ab' }), 'one character'],
  [text(4, Map), 'has no text form'],
  [text(4, {}), 'expected an enum'],
  [text({ value: 4, charset: 'klingon' }), 'unknown charset'],
])('a wrong declaration says: $1', ([codec, message]) => expectBadLayout(codec, message));
