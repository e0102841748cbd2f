import {
  ByteProperty,
  Iteration,
  array,
  constant,
  cstring,
  lazy,
  matching,
  oneOf,
  sized,
  struct,
  u16,
  u8,
  varint,
  when,
} from 'byteplan';
import { expect, test } from 'vitest';
import {
  MODES,
  classOf,
  decodeInChunks,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectEncodes,
  hex,
} from '../../support/helpers.js';

const tagged = (tag) => struct({ tag: constant(tag), n: u8 });
const [A, B] = [tagged('A'), tagged('B')];
const a = (n) => ({ tag: 'A', n });
const b = (n) => ({ tag: 'B', n });

test('elements go on while their constants match, or until the input ends', () => {
  const type = struct({ all: array(A, matching), last: B });
  expectBothWays(type, { all: [a(1), a(2)], last: b(3) }, '4101 4102 4203');
  expectBothWays(type, { all: [], last: b(3) }, '4203');
  expectBothWays(array(A, matching), [a(1)], '4101');
  expectBothWays(
    struct({ all: sized(u8, array(A, matching)), last: A }),
    { all: [a(1)], last: a(2) },
    '02 4101 4102',
  );
  const Row = classOf({
    all: Iteration(matching, A),
    more: Iteration({ value: matching }, B),
    end: ByteProperty(u8),
  });
  expectBothWays(Row, { all: [a(1)], more: [b(2)], end: 0 }, '4101 4202 00');
});

test('an element whose constants match must be good', () => {
  expectBadBytes(array(A, matching), '4101 41', { code: 'short-input', path: '[1].n', offset: 3 });
  expectBadBytes(array(A, matching), '4101 4201', { code: 'trailing-bytes', offset: 2 });
});

test('every constant at a known place counts, and half of one is none', () => {
  const type = struct({ all: array(struct({ n: u8, tag: constant(0x0102, u16) }), matching), end: u16 });
  expectBothWays(type, { all: [{ n: 7, tag: 0x0102 }], end: 0x0701 }, '070102 0701');
});

test('any case of a choice, and the first field that is there', () => {
  expectBothWays(
    struct({ all: array(oneOf(A, B), matching), end: u8 }),
    { all: [b(1), a(2)], end: 9 },
    '4201 4102 09',
  );
  const noted = struct({ notes: array(A, matching), item: B });
  expectBothWays(
    array(noted, matching),
    [
      { notes: [a(1)], item: b(2) },
      { notes: [], item: b(3) },
    ],
    '4101 4202 4203',
  );
  const maybe = struct({ flag: u8, all: array(struct({ note: when('flag', A), item: B }), matching) });
  expectBothWays(maybe, { flag: 0, all: [{ item: b(1) }] }, '00 4201');
});

test('a type that contains itself', () => {
  const Tree = struct({
    open: constant('('),
    children: array(
      lazy(() => Tree),
      matching,
    ),
    close: constant(')'),
  });
  const tree = (...children) => ({ open: '(', children, close: ')' });
  expectBothWays(Tree, tree(tree(tree()), tree()), '28 28 2829 29 2829 29');
});

test.for(MODES)('a constant after something of varying size is found by trying, %o', (mode) => {
  const type = struct({
    all: array(struct({ name: cstring(), tag: constant('='), n: varint }), matching),
    end: cstring(),
    mark: u8,
  });
  const value = { all: [{ name: 'a', tag: '=', n: 300 }], end: 'b', mark: 1 };
  expectBothWays(type, value, '6100 3d ac02 6200 01');
  expect(decodeInChunks(type, hex('6100 3d ac02 6200 01'.repeat(2)), 1, mode)).toEqual([value, value]);
  expectBadBytes(type, '6100 3d 8000', { path: 'all[0].n' });
});

test('what would be read back otherwise is not written', () => {
  const type = struct({ all: array(A, matching), next: u8 });
  expectEncodes(type, { all: [{ n: 1 }], next: 0x42 }, '4101 42');
  expectBadValue(type, { all: [{ n: 1 }], next: 0x41 }, { path: 'all', message: /another of its elements/ });
  expectBadValue(array(array(A, matching), matching), [[]], { path: '[0]', message: /takes no bytes/ });
});

test('wrong declarations', () => {
  expectBadLayout(struct({ all: array(u8, matching) }), /^all: matching needs a constant/);
  expectBadLayout(array(oneOf(A, u16), matching), 'each of its cases');
  expectBadLayout(array(A, matching, { slots: 2 }), 'slots need a count');
});
