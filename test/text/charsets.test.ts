import 'byteplan/charsets';
import { rest, string } from 'byteplan';
import { test } from 'vitest';
import {
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
} from '../support/helpers.js';

const all = string(rest);

// The bytes are GNU iconv's.
test.for([
  ['big5-hkscs', 'a㗎中', '619deea4a4'],
  ['big5-hkscs', '𠝹Ê\u0304Ê', '9bd088628866'],
  ['cp932', '\ue000あ\ue757', 'f04082a0f9fc'],
  ['euc-jp', '丂あ', '8fb0a1a4a2'],
])('$0 writes $1, which it reads', ([charset, text, bytes]) => expectBothWays(all, text, bytes, { charset }));

test('beside such a character, one that the charset lacks is still refused', () => {
  expectBadValue(all, '㗎한', { message: '한' }, { charset: 'big5' });
});

test('a character with two codes is written with one of them', () => {
  for (const bytes of ['a2e3', '80']) expectDecodes(all, bytes, '€', { charset: 'gbk' });
  expectEncodes(all, '€', '80', { charset: 'gbk' });
  expectEncodes(all, '€', 'a2e3', { charset: 'gb18030' });
});

// As Java reads them.
test.for([
  ['latin0', 'a4', '€'],
  ['IBM-923', 'a4', '€'],
  ['cp912', 'a3', 'Ł'],
  ['ibm-920', 'f0', 'ğ'],
  ['ISO_8859-2:1987', 'a3', 'Ł'],
  ['ISO_8859-16:2001', 'aa', 'Ș'],
  ['ISO8859_13', 'c0', 'Ą'],
  ['ibm-1252', '80', '€'],
  ['cp5347', 'c0', 'А'],
  ['x-EUC-CN', 'd6d0', '中'],
  ['ebcdic-us-037+euro', '9f', '€'],
  ['X-UTF-16LE', '4100', 'A'],
  ['819', '80', '\x80'],
])('$0 is known', ([charset, bytes, text]) => expectBothWays(all, text, bytes, { charset }));

test("IBM's own East Asian pages are other charsets than Microsoft's of the same number", () => {
  for (const charset of ['ibm-932', 'ibm949', 'ibm950']) expectBadLayout(all, 'unknown charset', { charset });
});
