import { decode, sizeOf, struct, text } from 'byteplan';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadValue,
  expectBothWays,
  expectWarning,
  utf8,
  warningsOf,
} from '../../support/helpers.js';

const field = (format, type = Date, more = {}) => text({ value: -1, format, ...more }, type);
const isoField = (type) => text(-1, type);

describe('a Temporal class without a format', () => {
  test('refuses a time that the clocks skipped', () => {
    const expected = { code: 'invalid-value', message: 'the clocks skipped it' };
    expectBadBytes(isoField(Temporal.ZonedDateTime), utf8('2024-03-10T02:30[America/New_York]'), expected);
  });

  test.for([
    ['2024-11-03T01:30[America/New_York]', '2024-11-03T01:30:00-04:00[America/New_York]'],
    ['2024-11-03T01:30-05:00[America/New_York]', '2024-11-03T01:30:00-05:00[America/New_York]'],
    ['2018-11-04[America/Sao_Paulo]', '2018-11-04T01:00:00-02:00[America/Sao_Paulo]'],
  ])('reads $0', ([written, value]) =>
    expect(String(decode(isoField(Temporal.ZonedDateTime), utf8(written)))).toBe(value),
  );

  test.for([
    [Temporal.PlainTime, '23:59:60'],
    [Temporal.PlainDateTime, '20161231T235960'],
    [Temporal.Instant, '2016-12-31T23:59:60Z'],
  ])('refuses the second 60 of $1', ([type, written]) => {
    expectBadBytes(isoField(type), utf8(written), { message: 'no such time' });
  });

  test('a duration may end in 60', () =>
    expect(decode(isoField(Temporal.Duration), utf8('PT123460S')).seconds).toBe(123_460));
});

test.for([
  ['GMT+9', '2024-02-29T12:00:00+09:00[+09:00]'],
  ['UTC-0330', '2024-02-29T12:00:00-03:30[-03:30]'],
  ['Z', '2024-02-29T12:00:00+00:00[UTC]'],
])('a ZonedDateTime may be in $0', ([timeZone, value]) => {
  const type = field('yyyyMMddHH', Temporal.ZonedDateTime, { timeZone });
  expectBothWays(type, Temporal.ZonedDateTime.from(value), utf8('2024022912'));
  expect(String(decode(type, utf8('2024022912')))).toBe(value);
});

// As java.time writes and reads them.
test.for([
  ['yyyyMMddZHHmmss', '+09:00', '20240229+0900210000'],
  ['yyyyMMddXHHmmss', '+09:00', '20240229+09210000'],
  ['yyyyMMddXHHmmss', '+05:30', '20240229+0530173000'],
  ['yyyyMMddXXXHHmmss', 'UTC', '20240229Z120000'],
  ['yyyyMMddXXX:HH', '-05:00', '20240229-05:00:07'],
])('digits may follow an offset, as in $0 $2', ([format, timeZone, written]) => {
  expectBothWays(field(format, Date, { timeZone }), new Date('2024-02-29T12:00Z'), utf8(written));
});

test('the minutes of an offset are not taken for a field that is cut short', () => {
  expectBadBytes(field('ZHHmm'), utf8('+090012'), 'invalid-value');
});

describe('mistakes', () => {
  test.for([
    ['yyyyMd', 'side by side'],
    ['HmmssS d', undefined],
    ['MddH', 'side by side'],
    ['yyyymmdd', 'write the month as MM'],
    ['mm/yy', 'write the month as MM'],
    ['yyyy-mm-dd HH:mm', 'write the month as MM'],
    ['HH:MM:ss', 'write the minute as mm'],
    ['yyyyMMDD', 'the month as dd'],
    ['HHmmSS', 'the second as ss'],
    ...['yyyyMMd', 'M/d/yyyy H:m:s', 'ddHHmm', 'mm:ss.SS', 'yyDDD', 'HH MM/dd', 'yyyyMMddHHmmssSSS'].map(
      (format) => [format],
    ),
  ])('the format $0', ([format, fix]) => {
    const warnings = warningsOf(() => sizeOf(struct({ at: field(format) })));
    expect(warnings).toEqual(fix ? [expect.stringMatching(`^at: the date format "${format}" has .*${fix}`)] : []);
  });

  test('a date that would read back as another, or as none, is not written', () => {
    const type = field('yyyyMd');
    expectWarning(() => sizeOf(type), 'yyyyMd');
    expectBothWays(type, new Date('2024-11-01'), utf8('2024111'));
    for (const day of ['2024-01-11', '2024-01-31'])
      expectBadValue(type, new Date(day), { code: 'invalid-value', message: 'would not read back' });
    expectBadValue(field("d'1'"), new Date('2024-01-01'), 'invalid-value');
  });

  test('an abbreviation for a zone keeps its meaning, and says what that is', () => {
    const type = field('yyyyMMddHH', Date, { timeZone: 'BST' });
    expectWarning(() => sizeOf(type), 'timeZone "BST" is taken as Asia/Dhaka');
    expectBothWays(type, new Date('2024-07-01T06:00Z'), utf8('2024070112'));
    expect(
      warningsOf(() => ['UTC', 'CET', 'EST', '+09'].map((timeZone) => sizeOf(field('HH', Date, { timeZone })))),
    ).toEqual([]);
  });
});
