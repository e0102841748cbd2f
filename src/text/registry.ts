import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import type { Charset } from './charset.js';
import { singleByte } from './charsets/single-byte.js';
import { utf16 } from './charsets/utf16.js';
import { utf8 } from './charsets/utf8.js';

const byKey = new Map<string, Charset>();
/** It is global, so that `byteplan/charsets` serves every copy of byteplan. The number changes with `Charset`. */
const LEGACY = Symbol.for('byteplan.charsets.1');
/** Those that were added by name, each under its `charsetKey`. */
const ADDED = Symbol.for('byteplan.addedCharsets.1');
const shared = globalThis as {
  [LEGACY]?: (name: string) => Charset | undefined;
  [ADDED]?: Map<string, () => Charset>;
};

/** The command loads the other charsets only once a name is not found. `load` says whether they are new. */
export const moreCharsets: { load?: () => boolean } = {};

/** Java, iconv and the web spell the same name with different case and punctuation. */
export function charsetKey(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, '');
}

export function provideLegacyCharsets(find: (name: string) => Charset | undefined): void {
  Object.defineProperty(shared, LEGACY, { value: find, configurable: true });
}

export function addCharset(name: string, make: () => Charset): void {
  if (!shared[ADDED]) Object.defineProperty(shared, ADDED, { value: new Map(), configurable: true });
  shared[ADDED]!.set(charsetKey(name), make);
}

function findCore(key: string): Charset | undefined {
  if (key === 'utf8' || key === 'unicode11utf8') return utf8;
  if (/^(x?utf16le|ucs2le|unicodelittleunmarked)$/.test(key)) return utf16(true);
  if (/^(utf16|x?utf16be|ucs2be|iso10646ucs2|unicodebigunmarked)$/.test(key)) return utf16(false);
  if (/^((us|cs)?ascii|ascii7|us|646|ansix3419(68|86)|iso646(us|irv19(83|91))|isoir6|cp367|ibm367)$/.test(key)) {
    return singleByte('ascii', 'ascii', (byte) => (byte < 0x80 ? byte : -1));
  }
  if (/^((iso)?88591(1987)?|latin1|l1|(cp|ibm)?819|isoir100|csisolatin1)$/.test(key)) {
    return singleByte('iso-8859-1', 'ascii', (byte) => byte);
  }
  return undefined;
}

export function findCharset(name: string): Charset | undefined {
  const key = charsetKey(name);
  const charset = byKey.get(key) ?? findCore(key) ?? shared[ADDED]?.get(key)?.() ?? shared[LEGACY]?.(name);
  if (charset) byKey.set(key, charset);
  return charset ?? (moreCharsets.load?.() ? findCharset(name) : undefined);
}

export function charsetNamed(name: string): Charset {
  if (typeof name !== 'string') throw new LayoutError(`charset must be a name such as 'utf-8', not ${show(name)}`);
  const charset = findCharset(name);
  if (charset) return charset;
  const mayBeLegacy = !shared[LEGACY] && !/^(x?utf|ucs)/.test(charsetKey(name));
  const entry = /^\D*0*(93[03579]|13(64|88|9[09]))$/.test(name) ? '/ebcdic-cjk' : mayBeLegacy ? '' : undefined;
  const fix =
    entry === undefined ? "see the list in byteplan's docs/charsets.md" : `add import 'byteplan/charsets${entry}'`;
  throw new LayoutError(`unknown charset ${show(name)}; ${fix}`);
}
