import { array, at, bytes, cstring, padding, redefines, rest, string, struct, text, u16, u8, when } from 'byteplan';
import { explain, layoutOf } from 'byteplan/inspect';
import { expect, test } from 'vitest';
import { hex } from '../support/helpers.js';

const placesOf = ({ spans }) => spans.map(({ path, offset, length, value }) => [path, offset, length, value]);
const linesOf = (explanation) =>
  String(explanation)
    .split('\n')
    .slice(1)
    .map((line) => line.trim().replace(/ +/g, ' '));

const file = struct({
  name: at(u8, cstring(), { in: 'body' }),
  o: u8,
  part: at('o', struct({ n: u16, inner: at(u8, u8, { in: 'body', none: 0 }) }), { in: 'body' }),
  body: padding(rest),
});

test('a target is shown where it lies, and its offset where that is stored', () => {
  const explanation = explain(file, hex('06 03 ee 0102 00 686900'));
  expect(placesOf(explanation)).toEqual([
    ['name', 6, 3, 'hi'],
    ['o', 1, 1, 3],
    ['part.n', 3, 2, 0x0102],
    ['part.inner', 5, 1, undefined],
    ['body', 2, 7, undefined],
  ]);
  expect(linesOf(explanation).slice(0, 2)).toEqual([
    '0 06 name (offset) offset 6',
    '6 68 69 00 name at(cstring) "hi"',
  ]);
});

test('a fault is marked in its target, or at an offset that leads nowhere', () => {
  expect(linesOf(explain(file, hex('03 00 ee 6869')))).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^3 68 name at\(cstring\) !! the input ends/),
      '1 (unread) 2 bytes',
    ]),
  );
  expect(linesOf(explain(file, hex('09 00')))[0]).toMatch(
    /^0 09 name at\(cstring\) !! the offset 9 points past the end/,
  );
});

test('bytes between targets that nothing reads are listed as unread', () => {
  const lines = linesOf(explain(array(at(u8, u8), 2), hex('05 03 ee 07 ee 08'), { allowTrailing: true }));
  expect(lines.filter((line) => line.includes('(unread)'))).toEqual(['2 (unread) 1 byte', '4 (unread) 1 byte']);
  expect(lines.join()).not.toContain('prefix');
});

test('an offset to an offset shows both', () => {
  expect(
    linesOf(explain(struct({ v: at(u8, at(u8, u8)), body: bytes(rest) }), hex('02 07 01'))).slice(0, 3),
  ).toEqual(['0 02 v (offset) offset 2', '2 01 v (offset) offset 1', '1 07 v at(at(u8)) 7']);
});

const shared = struct({
  number: text(2, Number),
  letters: redefines('number', array(string(1), 3)),
  never: when('0', redefines('number', u8)),
  last: u8,
});

test('shared bytes are shown under each view, with the reason where one is not valid', () => {
  expect(placesOf(explain(shared, hex('313233 09')))).toEqual([
    ['number', 0, 2, 12],
    ['letters[0]', 0, 1, '1'],
    ['letters[1]', 1, 1, '2'],
    ['letters[2]', 2, 1, '3'],
    ['last', 3, 1, 9],
  ]);
  expect(linesOf(explain(shared, hex('413233 09')))[0]).toBe(
    '0 41 32 number text(Number) not valid: expected digits, found "A2"',
  );
  expect(linesOf(explain(shared, hex('ff3233 09')))).toContainEqual(expect.stringMatching(/!! .*no other view/));
});

test('layoutOf gives the size of an offset, and no place for its target', () => {
  expect(layoutOf(file).slice(0, 4)).toEqual([
    { path: 'name', offset: 0, size: 1, kind: 'at(cstring)' },
    { path: 'o', offset: 1, size: 1, kind: 'u8' },
    { path: 'part', offset: 2, size: 0, kind: 'at(struct)' },
    { path: 'part.n', offset: undefined, size: 2, kind: 'u16' },
  ]);
});
