// COPY REPLACING. Whole text words are replaced, so that `:TAG:` and `(TAG)` are found inside a name, and `TAG` is not.
import { LayoutError } from '../../errors/errors.js';
import { type Word, textWordsIn } from './words.js';

export interface Replacement {
  readonly from: readonly Word[];
  readonly to: readonly Word[];
  /** Set if a part of one word is replaced. */
  readonly part?: 'leading' | 'trailing' | 'any';
}

/** No text word starts or ends with a hyphen, or stands between marks as `#TAG#` does, so those can only be meant as parts. */
function partMeant([first, ...others]: readonly Word[]): Replacement['part'] {
  if (others.length > 0 || first.isLiteral || first.text.length < 2) return undefined;
  if (/^[^\p{L}\p{N}].*[^\p{L}\p{N}]$/u.test(first.text)) return 'any';
  return first.text.endsWith('-') ? 'leading' : /^-\D/.test(first.text) ? 'trailing' : undefined;
}

/** Each side is text, with or without its `==`. `from` may start with LEADING or TRAILING. */
export function replacementOf(from: string, to: string): Replacement {
  const [, side, rest = from] = /^\s*(LEADING|TRAILING)\s+(==.*)$/is.exec(from) ?? [];
  const [old, replacement] = [rest, to].map((text) => textWordsIn(text).filter((word) => word.text !== '=='));
  if (old.length === 0) throw new LayoutError('there is nothing to replace');
  if (side && old.length > 1) throw new LayoutError(`${side} takes one word`);
  return { from: old, to: replacement, part: (side?.toLowerCase() as Replacement['part']) ?? partMeant(old) };
}

function isSame(first: Word, second: Word | undefined): boolean {
  return first.isLiteral ? first.text === second?.text : first.text.toUpperCase() === second?.text.toUpperCase();
}

function withPartReplaced({ text, isLiteral }: Word, { from: [old], to, part }: Replacement): string | undefined {
  const upper = text.toUpperCase();
  const wanted = old.text.toUpperCase();
  const at = part === 'trailing' ? upper.length - wanted.length : part === 'leading' ? 0 : upper.indexOf(wanted);
  if (isLiteral || at < 0 || !upper.startsWith(wanted, at)) return undefined;
  return text.slice(0, at) + to.map((word) => word.text).join('') + text.slice(at + wanted.length);
}

/** `spend` is told how many characters each replacement adds. */
export function* replaced(
  source: Iterable<Word>,
  replacements: readonly Replacement[],
  spend: (amount: number) => void,
): Generator<Word> {
  const iterator = source[Symbol.iterator]();
  /** The words that have been looked at and are not done. The rest are not kept, since there may be millions. */
  const ahead: Word[] = [];
  const peek = (distance: number): Word | undefined => {
    for (let next; ahead.length <= distance && !(next = iterator.next()).done;) ahead.push(next.value);
    return ahead[distance];
  };
  /** Where a word was replaced by nothing, the next takes its place. */
  let gap: Word | undefined;
  const placed = (word: Word): Word => {
    const moved = gap ? { ...word, glued: word.glued && gap.glued } : word;
    gap = undefined;
    return moved;
  };
  let [inCopy, inPseudoText] = [false, false];
  for (let word; (word = peek(0)); ahead.shift()) {
    // A COPY statement is left as it is. What it brings in is replaced later.
    if (word.text === '==') inPseudoText = !inPseudoText;
    inCopy = inCopy ? inPseudoText || word.text !== '.' : word.text.toUpperCase() === 'COPY';
    const found = inCopy
      ? undefined
      : replacements.find((one) =>
          one.part ? withPartReplaced(word, one) !== undefined : one.from.every((old, i) => isSame(old, peek(i))),
        );
    if (found === undefined) {
      yield placed(word);
      continue;
    }
    spend(found.to.reduce((sum, { text, glued }, i) => sum + text.length + Number(i > 0 && !glued), 0));
    if (found.part) {
      yield placed({ ...word, text: withPartReplaced(word, found)! });
      continue;
    }
    for (const [i, next] of found.to.entries())
      yield placed({ ...next, line: word.line, ...(i === 0 && { glued: word.glued, comments: word.comments }) });
    if (found.to.length === 0) gap ??= word;
    ahead.splice(0, found.from.length - 1);
  }
}
