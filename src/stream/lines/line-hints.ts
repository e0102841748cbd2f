// What a line shows of why it cannot be read.
import { type Fault, invalid, toFault } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import type { Charset } from '../../text/charset.js';
import { utf8 } from '../../text/charsets/utf8.js';
import { countCodePoints } from '../../text/code-units.js';

export function savedAs(found: string, expected: Charset): Fault {
  const name = found.slice(0, 6).toUpperCase();
  return invalid(
    say`the input is ${known(name)} text, but the charset is ${known(expected.name)}; save it as that, or set charset: '${known(found)}'`,
  );
}

/** Whether the line has characters beyond ASCII, and they are UTF-8. That seldom happens by chance. */
export function isUtf8Text(line: Uint8Array): boolean {
  let all = 0;
  for (let i = 0; i < line.length; i++) all |= line[i];
  return all >= 0x80 && utf8.decode(line, 0, line.length) !== undefined;
}

export function hasSizeInChars(line: Uint8Array, charset: Charset, size: number | undefined): boolean {
  return line.length !== size && countCodePoints(charset.decode(line, 0, line.length) ?? '') === size;
}

export const CHARS_HINT =
  "the line has the right length in characters, not bytes; if the widths count those, set widthUnit: 'chars'";

export const TRIMMED_HINT =
  "the line reads otherwise if its widths count characters, and they were taken as bytes; set widthUnit: 'chars', or widthUnit: 'bytes' if that is right";

/** `mayBeTitle` says whether the line could be one. */
function hintFor(
  line: Uint8Array,
  charset: Charset,
  size: number | undefined,
  mayBeTitle: () => boolean,
): string | undefined {
  const share = (test: (byte: number) => boolean): number => line.filter(test).length / line.length;
  if (charset.family === 'ebcdic') {
    const asciiOnly = (byte: number): boolean => byte === 0x20 || (byte >= 0x30 && byte <= 0x39);
    if (share((byte) => byte < 0x7f) === 1 && share(asciiOnly) > 0)
      return `the line looks like ASCII, but the charset is ${charset.name}`;
  } else if (charset !== utf8 && isUtf8Text(line)) {
    return `the line looks like UTF-8, but the charset is ${charset.name}`;
  } else if (
    charset.decode(line, 0, line.length) === undefined ||
    (charset.maxBytes === 1 && share((byte) => byte >= 0x80) > 0.5)
  ) {
    const ebcdic =
      share((byte) => byte === 0x40 || byte >= 0x80) > 0.8 && share((byte) => byte === 0x40 || byte >= 0xf0) > 0.2;
    return ebcdic
      ? "the line looks like EBCDIC; set charset, for example to 'ibm037'"
      : `the line is not ${charset.name} text; check the option charset`;
  }
  if (hasSizeInChars(line, charset, size)) return CHARS_HINT;
  return mayBeTitle() ? 'if this is a title line, pass over it with the option skip' : undefined;
}

/** The fault in reading a line, with what the line shows of its cause. */
export function withHint(
  thrown: unknown,
  line: Uint8Array,
  charset: Charset,
  size: number | undefined,
  mayBeTitle: () => boolean,
): Fault {
  const fault = toFault(thrown);
  const hint = hintFor(line, charset, size, mayBeTitle);
  if (hint !== undefined) fault.reason = say`${fault.reason}; ${known(hint)}`;
  return fault;
}
