import { show } from '../../errors/show.js';
import { warn } from '../../errors/warnings.js';
import type { Entry } from '../entries/entry.js';
import { Sentence } from '../entries/sentence.js';
import { CopybookError, type Place, placeText } from '../faults.js';
import { CURRENCIES } from '../pictures/edited-picture.js';
import { swapPointAndComma } from '../pictures/symbols.js';
import type { Replacement } from './replacing.js';
import { type Copy, parseCopy, parseReplacements } from './statements.js';
import type { Word } from './words.js';

/** What a program says before its data division that changes how that is read. */
export class ProgramHead {
  debugging = false;
  decimalComma = false;
  /** Each REPLACE that is in force, the latest first. */
  private replaces: Replacement[][] = [];
  /** A CURRENCY SIGN that gives a symbol another meaning. */
  private currency: Place | undefined = undefined;
  /** A COPY among the special names whose member is not found. */
  private unread: Copy | undefined = undefined;
  private inConfiguration = false;
  /** The last words. A clause may go on from the program into a member. */
  private recent: string[] = [];

  get replacements(): Replacement[] {
    return this.replaces.flat();
  }

  /** It passes over what it does not know, such as the free text after AUTHOR. `follow` reads a member, if there is one. */
  read(source: Iterable<Word>, within: string, follow: (copy: Copy) => boolean): void {
    let statement: Word[] = [];
    let inPseudoText = false;
    for (const word of source) {
      if (word.fault) continue;
      if (word.text === '==') inPseudoText = !inPseudoText && statement.length > 0;
      if (word.text === '.' && !inPseudoText && statement.length > 0) {
        this.apply(new Sentence(statement, within, true), follow);
        statement = [];
      } else if (/^(COPY|REPLACE)$/i.test(word.text) && !inPseudoText) statement = [word];
      else if (statement.length > 0) statement.push(word);
      else this.note(word, within);
    }
  }

  private note({ text, line }: Word, within: string): void {
    const word = text.toUpperCase();
    if (word === 'IS' || word === 'SIGN') return;
    const [last, beforeLast] = this.recent;
    this.recent = [word, last];
    if (/^(ENVIRONMENT|CONFIGURATION|SPECIAL-NAMES|INPUT-OUTPUT|FILE-CONTROL)$/.test(word))
      this.inConfiguration = /^[ECS]/.test(word);
    this.debugging ||= this.inConfiguration && last === 'DEBUGGING' && word === 'MODE';
    this.decimalComma ||= this.inConfiguration && last === 'DECIMAL-POINT' && word === 'COMMA';
    // With PICTURE SYMBOL, a symbol stands for a text of any length.
    if (beforeLast === 'PICTURE' && last === 'SYMBOL' && !/^.[A-Z].$/.test(word))
      this.currency ??= { line, within };
  }

  private apply(sentence: Sentence, follow: (copy: Copy) => boolean): void {
    if (sentence.accept('REPLACE')) {
      if (sentence.accept('OFF')) this.replaces = [];
      else if (sentence.accept('LAST')) this.replaces.shift();
      else if (sentence.words.some(({ text }) => text === '=='))
        this.replaces = sentence.accept('ALSO')
          ? [parseReplacements(sentence), ...this.replaces]
          : [parseReplacements(sentence)];
    } else if (/^COPY \S+( (OF|IN) \S+)?( SUPPRESS)?( REPLACING .*)?$/i.test(sentence.text)) {
      sentence.position++;
      const copy = parseCopy(sentence);
      if (!follow(copy) && this.inConfiguration) this.unread ??= copy;
    }
  }

  /** The words of the data division, as they are without DECIMAL-POINT IS COMMA: `1,5` is `1.5`, also in a picture. */
  *withPoints(words: Iterable<Word>): Generator<Word> {
    let isPicture = false;
    for (const word of words) {
      const { text, isLiteral } = word;
      const changes = !isLiteral && /[.,]./.test(text) && (isPicture || /^[+-]?\d*,\d+(E[+-]?\d+)?$/i.test(text));
      yield changes ? { ...word, text: swapPointAndComma(text), written: text } : word;
      isPicture = /^PIC(TURE)?$/i.test(text) || (isPicture && /^IS$/i.test(text));
    }
  }

  /** The entry with what the head means for it. */
  applyTo(entry: Entry): Entry {
    const { picture, place } = entry;
    if (picture?.category !== 'edited' && picture?.category !== 'floating') return entry;
    if (this.currency && [...CURRENCIES].some((symbol) => picture.text.includes(symbol)))
      throw new CopybookError(
        this.currency,
        `this CURRENCY SIGN changes the picture of ${placeText(place)}, and is not understood`,
      );
    if (!/[.,]/.test(picture.text)) return entry;
    if (this.unread)
      warn(
        `${placeText(this.unread.place)}: the member ${show(this.unread.member)} is not found, so pictures are read as without DECIMAL-POINT IS COMMA`,
      );
    this.unread = undefined;
    return this.decimalComma ? { ...entry, picture: { ...picture, decimalComma: true } } : entry;
  }
}
