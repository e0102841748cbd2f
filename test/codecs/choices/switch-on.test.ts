import 'byteplan/charsets';
import { ByteProperty, bytes, rest, sized, string, struct, switchOn, text, u16, u8, when } from 'byteplan';
import { describe, test } from 'vitest';
import { classOf, expectBadValue, expectBothWays, expectEncodes, hex, utf8 } from '../../support/helpers.js';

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

test('an instance of another case is refused where it would lose a value', () => {
  const Inquiry = classOf({ account: ByteProperty(u8) }, 'Inquiry');
  const Transfer = classOf({ account: ByteProperty(u8), amount: ByteProperty(u8) }, 'Transfer');
  class Urgent extends Inquiry {}
  ByteProperty(u8)(Urgent.prototype, 'level');
  const request = struct({
    code: text(1),
    body: switchOn('code', { I: sized(1, Inquiry), T: Transfer, U: Urgent }),
  });
  const bodyOf = (type, fields) => ({ code: 'I', body: Object.assign(new type(), { account: 1, ...fields }) });
  const expected = { code: 'invalid-value', path: 'body', offset: 1 };
  expectBadValue(request, bodyOf(Transfer, { amount: 5 }), {
    ...expected,
    message: 'is a Transfer, but code chooses Inquiry; its amount',
  });
  expectBadValue(request, bodyOf(Urgent, { level: 0 }), { ...expected, message: 'its level would be lost' });
  expectEncodes(request, bodyOf(Transfer, {}), '49 01');
  expectEncodes(request, bodyOf(Object, { amount: 5 }), '49 01');
});

test('bytes equal the text that they spell in the charset', () => {
  const type = struct({
    mark: bytes(2),
    version: switchOn('mark', { II: u16.le }, u16.be),
    little: when("mark == 'II'", u8),
    big: when("'II' !== mark", u8),
  });
  expectBothWays(type, { mark: hex('4949'), version: 42, little: 1 }, '4949 2a00 01');
  expectBothWays(type, { mark: hex('4d4d'), version: 42, big: 2 }, '4d4d 002a 02');
  expectBothWays(type, { mark: hex('c9c9'), version: 42, little: 1 }, 'c9c9 2a00 01', { charset: 'ibm037' });
});

test('bytes also equal the same bytes, and their list of numbers', () => {
  const type = struct({ a: bytes(1), b: bytes(1), same: when('a == b', u8), seven: when('a == 7', u8) });
  expectBothWays(type, { a: hex('07'), b: hex('07'), same: 1, seven: 2 }, '07 07 01 02');
  expectBothWays(type, { a: hex('08'), b: hex('07') }, '08 07');
});
