import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import {
  MOST_FIELDS,
  MOST_LEVELS,
  MOST_SOURCE_BYTES,
  TOO_DEEP,
  TOO_LONG,
  TOO_MANY,
} from '../../imported/limits.js';

import type { Entry } from '../entries/entry.js';
import { atPlace, CopybookError, placeText } from '../faults.js';
import {
  type CodeLine,
  codeLinesOf,
  dataLinesOf,
  type Format,
  headLinesOf,
  likelyFormats,
  withoutSqlComments,
} from './formats.js';
import { isCode } from './marked-lines.js';
import { ProgramHead } from './program-head.js';
import { replaced, type Replacement } from './replacing.js';
import { type Copy, parseStatement, sentencesOf } from './statements.js';
import { linesOf, textOf } from './text.js';
import { textWordsOf, type Word, wordsOf } from './words.js';

// Reads a copybook's entries, with those of the members that it copies.

/** The COPY statements that led to a text. */
interface Way {
  /** The replacements of each that has any, the nearest first. */
  readonly steps: readonly (readonly Replacement[])[];
  readonly members: readonly string[];
  /** As the start of a message. */
  readonly within: string;
}

/** Past this many entries and members, the rest of the source is measured before more of it is kept. */
const MANY_ENTRIES = 4000;

/** `estimate` and `measure` keep no entries past that. `estimate` reads each member once, and so may miss what replacing adds. */
type Pass = 'estimate' | 'measure' | 'keep';

class EntryReader {
  readonly entries: Entry[] = [];
  /** It has stopped keeping entries, and only sees whether the source is within the limits. */
  isMeasuring = false;
  private constants = new Map<string, number>();
  private bytesLeft = MOST_SOURCE_BYTES;
  private copies = 0;
  private head: ProgramHead;

  private sourceBytes = 0;
  /** The bytes that a member has, with all that it copies. */
  private readonly sizes = new Map<string, number>();

  constructor(
    private readonly find: (member: string) => unknown,
    private readonly pass: Pass,
    private readonly decimalComma: boolean,
  ) {
    this.head = this.newHead();
  }

  private newHead(): ProgramHead {
    return Object.assign(new ProgramHead(), { decimalComma: this.decimalComma });
  }

  private spend(bytes: number): void {
    if ((this.bytesLeft -= bytes) < 0) throw new LayoutError(TOO_LONG);
  }

  private linesIn(source: unknown): string[] {
    const [text, size] = textOf(source);
    this.spend(size);
    this.sourceBytes += size;
    return linesOf(text);
  }

  private codeOf(lines: readonly string[], format: Format): Iterable<CodeLine> {
    const { head } = this;
    return codeLinesOf(lines, format, {
      isCode,
      get debugging() {
        return head.debugging;
      },
    });
  }

  private replacedIn(code: () => Iterable<CodeLine>, steps: Way['steps']): Iterable<Word> {
    const words = (spend: (added: number) => void): Iterable<Word> =>
      steps.reduce((before, step) => replaced(before, step, spend), textWordsOf(code()));
    // A first pass keeps nothing, so that text which grows past the limit takes no memory.
    const trial = words((added) => this.spend(added))[Symbol.iterator]();
    if (steps.length > 0) while (!trial.next().done);
    return wordsOf(words(() => {}));
  }

  private readHead(code: () => Iterable<CodeLine>, way: Way): void {
    this.head.read(this.replacedIn(code, way.steps), way.within, (copy) =>
      this.inMember(copy, way, (source, inner) => {
        const lines = this.linesIn(source);
        this.readHead(() => this.codeOf(lines, likelyFormats(lines)[0]), inner);
      }),
    );
  }

  read(source: unknown, way: Way): void {
    const lines = this.linesIn(source);
    // A constant must be read too, since a later member may name it.
    const mayGrow = (line: string): boolean => way.steps.length > 0 || /COPY|INCLUDE|\b78\s|CONSTANT/i.test(line);
    if (this.isMeasuring && !lines.some(mayGrow)) return;
    const isProgram = lines.some((line) => /^(.{6} )?\s*(ID|IDENTIFICATION)\s+DIVISION\b/i.test(line));
    const wordsIn = (format: Format): Iterable<Word> => {
      if (isProgram) {
        this.head = this.newHead();
        this.readHead(() => headLinesOf(this.codeOf(lines, format)), way);
      }
      const { head } = this;
      const code = () => withoutSqlComments(dataLinesOf(this.codeOf(lines, format), isProgram));
      const words = this.replacedIn(code, withStep(way.steps, head.replacements));
      return head.decimalComma ? head.withPoints(words) : words;
    };
    for (const statement of this.inFirstFormat(likelyFormats(lines), wordsIn, way.within)) {
      if ('member' in statement) this.copy(statement, way);
      else if (this.isMeasuring) continue;
      else if (this.entries.push(this.head.applyTo(statement)) > MOST_FIELDS)
        throw new CopybookError(statement.place, TOO_MANY);
    }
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
        const statements = Array.from(sentencesOf(wordsIn(format), within), (sentence) => {
          // Without its period, an entry may have lost its end beyond column 72.
          if (!sentence.hasPeriod && format === 'fixed') sentence.refuseEnd();
          return parseStatement(sentence, this.constants);
        }).filter((statement) => statement !== undefined);
        // In the wrong columns, a program seems to have no data division.
        if (statements.length > 0 || furthest === undefined) return statements;
      } catch (error) {
        if (!(error instanceof CopybookError)) throw error;
        // Another format would not make the text shorter.
        if (error.message.endsWith(TOO_LONG)) throw error;
        if (error.place.line > (furthest?.place.line ?? 0)) furthest = error;
      }
    }
    throw furthest;
  }

  /** Returns whether the member is found. */
  private inMember(
    { place, member, replacements }: Copy,
    { steps, members }: Way,
    read: (source: unknown, way: Way) => void,
  ): boolean {
    if (members.includes(member)) throw new CopybookError(place, `the member ${show(member)} copies itself`);
    if (members.length >= MOST_LEVELS) throw new CopybookError(place, TOO_DEEP);
    const source = this.find(member);
    if (source === undefined) return false;
    const within = `${placeText(place)}: in ${member}, `;
    atPlace(place, () =>
      read(source, { steps: [...withStep([], replacements), ...steps], members: [...members, member], within }),
    );
    return true;
  }

  private copy(copy: Copy, way: Way): void {
    const { place, member } = copy;
    this.isMeasuring ||= this.pass !== 'keep' && this.entries.length + this.copies++ > MANY_ENTRIES;
    const isFound = this.inMember(copy, way, (source, inner) => {
      const before = this.sourceBytes;
      const size = this.isMeasuring && this.pass === 'estimate' ? this.sizes.get(member) : undefined;
      if (size === undefined) this.read(source, inner);
      else {
        this.spend(size);
        this.sourceBytes += size;
      }
      this.sizes.set(member, this.sourceBytes - before);
    });
    if (!isFound)
      throw new CopybookError(
        place,
        `the member ${show(member)} of this COPY is not found; give its text through the option copy`,
      );
  }
}

function withStep(steps: Way['steps'], step: readonly Replacement[]): Way['steps'] {
  return step.length > 0 ? [...steps, step] : steps;
}

/** `find` gives the text of a member. */
export function readEntries(
  source: unknown,
  replacements: readonly Replacement[],
  find: ((member: string) => unknown) | undefined,
  decimalComma = false,
): Entry[] {
  const found = new Map<string, unknown>();
  const findOnce = (member: string): unknown =>
    (found.has(member) ? found : found.set(member, find?.(member))).get(member);
  const readIn = (pass: Pass): Entry[] | undefined => {
    const reader = new EntryReader(findOnce, pass, decimalComma);
    reader.read(source, { steps: withStep([], replacements), members: [], within: '' });
    return reader.isMeasuring ? undefined : reader.entries;
  };
  return readIn('estimate') ?? readIn('measure') ?? readIn('keep')!;
}
