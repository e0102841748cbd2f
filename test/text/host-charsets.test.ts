import { defineCharset } from 'byteplan/charsets';
import 'byteplan/charsets/ebcdic-cjk';
import { LayoutError, rest, string, struct, text, u8, zoned } from 'byteplan';
import { decodeAll, encodeAll } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  hex,
  toHex,
} from '../support/helpers.js';

// The bytes are iconv's.
test.for([
  ['ibm277', 'Æ', '7b'],
  ['cp278', 'Ä', '7b'],
  ['IBM-280', '£', '7b'],
  ['ebcdic-cp-es', 'Ñ', '7b'],
  ['ibm285', '£', '5b'],
  ['ibm297', 'à', '7c'],
  ['ibm871', 'Þ', 'c0'],
  ['IBM01141', '€', '9f'],
  ['cp1142', '€', '5a'],
  ['ibm1149', '€', '9f'],
])('%s', ([charset, char, bytes]) => expectBothWays(text(1), char, bytes, { charset }));

describe('EBCDIC with shifts', () => {
  const charset = 'ibm930';

  test('42: the shifts count in the width, and padding follows them', () => {
    expectBothWays(text(8), 'A山田', 'c1 0e 4565 4563 0f 40', { charset });
    expectBothWays(text({ value: 6, align: 'right' }), '\u3000', '40 40 0e 4040 0f', { charset: 'x-IBM939' });
    expectBadValue(text(6), 'A山田', { code: 'overflow', message: /takes 7 bytes/ }, { charset });
    expectBothWays(
      struct({ n: text(2, Number), z: zoned({ digits: 1, sign: 'trailing' }) }),
      { n: 7, z: -1 },
      'f0f7 d1',
      { charset },
    );
    expectBadLayout(text(4), 'shift states', { charset, widthUnit: 'chars' });
  });

  test('text that is cut inside a shift is refused, and shown', () => {
    for (const bytes of ['c1 0e 4565 4563', 'c1 0e 4565 4040', 'c1 0e 4565 45 0f'])
      expectBadBytes(text(6), bytes, { code: 'invalid-value', message: /A\.山/ }, { charset });
    expectBadValue(text(4), '\x0e', 'invalid-value', { charset });
  });

  test('a delimiter is not found inside a pair', () => {
    // 山 ends in 65, which alone is this delimiter.
    const options = { charset, framing: { delimiter: decodeAll(string(1), hex('65'), { charset })[0] } };
    const bytes = encodeAll(string(rest), ['山', 'A'], options);
    expect(toHex(bytes)).toBe('0e45650f65c165');
    expect(decodeAll(string(rest), bytes, options)).toEqual(['山', 'A']);
    const binary = struct({ n: u8 });
    expect(decodeAll(binary, encodeAll(binary, [{ n: 14 }, { n: 1 }], options), options)).toEqual([
      { n: 14 },
      { n: 1 },
    ]);
  });
});

describe('defineCharset', () => {
  const latin = String.fromCharCode(...Array(256).keys());

  test('a byte may have no character, and a character two bytes', () => {
    const characters = `${latin.slice(0, 253)}€€\ufffd`;
    defineCharset('Till-1', characters);
    defineCharset('till1', characters);
    const charset = 'TILL_1';
    expectBothWays(text(3), '5€', '35 fd 20', { charset });
    expectDecodes(text(1), 'fe', '€', { charset });
    expectBadBytes(text(1), 'ff', { message: /Till-1/ }, { charset });
    expectBadValue(text(1), '\ufffd', 'invalid-value', { charset });
  });

  test('one that is EBCDIC has its zones, and any other its digits', () => {
    defineCharset(
      'host',
      decodeAll(string(256), Uint8Array.from(Array(256).keys()), { charset: 'ibm037' })[0].replace('¢', '₩'),
    );
    expectBothWays(
      struct({ n: zoned({ digits: 2, sign: 'trailing' }), unit: text(2) }),
      { n: -12, unit: '₩' },
      'f1d2 4a40',
      { charset: 'host' },
    );
    defineCharset('reversed', [...latin].toReversed().join(''));
    expectBothWays(text(2, Number), 1, 'cf ce', { charset: 'reversed' });
  });

  test.for([
    ['utf-8', latin],
    ['cp037', latin],
    ['-', latin],
    ['short', 'abc'],
    ['astral', `😀${latin.slice(2)}`],
  ])('%s is refused', ([name, characters]) => {
    expect(() => defineCharset(name, characters)).toThrow(LayoutError);
  });
});
