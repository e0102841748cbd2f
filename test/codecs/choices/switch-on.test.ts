import { bytes, rest, string, struct, switchOn, text, u16, u8 } from 'byteplan';
import { describe, test } from 'vitest';
import { expectBadValue, expectBothWays, expectEncodes, hex, utf8 } from '../../support/helpers.js';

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

describe('a key is compared as a padded text tag would read it', () => {
  const tagged = (id, cases) => struct({ id, body: switchOn('id', cases, bytes(rest)) });

  test.for([
    [text(4), 'fmt ', 'fmt'],
    [text({ value: 2, align: 'right' }), ' A', 'A'],
    [text(2, Number), '05', 5],
    [text(2, BigInt), '05', 5n],
    [text({ value: 1, format: 'Y/N' }, Boolean), 'Y', true],
  ])('the key $1', ([id, key, value]) =>
    expectBothWays(tagged(id, { [key]: u16 }), { id: value, body: 0x4142 }, utf8(`${key}AB`)),
  );

  test('so is a tag that is given with its padding', () =>
    expectEncodes(tagged(text(4), { fmt: u16 }), { id: 'fmt ', body: 0x4142 }, utf8('fmt AB')));

  test('a key that matches as it is written wins', () => {
    expectBothWays(tagged(text(4), { 'fmt ': u16, fmt: u8 }), { id: 'fmt', body: 0x41 }, utf8('fmt A'));
    expectBothWays(tagged(text(2, Number), { '05': u16, 5: u8 }), { id: 5, body: 0x41 }, utf8('05A'));
  });

  test('other tags are compared as they are', () => {
    expectBothWays(tagged(string(3), { 'fmt ': u16 }), { id: 'fmt', body: utf8('AB') }, utf8('fmtAB'));
    expectBothWays(tagged(u8, { '05': u16 }), { id: 5, body: utf8('AB') }, utf8('\x05AB'));
  });
});
