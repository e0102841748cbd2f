import { printable } from '../../errors/show.js';
import { getOwn, isRecord } from '../../plan/property.js';
import { type Column, strayKey } from '../../rows/columns.js';
import { type OutputBuffer, asciiBut } from '../convert/output-buffer.js';

const [QUOTE, COMMA] = [0x22, 0x2c];
export const UNQUOTED = asciiBut('",');
/** How text starts that a spreadsheet would run as a formula. Some first drop its spaces, or take the wide forms too. Apostrophes before it must be told from the one that guards it. */
export const FORMULA = /^'*(?:[\t\r\n]| *[=+\-@＝＋－＠])/;

/** By ASCII code: 1 where text that starts with it needs no care. */
const HARMLESS_FIRST = asciiBut(" =+-@'");

/** Says whether a string in the JSON is the form of a number. */
export type IsNumber = (text: string) => boolean;

export interface CsvOptions {
  /** Text is written as it is, even if a spreadsheet would run it. */
  readonly rawText: boolean;
  /** The output is shown on a terminal, which some characters would steer. */
  readonly toTerminal: boolean;
}

/** Writes JSON as rows of RFC 4180, less their line ends. */
export class CsvRows {
  private cells = 0;
  private start = 0;

  constructor(
    private readonly output: OutputBuffer,
    private readonly root: Column,
    private readonly options: CsvOptions,
  ) {}

  writeHeader(): void {
    const namesOf = ({ holdsValue, keys }: Column, path: string[]): string[] => [
      ...(holdsValue ? [path.join('.') || 'value'] : []),
      ...[...keys].flatMap(([key, column]) => namesOf(column, [...path, key])),
    ];
    this.beginRow();
    for (const name of namesOf(this.root, [])) this.cell(name, true);
    this.endRow();
  }

  write(plain: unknown, isNumber: IsNumber): void {
    this.beginRow();
    this.place(this.root, plain, isNumber);
    this.endRow();
  }

  beginRow(): void {
    this.start = this.output.drop();
    this.cells = 0;
  }

  endRow(): void {
    // An empty line would be read as no row.
    if (this.output.length === this.start) this.output.text('""');
  }

  /** Writes all the cells of a column and of those inside it. */
  place(column: Column, plain: unknown, isNumberText?: IsNumber): void {
    const { keys, holdsValue } = column;
    const content = column.contentOf(plain);
    const record = keys.size > 0 && isRecord(content) ? content : undefined;
    let stray: string | undefined;
    for (const key in record) if (!keys.has(key)) stray = key;
    if (stray !== undefined && !holdsValue) throw strayKey(stray);
    const isSpread = record !== undefined && stray === undefined;
    const isNumber =
      column.holdsText &&
      column.holdsNumberText &&
      typeof content === 'string' &&
      content[0] === '-' &&
      isNumberText?.(content);
    if (holdsValue) this.cell(isSpread ? undefined : content, column.holdsText && !isNumber);
    for (const [key, inner] of keys) this.place(inner, isSpread ? getOwn(record, key) : undefined, isNumberText);
  }

  /** Each of these three adds a cell straight from a field's bytes, and returns whether it has. */
  copyText(source: Uint8Array, start: number, end: number, asciiOf: Uint8Array): boolean {
    const isHarmless = start === end || HARMLESS_FIRST[asciiOf[source[start]]] === 1;
    return isHarmless && this.endCell(this.beginCell(), this.output.copyText(source, start, end, asciiOf, 0));
  }

  copyDigits(source: Uint8Array, start: number, end: number, decimals: number, zero: number): boolean {
    return this.endCell(this.beginCell(), this.output.copyDigits(source, start, end, decimals, zero));
  }

  time(epochMs: number): boolean {
    return this.endCell(this.beginCell(), this.output.date(epochMs, 0));
  }

  private beginCell(): number {
    const { length } = this.output;
    if (this.cells > 0) this.output.byte(COMMA);
    return length;
  }

  private endCell(start: number, isWritten: boolean): boolean {
    if (isWritten) this.cells++;
    else this.output.length = start;
    return isWritten;
  }

  cell(value: unknown, isText: boolean): void {
    const { output, options } = this;
    if (this.cells++ > 0) output.byte(COMMA);
    if (value === undefined || value === null) return;
    if (Number.isFinite(value)) return output.number(value as number);
    const isJson = typeof value !== 'string' && !(value instanceof Date);
    const own = isJson ? JSON.stringify(value) : value instanceof Date ? (value.toJSON() ?? '') : value;
    const text = isText && !options.rawText && FORMULA.test(own) ? `'${own}` : own;
    // DuckDB would take an apostrophe at the start of a cell for a quote.
    const isQuoted = text[0] === "'" || (options.toTerminal ? /[",]/ : /[",\r\n]/).test(text);
    if (!isQuoted && output.plainText(text, UNQUOTED)) return;
    if (isQuoted) output.byte(QUOTE);
    output.escaped(text, (piece) =>
      // UTF-8 has no form for half a character.
      (isJson || options.toTerminal ? printable(piece) : piece.replace(/\p{Cs}/gu, printable)).replaceAll(
        '"',
        '""',
      ),
    );
    if (isQuoted) output.byte(QUOTE);
  }
}
