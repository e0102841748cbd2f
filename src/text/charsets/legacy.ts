import { normalizeEncoding } from '@exodus/bytes/encoding-lite.js';
import { createSinglebyteDecoder } from '@exodus/bytes/single-byte.js';
import { printable } from '../../errors/show.js';
import type { Charset } from '../charset.js';
import { charsetKey } from '../registry.js';
import { CODE_PAGES } from './code-pages.js';
import { isMultiByte, multiByte } from './multi-byte.js';
import { singleByte, unitsIn } from './single-byte.js';

/** Java's and iconv's names, by `charsetKey`, where the web has no such label or means another charset by it. */
const ALIASES: [RegExp, string][] = [
  [/^((cp|ms|x?windows|mscp)949|uhc|euckr|(ksc)?5601(1987)?)$/, 'euc-kr'],
  [/^((cp|ms|windows)932|shiftjis|sjis|(cs)?windows31j)$/, 'shift_jis'],
  [/^((cp|ms|x?windows|xmswin)936|x?euccn|gb2312((19)?80)?)$/, 'gbk'],
  [/^gb18030(2000|2022)?$/, 'gb18030'],
  [/^((cp|ms|x?windows)950|big5(hk|hkscs)?)$/, 'big5'],
  [/^(eucjp|eucjis|extendedunixcodepackedformatforjapanese)$/, 'euc-jp'],
  [/^(iso2022jp|jis|(cs)?jisencoding)$/, 'iso-2022-jp'],
  [/^(?:cp|ms|x?windows)(874|125\d)$/, 'windows-$1'],
  [/^(?:ibm|ansi)(125\d)$/, 'windows-$1'],
  [/^(latin5|l5|iso885991989|isoir148|csisolatin5)$/, 'iso-8859-9'],
  [/^(tis620(2533)?|xiso885911)$/, 'iso-8859-11'],
  [/^((csiso)?latin[09]|csiso885915|iso885915fdis)$/, 'iso-8859-15'],
  [/^(latin10|l10|isoir226|csiso885916)$/, 'iso-8859-16'],
  [/^(?:iso)?8859(\d\d??)(?:198\d|2001)?$/, 'iso-8859-$1'],
  [/^koi8([ru])$/, 'koi8-$1'],
  [/^x?macroman$/, 'macintosh'],
  [/^x?maccyrillic$/, 'x-mac-cyrillic'],
  [/^((cs)?ebcdiccp(us|ca|wt|nl)|cpibm37)$/, 'ibm37'],
  [/^ebcdiccp(be|bh|ch)$/, 'ibm500'],
  [/^ebcdiccp(dk|no)$/, 'ibm277'],
  [/^ebcdiccp(fi|se)$/, 'ibm278'],
  [/^ebcdiccpit$/, 'ibm280'],
  [/^ebcdiccpes$/, 'ibm284'],
  [/^ebcdic(cp)?gb$/, 'ibm285'],
  [/^ebcdiccpfr$/, 'ibm297'],
  [/^ebcdiccpis$/, 'ibm871'],
  [/^ebcdicus0?37euro$/, 'ibm1140'],
  [/^(cspc8codepage|windows)437$/, 'ibm437'],
  [
    /^(?:cp|x?ibm|csibm|ccsid|ebcdic)?0*(37|27[3578]|28[045]|297|42[04]|437|500|838|85[02]|866|87[015]|102[56]|1047|114\d|1160)$/,
    'ibm$1',
  ],
  [/^(cspc850multilingual|windows850)$/, 'ibm850'],
  [/^(cspcp852|windows852)$/, 'ibm852'],
  [/^(cs)?ibmthai$/, 'ibm838'],
  [/^ebcdiccpar1$/, 'ibm420'],
  [/^ebcdiccphe$/, 'ibm424'],
  [/^ebcdiccp(roece|yu)$/, 'ibm870'],
  [/^ebcdic(cp)?br$/, 'ibm275'],
];

/** The Thai pages have four tone marks twice. These are the codes that hosts write. */
const THAI_MARKS = [0xed, 0xee, 0xef, 0xfa];

/** IBM's numbers for charsets that have other names. */
// prettier-ignore
const NUMBERED: Record<string, string | undefined> = {
  813: 'iso-8859-7', 912: 'iso-8859-2', 913: 'iso-8859-3', 914: 'iso-8859-4', 915: 'iso-8859-5', 916: 'iso-8859-8',
  920: 'iso-8859-9', 923: 'iso-8859-15', 1089: 'iso-8859-6', 5346: 'windows-1250', 5347: 'windows-1251',
  5348: 'windows-1252', 5349: 'windows-1253', 5350: 'windows-1254', 5353: 'windows-1257',
};

const byName = new Map<string, Charset | undefined>();

function create(name: string): Charset | undefined {
  const page = CODE_PAGES.get(name);
  if (page !== undefined) {
    const family = page[0x20] === ' ' ? 'ascii' : 'ebcdic';
    return singleByte(
      name === 'ibm37' ? 'ibm037' : name,
      family,
      unitsIn(page),
      /838|1160/.test(name) ? THAI_MARKS : [],
    );
  }
  if (isMultiByte(name)) return multiByte(name);
  try {
    const decode = createSinglebyteDecoder(name, true);
    const table = decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
    return singleByte(name, 'ascii', unitsIn(table));
  } catch {
    return undefined;
  }
}

export function findLegacyCharset(label: string): Charset | undefined {
  const key = charsetKey(label);
  const alias = ALIASES.find(([pattern]) => pattern.test(key));
  const number = /^(?:cp|ibm)?(\d+)$/.exec(key)?.[1];
  const name = alias ? key.replace(...alias) : ((number && NUMBERED[number]) ?? normalizeEncoding(label));
  if (name === null) return undefined;
  if (!byName.has(name)) byName.set(name, create(name));
  const charset = byName.get(name);
  if (charset === undefined || charsetKey(charset.name) === key) return charset;
  return { ...charset, name: printable(label.trim().toLowerCase()), usualName: charset.name };
}
