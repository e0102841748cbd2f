import { type Entry, parseEntry } from '../entries/entry.js';
import { Sentence } from '../entries/sentence.js';
import { atPlace, CopybookError, type Place } from '../faults.js';
import { type Replacement, replacementOf } from './replacing.js';
import type { Word } from './words.js';

// The statements of a source: its entries, and the COPY and REPLACE that change its text.

export interface Copy {
  readonly place: Place;
  readonly member: string;
  readonly replacements: readonly Replacement[];
}

/** The words up to each period. A statement of SQL ends without one, and one inside `==` ends nothing. */
export function* sentencesOf(words: Iterable<Word>, within: string): Generator<Sentence> {
  let gathered: Word[] = [];
  let inPseudoText = false;
  for (const word of words) {
    if (word.fault) throw new CopybookError({ line: word.line, within }, word.fault);
    const isSql = gathered[0]?.text.toUpperCase() === 'EXEC';
    if (word.text === '==' && !isSql) inPseudoText = !inPseudoText;
    const ends = isSql ? word.text.toUpperCase() === 'END-EXEC' : word.text === '.' && !inPseudoText;
    if (!ends) gathered.push(word);
    else if (gathered.length > 0) yield new Sentence(gathered, within, true);
    if (ends) gathered = [];
  }
  if (gathered.length > 0) yield new Sentence(gathered, within, false);
}

/** One side of a REPLACING, as text. */
function operandOf(sentence: Sentence): string {
  if (!sentence.accept('==')) return sentence.take('text to replace').text;
  let text = '==';
  while (!sentence.accept('==')) {
    const word = sentence.take('a closing ==');
    text += (word.glued ? '' : ' ') + word.text;
  }
  return `${text}==`;
}

/** The pairs of a REPLACING or a REPLACE, which run to the end of the sentence. */
export function parseReplacements(sentence: Sentence): Replacement[] {
  const replacements: Replacement[] = [];
  do {
    const from = `${sentence.accept('LEADING', 'TRAILING') ?? ''} ${operandOf(sentence)}`;
    sentence.expect('BY');
    replacements.push(atPlace(sentence.place, () => replacementOf(from, operandOf(sentence))));
  } while (!sentence.atEnd);
  return replacements;
}

/** What follows the word COPY. */
export function parseCopy(sentence: Sentence): Copy {
  const { text, isLiteral } = sentence.take('the name of a member');
  if (sentence.accept('OF', 'IN')) sentence.take('the name of a library');
  sentence.accept('SUPPRESS');
  const replacements = sentence.accept('REPLACING') ? parseReplacements(sentence) : [];
  if (!sentence.atEnd) sentence.refuse('REPLACING or a period');
  return { place: sentence.place, member: isLiteral ? text.slice(1, -1) : text, replacements };
}

/** `undefined` for a sentence that declares no data. */
export function parseStatement(sentence: Sentence, constants: Map<string, number>): Entry | Copy | undefined {
  if (sentence.accept('COPY')) return parseCopy(sentence);
  if (sentence.accept('EXEC')) {
    if (!sentence.hasPeriod) throw new CopybookError(sentence.place, 'EXEC has no END-EXEC');
    return sentence.accept('SQL') && sentence.accept('INCLUDE') ? parseCopy(sentence) : undefined;
  }
  if (
    sentence.accept('FD', 'SD') ||
    /^(DATA DIVISION|(FILE|WORKING-STORAGE|LOCAL-STORAGE|LINKAGE) SECTION)$/i.test(sentence.text)
  )
    return undefined;
  return parseEntry(sentence, constants);
}
