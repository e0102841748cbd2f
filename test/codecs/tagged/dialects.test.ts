// The forms that card hosts, chips and QR codes give to bitmaps, digits and tagged records.
import {
  ByteProperty,
  Tlv,
  berLength,
  berTag,
  bitmapped,
  bytes,
  cstring,
  digits,
  padding,
  rest,
  sized,
  string,
  struct,
  text,
  tlv,
  u16,
  u64,
  u8,
} from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { describe, expect, test } from 'vitest';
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

describe('bitmaps', () => {
  test('a third follows the second', () => {
    const type = bitmapped({ a: [2, u8], b: [66, u8], c: [130, u8] }, { extend: true });
    expectBothWays(type, { a: 1, c: 3 }, hex('c000000000000000 8000000000000000 4000000000000000 01 03'));
    expectBothWays(type, { b: 2 }, hex('8000000000000000 4000000000000000 02'));
    expectBadLayout(
      bitmapped({ a: [65, u8], c: [130, u8] }, { extend: true }),
      'bit 65 says that a third bitmap follows',
    );
    expectBothWays(
      bitmapped({ a: [65, u8] }, { extend: true }),
      { a: 1 },
      hex('8000000000000000 8000000000000000 01'),
    );
  });

  test('an empty second one may always be sent', () => {
    const type = bitmapped({ a: [2, u8] }, { extend: 'always' });
    expectBothWays(type, { a: 1 }, hex('c000000000000000 0000000000000000 01'));
    expectDecodes(type, hex('4000000000000000 01'), { a: 1 });
  });
});

describe('digits', () => {
  test('track 2 as text with a D', () => {
    const [track, withD] = ['4000001234567899=2812', utf8('4000001234567899D2812')];
    expectDecodes(digits(rest, { separator: true }), withD, track);
    expectEncodes(digits(rest, { separator: true }), track, utf8(track));
    expectBothWays(digits(rest, { separator: 'D' }), track, withD);
    expectBothWays(digits(3, { separator: 'D' }), '1=2', utf8('1D2'));
    expectBadBytes(digits(3), utf8('1D2'), { code: 'invalid-value' });
  });

  test("EMV's compressed numbers have any number of filling half-bytes", () => {
    const form = { packed: true, align: 'left', fill: 0xf };
    const stored = hex('1234567890123fff');
    expectDecodes(digits(rest, form), stored, '1234567890123');
    expectEncodes(digits(rest, form), '1234567890123', hex('1234567890123f'));
    expectBothWays(digits(8, { ...form, counts: 'bytes' }), '1234567890123', stored);
    expectBothWays(sized(8, digits(rest, form)), '1234567890123', stored);
    expectBadBytes(digits(rest, form), hex('12f4ff'), { code: 'invalid-value' });
    expectBadValue(digits(1, { ...form, counts: 'bytes' }), '123', { code: 'overflow' });
  });
});

describe('tagged records', () => {
  test('an unknown tag is exact or refused', () => {
    const type = tlv({}, { tag: u64, length: u8, unknown: 'others' });
    expectBadBytes(type, hex('ff00000000000001 00'), { code: 'invalid-value', offset: 0 });
    expectBothWays(type, { others: [{ tag: 0xff * 2 ** 56, value: hex('') }] }, hex('ff00000000000000 00'));
  });

  test('a chip pads with both 00 and ff', () => {
    const type = tlv({}, { tag: berTag, length: berLength, filler: [0, 0xff], unknown: 'others' });
    expectDecodes(type, hex('00ffff 9f570101 ff00'), { others: [{ tag: 0x9f57, value: hex('01') }] });
  });

  test('tags may be text', () => {
    const options = { tag: string(2), length: text(2, Number), unknown: 'others' };
    const type = tlv({ name: ['NM', string(rest)] }, options);
    const value = { name: 'Ann', others: [{ tag: 'ZZ', value: utf8('x') }] };
    expectBothWays(type, value, utf8('NM03AnnZZ01x'));
    expect(fromPlain(type, toPlain(type, value))).toEqual(value);
    expectBadLayout(tlv({ name: [1, u8] }, options), 'a tag must be text');
    expectBadValue(
      tlv({ n: ['N', u8] }, { ...options, tag: text(2) }),
      { others: [{ tag: 'N ', value: hex('') }] },
      { path: 'others[0].tag' },
    );

    class Named {}
    ByteProperty('NM', string(rest))(Named.prototype, 'name');
    Tlv(options)(Named);
    expectEncodes(Named, { name: 'Ann' }, utf8('NM03Ann'));
  });

  test('the length may come first', () => {
    const fields = { name: [9, string(rest)] };
    const options = { tag: u16, length: u8, lengthFirst: true, unknown: 'others' };
    const value = { name: 'Al', others: [{ tag: 7, value: hex('') }] };
    expectBothWays(tlv(fields, options), value, hex('02 0009 416c  00 0007'));
    expectBothWays(tlv(fields, { ...options, inclusive: true }), value, hex('05 0009 416c  03 0007'));
    expectBadValue(tlv(fields, { ...options, filler: 0 }), { name: '' }, { path: 'name' });
  });

  test("a QR code's lengths count characters", () => {
    const options = { tag: text(2, Number), length: text(2, Number), counts: 'chars' };
    const local = tlv({ language: [0, string(rest)], name: [1, string(rest)], city: [2, string(rest)] }, options);
    const code = tlv({ local: [64, local] }, options);
    expectBothWays(
      code,
      { local: { language: 'ZH', name: '最佳运输', city: '北京' } },
      utf8('64200002ZH0104最佳运输0202北京'),
    );
    expectBadBytes(local, utf8('0103最佳'), { code: 'short-input', path: 'name' });
    expectBadValue(tlv({ raw: [1, bytes(rest)] }, options), { raw: hex('e69c') }, { path: 'raw' });
  });
});

test('padding(rest) fills a given size', () => {
  const fields = { s: cstring(), gap: padding(rest, { fill: ' ' }) };
  expectBothWays(sized(6, struct(fields)), { s: 'ab' }, utf8('ab\0   '));
  expectBothWays(sized(6, struct({ ...fields, end: u8 })), { s: 'ab', end: 33 }, utf8('ab\0  !'));
  expectBothWays(sized(u8, struct(fields)), { s: 'ab' }, utf8('\x03ab\0'));
  expectBadValue(sized(2, struct(fields)), { s: 'ab' }, { code: 'overflow' });
});
