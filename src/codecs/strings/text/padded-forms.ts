import { countCodePoints } from '../../../text/code-units.js';
import { tryEncodeText } from '../../../text/transcode.js';
import type { TextSettings } from './text-field.js';

/** A whole text as it may stand in its field: padded as a value would be, or with spaces on either side. */
export function paddedForms(
  form: string,
  width: number,
  { charset, align, pad, inChars }: TextSettings,
): (Uint8Array | undefined)[] {
  const lengthOf = (part: string): number =>
    inChars ? countCodePoints(part) : (tryEncodeText(charset, part)?.length ?? NaN);
  function padded(char: string, side: string): Uint8Array | undefined {
    const count = (width - lengthOf(form)) / lengthOf(char);
    if (!Number.isInteger(count) || count < 0) return undefined;
    const fill = char.repeat(count);
    return tryEncodeText(
      charset,
      side === 'left' ? form + fill : form.replace(char === '0' ? /^[+-]?/ : /^/, (sign) => sign + fill),
    );
  }
  const usual = pad === '0' && !/^[+-]?[\d.]+$/.test(form) ? ' ' : pad;
  return [padded(usual, align), padded(' ', 'left'), padded(' ', 'right')];
}
