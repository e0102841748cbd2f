import { bytes, string, struct, switchOn, u16, u8 } from 'byteplan';
import { test } from 'vitest';
import { expectBadValue, expectEncodes, hex } from '../support/helpers.js';

test("a tag that is left out is worked out by the fallback's size, or by a later one", () => {
  expectEncodes(struct({ n: u8, v: switchOn('n', { 0: u16 }, bytes('n')) }), { v: hex('07') }, '01 07');
  const later = struct({ n: u8, v: switchOn('n', { 0: u16 }, u8), note: string('n') });
  expectEncodes(later, { v: 300, note: '' }, '00 012c');
  expectEncodes(later, { v: 3, note: 'a' }, '01 03 61');
});

test('a tag that nothing works out is missing', () => {
  const type = struct({ n: u8, v: switchOn('n', { 0: u16 }, bytes('n')) });
  expectBadValue(type, { v: 300 }, { code: 'missing-value', path: 'n' });
});
