// For a sink that takes the bytes of a text field as they are, and so needs no string or number made of them.
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { Node } from '../../../plan/node.js';
import type { Charset } from '../../../text/charset.js';
import { EXACT_DIGITS } from '../../../text/decimal.js';
import { numberBytesOf } from '../../../text/digits.js';
import type { Slot } from './format.js';
import { emitDecode } from './string-code.js';
import { STRING_FORMAT, emitTrim } from './string-format.js';
import { TextNode } from './text-node.js';

/** With more decimals, a number may be small enough to be written with an exponent. */
const MOST_DECIMALS = 6;

/** Each method gives source that copies the bytes of `b` in `range`, and is false if they are not so plain. */
export interface Copier {
  /** Trimmed text. */
  text(range: string, charset: Charset): string;
  /** In place of that, where it can: text with its padding. It emits the copying, and returns a local. */
  padded?(slot: Slot): string | undefined;
  /** Digits alone, of which `zero` is the byte of the first. */
  digits(range: string, decimals: number, zero: number): string;
  /** The milliseconds of a date, or NaN. Making a `Date` of them would take longer than writing them. */
  time(epochMs: string): string;
}

/** Returns a local that is `copied`, or else the field's value. `undefined`, with nothing emitted, if such a field is never plain. */
export function emitCopy(code: ReadEmitter, node: Node, copier: Copier, copied: string): string | undefined {
  if (!(node instanceof TextNode)) return undefined;
  const { format, settings, facts } = node;
  const { charset } = settings;
  const { impliedDecimals: decimals = -1 } = format;
  const width = facts.size ?? 0;
  const isNumber = decimals >= 0 && decimals <= Math.min(width, MOST_DECIMALS) && width <= EXACT_DIGITS;
  const zero = numberBytesOf(charset)?.zero;
  if (width === 0 || zero === undefined || settings.optional) return undefined;
  if (format.emitTime && !settings.trimBoth) {
    const at = code.take(width);
    const time = format.emitTime(code, { ...settings, at, width }) ?? 'NaN';
    const longWay = node.emitLongWay(code, `${at()}, ${at(width)}`);
    return code.local(`${copier.time(time)} ? ${copied} : ${longWay}`);
  }
  if (!(isNumber || format === STRING_FORMAT)) return undefined;

  const at = code.take(width);
  const slot = { ...settings, at, width };
  const whole = `${at()}, ${at(width)}`;
  const padded = isNumber ? undefined : copier.padded?.(slot);
  const range = isNumber || padded ? undefined : emitTrim(code, slot);
  const result = code.local(copied);
  const copy = isNumber
    ? copier.digits(whole, decimals, zero)
    : (padded ?? (range && copier.text(String(range), charset)));
  code.line(`if (!${copy ?? false}) {`);
  const value = range ? emitDecode(code, charset, ...range) : (format.emitRead?.(code, slot) ?? code.local());
  node.emitLetterTest(code, whole, value);
  code.line(`${result} = ${value} ?? ${node.emitLongWay(code, whole)}; }`);
  return result;
}
