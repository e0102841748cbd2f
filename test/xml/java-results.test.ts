import { decode, encode, sizeOf } from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  expectWarning,
  hex,
  MODES,
  utf8,
} from '../support/helpers.js';
import { block, messageOf } from './documents.js';

/** The bytes are `java` with `javaResults`, and otherwise `released`, with one warning unless it is `false`. */
function expectTwoResults(body, bytes, released, java) {
  expectDecodes(messageOf(body, { javaResults: true }), bytes, java);
  expectDecodes(messageOf(body, { javaResults: false }), bytes, released);
  for (const mode of MODES) {
    const message = messageOf(body);
    const read = () => expect(decode(message, bytes, mode)).toEqual(released);
    expectWarning(() => (read(), read()), /^M: line 3, <Block name="v">: uia-message /, 'javaResults: true');
  }
}

/** Whatever `javaResults` is, and without a warning. */
function expectOneResult(body, value, bytes, check = expectBothWays, options?) {
  for (const javaResults of [true, false, undefined])
    check(messageOf(body, { javaResults }), value, bytes, options);
}

test('a binding that is misspelt, or of the wrong type, is ignored with a warning', () => {
  expectWarning(() => messageOf('', { javaResult: true }), 'did you mean javaResults?');
  expectWarning(() => messageOf('', { javaResults: 'yes' }), 'must be true or false');
});

describe('an option that names an absent block', () => {
  const body =
    block('n', 'UInt') +
    block('a', 'UInt', 'optionBlock="n" optionValue="1"') +
    block('v', 'ByteArray', 'size="-1" optionBlock="a" optionValue="1" optionEq="false"');

  test('leaves its own block out in Java', () => {
    expectTwoResults(body, hex('00'), { n: 0, v: hex('') }, { n: 0 });
    expectEncodes(messageOf(body, { javaResults: true }), { n: 0, v: hex('07') }, '00');
    expectWarning(
      () => expect(encode(messageOf(body), { n: 0, v: hex('07') })).toEqual(hex('0007')),
      'leaves the block out',
    );
  });

  test('does not warn while that block is there', () =>
    expectOneResult(body, { n: 1, a: 2, v: hex('07') }, '010207'));
});

// The texts and dates are those of OpenJDK 17's SimpleDateFormat on this day.
describe('DateTimeString', () => {
  beforeAll(() => void vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-12-23T15:00Z') }));
  afterAll(() => void vi.useRealTimers());
  const dated = (format, text) => block('v', 'DateTimeString', `size="${text.length}"`, { format });
  const at = (iso) => ({ v: new Date(iso) });

  test.for([
    ['yyMMdd', '990101', '2099-01-01', '1999-01-01'],
    ['yyMMdd', '461224', '2046-12-24', '1946-12-24'],
    ['SS', '12', 120, 12],
    ['ss.SSSSSS', '05.000000', 5000, 5000],
    ['y-M-d', '99-1-2', '0099-01-02', '1999-01-02'],
  ])('$0 on $1', ([format, text, released, java]) => {
    if (released === java) expectOneResult(dated(format, text), at(java), utf8(text));
    else expectTwoResults(dated(format, text), utf8(text), at(released), at(java));
  });

  test.for([
    ['yyMMdd', '990103', '1999-01-03'],
    ['ssS', '0512', 5012],
    ['ssSS', '05120', 5120],
    ['ss.SSSSSS', '05.000012', 5012],
    ['yyyyMMddu', '199901037', '1999-01-03'],
    ['yyyyMMdduu', '2024022904', '2024-02-29'],
    ['HH ZZZZZ', '13 +0000', '1970-01-01T13:00Z'],
  ])('with javaResults, $0 writes $1', ([format, text, date]) => {
    expectBothWays(messageOf(dated(format, text), { javaResults: true }), at(date), utf8(text));
  });

  test.for([
    ['yyMMdd', '240229', '2024-02-29'],
    ['yyMMdd', '461222', '2046-12-22'],
    ['yyyyMMddhhmmss', '19990103120405', '1999-01-03T00:04:05Z'],
    ['yyyyMMddhhmmss', '20240229010405', '2024-02-29T01:04:05Z'],
    ['kkmm', '2404', '1970-01-01T00:04Z'],
    ['KKmm aa', '0104 PM', '1970-01-01T13:04Z'],
    ['[yyyyy]#{LL}', '[02024]#{02}', '2024-02-01'],
    ['HHH ZZZZ', '013 +0000', '1970-01-01T13:00Z'],
  ])('$0 always reads and writes $1', ([format, text, date]) =>
    expectOneResult(dated(format, text), at(date), utf8(text)),
  );

  test('hh without a reads the afternoon, and warns when it writes it as the morning', () => {
    const body = dated('yyyyMMddhhmmss', '20240229130000');
    expectOneResult(body, utf8('20240229130000'), at('2024-02-29T13:00Z'), expectDecodes);
    expectWarning(() => expectEncodes(messageOf(body), at('2024-02-29T13:00Z'), utf8('20240229010000')), 'use H');
    expectBadBytes(messageOf(body), utf8('20240229240000'), 'invalid-value');
  });

  test('a year that would read back as another is not written', () => {
    const body = dated('yyMMdd', '990101');
    expectBadValue(messageOf(body), at('1999-01-01'), { code: 'overflow', message: 'javaResults: true' });
    expectBadValue(messageOf(body, { javaResults: true }), at('2099-01-01'), 'overflow');
    expectWarning(() => expectEncodes(messageOf(body), at('2099-01-01'), utf8('990101')), 'two digits');
  });

  test('what Java would roll over is an error', () => {
    for (const [format, text] of [
      ['yyMMdd', '990230'],
      ['SSSS', '1000'],
      ['kk', '25'],
      ['yyyyMMddu', '202402291'],
    ])
      expectBadBytes(messageOf(dated(format, text), { javaResults: true }), utf8(text), 'invalid-value');
  });

  test('a mistake in the pattern names the block', () => {
    expectWarning(() => sizeOf(messageOf(dated('yyyymmdd', '20240229'))), 'M: line 3, <Block name="v">', 'as MM');
    expectBadLayout(messageOf(dated('YYYYww', '202409')), 'has "YYYY"; the letters are');
  });
});

describe('String', () => {
  const padded = (emptyByte, size, encoding = 'UTF-8') =>
    block('v', 'String', `size="${size}"`, { emptyByte, encoding });

  test.for([
    [padded('00', 3), '410042', 'A\0B'],
    [padded('00', -1), '41004200', 'A\0B'],
    [padded('2a', 4), '412a422a', 'A*B'],
    [padded('ff', 3, 'ISO-8859-1'), '41ff42', 'AÿB'],
    [padded('00', 8, 'UTF-16BE'), '0041000000420000', 'A\0B'],
  ])('emptyByte inside $1 is a space in Java', ([body, bytes, released]) => {
    expectTwoResults(body, hex(bytes), { v: released }, { v: 'A B' });
  });

  test('there is one result where the text is refused otherwise, or where the byte is part of a character', () => {
    expectOneResult(padded('ff', 3), '41ff42', { v: 'A B' }, expectDecodes);
    expectOneResult(padded('a9', 4), 'c3a941a9', { v: 'éA' }, expectDecodes);
    expectOneResult(padded('40', 3, 'IBM037'), { v: 'A B' }, 'c140c2');
  });

  test('null is written as an empty text, and a missing value is still an error', () => {
    expectOneResult(padded('2a', 2), { v: null }, '2a2a', expectEncodes);
    expectOneResult(padded('ff', 2), { v: null }, 'ffff', expectEncodes);
    for (const [lead, bytes] of [
      ['size="1"', '00'],
      ['size="4" sizeUnit="bit"', '00'],
    ])
      expectOneResult(
        block('n', 'UInt', lead) + block('v', 'String', 'sizeBlock="n"'),
        { v: null },
        bytes,
        expectEncodes,
      );
    for (const emptyByte of ['20', 'ff']) expectBadValue(messageOf(padded(emptyByte, 2)), {}, 'missing-value');
  });

  test('null passes through JSON, unless it stands for an absent block', () => {
    const message = messageOf(padded('20', 2) + block('w', 'String', 'optionBlock="v" optionValue="x"'));
    expect(fromPlain(message, { v: null, w: null })).toStrictEqual({ v: null });
    expect(toPlain(message, { v: null })).toEqual({ v: null });
  });
});

describe('a short ByteArray', () => {
  const array = (name, size) => block(name, 'ByteArray', size);
  const nibble = block('n', 'UInt', 'size="4" sizeUnit="bit"');

  test('is filled with zeros', () => {
    expectOneResult(array('v', 'size="3"'), { v: hex('01') }, '010000', expectEncodes);
    expectOneResult(nibble + array('v', 'size="2"'), { n: 15, v: hex('01') }, 'f01000', expectEncodes);
    expectOneResult(array('v', 'sizeBlock="k"'), { v: hex('01') }, '0100', expectEncodes, { context: { k: 2 } });
    expectOneResult(nibble + array('v', 'sizeBlock="k"'), { n: 15, v: hex('01') }, 'f01000', expectEncodes, {
      context: { k: 2 },
    });
    const shared = block('n', 'UInt') + array('v', 'sizeBlock="n"') + array('w', 'sizeBlock="n"');
    expectOneResult(shared, { v: hex('0102'), w: hex('03') }, '0201020300', expectEncodes);
  });

  test('sets a size that can be worked out, and a long one is not cut', () => {
    expectOneResult(
      block('n', 'UInt') + array('v', 'sizeBlock="n"'),
      { n: 3, v: hex('07') },
      '0107',
      expectEncodes,
    );
    expectBadValue(messageOf(array('v', 'size="1"')), { v: hex('0102') }, 'overflow');
    expectBadValue(messageOf(array('v', 'sizeBlock="k"')), { v: hex('01') }, 'limit', { context: { k: 2 ** 40 } });
  });
});

describe('what the first release refused', () => {
  test('optionFx is accepted, and has no effect', () => {
    const body = (fx) =>
      block('n', 'UInt') + block('v', 'UInt', `optionBlock="n" optionValue="1" optionFx="${fx}"`);
    expectOneResult(body('EQ'), { n: 1, v: 2 }, '0102');
    expectWarning(
      () => expectBothWays(messageOf(body('NE')), { n: 1, v: 2 }, '0102'),
      'optionFx "NE" has no effect',
    );
  });

  test.for([
    ['UIntL', 12, 0xabc, 'bca0'],
    ['IntL', 12, -2, 'fef0'],
    ['IntL', 12, 0x7ff, 'ff70'],
    ['UIntL', 17, 0x1_0203, '030280'],
    ['UIntL', 44, 0xa01_0203_0405, '0504030201a0'],
  ])('an $0 of $1 bits has its low byte first', ([type, size, v, bytes]) => {
    const body = block('v', type, `size="${size}" sizeUnit="bit"`);
    expectOneResult(body, { v }, bytes);
    expectBadValue(messageOf(body), { v: 2 ** size }, 'overflow');
  });

  test('a sizeBlock may name a String, which is worked out like a number', () => {
    const [n, data] = [block('n', 'String', 'size="2"'), block('v', 'ByteArray', 'sizeBlock="n"')];
    for (const [body, nested] of [
      [n + data, false],
      [`<BlockSeq name="h" className="H">${n}</BlockSeq>${data}`, true],
    ]) {
      const valueWith = (size) => ({ ...(nested ? { h: { n: size } } : { n: size }), v: utf8('ab') });
      expectOneResult(body, valueWith('02'), utf8('02ab'));
      for (const size of [undefined, '7']) expectOneResult(body, valueWith(size), utf8('2 ab'), expectEncodes);
      expectBadBytes(messageOf(body), utf8('x ab'), { path: 'v', message: 'n is "x"' });
    }
  });

  test.for(['2(a)', '(a)(2)', 'a(1 + 1)', '1 + 3(a - 1)'])('the size $0 multiplies', (size) => {
    const body = block('a', 'UInt') + block('v', 'String', `sizeBlock="${size}"`);
    expectOneResult(body, { a: 2, v: 'abcd' }, '0261626364');
    expectOneResult(body, { v: 'abcd' }, '0261626364', expectEncodes);
  });
});
