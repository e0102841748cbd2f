import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';

/** A run of one pattern letter, or, with an empty `letter`, literal `text`. */
export interface DateToken {
  readonly letter: string;
  readonly text: string;
}

/** The longest run of each letter that has a meaning. */
// prettier-ignore
const LONGEST: Record<string, number> = { y: 4, u: 4, M: 4, d: 2, D: 3, E: 4, H: 2, h: 2, m: 2, s: 2, S: 9, a: 1, Z: 5, X: 5 };

export function refuseDatePattern(pattern: string, why: string): never {
  throw new LayoutError(`the date format ${show(pattern)} ${why}`);
}

/** Splits a pattern. `objection` says why a run of letters, or a character outside quotes, is not allowed. */
export function splitDatePattern(
  pattern: string,
  objection: (text: string, letter: string | undefined) => string | false,
): DateToken[] {
  const tokens = Array.from(pattern.matchAll(/([a-zA-Z])\1*|'(?:[^']|'')*'|[^]/gu), ([text, letter]) => {
    const why = text === "'" ? 'has a quote that is never closed' : objection(text, letter);
    if (why) refuseDatePattern(pattern, why);
    if (letter !== undefined) return { letter, text };
    return { letter: '', text: text[0] === "'" ? text.slice(1, -1).replaceAll("''", "'") || "'" : text };
  });
  if (tokens.every((token) => token.letter === ''))
    refuseDatePattern(pattern, "has no field; write one like 'yyyyMMdd'");
  return tokens;
}

export function tokenizeDatePattern(pattern: string): DateToken[] {
  const tokens = splitDatePattern(pattern, (text, letter) =>
    letter === undefined
      ? '[]{}#'.includes(text) && `has ${show(text)}, which must go in 'quotes'`
      : (!(text.length <= LONGEST[letter]) || text === 'ZZZZ') &&
        `has ${show(text)}; the letters are y u M d D E H h m s S a Z X, and other text goes in 'quotes'`,
  );
  const has = (letter: string): boolean => tokens.some((token) => token.letter === letter);
  if (has('h') && !has('a') && !has('H'))
    refuseDatePattern(pattern, 'has h (1 to 12) without a (AM or PM); use H for 0 to 23');
  return tokens;
}
