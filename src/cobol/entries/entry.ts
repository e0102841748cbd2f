// One data description entry, with its clauses in any order.
import { show } from '../../errors/show.js';
import { CopybookError, type Place, atPlace } from '../faults.js';
import { type Picture, parsePicture } from '../pictures/picture.js';
import { type Literal, type Range, parseLiteral, parseRanges } from './literals.js';
import { type Sentence, isName } from './sentence.js';
import { type Usage, usageNamed } from './usages.js';

export interface Occurs {
  readonly min: number;
  /** `Infinity` for UNBOUNDED. */
  readonly max: number;
  readonly dependingOn?: readonly string[];
}

export interface Clauses {
  redefines?: string;
  picture?: Picture;
  usage?: Usage;
  /** BINARY-LONG and its kin are signed without this. */
  unsigned?: boolean;
  sign?: 'leading' | 'trailing' | 'leading-separate' | 'trailing-separate';
  occurs?: Occurs;
  value?: Literal;
  justified?: boolean;
  blankWhenZero?: boolean;
  synchronized?: boolean;
  /** Of a level 88. */
  ranges?: readonly Range[];
  /** Of a level 66: the first item, and perhaps the last. */
  renames?: readonly (readonly string[])[];
}

export interface Entry extends Readonly<Clauses> {
  readonly place: Place;
  readonly level: number;
  /** In upper case; `undefined` for a FILLER. */
  readonly name: string | undefined;
  /** Its comments, then its own words. */
  readonly notes: readonly string[];
}

type Constants = Map<string, number>;

/** Where one of these follows the level, the entry has no name, unless it cannot be read so. */
const OPENS_CLAUSE =
  /^(PIC|PICTURE|REDEFINES|OCCURS|VALUES?|USAGE|SIGN|BLANK|BINARY|PACKED-DECIMAL|COMP(UTATIONAL)?(-.)?)$/;
/** These end a list of keys or indexes. */
const KEYWORD =
  /^(ASCENDING|DESCENDING|INDEXED|DEPENDING|LEADING|TRAILING|JUST(IFIED)?|SYNC(HRONI[SZ]ED)?|IS|GLOBAL|EXTERNAL)$/;
const MOST_COMMENT_LINES = 3;

function parseCount(sentence: Sentence, constants: Constants): number {
  const count = /^\+?\d{1,10}$/.test(sentence.next ?? '') ? Number(sentence.next) : constants.get(sentence.next!);
  if (count === undefined || count < 0) sentence.refuse('a count');
  sentence.position++;
  return count;
}

function skipNames(sentence: Sentence): void {
  do sentence.qualifiedName();
  while (
    isName(sentence.next) &&
    !OPENS_CLAUSE.test(sentence.next!) &&
    !KEYWORD.test(sentence.next!) &&
    !usageNamed(sentence.next)
  );
}

function parseOccurs(sentence: Sentence, constants: Constants): Occurs {
  const { here } = sentence;
  const bound = (): number => (sentence.accept('UNBOUNDED') ? Infinity : parseCount(sentence, constants));
  const first = bound();
  const [min, max] = sentence.accept('TO') ? [first, bound()] : [undefined, first];
  sentence.accept('TIMES');
  let dependingOn: string[] | undefined;
  for (let word; (word = sentence.accept('DEPENDING', 'ASCENDING', 'DESCENDING', 'INDEXED'));) {
    for (const filler of ['ON', 'KEY', 'IS', 'BY']) sentence.accept(filler);
    if (word === 'DEPENDING') dependingOn = sentence.qualifiedName();
    else skipNames(sentence);
  }
  if (max === 0 || (min ?? 0) > max) throw new CopybookError(here, `OCCURS ${min ?? 1} TO ${max} allows no count`);
  if (!dependingOn && (max === Infinity || (min ?? max) !== max))
    throw new CopybookError(here, 'a table of varying length needs DEPENDING ON');
  return { min: min ?? (dependingOn ? 0 : max), max, dependingOn };
}

function parsePictureClause(sentence: Sentence, constants: Constants): Picture {
  sentence.accept('IS');
  const { here } = sentence;
  let text = sentence.take('a picture').text;
  // As in `X (10)` and `X( 10 )`.
  while (/^[()]/.test(sentence.next ?? '') || (text.endsWith('(') && !sentence.atEnd))
    text += sentence.take('').text;
  const counted = text
    .toUpperCase()
    .replace(/\(([^()]+)\)/g, (whole, name: string) => (constants.has(name) ? `(${constants.get(name)})` : whole));
  return atPlace(here, () => parsePicture(counted));
}

function parseUsage(sentence: Sentence): Clauses {
  const usage = usageNamed(sentence.next) ?? sentence.refuse('a usage');
  if (sentence.take('').text.toUpperCase() === 'OBJECT') {
    sentence.expect('REFERENCE');
    if (isName(sentence.next) && !OPENS_CLAUSE.test(sentence.next!) && !KEYWORD.test(sentence.next!))
      sentence.name();
  }
  return { usage, unsigned: usage.startsWith('int') && sentence.accept('SIGNED', 'UNSIGNED') === 'UNSIGNED' };
}

function parseSign(sentence: Sentence): Clauses {
  const side = sentence.expect('LEADING', 'TRAILING') === 'LEADING' ? 'leading' : 'trailing';
  if (!sentence.accept('SEPARATE')) return { sign: side };
  sentence.accept('CHARACTER');
  return { sign: `${side}-separate` };
}

function parseClause(sentence: Sentence, constants: Constants): Clauses {
  if (usageNamed(sentence.next)) return parseUsage(sentence);
  if (sentence.next === 'LEADING' || sentence.next === 'TRAILING') return parseSign(sentence);
  if (sentence.accept('PIC', 'PICTURE')) return { picture: parsePictureClause(sentence, constants) };
  if (sentence.accept('REDEFINES')) return { redefines: sentence.name() };
  if (sentence.accept('OCCURS')) return { occurs: parseOccurs(sentence, constants) };
  const word = sentence.accept(
    'USAGE',
    'SIGN',
    'VALUE',
    'VALUES',
    'JUST',
    'JUSTIFIED',
    'BLANK',
    'SYNC',
    'SYNCHRONIZED',
    'SYNCHRONISED',
    'GROUP-USAGE',
  );
  if (word) sentence.accept('IS', 'ARE', 'WHEN', 'LEFT', 'RIGHT');
  if (word?.endsWith('USAGE')) return parseUsage(sentence);
  if (word === 'SIGN') return parseSign(sentence);
  if (word?.startsWith('VALUE')) return { value: parseLiteral(sentence, constants) };
  if (word?.startsWith('JUST')) return { justified: true };
  if (word?.startsWith('SYNC')) return { synchronized: true };
  if (word === 'BLANK') return { blankWhenZero: Boolean(sentence.expect('ZERO', 'ZEROS', 'ZEROES')) };
  // These say nothing of the bytes.
  sentence.accept('IS');
  if (sentence.accept('GLOBAL', 'EXTERNAL', 'VOLATILE', 'BASED')) return {};
  return sentence.refuse(
    /^(\d\d?|COPY)$/.test(sentence.next ?? '')
      ? 'a period to end the entry before'
      : 'a clause such as PIC or OCCURS',
  );
}

function parseClauses(sentence: Sentence, constants: Constants): Clauses {
  const clauses: Clauses = {};
  while (!sentence.atEnd) {
    const { here, next } = sentence;
    const clause = parseClause(sentence, constants);
    if (Object.keys(clause).some((key) => key in clauses))
      throw new CopybookError(here, `${show(next)} repeats a clause of its entry`);
    Object.assign(clauses, clause);
  }
  return clauses;
}

/** The clauses of an entry without a name, if the words after the level are that. */
function unnamedClauses(sentence: Sentence, constants: Constants): Clauses | undefined {
  const { position, next } = sentence;
  if (next !== undefined && !OPENS_CLAUSE.test(next)) return undefined;
  try {
    const clauses = parseClauses(sentence, constants);
    // `05 COMP PIC X(20)` is a company.
    if (!usageNamed(next) || (clauses.picture ? clauses.picture.category === 'number' : /-[12]$/.test(next!)))
      return clauses;
  } catch (error) {
    // A fault after `PIC` is its picture's, unless another `PIC` follows.
    const pictures = sentence.words.filter(({ text }) => /^PIC(TURE)?$/i.test(text)).length;
    if (
      !(error instanceof CopybookError) ||
      (next!.startsWith('PIC') && pictures === 1 && sentence.words.length > 2)
    )
      throw error;
  }
  sentence.position = position;
  return undefined;
}

function parseCondition(sentence: Sentence, constants: Constants): Clauses {
  sentence.expect('VALUE', 'VALUES');
  sentence.accept('IS', 'ARE');
  const ranges = parseRanges(sentence, constants);
  if (!sentence.atEnd) {
    for (const word of ['WHEN', 'SET', 'TO', 'FALSE', 'IS']) sentence.accept(word);
    parseLiteral(sentence, constants);
  }
  return { ranges };
}

function parseRenames(sentence: Sentence): Clauses {
  sentence.expect('RENAMES');
  return {
    renames: [sentence.qualifiedName(), ...(sentence.accept('THRU', 'THROUGH') ? [sentence.qualifiedName()] : [])],
  };
}

/** Without the rules and boxes of asterisks. A long comment is a licence or a history, and one with a level is old code. */
function notesOf({ words, text }: Sentence): string[] {
  const comments = (words[0].comments ?? [])
    .map((comment) => comment.slice(0, 200).replace(/^[\s*>=-]+|[\s*=-]+$/g, ''))
    .filter((comment) => comment !== '' && !/^\d\d? /.test(comment));
  return [...(comments.length > MOST_COMMENT_LINES ? [] : comments), text.slice(words[0].text.length + 1)];
}

/** `undefined` for a constant, which joins `constants` if it is a whole number. */
export function parseEntry(sentence: Sentence, constants: Constants): Entry | undefined {
  const level = /^\d\d?$/.test(sentence.next!) ? Number(sentence.next) : sentence.refuse('a level number');
  if (!((level >= 1 && level <= 49) || [66, 77, 78, 88].includes(level)))
    sentence.refuse('a level from 01 to 49, 66, 77 or 88');
  sentence.position++;
  const unnamed = level > 49 ? undefined : unnamedClauses(sentence, constants);
  const name = unnamed || sentence.accept('FILLER') ? undefined : sentence.name();
  const isConstant = level === 78 || (level === 1 && sentence.accept('CONSTANT'));
  let clauses = unnamed;
  if (isConstant) {
    for (const word of ['VALUE', 'IS', 'GLOBAL', 'AS']) sentence.accept(word);
    const literal = parseLiteral(sentence, constants);
    if (literal.is === 'number' && Number.isInteger(Number(literal.text)))
      constants.set(name ?? '', Number(literal.text));
  } else {
    clauses ??=
      level === 88
        ? parseCondition(sentence, constants)
        : level === 66
          ? parseRenames(sentence)
          : parseClauses(sentence, constants);
  }
  if (!sentence.atEnd) sentence.refuse('a period');
  return clauses && { ...clauses, place: sentence.place, level, name, notes: notesOf(sentence) };
}
