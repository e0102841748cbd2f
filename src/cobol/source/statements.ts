// Reads a copybook's entries, with those of the members that it copies.
import { show } from '../../errors/show.js';
import {
  MOST_FIELDS,
  MOST_LEVELS,
  MOST_SOURCE_BYTES,
  TOO_DEEP,
  TOO_LONG,
  TOO_MANY,
} from '../../imported/limits.js';
import { LayoutError } from '../../errors/errors.js';
import { type Entry, parseEntry } from '../entries/entry.js';
import { Sentence } from '../entries/sentence.js';
import { CopybookError, type Place, atPlace, placeText } from '../faults.js';
import { type Format, codeLinesOf, dataLinesOf, likelyFormats } from './formats.js';
import { type Replacement, replaced, replacementOf } from './replacing.js';
import { linesOf, textOf } from './text.js';
import { type Word, textWordsOf, wordsOf } from './words.js';

interface Copy {
  readonly place: Place;
  readonly member: string;
  readonly replacements: readonly Replacement[];
}

/** The words up to each period. A statement of SQL ends without one, and one inside `==` ends nothing. */
function* sentencesOf(words: Iterable<Word>, within: string): Generator<Sentence> {
  let gathered: Word[] = [];
  let inPseudoText = false;
  for (const word of words) {
    if (word.fault) throw new CopybookError({ line: word.line, within }, word.fault);
    if (word.text === '==') inPseudoText = !inPseudoText;
    const ends =
      gathered[0]?.text.toUpperCase() === 'EXEC'
        ? word.text.toUpperCase() === 'END-EXEC'
        : word.text === '.' && !inPseudoText;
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

function parseCopy(sentence: Sentence): Copy {
  const { text, isLiteral } = sentence.take('the name of a member');
  if (sentence.accept('OF', 'IN')) sentence.take('the name of a library');
  sentence.accept('SUPPRESS');
  const replacements: Replacement[] = [];
  if (sentence.accept('REPLACING')) {
    do {
      const from = `${sentence.accept('LEADING', 'TRAILING') ?? ''} ${operandOf(sentence)}`;
      sentence.expect('BY');
      replacements.push(atPlace(sentence.place, () => replacementOf(from, operandOf(sentence))));
    } while (!sentence.atEnd);
  }
  if (!sentence.atEnd) sentence.refuse('REPLACING or a period');
  return { place: sentence.place, member: isLiteral ? text.slice(1, -1) : text, replacements };
}

/** `undefined` for a sentence that declares no data. */
function parseStatement(sentence: Sentence, constants: Map<string, number>): Entry | Copy | undefined {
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

export class EntryReader {
  private readonly entries: Entry[] = [];
  private constants = new Map<string, number>();
  private bytesLeft = MOST_SOURCE_BYTES;

  /** `find` gives the text of a member. */
  constructor(private readonly find: ((member: string) => unknown) | undefined) {}

  private spend(bytes: number): void {
    if ((this.bytesLeft -= bytes) < 0) throw new LayoutError(TOO_LONG);
  }

  /** `steps` are the replacements of each COPY that led here, the nearest first. `members` are the names that those copied. */
  read(
    source: unknown,
    steps: readonly (readonly Replacement[])[],
    within = '',
    members: readonly string[] = [],
  ): Entry[] {
    const [text, size] = textOf(source);
    this.spend(size);
    const lines = linesOf(text);
    const isProgram = lines.some((line) => /^(.{6} )?\s*(ID|IDENTIFICATION)\s+DIVISION\b/i.test(line));
    const wordsIn = (format: Format): Iterable<Word> =>
      wordsOf(
        steps.reduce(
          (words, step) => (step.length > 0 ? replaced(words, step, (added) => this.spend(added)) : words),
          textWordsOf(dataLinesOf(codeLinesOf(lines, format), isProgram)),
        ),
      );
    for (const statement of this.inFirstFormat(likelyFormats(lines), wordsIn, within)) {
      if ('member' in statement) this.copy(statement, steps, members);
      else if (this.entries.push(statement) > MOST_FIELDS) throw new CopybookError(statement.place, TOO_MANY);
    }
    return this.entries;
  }

  /** The statements, in the first format that has no fault. Else the fault of the format that came furthest. */
  private inFirstFormat(
    formats: readonly Format[],
    wordsIn: (format: Format) => Iterable<Word>,
    within: string,
  ): (Entry | Copy)[] {
    const { bytesLeft, constants } = this;
    let furthest: CopybookError | undefined;
    for (const format of formats) {
      Object.assign(this, { bytesLeft, constants: new Map(constants) });
      try {
        return Array.from(sentencesOf(wordsIn(format), within), (sentence) => {
          // Without its period, an entry may have lost its end beyond column 72.
          if (!sentence.hasPeriod && format === 'fixed') sentence.refuseEnd();
          return parseStatement(sentence, this.constants);
        }).filter((statement) => statement !== undefined);
      } catch (error) {
        if (!(error instanceof CopybookError)) throw error;
        if (error.place.line > (furthest?.place.line ?? 0)) furthest = error;
      }
    }
    throw furthest;
  }

  private copy(
    { place, member, replacements }: Copy,
    steps: readonly (readonly Replacement[])[],
    members: readonly string[],
  ): void {
    if (members.includes(member)) throw new CopybookError(place, `the member ${show(member)} copies itself`);
    if (members.length >= MOST_LEVELS) throw new CopybookError(place, TOO_DEEP);
    const source = this.find?.(member);
    if (source === undefined)
      throw new CopybookError(
        place,
        `the member ${show(member)} of this COPY is not found; give its text through the option copy`,
      );
    atPlace(place, () =>
      this.read(source, [replacements, ...steps], `${placeText(place)}: in ${member}, `, [...members, member]),
    );
  }
}
