import { DecodeError, array, constant, encode, oneOf, struct, text, u32 } from 'byteplan';
import { fromPlain } from 'byteplan/json';
import { Temporal } from 'temporal-polyfill';
import { expect, test } from 'vitest';
import { expectFailure, toText } from '../support/helpers.js';
import { block, messageOf } from '../xml/documents.js';

const NEW_YORK = { timeZone: 'America/New_York' };
const day = text({ value: 8, format: 'yyyyMMdd' }, Date);
const moment = (type) => text({ value: 12, format: 'yyyyMMddHHmm' }, type);
const written = (type, plain, options = NEW_YORK) => toText(encode(type, fromPlain(type, plain, options), options));

test("a day without an offset is in the field's zone", () => {
  expect(written(struct({ d: day }), { d: '2024-02-29' })).toBe('20240229');
  expect(written(array(day, 1), ['2018-11-04'], { timeZone: 'America/Sao_Paulo' })).toBe('20181104');
  expect(written(struct({ d: day }, { timeZone: '-11:00' }), { d: '2024-02-29' }, {})).toBe('20240229');
});

test('also through a map, a choice and an XML block', () => {
  const same = day.map(
    (date) => date,
    (date) => new Date(date.getTime()),
  );
  expect(written(same, '2024-02-29')).toBe('20240229');
  const none = constant('00000000').map(
    () => undefined,
    () => '00000000',
  );
  expect(written(struct({ d: oneOf(none, day) }), { d: { $case: 1, value: '2024-02-29' } })).toBe('20240229');
  for (const size of ['size="8"', 'size="-1"']) {
    const message = messageOf(block('d', 'DateTimeString', size, { format: 'yyyyMMdd', nullable: true }));
    expect(written(message, { d: '2024-02-29' })).toBe('20240229');
  }
});

test.for([
  ['2024-02-29', '202402290000'],
  ['2024-02-29T10:30', '202402291030'],
  ['2024-02-29 10:30:00.000', '202402291030'],
  ['2024-02-29T10:30:00+0000', '202402290530'],
  ['2024-02-29 10:30:00+01', '202402290430'],
  ['2024-02-29T10:30:00Z', '202402290530'],
])('$0 is written as $1 in New York', ([plain, expected]) => {
  for (const type of [Date, Temporal.Instant, Temporal.ZonedDateTime])
    expect(written(moment(type), plain)).toBe(expected);
});

test.for([
  '2024-03-10T02:30',
  '2024-03-10T02:30[America/New_York]',
  '2024-02-30',
  '2016-12-31T23:59:60Z',
  '2024-02-29T25:00',
])('$0 is refused', (plain) => {
  for (const type of [Date, Temporal.Instant, Temporal.ZonedDateTime])
    expectFailure(DecodeError, () => fromPlain(struct({ d: moment(type) }), { d: plain }, NEW_YORK), { path: 'd' });
});

test('in a field without a zone, a day starts in UTC', () => {
  const seconds = u32.map(
    (count) => new Date(count * 1000),
    (date) => date.getTime() / 1000,
  );
  expect(fromPlain(seconds, '1970-01-02', NEW_YORK)).toEqual(new Date(86_400_000));
});
