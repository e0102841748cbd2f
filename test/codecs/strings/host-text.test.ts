import 'byteplan/charsets';
import { ConvertData, sizeOf, struct, text } from 'byteplan';
import { decodeAll } from 'byteplan/stream';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, test } from 'vitest';
import {
  MODES,
  classOf,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectWarning,
  thrownBy,
  utf8,
} from '../../support/helpers.js';

describe('dates', () => {
  test('41: baseYear', () => {
    const born = text({ value: 6, format: 'yyMMdd', baseYear: 1930 }, Date);
    expectBothWays(born, new Date('1971-09-23'), utf8('710923'));
    expectBothWays(born, new Date('1930-01-01'), utf8('300101'));
    expectBothWays(born, new Date('2029-12-31'), utf8('291231'));
    for (const day of ['1929-12-31', '2030-01-01'])
      expectBadValue(born, new Date(day), { code: 'overflow', message: /1930 to 2029/ });
    expectBadBytes(text({ value: 6, format: 'yyMMdd', baseYear: 1900 }, Date), utf8('000229'), 'invalid-value');
    expectWarning(() => sizeOf(text({ value: 2, format: 'yy', baseYear: '1930' }, Date)), 'baseYear must be');
  });

  test('41: 24:00 is the next midnight', () => {
    const hourly = text({ value: 10, format: 'yyyyMMddHH' }, Date);
    expectDecodes(hourly, utf8('2023013124'), new Date('2023-02-01T00:00Z'));
    expectBothWays(hourly, new Date('2023-02-01T00:00Z'), utf8('2023020100'));
    // That day has 23 hours.
    expectDecodes(hourly, utf8('2023031224'), new Date('2023-03-13T04:00Z'), { timeZone: 'America/New_York' });
    expectDecodes(
      text({ value: 4, format: 'HHmm' }, Temporal.PlainTime),
      utf8('2400'),
      Temporal.PlainTime.from('00:00'),
    );
    expectDecodes(
      text({ value: 23, format: 'E yyyy-MM-dd HH:mmXX' }, Date),
      utf8('Sun 2023-12-31 24:00Z  '),
      new Date('2024-01-01'),
    );
    for (const bad of ['2023013125', '2023023024']) expectBadBytes(hourly, utf8(bad), { message: /no such date/ });
    expectBadBytes(text({ value: 4, format: 'HHmm' }, Date), utf8('2401'), { message: /no such date/ });
  });
});
