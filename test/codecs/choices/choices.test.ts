import { bytes, constant, decode, oneOf, rest, string, struct, switchOn, u16, u8, varint } from 'byteplan';
import { describe, expect, test } from 'vitest';
import {
  MODES,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectEncodes,
  hex,
} from '../../support/helpers.js';

describe('oneOf', () => {
  const ping = struct({ type: constant('P'), id: u8 });
  const data = struct({ type: constant('D'), body: string(u8) });
  const other = struct({ type: string(1), raw: bytes(rest) });

  test('picks by the constants, and tries the fallback last', () => {
    const message = oneOf(other, ping, data);
    expectBothWays(message, { type: 'P', id: 1 }, '50 01');
    expectBothWays(message, { type: 'D', body: 'a' }, '44 0161');
    expectBothWays(message, { type: 'X', raw: hex('ff') }, '58 ff');
  });

  test('encoding goes by the fields if the constant is left out', () => {
    expectEncodes(oneOf(ping, data), { body: 'a' }, '44 0161');
    expectBadValue(
      oneOf(ping, struct({ type: constant('Q'), id: u8 })),
      { id: 1 },
      { code: 'no-case', message: 'give type' },
    );
    expectBadValue(oneOf(ping, data), { type: 'Z' }, { code: 'no-case', message: 'type = "Z"' });
  });

  test('an unknown tag is named, and a fault in a matching case is not passed over', () => {
    expectBadBytes(oneOf(ping, data), '5a01', {
      code: 'no-case',
      message: 'no case matches "Z"; the cases have "P", "D"',
    });
    expectBadBytes(oneOf(ping, data, other), '44 05 61', { code: 'short-input', path: 'body' });
    expectBadBytes(oneOf(ping, data), '', 'short-input');
  });

  test('the first match wins where constants overlap, at any place', () => {
    const type = oneOf(struct({ a: constant('99') }), struct({ b: constant('9'), n: u8 }));
    expectBothWays(type, { a: '99' }, '3939');
    expectBothWays(type, { b: '9', n: 1 }, '3901');
    const late = oneOf(
      struct({ n: varint, tag: constant(1, u8) }),
      struct({ n: varint, tag: constant(2, u8), x: u8 }),
    );
    expectBothWays(late, { n: 300, tag: 2, x: 9 }, 'ac02 02 09');
  });

  test('cases behind .map are told apart by trying them', () => {
    const tagged = (tag, codec) =>
      struct({ tag: constant(tag, u8), value: codec }).map(
        ({ value }) => value,
        (value) => ({ value }),
      );
    const type = oneOf(tagged(1, u16), tagged(2, string(u8)));
    expectBothWays(type, 5, '01 0005');
    expectBothWays(type, 'a', '02 0161');
  });

  test.for(MODES)('a leading tag is read once, however many cases there are (%o)', (mode) => {
    let reads = 0;
    const counted = u8.map(
      (tag) => (reads++, tag),
      (tag) => tag,
    );
    const type = oneOf(...Array.from({ length: 100 }, (_, i) => struct({ tag: constant(i, counted), n: u8 })));
    expect(decode(type, hex('6301'), mode)).toEqual({ tag: 99, n: 1 });
    expect(reads).toBeLessThanOrEqual(3);
  });

  test('wrong declarations', () => {
    expectBadLayout(oneOf(), 'at least one');
    expectBadLayout(oneOf(u8, struct({ n: u8 })), 'cases 1 and 2');
  });
});

describe('switchOn', () => {
  const type = struct({ head: struct({ kind: u8 }), body: switchOn('head.kind', { 1: u8, 2: u16 }) });

  test('picks by an earlier field, or by the context', () => {
    expectBothWays(type, { head: { kind: 2 }, body: 5 }, '02 0005');
    expectBothWays(switchOn('wide', { true: u16, false: u8 }), 5, '0005', { context: { wide: true } });
  });

  test('a tag without a case', () => {
    expectBadBytes(type, '0300', { code: 'no-case', path: 'body', offset: 1, message: 'head.kind = 3' });
    expectBadValue(type, { head: { kind: 3 }, body: 1 }, { code: 'no-case', path: 'body' });
    expectBadValue(type, { head: {}, body: 1 }, { code: 'missing-value', path: 'head.kind' });
    expectBadLayout(switchOn('kind', {}), 'its cases');
  });

  test('a tag is never looked up in a prototype', () => {
    expectBadBytes(
      struct({ kind: string(u8), body: switchOn('kind', { a: u8 }) }),
      '0b636f6e7374727563746f72',
      'no-case',
    );
  });
});
