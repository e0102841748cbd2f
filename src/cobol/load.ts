// A copybook may be saved in EBCDIC, and its data nearly always is.
import '../charsets.js';
import type { Binary } from '../buffer/binary.js';
import type { Codec } from '../codecs/codec.js';
import { codecOfPart } from '../imported/codec.js';
import { defineOwn } from '../plan/property.js';
import type { Traits } from '../plan/types.js';
import { describeCopybook } from './describe/copybook.js';
import type { CopybookOptions } from './options.js';

type CopybookCodecs<Records> = { readonly [Name in keyof Records]: Codec<Records[Name]> & Traits<unknown> };

/**
 * Reads a COBOL copybook, and gives a codec for each 01 record by its name in camelCase, or `record` where there is no 01.
 * The charset comes from the call. `Records` says what they decode to.
 */
export function loadCopybook<Records = Record<string, Record<string, unknown>>>(
  text: string | Binary,
  options: CopybookOptions = {},
): CopybookCodecs<Records> {
  const codecs = Object.create(null);
  for (const { names, part } of describeCopybook(text, options)) {
    const codec = codecOfPart(part, names[0]);
    // Under the option `names`, the name in camelCase still finds it.
    for (const name of names.slice(1))
      if (!(name in codecs)) Object.defineProperty(codecs, name, { value: codec, configurable: true });
    defineOwn(codecs, names[0], codec);
  }
  return codecs;
}
