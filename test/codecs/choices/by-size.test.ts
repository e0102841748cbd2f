import { array, constant, ignorable, oneOf, rest, sized, string, struct, text, u16, u32, u8 } from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { decodeAll, encodeAll } from 'byteplan/stream';
import { expect, test } from 'vitest';
import {
  MODES,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  thrownBy,
  toText,
  utf8,
} from '../../support/helpers.js';

const Stop = struct({ line: text(3, Number), stop: text(3, Number), name: text(4) });
const Link = struct({ from: text(3, Number), to: text(3, Number) });
const Row = oneOf(Stop, Link);
const rows = [
  { line: 1, stop: 2, name: 'Park' },
  { from: 30, to: 40 },
];

test.for(MODES)('47c: two kinds of line with no tag, %o', (mode) => {
  const options = { framing: 'lines', ...mode };
  expect(decodeAll(Row, utf8('001002Park\n030040\n'), options)).toEqual(rows);
  expect(toText(encodeAll(Row, rows, options))).toBe('001002Park\n030040\n');
  expect(rows.map((row) => fromPlain(Row, toPlain(Row, row)))).toEqual(rows);
});

test.for(MODES)('blanks that were added or trimmed, %o', (mode) => {
  const options = { framing: 'lines', ...mode };
  expect(decodeAll(Row, utf8('001002Park  \n030040 \n001002Pa\n001002    '), options)).toEqual([
    ...rows,
    { line: 1, stop: 2, name: 'Pa' },
    { line: 1, stop: 2, name: '' },
  ]);
  for (const line of ['0300', '001002Parks'])
    expect(thrownBy(() => decodeAll(Row, utf8(line), options)).message).toMatch(
      `no case matches ${line.length} bytes; the cases have 10 bytes, 6 bytes`,
    );
});

test('in a size, a number takes the first case that holds it', () => {
  const type = array(sized(u8, oneOf(u8, u16, u32)), 3);
  expectBothWays(type, [1, 256, 65_536], '0101 020100 0400010000');
  expectBadBytes(type, '0101 03000000 0101', { code: 'no-case', path: '[1]' });
  const narrowOrWide = oneOf(struct({ id: u8 }), struct({ id: u16 }));
  expectBothWays(narrowOrWide, { id: 256 }, '0100');
  expectBadValue(Row, { ...rows[0], more: 1 }, { code: 'no-case', message: /fields of one case/ });
});

test('beside constants, a fallback of varying size and a trailer', () => {
  const body = oneOf(struct({ note: string(rest) }), struct({ tag: constant('T'), n: u8 }), struct({ id: u16 }));
  const type = struct({ body, end: u8 });
  expectBothWays(type, { body: { tag: 'T', n: 1 }, end: 9 }, '5401 09');
  expectBothWays(type, { body: { id: 1 }, end: 9 }, '0001 09');
  expectBothWays(type, { body: { note: 'ABC' }, end: 9 }, '414243 09');
  expectBadValue(type, { body: { note: 'AB' }, end: 9 }, { path: 'body', message: /read back as case 3.*2 bytes/ });
});

test('what could not be told apart is refused', () => {
  expectBadLayout(oneOf(u8, u16, struct({ a: u16 })), /cases 2 and 3 of oneOf\(\) have no constant/);
  expectBadLayout(array(oneOf(u8, u16), 2), /wrap the elements in sized/);
  expectBadValue(struct({ n: oneOf(u8, u16), more: ignorable(u8) }), { n: 1, more: 2 }, { path: 'n' });
});
