import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { tagHint } from '../faults.js';

/** A symbol of a picture, and how often it stands in a row. */
export type Run = readonly [symbol: string, count: number];

const SYMBOL = /^(?:CR|DB|[AXNGU9SVPZ*B0/,.+\-$£€¥E])$/;
const LONGEST_PICTURE = 1000;
/** Of an edited number, which is looked at symbol by symbol. */
const WIDEST_EDITED = 255;

export function badPicture(picture: string, cause: string): LayoutError {
  return new LayoutError(`the picture ${show(picture)} ${cause}${tagHint(picture)}`);
}

/** `picture` is in upper case. */
export function runsOf(picture: string): Run[] {
  if (picture === '' || picture.length > LONGEST_PICTURE)
    throw badPicture(picture, `must have 1 to ${LONGEST_PICTURE} characters`);
  return Array.from(picture.matchAll(/(CR|DB|.)(\([^)]*\)?)?/gsu), ([, symbol, bracket = '(1)']) => {
    if (!SYMBOL.test(symbol)) throw badPicture(picture, `has ${show(symbol)}, which is no symbol of a picture`);
    if (!bracket.endsWith(')')) throw badPicture(picture, 'has a bracket that is not closed');
    if (!/^\(0*[1-9]\d{0,9}\)$/.test(bracket))
      throw badPicture(picture, `has ${bracket}, where a count of 1 or more must stand`);
    return [symbol, Number(bracket.slice(1, -1))];
  });
}

export function countOf(runs: readonly Run[], symbols?: string): number {
  return runs.reduce(
    (sum, [symbol, count]) => (symbols === undefined || symbols.includes(symbol) ? sum + count : sum),
    0,
  );
}

/** Each symbol as often as it stands. */
export function symbolsOf(picture: string): string[] {
  const runs = runsOf(picture);
  if (countOf(runs) > WIDEST_EDITED)
    throw badPicture(picture, `is a number of more than ${WIDEST_EDITED} characters`);
  return runs.flatMap(([symbol, count]) => Array<string>(count).fill(symbol));
}

/** The scale of digits (`9`), a point (`V`) and zeros that are not stored (`P`); `undefined` if they cannot stand in this order. */
export function scaleOf(digits: string): number | undefined {
  const [, leadingZeros] = /^V?(P+9+)$/.exec(digits) ?? [];
  const [, trailingZeros] = /^9+(P+)V?$/.exec(digits) ?? [];
  if (leadingZeros || trailingZeros) return leadingZeros ? leadingZeros.length : -trailingZeros.length;
  return /^(?=.*9)9*V?9*$/.test(digits) ? (digits.split('V')[1]?.length ?? 0) : undefined;
}

export function swapPointAndComma(text: string): string {
  return text.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
}
