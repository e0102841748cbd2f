// `byteplan/charsets/ebcdic-cjk`: importing it adds the EBCDIC charsets for Japanese, Korean and Chinese.
import type { Charset } from './text/charset.js';
import { SHIFTED_PAGES } from './text/charsets/shifted-pages.js';
import { shiftedCharset } from './text/charsets/shifted.js';
import { addCharset } from './text/registry.js';

for (const [number, page] of SHIFTED_PAGES) {
  let charset: Charset | undefined;
  const make = (): Charset => (charset ??= shiftedCharset(`ibm${number}`, page));
  for (const prefix of ['', 'cp', 'ibm', 'x-ibm', 'csibm', 'ccsid']) addCharset(`${prefix}${number}`, make);
}
