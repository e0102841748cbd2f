import {
  array,
  bits,
  constant,
  decode,
  f32,
  oneOf,
  rest,
  sizeOf,
  sized,
  string,
  struct,
  text,
  u16,
  u32,
  u8,
  varint,
} from 'byteplan';
import { toPlain } from 'byteplan/json';
import { describe, expect, test } from 'vitest';
import {
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  expectWarning,
  utf8,
} from '../../support/helpers.js';

test('one codec in two byte orders is two tags', () => {
  for (const tag of [
    f32,
    f32.map(
      (n) => n,
      (n) => n,
    ),
  ]) {
    const type = oneOf(struct({ t: constant(1, tag) }), struct({ t: constant(2, tag) }, { endian: 'little' }));
    expectBothWays(type, { t: 1 }, '3f800000');
    expectBothWays(type, { t: 2 }, '00000040');
  }
});

test('NaN is a tag like any other', () => {
  const type = oneOf(struct({ t: constant(NaN, f32), a: u8 }), struct({ n: f32, b: u8 }));
  expectBothWays(type, { t: NaN, a: 1 }, '7fc00000 01');
});

describe('a mapped case takes only its own values', () => {
  const day = text({ value: 8, format: 'yyyyMMdd' }, Date);

  test.for([[undefined], [null], ['never'], [{ kind: 'none' }]])('a constant that stands for $0', ([none]) => {
    for (const zeros of [constant('00000000'), struct({ a: constant('0000'), b: constant('0000') })]) {
      const raw = decode(zeros, utf8('00000000'));
      const type = oneOf(
        zeros.map(
          () => none,
          () => raw,
        ),
        day,
      );
      expectBothWays(type, new Date('2024-01-10'), utf8('20240110'));
      expectBothWays(type, none, utf8('00000000'));
      expectBadValue(type, 'tomorrow', 'invalid-value');
      expect(toPlain(type, new Date('2024-01-10'))).toEqual({ $case: 1, value: '2024-01-10T00:00:00.000Z' });
    }
  });

  test('constants alone', () => {
    const word = (letter, value) =>
      constant(letter).map(
        () => value,
        () => letter,
      );
    const type = oneOf(word('Y', true), word('N', false));
    expectBothWays(type, false, utf8('N'));
    expectBadValue(type, 'maybe', 'no-case');
  });

  test('the first case from which the value reads back, or else the first that takes it', () => {
    const boxed = (tag, codec, raw = (value) => value) =>
      struct({ t: constant(tag), n: u8, v: sized('n', codec) }).map(
        ({ v }) => v,
        (value) => ({ v: raw(value) }),
      );
    const type = oneOf(boxed('S', string(rest), String), boxed('I', u8));
    expectBothWays(type, '5', '53 01 35');
    expectBothWays(type, 5, '49 01 05');
    expectEncodes(type, 300, '53 03 333030');
  });
});

describe('a value that would be read back as another is refused', () => {
  const Line = oneOf(struct({ k: constant('T'), total: text(3, Number) }), struct({ name: text(4) }));

  test('by an earlier case', () => {
    expectBothWays(Line, { name: 'A100' }, utf8('A100'));
    expectBadValue(
      Line,
      { name: 'T100' },
      { code: 'invalid-value', message: 'as case 1 of oneOf(), since it is written with "T"' },
    );
    const lines = [{ name: 'Ann' }, { name: 'Tom' }, { name: 'Ted' }];
    expectBadValue(struct({ lines: sized(varint, array(Line, rest)) }), { lines }, { path: 'lines[1]', offset: 5 });
  });

  test('by a constant that reaches into the next field, but not past a size', () => {
    const Mark = oneOf(constant('AB'), constant('A'));
    expectBothWays(struct({ mark: Mark, next: text(1) }), { mark: 'A', next: 'C' }, utf8('AC'));
    expectBadValue(struct({ mark: Mark, next: text(1) }), { mark: 'A', next: 'B' }, { path: 'mark' });
    expectBothWays(struct({ mark: sized(1, Mark), next: text(1) }), { mark: 'A', next: 'B' }, utf8('AB'));
  });

  test('by a constant after something of varying size', () => {
    const type = struct({
      n: u8,
      body: oneOf(struct({ d: string('n'), end: constant('!') }), struct({ all: string(3) })),
    });
    expectBothWays(type, { n: 2, body: { all: 'ab?' } }, utf8('\x02ab?'));
    expectBadValue(type, { n: 2, body: { all: 'ab!' } }, { path: 'body' });
  });

  test("as its list's end mark", () => {
    const message = 'ends the array, but is not its last element';
    const words = array(text(4), { until: (word) => word === 'END' });
    expectBothWays(words, ['a', 'END'], utf8('a   END '));
    expectBadValue(words, ['END ', 'END'], { path: '[0]', message });
    const labels = array(struct({ n: u8, label: string('n') }), { until: ({ n }) => n === 0 });
    expectEncodes(labels, [{ label: 'a' }, { label: '' }], '0161 00');
    expectBadValue(labels, [{ label: '' }, { n: 0, label: '' }], { path: '[0]', message });
    const lines = array(Line, { until: (line) => line.k === 'T' });
    expectBadValue(lines, [{ name: 'T100' }, { k: 'T', total: 1 }], { path: '[0]' });
  });
});

describe('warnings', () => {
  test.for([
    [constant('9'), constant('9999'), /case 2 .*"9999", is never read, since case 1, with "9"/],
    [constant(0x39, u8), constant('9999'), /"9999".*57/],
    [struct({ k: constant(3, bits(4)) }), struct({ k: constant(3, bits(4)), n: bits(4) }), 'never read'],
  ])('a case that another hides, %#', ([first, second, message]) =>
    expectWarning(() => sizeOf(oneOf(first, second)), message),
  );

  test('a hidden case is still written', () => {
    expectWarning(() => expectEncodes(oneOf(constant('9'), constant('9999')), '9999', utf8('9999')));
  });

  test('cases that differ only in byte order warn on encoding', () => {
    const header = (endian) => struct({ magic: constant(0xa1b2c3d4, u32), version: u16 }, { endian });
    const type = oneOf(header('big'), header('little'));
    const value = { magic: 0xa1b2c3d4, version: 2 };
    expectDecodes(type, 'd4c3b2a1 0200', value);
    expectWarning(() => expectEncodes(type, value, 'a1b2c3d4 0002'), 'case 1 and case 2', 'endian');
  });
});
