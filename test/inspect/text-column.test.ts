import 'byteplan/charsets';
import { DecodeError, packed, struct, text, u8 } from 'byteplan';
import { explain } from 'byteplan/inspect';
import { decodeAll } from 'byteplan/stream';
import { expect, test } from 'vitest';
import { expectBadBytes, expectFailure, hex } from '../support/helpers.js';

const EBCDIC = { charset: 'ibm037' };
const Account = struct({ name: text(4), n: text(2, Number) });

test("an excerpt's text is in the field's charset", () => {
  expectBadBytes(Account, 'c1c2 4040 f1c1', { message: /f1 c1 +AB {2}1A\n/ }, EBCDIC);
  const mixed = struct({ id: text(2), n: text({ value: 2, ...EBCDIC }, Number) });
  expectBadBytes(mixed, '4142 f1c1', { message: /1A\n/ });
  expectFailure(DecodeError, () => decodeAll(Account, hex('c1c2 4040 f1c1'), EBCDIC), { message: /AB {2}1A\n/ });
});

test("a binary field, and bytes left over, go by their record's charset", () => {
  expectBadBytes(struct({ name: text(2), n: packed({ digits: 1 }) }, EBCDIC), 'c1c2 c3', { message: / ABC\n/ });
  expectBadBytes(u8, 'c1c2', { message: / AB\n/ }, EBCDIC);
});

test('characters of several bytes are whole, and control characters are dots', () => {
  expectBadBytes(Account, '837c 1b41 4141', { message: / ポ\.AAA\n/ }, { charset: 'shift_jis' });
  expectBadBytes(text(6, Number), '4100 2e20 4200', { message: / A\.\.B\n/ }, { charset: 'utf-16le' });
});

test('so it is in explain, and on its page field by field', () => {
  expect(String(explain(Account, hex('c1c2 4040 f1c1 c8c9'), EBCDIC))).toMatch(/c8 c9 +HI\n/);
  const mixed = struct({ a: text(2), b: text({ value: 2, ...EBCDIC }) });
  expect(explain(mixed, hex('4142 c3c4')).toHtml()).toContain('"text":"ABCD"');
});
