// Generated code that copies a padded field of ASCII characters into a column, four bytes at a time, and finds its end on the way.
import type { Slot } from '../codecs/strings/text/format.js';
import type { ReadEmitter } from '../compile/read-emitter.js';
import type { Charset } from '../text/charset.js';
import type { BytesVector } from './leaf-vectors.js';

/** A longer field gets a loop. */
const MOST_UNROLLED = 32;
const NOT_ASCII = 0x80;
const inEachByte = (byte: number): number => (byte * 0x01010101) | 0;

const pairTables = /* @__PURE__ */ new WeakMap<Charset, Uint16Array>();

/** By two bytes: their two ASCII codes. */
function pairsOf(charset: Charset): Uint16Array {
  if (!pairTables.has(charset)) {
    const codes = Uint8Array.from({ length: 256 }, (_, byte) => {
      // A shift is no character, and a byte that stands for none is not valid.
      const text = charset.decode(Uint8Array.of(byte), 0, 1);
      return text?.length === 1 ? Math.min(text.charCodeAt(0), NOT_ASCII) : NOT_ASCII;
    });
    const pairs = new Uint16Array(0x10000);
    for (let pair = 0; pair < pairs.length; pair++) pairs[pair] = codes[pair & 0xff] | (codes[pair >> 8] << 8);
    pairTables.set(charset, pairs);
  }
  return pairTables.get(charset)!;
}

/** A `DataView` of the input, which is made once for each chunk. */
export class InputView {
  bytes: Uint8Array | undefined = undefined;
  view: DataView | undefined = undefined;

  of(bytes: Uint8Array): DataView {
    this.bytes = bytes;
    return (this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
  }
}

/** Returns a local that says whether the text has been put. `undefined`, with nothing emitted, unless spaces pad it on the right. */
export function emitPaddedCopy(
  code: ReadEmitter,
  vector: BytesVector,
  input: InputView,
  slot: Slot,
): string | undefined {
  const { at, width, charset, pad, trim = '', align, trimBoth, padBothSides } = slot;
  if (
    pad !== ' ' ||
    align !== 'left' ||
    trimBoth ||
    padBothSides ||
    !/^\0?$/.test(trim) ||
    charset.family === 'other'
  )
    return undefined;
  const [target, source] = [code.bind(vector), code.bind(input)];
  const from = width >= 4 && code.local(`${source}.bytes === b ? ${source}.view : ${source}.of(b)`);
  const start = code.local(`${target}.end`);
  code.line(
    `if (${start} + ${Math.max(width, 4)} > ${target}.bytes.length) ${target}.roomFor(${Math.max(width, 4)});`,
  );
  const to = code.local(`${target}.view`);
  const [length, all, word, content] = ['0', '0', '0', '0'].map((initial) => code.local(initial));

  function copyWord(offset: string, stored: string, mask = -1): void {
    const pairs = charset.family === 'ebcdic' && code.bind(pairsOf(charset));
    code.line(`${word} = ${stored};`);
    if (pairs) code.line(`${word} = ${pairs}[${word} & 0xffff] | ${pairs}[${word} >>> 16] << 16;`);
    code.line(`${to}.setInt32(${start} + ${offset}, ${word}, true); ${all} |= ${word};`);
    // A space is 0x20, so without that bit it is a low-value.
    const unpadded = trim ? `${word} & ${~inEachByte(0x20)}` : `${word} ^ ${inEachByte(0x20)}`;
    code.line(`${content} = (${unpadded}) & ${mask};`);
    code.line(`if (${content} !== 0) ${length} = ${offset} + 4 - (Math.clz32(${content}) >> 3);`);
  }
  const copyAt = (offset: string): void => copyWord(offset, `${from}.getInt32(${at()} + ${offset}, true)`);

  if (!from)
    copyWord(
      '0',
      Array.from({ length: width }, (_, i) => `b[${at(i)}] << ${8 * i}`).join(' | '),
      2 ** (8 * width) - 1,
    );
  else {
    if (width > MOST_UNROLLED) {
      code.line(`for (let i = 0; i < ${width - 4}; i += 4) {`);
      copyAt('i');
      code.line('}');
    } else for (let offset = 0; offset < width - 4; offset += 4) copyAt(String(offset));
    // The last word overlaps the one before it, and so stays inside the field.
    copyAt(String(width - 4));
  }
  const isPut = code.local(`(${all} & ${inEachByte(NOT_ASCII)}) === 0`);
  code.line(`if (${isPut}) { ${target}.offsets[${vector.slot(code)} + 1] = ${target}.end = ${start} + ${length};`);
  code.line(
    `${vector.isMeasured ? `${code.bind(vector.level.used)}.bytes += ${length}; ` : ''}${vector.emitMark(code)}; }`,
  );
  return isPut;
}
