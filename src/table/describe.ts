// A layout as a table of names, positions and types, as most banks and agencies publish one.
import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import { warn } from '../errors/warnings.js';
import { RecordPart, type Root } from '../imported/description.js';
import { Names, capitalised, identifierLike } from '../imported/names.js';
import { paddingOf } from '../imported/vocabulary.js';
import { FieldTypes, type TableOptions } from './field-types.js';
import { type Heading, MAIN_HEADINGS, placesOf } from './headings.js';

/** The default of `limits.maxRecordBytes`. */
const LONGEST_RECORD = 1 << 24;

/** `number` is the one that a spreadsheet shows. */
export interface TableRow {
  readonly number: number;
  readonly cells: readonly string[];
}

/** A row that describes a field. Its positions are as they are written, and `end` is inclusive. */
interface Entry {
  readonly row: number;
  readonly cells: Record<Heading, string>;
  readonly start: number;
  readonly length: number;
}

function inRow<T>({ row, cells }: Pick<Entry, 'row' | 'cells'>, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LayoutError)) throw error;
    throw new LayoutError(`row ${row}${cells.name && `, field ${show(cells.name)}`}: ${error.message}`);
  }
}

function countOf(heading: Heading, cell: string): number | undefined {
  if (cell === '' || (heading === 'decimals' && /^(-|n\/?a)$/i.test(cell))) return undefined;
  const count = /^\d+([.,]00?|([.,]\d+)?e\+?\d+)?$/i.test(cell) ? Number(cell.replace(',', '.')) : NaN;
  if (Number.isInteger(count) && count <= LONGEST_RECORD) return count;
  throw new LayoutError(`the ${heading} must be a whole number up to ${LONGEST_RECORD}, not ${show(cell)}`);
}

/** `next` is where the field starts in a table without starts. */
function extentOf(cells: Entry['cells'], next: number | undefined): Pick<Entry, 'start' | 'length'> {
  const [, first = cells.start, last = cells.end] =
    (cells.end === '' && /^(\d+) ?[–-] ?(\d+)$/.exec(cells.start)) || [];
  const [end, given] = [countOf('end', last), countOf('length', cells.length)];
  const start = countOf('start', first) ?? next;
  if (cells.name === '') throw new LayoutError('it has no name');
  if (start === undefined) throw new LayoutError('it has no start');
  const length = given ?? (end === undefined ? undefined : end - start + 1);
  if (length === undefined) throw new LayoutError('it has no length, and no end');
  if (length < 1)
    throw new LayoutError(given === 0 ? 'its length is 0' : `it ends at ${end}, before its start at ${start}`);
  if (end !== undefined && end !== start + length - 1)
    throw new LayoutError(
      `a start of ${start} and a length of ${length} give the end ${start + length - 1}, not ${end}`,
    );
  if (start + length > LONGEST_RECORD) throw new LayoutError(`a record has at most ${LONGEST_RECORD} bytes`);
  return { start, length };
}

/** A row that only sums up those above it. */
function isTotal({ name, type, length }: Entry['cells'], entries: readonly Entry[]): boolean {
  if (!/^(total|record)(\W*(length|size|bytes))?\W*$/i.test(name) || type !== '' || entries.length < 2)
    return false;
  const last = entries.at(-1)!;
  const sums = [
    entries.reduce((sum, entry) => sum + entry.length, 0),
    last.start + last.length - Math.min(entries[0].start, 1),
  ];
  return sums.includes(Number(length));
}

function entriesOf(header: TableRow, rows: readonly TableRow[]): Entry[] {
  const places = MAIN_HEADINGS.map((heading) => {
    const [place, other] = placesOf(heading, header.cells);
    if (other !== undefined)
      throw new LayoutError(`row ${header.number}: two columns are called ${show(header.cells[place])}`);
    return [heading, place] as const;
  });
  const has = (wanted: Heading): boolean =>
    places.some(([heading, place]) => heading === wanted && place !== undefined);
  if (!has('name') || !(has('length') || has('end') || has('start')))
    throw new LayoutError(`row ${header.number}: a table needs the columns name, start, and length or end`);
  // A description that was typed without quotes may have commas.
  const endsInDescription = placesOf('description', header.cells)[0] === header.cells.length - 1;
  const entries: Entry[] = [];
  for (const { number: row, cells: all } of rows) {
    const cells = Object.fromEntries(
      places.map(([heading, place]) => [heading, all[place]?.trim() ?? '']),
    ) as Entry['cells'];
    const previous = entries.at(-1);
    const next = has('start') ? undefined : previous ? previous.start + previous.length : 1;
    const spare = all.slice(header.cells.length).filter((cell) => cell.trim() !== '');
    if (spare.length > 0 && !endsInDescription)
      throw new LayoutError(`row ${row} has more cells than the header; one that holds the delimiter needs quotes`);
    cells.description = [cells.description, ...spare].join(',');
    if (isTotal(cells, entries)) continue;
    if (cells.start + cells.length + cells.end + cells.type !== '')
      entries.push({ row, cells, ...inRow({ row, cells }, () => extentOf(cells, next)) });
    else if (cells.name !== '')
      warn(`row ${row} of the table, ${show(cells.name)}, has no position, so it is no field`);
  }
  if (entries.length === 0) throw new LayoutError('the table has no field');
  return entries.toSorted((a, b) => a.start - b.start);
}

/** `Account No.` and `ACCOUNT-NO` are both `accountNo`. A name that is written so already stays. */
function nameOf(title: string, style: TableOptions['names'] = 'camel'): string {
  const isCamel = /^\p{Ll}[\p{L}\p{N}]*$/u.test(title);
  const spaced = title.replace(/['’]/g, '').replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ');
  const words = spaced.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['field'];
  const camel = isCamel ? title : words.map((word, i) => (i === 0 ? word : capitalised(word))).join('');
  const name = { camel, snake: words.join('_'), original: title }[style];
  // An object would put a number first, and `#` would make it private.
  return /^(\d+$|#)/.test(name) ? `_${name}` : name;
}

/** `title` names the record. */
export function describeTable(
  title: string,
  header: TableRow,
  rows: readonly TableRow[],
  options: TableOptions,
): Root {
  const entries = entriesOf(header, rows);
  const name = nameOf(title);
  const record = new RecordPart(name, []);
  const types = new FieldTypes(options);
  const isFiller = ({ cells }: Entry): boolean => /^filler[\W_]*\d*$/i.test(cells.name);
  const names = new Names();
  // A field's own name comes before one that is made up.
  const claimed = entries.map((entry) =>
    isFiller(entry) ? '' : names.claim(nameOf(entry.cells.name, options.names)),
  );
  const pad = (length: number): unknown =>
    record.fields.push({ name: names.claim('filler'), part: paddingOf(length, ' ') });
  let next = Math.min(entries[0].start, 1);
  entries.forEach((entry, i) =>
    inRow(entry, () => {
      const { start, length, cells } = entry;
      if (start < next)
        throw new LayoutError(
          `it starts at ${start}, inside ${show(entries[i - 1].cells.name)} of row ${entries[i - 1].row}, which ends at ${next - 1}`,
        );
      if (start > next) pad(start - next);
      next = start + length;
      if (isFiller(entry)) return pad(length);
      const part = types.partOf({ ...cells, length, decimals: countOf('decimals', cells.decimals) });
      return record.fields.push({ name: claimed[i], part, notes: cells.description.split(/\r\n|\r|\n/) });
    }),
  );
  return { names: [name], exports: [identifierLike(capitalised(name))], part: record };
}
