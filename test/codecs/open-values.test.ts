import { enumeration, map, rest, sizeOf, struct, text, u32, u64, u8 } from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadValue,
  expectBothWays,
  expectEncodes,
  expectWarning,
} from '../support/helpers.js';

const entries = new Map([
  [1, 10],
  [2, 20],
]);

test('47b: a map after any size', () => {
  expectBothWays(map(u8, u8, u32.le), entries, '02000000 010a 0214');
  expectBothWays(map(u8, u8, rest), entries, '010a 0214');
  expectBadValue(map(u8, u8, 1), entries, 'overflow');
  expectBadBytes(map(u8, u8, 2), '010a 0114', { message: /stands twice/ });
  const counted = struct({ n: u8, all: map(u8, u8, 'n') });
  expectBothWays(counted, { n: 2, all: entries }, '02 010a 0214');
  expectEncodes(counted, { all: entries }, '02 010a 0214');
});

test('an open enum keeps what is no member', () => {
  const Colour = { red: 1, green: 2 };
  const open = { open: true };
  expectBothWays(enumeration(u8, Colour, open), 7, '07');
  expectBothWays(enumeration(text(1), { yes: 'Y' }, open), '?', '3f');
  expectBadValue(enumeration(u8, Colour, open), 256, 'overflow');
  expectBadValue(enumeration(u8, Colour, open), undefined, 'missing-value');
  expectBadBytes(enumeration(u8, Colour, { open: false }), '07', 'invalid-value');
  const wide = enumeration(u64, Colour, open);
  expectBothWays(wide, 2, '0000000000000002');
  expectBothWays(wide, 3n, '0000000000000003');
  expect([2, 3n].map((value) => fromPlain(wide, JSON.parse(JSON.stringify(toPlain(wide, value)))))).toEqual([
    2,
    3n,
  ]);
  expectWarning(() => sizeOf(enumeration(u8, Colour, { open: 'yes' })), 'open must be');
});
