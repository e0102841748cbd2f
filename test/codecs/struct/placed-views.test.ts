import { bits, bytes, flag, padding, redefines, sizeOf, string, struct, text, u16, u8 } from 'byteplan';
import { explain, layoutOf } from 'byteplan/inspect';
import { expect, test } from 'vitest';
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

const Day = struct({
  date: text(8),
  year: redefines('date', text(4, Number)),
  month: redefines('date', text(2, Number), { offset: 4 }),
  day: redefines('date', text(2, Number), { offset: 6 }),
  end: u8,
});

test('views at offsets are read there, and together write the bytes', () => {
  expectBothWays(Day, { date: '20240229', year: 2024, month: 2, day: 29, end: 33 }, utf8('20240229!'));
  expectEncodes(Day, { year: 2024, month: 2, day: 29, end: 33 }, utf8('20240229!'));
  expectDecodes(Day, utf8('2024xx29!'), { date: '2024xx29', year: 2024, day: 29, end: 33 });
  expectEncodes(Day, { month: 2, end: 33 }, '00000000 3032 0000 21');
});

test('a view at an offset that disagrees is named', () => {
  expectBadValue(
    Day,
    { date: '20240229', year: 2024, month: 3, end: 0 },
    { message: 'date and month share their bytes and disagree' },
  );
  expectBadValue(Day, { month: 100, end: 0 }, { path: 'month', offset: 4, code: 'overflow' });
});

test('an offset counts towards the room, and shows in the layout and in explain', () => {
  const type = struct({ head: u8, tail: redefines('head', u16, { offset: 3 }), end: u8 });
  expect(sizeOf(type)).toBe(6);
  expect(layoutOf(type).map(({ offset, size }) => [offset, size])).toEqual([
    [0, 1],
    [3, 2],
    [5, 1],
  ]);
  expect(explain(type, hex('01 0000 0203 04')).spans.find(({ path }) => path === 'tail')).toMatchObject({
    offset: 3,
    value: 0x203,
  });
});

test('a view of varying size may have an offset', () => {
  const type = struct({ raw: bytes(2), name: redefines('raw', string(u8), { offset: 1 }), end: u8 });
  expectBothWays(type, { raw: hex('0902'), name: 'hi', end: 7 }, '09 02 6869 07');
  expectBadBytes(type, '09 02 6869', { path: 'end', offset: 4 });
});

// union { struct { uint16_t ready : 1, divider : 9, : 2, mode : 4; }; uint16_t word; }, as gcc lays it out on x86-64.
const Register = struct(
  {
    _union: padding(2),
    ready: redefines('_union', flag),
    divider: redefines('_union', bits(9), { bitOffset: 1 }),
    mode: redefines('_union', bits(4), { offset: 1, bitOffset: 4 }),
    word: redefines('_union', u16),
  },
  { endian: 'little', bitOrder: 'lsb' },
);

test('bit fields may share a byte as views', () => {
  expectBothWays(Register, { ready: true, divider: 0x155, mode: 0xa, word: 0xa2ab }, 'aba2');
  expectEncodes(Register, { ready: true, divider: 0x155, mode: 0xa }, 'aba2');
  expectBadValue(Register, { mode: 1, word: 0 }, { message: 'mode and word share' });
  expect(layoutOf(Register).find(({ path }) => path === 'mode')).toMatchObject({
    offset: 1,
    bitOffset: 4,
    bitLength: 4,
  });
});

test('a place that cannot be is refused', () => {
  const over = (type, place) => struct({ a: u8, b: redefines('a', type, place) });
  expectBadLayout(over(u8, { offset: -1 }), 'offset must be a whole number');
  expectBadLayout(over(flag, { bitOffset: 8 }), 'from 0 to 7');
  expectBadLayout(over(u8, { bitOffset: 1 }), 'bitOffset is for a bit field');
});

test('unused bits are skipped, and written as zeros', () => {
  const type = struct({ high: bits(2), gap: bits(3, { unused: true }), low: bits(3) });
  expectBothWays(type, { high: 3, low: 5 }, 'c5');
  expectDecodes(type, 'fd', { high: 3, low: 5 });
  expectBadLayout(bits(3, { unused: true, unit: u8 }), 'no unit');
});
