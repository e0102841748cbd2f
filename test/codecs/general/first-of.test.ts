import {
  ByteProperty,
  array,
  bits,
  bytes,
  checksum,
  constant,
  cstring,
  decode,
  encode,
  f32,
  f64,
  firstOf,
  lazy,
  oneOf,
  rest,
  salvage,
  string,
  struct,
  sum8,
  text,
  u16,
  u8,
  valid,
} from 'byteplan';
import { explain } from 'byteplan/inspect';
import { fromPlain, toPlain } from 'byteplan/json';
import { expect, test } from 'vitest';
import {
  classOf,
  decodeInChunks,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectEncodes,
  hex,
  utf8,
} from '../../support/helpers.js';

const Amount = firstOf(text(3, Number), string(3));

test('the first case that decodes', () => {
  expectBothWays(array(Amount, rest), [12, 'N/A'], utf8('012N/A'));
  expect(explain(Amount, utf8('N/A')).value).toBe('N/A');
  expect(decodeInChunks(firstOf(struct({ a: u16, b: constant(1, u8) }), u8), hex('000201 07'), 1)).toEqual([
    { a: 2, b: 1 },
    7,
  ]);
  expectBadLayout(firstOf(), 'at least one type');
});

test('with no case, the error names the one that came furthest', () => {
  const type = struct({ body: firstOf(constant(9, u8), struct({ a: u8, b: valid(u8, '$value < 5') })) });
  expectBadBytes(type, '0107', {
    code: 'no-case',
    path: 'body',
    offset: 0,
    message: 'case 2 came furthest, to b: "$value < 5" is false',
  });
  expectBadBytes(type, '', { code: 'short-input', path: 'body' });
  expectBadValue(type, { body: { a: 1, b: 300 } }, { path: 'body.b' });
  expectBadValue(type, { body: 'x' }, { code: 'no-case', path: 'body', message: 'no case takes the value' });
});

test('encoding takes the first case whose bytes read back as the value', () => {
  const tagged = (tag, type) => struct({ tag: constant(tag, u8), x: type });
  const Float = firstOf(tagged(4, f32), tagged(8, f64));
  expectEncodes(Float, { x: 0.5 }, '04 3f000000');
  expectEncodes(Float, { x: 0.1 }, '08 3fb999999999999a');
  expectBadValue(Amount, '012', { code: 'invalid-value', message: 'would be read back as case 1' });
});

test('no field is lost to an earlier case', () => {
  const type = firstOf(struct({ tag: constant(1, u8), a: u8 }), struct({ tag: constant(2, u8), a: u8, b: u8 }));
  expectEncodes(type, { a: 1, b: 2, note: 'no field' }, '02 01 02');
  expectBadValue(type, { a: 1, b: 300 }, {});
});

test('the bytes that follow must not make an earlier case fit', () => {
  const type = struct({ first: firstOf(struct({ wide: u16 }), struct({ narrow: u8 })), others: bytes(rest) });
  expectBothWays(type, { first: { narrow: 1 }, others: hex('') }, '01');
  expectBadValue(
    type,
    { first: { narrow: 1 }, others: hex('02') },
    { path: 'first', message: 'read back as case 1' },
  );
});

test('short and long forms, whose sizes are worked out, in a long array', () => {
  const form = (tag, count) =>
    struct({ tag: constant(tag, u8), n: count, text: string('n'), sum: checksum(u8, sum8) });
  const type = array(firstOf(form(1, u8), form(2, u16)), rest);
  const texts = Array.from({ length: 1200 }, (_, i) => 'é'.repeat(i % 2 ? 200 : 2));
  const read = decode(
    type,
    encode(
      type,
      texts.map((one) => ({ text: one })),
    ),
  );
  expect(read.map(({ tag, text: one }) => [tag, one])).toEqual(texts.map((one, i) => [1 + (i % 2), one]));
});

test('an instance is written as its own class', () => {
  const [Low, High] = ['$value < 9', '$value > 5'].map((rule) => classOf({ n: ByteProperty(valid(u8, rule)) }));
  const type = firstOf(Low, High);
  expectEncodes(type, Object.assign(new High(), { n: 9 }), '09');
  expectBadValue(type, Object.assign(new High(), { n: 7 }), 'invalid-value');
});

test('a deep value is written in time, and JSON keeps its cases', () => {
  const Term = firstOf(
    struct({ open: constant('('), inner: lazy(() => Term), close: constant(')') }),
    struct({ open: constant('['), inner: lazy(() => Term), close: constant(']') }),
    cstring(),
    bytes(1),
  );
  const source = utf8(`${'(['.repeat(40)}x\0${'])'.repeat(40)}`);
  const value = decode(Term, source);
  expect(encode(Term, fromPlain(Term, toPlain(Term, value)))).toEqual(source);
  expect(fromPlain(Term, toPlain(Term, hex('ab')))).toEqual(hex('ab'));
});

test('JSON of deep cases that have the same keys is read in time', () => {
  const level = (rule) => struct({ n: valid(u8, rule), inner: lazy(() => Term) });
  const Term = firstOf(level('$value == 1'), level('$value == 2'), u8);
  const source = Uint8Array.from({ length: 60 }, (_, i) => (i < 59 ? 1 + (i % 2) : 0));
  expect(encode(Term, fromPlain(Term, toPlain(Term, decode(Term, source))))).toEqual(source);
});

test('salvage does not bend a case to fit', () => {
  const type = struct({
    bad: valid(u8, '$value > 0'),
    body: firstOf(struct({ a: valid(u8, '$value == 1') }), struct({ b: u8 })),
  });
  const { value, errors } = decode(salvage(type), hex('00 02'));
  expect([value, errors.map(({ path }) => path)]).toEqual([{ body: { b: 2 } }, ['bad']]);
});

test('unaligned cases of oneOf go by their constants', () => {
  const unaligned = (fields) => struct(fields, { unaligned: true });
  const type = array(
    oneOf(unaligned({ other: bits(4) }), unaligned({ tag: constant(1, bits(1)), n: valid(bits(2), '$value > 0') })),
    2,
  );
  expectBothWays(type, [{ tag: 1, n: 2 }, { other: 5 }], 'ca');
  expectBadBytes(type, '8a', { path: '[0].n' });
  expectBadLayout(oneOf(unaligned({ a: bits(1) }), unaligned({ b: bits(2) })), 'need a constant each');
});
