import { normalizeEncoding } from '@exodus/bytes/encoding-lite.js';
import { createSinglebyteDecoder } from '@exodus/bytes/single-byte.js';
import type { Charset } from './charset.js';
import { CODE_PAGES } from './code-pages.js';
import { isMultiByte, multiByte } from './multi-byte.js';
import { charsetKey } from './registry.js';
import { singleByte } from './single-byte.js';

/** Java's and iconv's names, by `charsetKey`, where the web has no such label or means another charset by it. */
const ALIASES: [RegExp, string][] = [
  [/^((cp|ms|x?windows|mscp)949|uhc|euckr|ksc5601)$/, 'euc-kr'],
  [/^((cp|ms|windows)932|shiftjis|sjis|windows31j)$/, 'shift_jis'],
  [/^((cp|ms|x?windows|xmswin)936|euccn|gb2312)$/, 'gbk'],
  [/^((cp|ms|x?windows)950|big5(hkscs)?)$/, 'big5'],
  [/^eucjp$/, 'euc-jp'],
  [/^iso2022jp$/, 'iso-2022-jp'],
  [/^(?:cp|ms|x?windows)(874|125\d)$/, 'windows-$1'],
  [/^(latin5|l5|iso885991989|isoir148|csisolatin5)$/, 'iso-8859-9'],
  [/^(tis620|xiso885911)$/, 'iso-8859-11'],
  [/^latin9$/, 'iso-8859-15'],
  [/^(?:iso)?8859(\d+)$/, 'iso-8859-$1'],
  [/^koi8([ru])$/, 'koi8-$1'],
  [/^x?macroman$/, 'macintosh'],
  [/^x?maccyrillic$/, 'x-mac-cyrillic'],
  [/^ebcdiccp(us|ca|wt|nl)$/, 'ibm37'],
  [/^ebcdiccp(be|ch)$/, 'ibm500'],
  [/^(?:cp|x?ibm|csibm|ccsid|ebcdic)?0*(37|273|437|500|866|1047|1140)$/, 'ibm$1'],
];

const byName = new Map<string, Charset | undefined>();

function create(name: string): Charset | undefined {
  const page = CODE_PAGES.get(name);
  if (page !== undefined) {
    const family = name === 'ibm437' ? 'ascii' : 'ebcdic';
    return singleByte(name === 'ibm37' ? 'ibm037' : name, family, (byte) => page.charCodeAt(byte));
  }
  if (isMultiByte(name)) return multiByte(name);
  try {
    const decode = createSinglebyteDecoder(name, true);
    const table = decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
    return singleByte(name, 'ascii', (byte) => (table[byte] === '\ufffd' ? -1 : table.charCodeAt(byte)));
  } catch {
    return undefined;
  }
}

export function findLegacyCharset(label: string): Charset | undefined {
  const key = charsetKey(label);
  const alias = ALIASES.find(([pattern]) => pattern.test(key));
  const name = alias ? key.replace(...alias) : normalizeEncoding(label);
  if (name === null) return undefined;
  if (!byName.has(name)) byName.set(name, create(name));
  return byName.get(name);
}
