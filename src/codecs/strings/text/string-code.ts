// Generated code for turning bytes into strings and back.
import type { Emitter } from '../../../compile/emitter.js';
import { sharedHelper } from '../../../compile/evaluate.js';
import type { Charset } from '../../../text/charset.js';

export const LONGEST_SHORT = 32;

/** `fromCharCode` with a fixed number of arguments is the fastest way to a short string, so each length has a call. */
export function shortAsciiBody(longest: number): string {
  const cases = Array.from({ length: longest }, (_, last) => {
    const indexes = Array.from({ length: last + 1 }, (__, i) => i);
    const units = indexes.map((i) => `c${i}`);
    return `case ${last + 1}: { const ${indexes.map((i) => `c${i} = b[p + ${i}]`)};
      return (${units.join('|')}) < 128 ? String.fromCharCode(${units}) : undefined; }`;
  });
  return `{ if (p < end && b[p] > 127) return; switch (end - p) { case 0: return ''; ${cases.join('\n')} } }`;
}

/** The same for the units that a charset has decoded. */
export function joinShortBody(longest: number): string {
  const cases = Array.from({ length: longest + 1 }, (_, length) => {
    return `case ${length}: return String.fromCharCode(${Array.from({ length }, (__, i) => `u[${i}]`)});`;
  });
  return `{ switch (count) { ${cases.join('\n')} } }`;
}

export const shortAscii = /* @__PURE__ */ sharedHelper(
  () => `return function shortAscii(b, p, end) ${shortAsciiBody(LONGEST_SHORT)}`,
);
const joinShort = /* @__PURE__ */ sharedHelper(
  () => `return function joinShort(u, count) ${joinShortBody(LONGEST_SHORT)}`,
);

export function encodeAscii(text: string, bytes: Uint8Array, start: number): number {
  if (text.length > 64) return -1;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 0x7f) return -1;
    bytes[start + i] = unit;
  }
  return start + text.length;
}

/** Returns a local with what `charset.decode` gives for at most `longest` bytes. */
export function emitDecode(
  code: Emitter,
  charset: Charset,
  start: string,
  end: string,
  bytes = 'b',
  longest = LONGEST_SHORT,
): string {
  const isAscii = charset.family === 'ascii';
  // A generated module has these two only for the lengths that it needs.
  const own = code.standalone?.shortText(longest, isAscii);
  const general = code.call(
    charset.decode,
    bytes,
    start,
    end,
    !own ? code.bind(joinShort()) : isAscii ? undefined : own,
  );
  return code.local(
    isAscii ? `${own ?? code.bind(shortAscii())}(${bytes}, ${start}, ${end}) ?? ${general}` : general,
  );
}

/** Returns a local with what `charset.encode` gives. */
export function emitEncode(code: Emitter, charset: Charset, text: string, start: string): string {
  const general = code.call(charset.encode, text, 'b', start);
  if (charset.family !== 'ascii' || (charset.name !== 'utf-8' && charset.maxBytes > 1)) return code.local(general);
  const end = code.local(code.call(encodeAscii, text, 'b', start));
  code.line(`if (${end} < 0) ${end} = ${general};`);
  return end;
}
