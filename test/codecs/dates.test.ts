import { decode, text } from 'byteplan';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, test } from 'vitest';
import { expectBadBytes, expectBothWays, utf8 } from '../support/helpers.js';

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
