// The rows of a CSV file, from its header on. What stands above that, and which delimiter it has, shows in the names that it must have.
import { CsvError, type Options, Parser } from 'csv-parse';
import { DecodeError } from '../../errors/errors.js';
import { csvError } from './csv-text.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** The header must end within so many characters more than its names have. */
const HEAD_LENGTH = 1 << 16;
const MOST_TITLE_ROWS = 100;

/** `number` counts as a spreadsheet does: from 1, with empty rows, and without a `sep=` line. */
export interface Row {
  readonly number: number;
  readonly cells: string[];
}

export interface CsvFile {
  readonly delimiter: string;
  readonly header: Row;
  /** The rows above it. */
  readonly titles: readonly Row[];
  /** Its lines end in LF alone. */
  readonly hasBareLineFeeds: boolean;
  /** Those below the header, in runs. Lines with nothing on them are left out. */
  readonly rows: AsyncIterable<Row[]>;
}

/** DOS ends a file with 1a. */
export const isBlank = (cell: string): boolean => cell.replaceAll('\x1a', '').trim() === '';

/** As a spreadsheet names it. `index` counts from 0. */
export const letterOf = (index: number): string =>
  (index < 26 ? '' : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(0x41 + (index % 26));

/** Case, spaces and punctuation do not count in a name, but for the dot of a nested field. */
export const looseName = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}.]/gu, '');

const optionsFor = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  skip_empty_lines: true,
});

/** Calls `onRow` as each row is found. The parser's own callback would take longer to prepare than a row does to parse. */
function parserOf(options: Options, onRow: (row: Row) => void): Parser {
  const parser = new Parser(options).on('error', () => {});
  const { info } = parser;
  parser.push = (cells: string[] | null) => (
    cells && onRow({ number: info.records + info.empty_lines, cells }),
    true
  );
  return parser;
}

/** Settles with any error, once the text has been parsed. `undefined` is the end. */
const give = (parser: Parser, text: string | undefined): Promise<unknown> =>
  new Promise((resolve) => (text === undefined ? parser.end(resolve as () => void) : parser.write(text, resolve)));

/** The head may end inside a quote, and the delimiter may be wrong, so an error only ends them. */
async function firstRows(head: string, delimiter: string): Promise<Row[]> {
  const rows: Row[] = [];
  const parser = parserOf({ ...optionsFor(delimiter), to: MOST_TITLE_ROWS }, (row) => rows.push(row));
  if (!(await give(parser, head)) && rows.length < MOST_TITLE_ROWS) await give(parser, undefined);
  return rows;
}

function errorOfParser(error: unknown, row: number, most: number): unknown {
  if (!(error instanceof CsvError)) return error;
  if (error.code === 'CSV_MAX_RECORD_SIZE')
    return csvError(`row ${row} is longer than ${most} bytes; a quote in it may never be closed`, 'limit');
  const isOpen = error.code === 'CSV_QUOTE_NOT_CLOSED';
  return csvError(`row ${row}: ${isOpen ? 'a quote is never closed' : `it is not CSV (${error.code})`}`);
}

async function* rowsOf(
  head: string,
  rest: AsyncIterator<string>,
  { delimiter, header }: Pick<CsvFile, 'delimiter' | 'header'>,
  most: number,
): AsyncGenerator<Row[]> {
  const rows: Row[] = [];
  // In a file that was typed as `a, b, c`, those spaces are no data.
  const ltrim =
    delimiter !== '\t' && header.cells.length > 1 && header.cells.slice(1).every((cell) => cell[0] === ' ');
  const options = { ...optionsFor(delimiter), ltrim, max_record_size: most };
  const parser = parserOf(options, (row) => row.number > header.number && rows.push(row));
  try {
    for (let text: string | undefined = head; ; text = (await rest.next()).value) {
      const error = await give(parser, text);
      yield rows.splice(0);
      if (error) throw errorOfParser(error, parser.info.records + parser.info.empty_lines + 1, most);
      if (text === undefined) return;
    }
  } finally {
    await rest.return?.();
  }
}

/**
 * The header is the row with the most known names, under the delimiter that gives the most. `undefined` if the file is empty.
 * `names` are those that are expected, and `most` is the length of the longest row.
 */
export async function openCsv(
  texts: AsyncIterator<string>,
  expected: { names: readonly string[]; isKnown(cell: string): boolean },
  most: number,
): Promise<CsvFile | undefined> {
  const wanted = expected.names.reduce((sum, { length }) => sum + length + 3, HEAD_LENGTH);
  let head = '';
  let rest = texts;
  try {
    for (let next; head.length < wanted && !(next = await texts.next()).done;) head += next.value;
  } catch (error) {
    // The rows before it come first.
    if (!(error instanceof DecodeError) || isBlank(head)) throw error;
    rest = { next: () => Promise.reject(error) };
  }
  if (isBlank(head)) return undefined;
  const [line = '', stated] = /^"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n|$)/i.exec(head) ?? [];
  head = head.slice(line.length);
  let best: { score: number; delimiter: string; header: Row; titles: Row[] } | undefined;
  for (const delimiter of stated === undefined ? DELIMITERS : [stated]) {
    (await firstRows(head, delimiter)).forEach((header, i, rows) => {
      const score = new Set(header.cells.filter(expected.isKnown).map(looseName)).size;
      const isBetter =
        score > (best?.score ?? 0) ||
        (score === best?.score &&
          header.cells.length > best.header.cells.length &&
          header.number === best.header.number);
      if (isBetter) best = { score, delimiter, header, titles: rows.slice(0, i) };
    });
  }
  if (best === undefined) {
    await rest.return?.();
    const { names } = expected;
    throw csvError(
      `no row is a header; one must name columns such as ${names.slice(0, 5).join(', ')}${names.length > 5 ? ', …' : ''}`,
    );
  }
  return {
    ...best,
    hasBareLineFeeds: line === '' && /^[^\r\n]*\n/.test(head),
    rows: rowsOf(head, rest, best, most),
  };
}
