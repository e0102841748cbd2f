import { MOST_DIGITS } from '../../codecs/numbers/decimal/decimal-node.js';
import { EditedPicture } from './edited-picture.js';
import { FloatingPicture } from './floating-picture.js';
import { badPicture, countOf, runsOf, scaleOf, symbolsOf } from './symbols.js';

export interface Picture {
  readonly text: string;
  readonly category: 'text' | 'national' | 'dbcs' | 'utf-8' | 'number' | 'edited' | 'floating';
  /** In characters, without a separate sign. */
  readonly length: number;
  /** Those that are stored. */
  readonly digits: number;
  readonly scale: number;
  readonly signed: boolean;
  /** In the data, a comma stands for the point of `text` and a point for its comma. */
  readonly decimalComma?: boolean;
}

const CHARACTERS = [
  ['text', /^(?=.*[AX])[AX9B0/]+$/],
  ['national', /^(?=.*N)[NB0/]+$/],
  ['dbcs', /^(?=.*G)[GB]+$/],
  ['utf-8', /^U+$/],
] as const;

/** `text` is in upper case. */
export function parsePicture(text: string): Picture {
  const runs = runsOf(text);
  const shape = runs.map(([symbol]) => symbol).join('');
  const category = CHARACTERS.find(([, pattern]) => pattern.test(shape))?.[0];
  if (category) return { text, category, length: countOf(runs), digits: 0, scale: 0, signed: false };
  if (/[AXNGU]/.test(shape)) throw badPicture(text, 'mixes the symbols of text with others');
  if (shape.includes('E'))
    return {
      text,
      category: 'floating',
      length: new FloatingPicture(text).width,
      digits: 0,
      scale: 0,
      signed: true,
    };
  if (/[^S9VP]/.test(shape)) {
    const { width, digits, scale, signed } = new EditedPicture(text);
    return { text, category: 'edited', length: width, digits, scale, signed };
  }
  if (countOf(runs, '9P') > MOST_DIGITS) throw badPicture(text, `has more than ${MOST_DIGITS} digits`);
  const scale = scaleOf(symbolsOf(text).join('').replace(/^S/, ''));
  if (scale === undefined)
    throw badPicture(text, 'must be digits, with S only first, one V at most, and P at one end');
  const digits = countOf(runs, '9');
  return { text, category: 'number', length: digits, digits, scale, signed: shape[0] === 'S' };
}
