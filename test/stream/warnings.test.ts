import { aligned, bytes, encode, padding, rest, sizeOf, string, struct, text, u8 } from 'byteplan';
import { decodeAll, encodeAll } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import { MODES, expectBadLayout, expectBothWays, expectWarning, toHex, toText, utf8 } from '../support/helpers.js';

const lines = { framing: 'lines' };

describe('filler', () => {
  const rowWith = (gap) => struct({ a: text(2), gap, b: text(2) });
  const row = { a: 'AB', b: 'CD' };

  test('without fill warns when it is written into lines, and only then', () => {
    const type = rowWith(padding(3));
    expect(decodeAll(type, utf8('AB   CD\n'), lines)).toEqual([row]);
    expect(toText(encodeAll(type, [row]))).toBe('AB\0\0\0CD');
    expectWarning(() => {
      for (const mode of MODES) expect(toText(encodeAll(type, [row], { ...lines, ...mode }))).toBe('AB\0\0\0CD\n');
    }, /^gap: padding\(\) .* fill: ' '/);
    expectWarning(() => encodeAll(aligned(4, text(3)), ['a'], lines), 'aligned()');
    expect(toText(encodeAll(struct({ a: text(2), gap: padding(rest) }), [row], lines))).toBe('AB\n');
  });

  test('is written as its fill, a character or a byte', () => {
    expect(toText(encodeAll(rowWith(padding(3, { fill: ' ' })), [row], lines))).toBe('AB   CD\n');
    expect(toText(encodeAll(rowWith(padding(1, { fill: 0 })), [row], lines))).toBe('AB\0CD\n');
    expectBothWays(padding(4, { fill: ' ' }), undefined, '2000 2000', { charset: 'utf-16le' });
    expectBothWays(struct({ s: aligned(4, string(u8), { fill: 0xff }), n: u8 }), { s: 'A', n: 7 }, '0141ffff 07');
  });

  test('a fill of the wrong type is ignored, and one that cannot fill is refused', () => {
    expectWarning(() => expect(toHex(encode(padding(1, { fill: true }), undefined))).toBe('00'), 'fill must be');
    expectWarning(() => sizeOf(padding(1, { fil: ' ' })), 'did you mean fill?');
    expectBadLayout(padding(3, { fill: 'é' }), 'one unit of the charset');
  });
});

test('an RDW record that z/OS would not read is written, with one warning', () => {
  const type = bytes(rest);
  const write = (length) => encodeAll(type, [new Uint8Array(length), new Uint8Array(length)], { framing: 'rdw' });
  expect(write(32_756)).toHaveLength(65_520);
  expectWarning(() => expect(toHex(write(40_000).subarray(0, 4))).toBe('9c440000'), '32,760');
});

describe('a trimmed UTF-8 line that reads otherwise by characters', () => {
  const person = (options?) => struct({ name: text(10), city: text(10) }, options);
  const file = utf8('Zoë MüllerBonn\nZoë MüllerKiel\n');

  test.for(MODES)('keeps its value, with one warning (%j)', (mode) => {
    for (const type of [person(), struct({ name: text(10), city: text(10), note: string(rest) })])
      expectWarning(
        () => {
          expect(decodeAll(type, file, { ...lines, ...mode })[0]).toMatchObject({
            name: 'Zoë Müll',
            city: 'erBonn',
          });
        },
        'line 1',
        'widthUnit',
      );
  });

  test('does not warn if widthUnit is given, or if both readings agree', () => {
    expect(decodeAll(person(), file, { ...lines, widthUnit: 'bytes' })[0].city).toBe('erBonn');
    expect(decodeAll(person({ widthUnit: 'bytes' }), file, lines)[0].city).toBe('erBonn');
    expect(decodeAll(person({ widthUnit: 'chars' }), file, lines)[0].city).toBe('Bonn');
    expect(decodeAll(person(), utf8('Ann       Köln\n'), lines)[0].city).toBe('Köln');
  });
});
