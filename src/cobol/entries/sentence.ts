import { show } from '../../errors/show.js';
import { CopybookError, type Place, tagHint } from '../faults.js';
import type { Word } from '../source/words.js';

const NAME = /^(?=.*[\p{L}#@$])[\p{L}\p{N}#@$][\p{L}\p{N}#@$_-]*$/u;
const LONGEST_NAME = 255;

export function isName(text: string | undefined): boolean {
  return text !== undefined && text.length <= LONGEST_NAME && NAME.test(text);
}

/** The words of one entry or statement, and how far they have been read. */
export class Sentence {
  position = 0;

  constructor(
    readonly words: readonly Word[],
    private readonly within: string,
    readonly hasPeriod: boolean,
  ) {}

  get place(): Place {
    return { line: this.words[0].line, within: this.within };
  }

  /** That of the next word, or else of the last. */
  get here(): Place {
    return { line: (this.words[this.position] ?? this.words.at(-1)).line, within: this.within };
  }

  get text(): string {
    return this.words.map(({ text, written }) => written ?? text).join(' ');
  }

  get atEnd(): boolean {
    return this.position === this.words.length;
  }

  /** The next word, in upper case. */
  get next(): string | undefined {
    return this.words[this.position]?.text.toUpperCase();
  }

  refuse(wanted: string): never {
    const found = this.words[this.position]?.text;

    throw new CopybookError(
      this.here,
      `expected ${wanted}, found ${found === undefined ? 'the end of the entry' : show(found)}${tagHint(found ?? '')}`,
    );
  }

  refuseEnd(): never {
    throw new CopybookError(this.place, 'the entry does not end with a period');
  }

  take(wanted: string): Word {
    return this.atEnd ? this.refuse(wanted) : this.words[this.position++];
  }

  /** Takes the next word if it is one of these. */
  accept(...choices: string[]): string | undefined {
    const { next } = this;
    if (next === undefined || !choices.includes(next)) return undefined;
    this.position++;
    return next;
  }

  expect(...choices: string[]): string {
    return this.accept(...choices) ?? this.refuse(choices.join(' or '));
  }

  /** In upper case. */
  name(): string {
    return isName(this.next) ? this.take('').text.toUpperCase() : this.refuse('a name');
  }

  /** A name, then those of the groups that it is said to be in. */
  qualifiedName(): string[] {
    const names = [this.name()];
    while (this.accept('OF', 'IN')) names.push(this.name());
    return names;
  }
}
