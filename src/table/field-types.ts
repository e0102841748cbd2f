// A row's type, decimals and format as a codec.
import { describeCopybook } from '../cobol/describe/copybook.js';
import { absentIn } from '../cobol/describe/elementary.js';
import type { CopybookOptions } from '../cobol/options.js';
import { planOf } from '../engine/plan-cache.js';
import { sizeOf } from '../engine/size-of.js';
import { LayoutError } from '../errors/errors.js';
import { plural, show } from '../errors/show.js';
import { codecOfPart } from '../imported/codec.js';
import type { Part } from '../imported/description.js';
import { core } from '../imported/vocabulary.js';
import { holdingOf } from '../plan/values/holding.js';
import { datePattern } from '../text/date-pattern.js';
import { EXACT_DIGITS } from '../text/decimal.js';
import { looksLikeDateFormat, patternOfFormat } from './date-formats.js';

export type TableOptions = Pick<
  CopybookOptions,
  'absent' | 'names' | 'lenient' | 'signs' | 'float' | 'decimalComma'
>;

/** In lower case, without spaces or punctuation. */
const SYNONYMS = {
  text: [
    'text',
    'string',
    'str',
    'char',
    'character',
    'varchar',
    'alpha',
    'alphabetic',
    'alphanumeric',
    'alphameric',
    'alphanum',
    'an',
    'ans',
    'a',
    'c',
    'x',
  ],
  number: ['number', 'numeric', 'num', 'n', '9', 'int', 'integer', 'decimal', 'amount'],
  date: ['date', 'dt', 'd', 'datetime', 'timestamp', 'time'],
};

type Kind = keyof typeof SYNONYMS;

/** It fits between the margins of a copybook's line. */
const PICTURE = /^[\w() .,+*$/-]{1,55}$/;
const MOST_DECIMALS = 63;

export interface TypeCells {
  readonly length: number;
  readonly type: string;
  readonly decimals: number | undefined;
  readonly format: string;
}

function kindOf(word: string): Kind | undefined {
  const bare = word.toLowerCase().replace(/[\s/_-]/g, '');
  return (Object.keys(SYNONYMS) as Kind[]).find((kind) => SYNONYMS[kind].includes(bare));
}

export class FieldTypes {
  private readonly pictures = new Map<string, { part: Part; size: number } | undefined>();

  constructor(private readonly options: TableOptions) {}

  private pictureOf(text: string): { part: Part; size: number } | undefined {
    if (!this.pictures.has(text))
      this.pictures.set(text, this.readPicture(text.replace(/^pic(ture)?\s+(is\s+)?|\.$/gi, '')));
    return this.pictures.get(text);
  }

  private readPicture(picture: string): { part: Part; size: number } | undefined {
    if (!PICTURE.test(picture) || /\.\s|\b(occurs|redefines|copy)\b/i.test(picture)) return undefined;
    const clause = /^comp(utational)?-[12]$/i.test(picture) ? '' : 'PIC';
    try {
      const lines = ['01 RECORD-OF-ONE.', `05 ONE ${clause}`, `${picture}.`].map((line) => ' '.repeat(11) + line);
      const [{ part }] = describeCopybook(lines.join('\n'), this.options);
      return { part: part.fields[0].part, size: sizeOf(codecOfPart(part, ''))! };
    } catch (error) {
      if (error instanceof LayoutError) return undefined;
      throw error;
    }
  }

  private byPicture(text: string, { length, decimals }: TypeCells): Part | undefined {
    const picture = this.pictureOf(text);
    if (picture && picture.size !== length)
      throw new LayoutError(
        `the picture ${show(text)} takes ${plural(picture.size, 'byte')}, but the length is ${length}`,
      );
    const own = picture && (holdingOf(planOf(codecOfPart(picture.part, ''), undefined).node)?.scale ?? 0);
    if (decimals && own !== undefined && own !== decimals)
      throw new LayoutError(
        `the picture ${show(text)} has ${plural(own, 'decimal')}, but the table says ${decimals}`,
      );
    return picture?.part;
  }

  private absentFor(length: number): CopybookOptions['absent'] {
    return absentIn(this.options, (form) => form.length <= length);
  }

  private number(cells: TypeCells): Part {
    const { length: value, decimals, format } = cells;
    const absent = this.absentFor(value);
    if (/^0\.0+$/.test(format) && (decimals ?? format.length - 2) === format.length - 2)
      return core.text('number', { value, format, absent }, Number);
    const picture = /9/.test(format) && /[V.(S]/i.test(format) ? this.byPicture(format, cells) : undefined;
    if (picture) return picture;
    if (format !== '' && decimals === undefined && !looksLikeDateFormat(format) && !/^[09#]+$/.test(format))
      throw new LayoutError(
        `the format ${show(format)} is neither a picture nor like 0.00; say how many decimals the number has`,
      );
    const scale = decimals ?? 0;
    if (scale > MOST_DECIMALS)
      throw new LayoutError(`a number has at most ${MOST_DECIMALS} decimals, not ${scale}`);
    return value > EXACT_DIGITS
      ? core.text('string', { value, scale, absent }, String)
      : core.text('number', { value, scale, absent }, Number);
  }

  private date(format: string, value: number): Part {
    if (format === '') throw new LayoutError('a date needs its format, such as YYYYMMDD');
    const pattern = datePattern(patternOfFormat(format));
    const least = pattern.tokens.reduce((sum, { text }) => sum + text.length, 0);
    if (least > value)
      throw new LayoutError(
        `the format ${show(format)} takes ${plural(least, 'character')}, but the length is ${value}`,
      );
    return core.text('Date', { value, format: pattern.source, absent: this.absentFor(value) }, Date);
  }

  partOf(cells: TypeCells): Part {
    const { length, type, decimals, format } = cells;
    // `CHAR(10)`, `AN10` or `NUMBER(9,2)`. With 9, X or A before the bracket, it is a picture.
    const [, word = type, size, places] = /^(?![xa]\()([a-z/ ]+?) ?\(?(\d+)(?:[,.] ?(\d+))?\)?$/i.exec(type) ?? [];
    const implied = type !== '' ? undefined : decimals ? 'number' : looksLikeDateFormat(format) ? 'date' : 'text';
    const kind = implied ?? (size === undefined || Number(size) === length ? kindOf(word) : undefined);
    if (kind && places !== undefined && decimals !== undefined && Number(places) !== decimals)
      throw new LayoutError(`the type ${show(type)} has ${places} decimals, but the table says ${decimals}`);
    if (kind === 'number')
      return this.number({ ...cells, decimals: places === undefined ? decimals : Number(places) });
    if (kind !== undefined && decimals)
      throw new LayoutError(`${kind === 'text' ? kind : 'a date'} has no decimals; make its type number`);
    if (kind === 'text') return core.text('string', length);
    if (kind === 'date' || looksLikeDateFormat(type)) return this.date(kind ? format : type, length);
    const picture = this.byPicture(type, cells);
    if (picture) return picture;
    if (size !== undefined && kindOf(word))
      throw new LayoutError(`the type ${show(type)} contradicts the length, ${length}`);
    throw new LayoutError(`the type ${show(type)} is not text, number, date or a COBOL picture`);
  }
}
