import {
  array,
  bits,
  bytes,
  checksum,
  ignorable,
  rest,
  sized,
  string,
  struct,
  sum8,
  switchOn,
  text,
  u16,
  u8,
  when,
} from 'byteplan';
import { decodeAll } from 'byteplan/stream';
import { expect, test } from 'vitest';
import {
  MODES,
  decodeInChunks,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  hex,
  utf8,
} from '../support/helpers.js';

const Frame = struct({ id: u8, data: bytes(rest), sum: checksum(u8, sum8), end: u8 });

test('rest leaves room for the fields after it', () => {
  expectBothWays(Frame, { id: 1, data: hex('0203'), sum: 6, end: 9 }, '01 0203 06 09');
  expectBothWays(Frame, { id: 1, data: hex(''), sum: 1, end: 9 }, '01 01 09');
  expectBadBytes(Frame, '01 01', { code: 'short-input', path: 'data', message: /fields after it need 2 bytes/ });
});

test('in an array, a nested struct, a size and a run of bits', () => {
  expectBothWays(struct({ items: array(u16, rest), end: u8 }), { items: [1, 2], end: 9 }, '0001 0002 09');
  expectBothWays(
    struct({ body: struct({ name: string(rest), n: u8 }), end: u8 }),
    { body: { name: 'AB', n: 1 }, end: 9 },
    '4142 01 09',
  );
  expectBothWays(
    array(sized(u8, struct({ name: string(rest), n: u8 })), 2),
    [
      { name: 'A', n: 1 },
      { name: '', n: 2 },
    ],
    '024101 0102',
  );
  expectBothWays(
    struct({ items: array(bits(4), rest), a: bits(4), b: bits(4) }),
    { items: [1, 2], a: 3, b: 4 },
    '1234',
  );
  expectBadBytes(struct({ items: array(u16, rest), end: u8 }), '0001 00 09', {
    code: 'short-input',
    path: 'items[1]',
  });
});

test('in a case of a choice, and under a condition', () => {
  const Choice = struct({ kind: u8, body: switchOn('kind', { 1: u8 }, bytes(rest)), end: u8 });
  expectBothWays(Choice, { kind: 2, body: hex('0708'), end: 9 }, '02 0708 09');
  const value = { kind: 1, body: 7, end: 9 };
  expectBothWays(array(Choice, 2), [value, value], '010709 010709');
  for (const mode of MODES)
    expect(decodeInChunks(Choice, hex('010709 02070809'), 1, mode)).toEqual([
      value,
      { kind: 2, body: hex('0708'), end: 9 },
    ]);
  expectBothWays(
    struct({ n: u8, data: when('n > 0', bytes(rest)), end: u8 }),
    { n: 1, data: hex('07'), end: 9 },
    '010709',
  );
});

test('in a line, the trailer counts from the end, unless the case has a size of its own', () => {
  const type = struct({ kind: text(1), body: switchOn('kind', { N: text(2) }, string(rest)), end: text(2) });
  for (const mode of MODES) {
    expect(decodeAll(type, utf8('Xabcde\nNabc\n'), { framing: 'lines', ...mode })).toEqual([
      { kind: 'X', body: 'abc', end: 'de' },
      { kind: 'N', body: 'ab', end: 'c' },
    ]);
  }
});

test('what would not read back is not written', () => {
  expectBadValue(
    struct({ frame: Frame, more: ignorable(u8) }),
    { frame: { id: 1, data: hex(''), end: 9 }, more: 1 },
    { path: 'frame.data' },
  );
  expectBadValue(
    struct({ on: u8, data: bytes(rest), end: u8, more: when('on == 1', u8) }),
    { on: 1, data: hex(''), end: 9, more: 1 },
    { path: 'data' },
  );
});

test('no room can be left for a field of varying size', () => {
  expectBadLayout(array(Frame, 2), /first element would take all/);
  expectBadLayout(struct({ data: bytes(rest), name: string(u8) }), /name is never reached/);
  expectBadLayout(struct({ data: bytes(rest), maybe: ignorable(u8), end: u8 }), /end is never reached/);
  expectBadLayout(struct({ data: bytes(rest), end: u16 }, { pack: 2 }), /without alignment/);
});
