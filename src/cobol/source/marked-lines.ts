import { isName, type Sentence } from '../entries/sentence.js';
import { CopybookError } from '../faults.js';
import { parseStatement, sentencesOf } from './statements.js';
import { textWordsIn, wordsOf } from './words.js';

// Tells `*CHG01 COPY ADDR.`, which is code after a change mark, from `*      COPY OF THE MASTER`, which is a comment.

/** Any name may be that of a level 78 elsewhere in the source. */
class AnyConstants extends Map<string, number> {
  override has(name: string): boolean {
    return isName(name);
  }

  override get(name: string): number | undefined {
    return isName(name) ? 1 : undefined;
  }
}

/** What comes before a line that goes on with an entry, by the line's first word. */
const OPENINGS: readonly [RegExp, string][] = [
  [/^\s*(?:\d|COPY\s|EXEC\s+SQL\b)/i, ''],
  [/^\s*(?:TIMES|DEPENDING|ASCENDING|DESCENDING|INDEXED)\b/i, '05 X OCCURS 1 '],
  [/^\s*(?:REPLACING|SUPPRESS)\b/i, 'COPY X '],
  [/^\s*VALUES?\s+(?:IS\s+|ARE\s+)?['"\d]/i, '88 X '],
  [/^\s*[a-z]/i, '05 X '],
];

/** An entry or a clause that stops short of its period need only be valid so far. */
function isValidSoFar(sentence: Sentence): boolean {
  try {
    parseStatement(sentence, new AnyConstants());
    return true;
  } catch (error) {
    if (!(error instanceof CopybookError)) throw error;
    return !sentence.hasPeriod && sentence.atEnd;
  }
}

/** Whether the text of a line is a valid entry, clause or COPY. */
export function isCode(code: string, nextLine: string): boolean {
  // A tag stands for what only its REPLACING knows.
  const words = textWordsIn(code.replace(/\(:[\w-]+:\)/g, '(1)').replace(/:[\w-]+:|#\w+#/g, 'TAG'));
  const line = [...wordsOf(words.filter(({ fault }) => !fault))];
  const isOpenCopy = /^\s*COPY\s(?!.*\sREPLACING\b)/i.test(code) && !line.some(({ text }) => text === '.');
  if (isOpenCopy && !/^\s*(?:\.|(?:REPLACING|SUPPRESS|OF|IN)\s)/i.test(nextLine)) return false;
  // A literal may run on into the next line.
  const end = words.findIndex(({ fault }) => fault);
  if (end >= 0 && nextLine[0] !== '-') return false;
  const own = end < 0 ? line : [...wordsOf(words.slice(0, end))];
  return OPENINGS.some(
    ([start, before]) =>
      start.test(code) && [...sentencesOf([...textWordsIn(before), ...own], '')].every(isValidSoFar),
  );
}
