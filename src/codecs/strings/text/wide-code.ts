// Generated code for padded text whose characters are not one byte each: UTF-16, and widths that count characters.
// A format's own code knows only bytes, so numbers and dates go through it as ASCII.
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import type { Charset } from '../../../text/charset.js';
import { countCodePoints } from '../../../text/code-units.js';
import { charsetNamed } from '../../../text/registry.js';
import { tryEncodeText } from '../../../text/transcode.js';
import type { Padding, Slot, TextFormat } from './format.js';
import { emitDecode, emitEncode } from './string-code.js';
import { STRING_FORMAT, emitTrim } from './string-format.js';

export interface WideField extends Padding {
  readonly format: TextFormat;
  /** In characters if `inChars`, and otherwise in code units. */
  readonly count: number;
  readonly inChars: boolean;
}

/** UTF-16 becomes ASCII here, and the other way. No user's code runs while it is in use. */
const narrow = /* @__PURE__ */ new Uint8Array(64);

/** Where in a unit its low byte stands. */
const lowByteOf = ({ name }: Charset): number => (name === 'utf-16be' ? 1 : 0);

function toNarrow(bytes: Uint8Array, start: number, count: number, low: number): boolean {
  let high = 0;
  for (let i = 0; i < count; i++) {
    narrow[i] = bytes[start + 2 * i + low];
    high |= bytes[start + 2 * i + 1 - low];
  }
  return high === 0;
}

function fromNarrow(bytes: Uint8Array, start: number, count: number, low: number): void {
  for (let i = 0; i < count; i++) {
    bytes[start + 2 * i + low] = narrow[i];
    bytes[start + 2 * i + 1 - low] = 0;
  }
}

function asciiSlot(field: WideField): Slot {
  const isApart = field.charset.unit === 2;
  const at = (delta = 0): string => (isApart ? `${delta}` : `p + ${delta}`);
  return { ...field, charset: charsetNamed('ascii'), width: field.count, at, isApart };
}

function goesAsAscii({ charset, count }: WideField): boolean {
  return charset.unit === 2 ? count <= narrow.length : charset.family === 'ascii';
}

/** Where `count` characters end; past `end` if the input lacks some. */
export function endOfChars(charset: Charset, bytes: Uint8Array, start: number, end: number, count: number): number {
  const isAscii = charset.family === 'ascii';
  let at = start;
  for (let left = count; left > 0; left--) {
    if (at >= end) return end + 1;
    at += isAscii && bytes[at] < 0x80 ? 1 : charset.charLength!(bytes, at, end);
  }
  return at;
}

function emitTrimUnits(code: ReadEmitter, field: WideField, stop: string): [string, string] | undefined {
  const pad = tryEncodeText(field.charset, field.pad)!;
  if (field.trim || field.trimBoth || field.padBothSides || field.align !== 'left') return undefined;
  const end = code.local(stop);
  code.line(`while (${end} > p && b[${end} - 2] === ${pad[0]} && b[${end} - 1] === ${pad[1]}) ${end} -= 2;`);
  return ['p', end];
}

/** Returns a local with the value, which is `undefined` where the walker must read it, and source for where the field ends. */
export function emitReadWide(code: ReadEmitter, field: WideField): [value: string, stop: string] {
  const { charset, count, format, inChars } = field;
  const isString = format === STRING_FORMAT;
  code.flush();
  const value = code.local();
  const stop = code.local(
    isString && inChars
      ? code.call(endOfChars, code.bind(charset), 'b', 'p', 'end', count)
      : `p + ${count * charset.unit}`,
  );
  code.line(`if (${stop} <= end) {`);
  if (isString) {
    const at = (delta = 0): string => (delta === 0 ? 'p' : stop);
    const range =
      charset.unit === 2 ? emitTrimUnits(code, field, stop) : emitTrim(code, { ...field, at, width: count });
    if (range) code.line(`${value} = ${emitDecode(code, charset, ...range)};`);
  } else if (goesAsAscii(field)) {
    const narrowed = code.call(toNarrow, 'b', 'p', count, lowByteOf(charset));
    code.line(charset.unit === 2 ? `if (${narrowed}) { const b = ${code.bind(narrow)};` : '{');
    const read = (): void => code.line(`${value} = ${format.emitRead?.(code, asciiSlot(field))};`);
    // What is no ASCII may be fewer characters than the field has, which is another fault.
    if (code.standalone) code.standalone.attempt(read, () => {});
    else read();
    code.line('}');
  }
  code.line('}');
  return [value, stop];
}

/** Returns a local with where the field ends, which is -1 where the walker must write it. */
export function emitWriteWide(code: WriteEmitter, field: WideField, value: string): string {
  const { charset, count, format, inChars, align } = field;
  const pad = tryEncodeText(charset, field.pad)!;
  // A character may be two units.
  code.demand(`${count * charset.maxBytes * 2}`);
  const stop = code.local('-1');
  if (format === STRING_FORMAT && align === 'left') {
    code.line(`if (typeof ${value} === 'string' && ${value}.length <= ${count}) {`);
    code.line(`${stop} = ${emitEncode(code, charset, value, 'p')};`);
    const length = inChars
      ? `(${stop} - p === ${value}.length ? ${value}.length : ${code.call(countCodePoints, value)})`
      : `${value}.length`;
    const fill = Array.from(pad, (byte) => `b[${stop}++] = ${byte};`).join(' ');
    code.line(`if (${stop} >= 0) for (let i = ${length}; i < ${count}; i++) { ${fill} } }`);
  } else if (goesAsAscii(field)) {
    const written = code.local('false');
    code.line(`{ ${charset.unit === 2 ? `const b = ${code.bind(narrow)};` : ''}`);
    code.line(`${written} = ${format.emitWrite?.(code, asciiSlot(field), value)}; }`);
    const widen = charset.unit === 2 ? code.call(fromNarrow, 'b', 'p', count, lowByteOf(charset)) : '';
    code.line(`if (${written}) { ${widen}; ${stop} = p + ${count * charset.unit}; }`);
  }
  return stop;
}
