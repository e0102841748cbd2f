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

describe('signs and marks', () => {
  test.for([
    [{ sign: 'trailing', format: '0.00', pad: ' ' }, -12.5, ' 12.50-'],
    [{ sign: 'trailing', plus: ' ' }, 42, '0042 '],
    [{ sign: 'trailing', plus: ' ' }, -42, '0042-'],
    [{ sign: 'trailing', plus: '+', scale: 2 }, 0.42, '0042+'],
    [{ point: ',', format: '0.00' }, 12.5, '0012,50'],
    [{ plus: '+' }, 31, '+0031'],
    [{ plus: '+' }, 0, '+0000'],
    [{ plus: ' ' }, 31, ' 0031'],
    [{ plus: '+', pad: ' ' }, 31, '  +31'],
    [{ point: ',', group: '.', format: '0.00', pad: ' ' }, -1_234_567.5, ' -1.234.567,50'],
    [{ group: ' ', align: 'left' }, 1234.5678, '1 234.5678  '],
    [{ group: ',' }, 1234, '001,234'],
  ])('40: %o', ([options, value, written]) => {
    expectBothWays(text({ value: written.length, ...options }, Number), value, utf8(written));
  });

  test('on a BigInt, an exact decimal and a class, and in EBCDIC', () => {
    expectBothWays(text({ value: 6, group: '.', sign: 'trailing' }, BigInt), -1234n, utf8('1.234-'));
    expectBothWays(text({ value: 5, scale: 2, plus: '+' }), '1.50', utf8('+0150'));
    const Row = classOf({ n: ConvertData({ value: 3, sign: 'trailing', charset: 'ibm037' }, Number) });
    expectBothWays(Row, { n: -7 }, 'f0 f7 60');
  });

  test('a mark that stands elsewhere is refused', () => {
    const type = text({ value: 8, sign: 'trailing', point: ',', group: '.' }, Number);
    expectDecodes(type, utf8('  1234,5'), 1234.5);
    for (const bad of ['-12', '12.5', '1234.567', '1,2,3', '1,234.5', '-', '12--', '1E3', '.123'])
      expectBadBytes(type, utf8(bad.padStart(8)), { message: /expected a number such as "1.234,5-"/ });
    expectBadBytes(text({ value: 4, point: ',' }, Number), utf8('12.5'), 'invalid-value');
    expectBadValue(text({ value: 4, plus: '+' }, Number), 1234, 'overflow');
    expectBadLayout(text({ value: 8, group: '.' }, Number), 'set point');
  });

  test.for(MODES)('a line may have lost a blank that stands for a plus, but no digit, %o', (mode) => {
    const type = struct({ id: text(1), n: text({ value: 5, sign: 'trailing', plus: ' ' }, Number) });
    const read = (line) => decodeAll(type, utf8(line), { framing: 'lines', ...mode });
    expect(read('A0042\n')).toEqual([{ id: 'A', n: 42 }]);
    expect(thrownBy(() => read('A004\n')).code).toBe('short-input');
  });

  test('47a: exponents', () => {
    const type = text({ value: 8, exponent: true, pad: ' ' }, Number);
    for (const [written, value] of [
      ['1.E+3', 1000],
      ['-1.5e-3', -0.0015],
      ['.5E1', 5],
      ['0E999', 0],
    ])
      expectDecodes(type, utf8(written.padStart(8)), value);
    expectBothWays(type, 1000, utf8('    1000'));
    for (const bad of ['1E999', '1E-999', 'E3', '1E', '1E1.5'])
      expectBadBytes(type, utf8(bad.padStart(8)), 'invalid-value');
    expectBadBytes(text(8, Number), utf8('   1.E+3'), 'invalid-value');
  });

  test.for([
    [{ sign: true }, Number],
    [{ plus: true }, Number],
    [{ point: 2 }, Number],
    [{ point: ',', scale: 2 }, Number],
    [{ group: 'header' }, Number],
    [{ exponent: 2 }, Number],
    [{ sign: 'leading' }, String],
    [{ trim: true }, String],
  ])('%o is ignored with a warning', ([options, type]) => {
    const codec = text({ value: 4, ...options }, type);
    expectWarning(() => sizeOf(codec), Object.keys(options)[0], 'is ignored');
    expectBothWays(codec, options.scale ? 12.34 : type('1234'), utf8('1234'));
  });
});

test('39: trim', () => {
  const name = text({ value: 4, trim: '\0', charset: 'ibm037' });
  for (const bytes of ['c1 c2 00 00', 'c1 c2 00 40']) expectDecodes(name, bytes, 'AB');
  expectBothWays(name, 'AB', 'c1 c2 40 40');
  expectBothWays(name, '\0A\0B', '00 c1 00 c2');
  expectDecodes(text({ value: 4, trim: '\0', optional: true }), '00000000', undefined);
  expectDecodes(text({ value: 5, trim: '*$' }, Number), utf8('**$42'), 42);
  expectDecodes(text({ value: -1, trim: '\u3000' }), utf8('山 \u3000'), '山 ');
  expectBadLayout(text({ value: 4, trim: '0' }, Number), 'would change the value');
});
