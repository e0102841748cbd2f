// `encode --format csv`.
import { DataError, DecodeError } from '../../errors/errors.js';
import { type Fault, invalid, toFault } from '../../errors/fault.js';
import { counted, known, say } from '../../errors/redaction.js';
import { encodeError } from '../../errors/report.js';
import { show } from '../../errors/show.js';
import { warn, warnOnce } from '../../errors/warnings.js';
import type { Type } from '../../plan/types.js';
import { columnsOf } from '../../rows/columns.js';
import { limitOf } from '../../runtime/limits.js';
import { RecordWriter } from '../../stream/record-writer.js';
import { datePattern } from '../../text/date-pattern.js';
import { charsetNamed } from '../../text/registry.js';
import { timeZoneNamed } from '../../text/time-zone.js';
import { BadRecords } from '../convert/bad-records.js';
import { OutputBuffer } from '../convert/output-buffer.js';
import { WRITE_FROM } from '../convert/pump.js';
import { type Flags, optionsOf } from '../flags.js';
import { type Write, withOutput } from '../output.js';
import { openInput } from '../source.js';
import type { Terminal } from '../terminal.js';
import { CellDates } from './cell-dates.js';
import { CellNumbers } from './cell-numbers.js';
import { ColumnNames } from './cells.js';
import { type CsvFile, type Row, isBlank, letterOf, openCsv } from './csv-file.js';
import { textOf } from './csv-text.js';
import { FromCells } from './from-cells.js';

const NOWHERE = (): void => {};

/** Encodes the rows of one file. */
class RowEncoder {
  readonly output = new OutputBuffer();
  private readonly fromCells: FromCells;
  /** Every sign says that `decode` has written it, and no spreadsheet. */
  private readonly isOwnForm: boolean;
  /** For each column up to the header's last name: whether it has one. */
  private readonly isNamed: readonly boolean[];
  private readonly deliver = (bytes: Uint8Array, start: number, end: number): void =>
    this.output.append(bytes, start, end);
  private record = 0;

  constructor(
    private readonly type: Type,
    private readonly writer: RecordWriter,
    private readonly columns: ColumnNames,
    private readonly file: CsvFile,
    private readonly flags: Flags,
    dates: CellDates,
  ) {
    const { delimiter, header, titles, hasBareLineFeeds } = file;
    const { csvDecimal, rawText = false } = flags;
    columns.tieTo(header, flags.redact === true);
    this.fromCells = new FromCells(optionsOf(flags), {
      numbers: new CellNumbers(csvDecimal, delimiter),
      dates,
      rawText,
    });
    this.isOwnForm = delimiter === ',' && hasBareLineFeeds && header.number === 1;
    const isNamed = header.cells.map((name) => !isBlank(name));
    this.isNamed = isNamed.slice(0, isNamed.lastIndexOf(true) + 1);
    const filled = ({ cells }: Row): number => cells.filter((cell) => !isBlank(cell)).length;
    const full = titles.find((title) => filled(title) >= Math.max(2, filled(header)));
    if (full) warn(`row ${full.number} stands above the header, which is row ${header.number}, so it is not read`);
  }

  private errorOf(fault: Fault): DataError {
    const { record, writer, flags } = this;
    return encodeError(fault, writer.plan.title, { record, offsetless: true, options: flags });
  }

  /** Makes the error name the row and the column, in place of the record. */
  private placed(error: DataError, { number, cells }: Row): DataError {
    const { header } = this.file;
    const own = this.columns.root.along(error.path).at(-1)!;
    const column =
      own.index === undefined ? '' : `, column ${letterOf(own.index)} ${show(header.cells[own.index])}`;
    const lacksColumn = error.code === 'missing-value' && own.isMissing;
    const isHeader = cells.every((cell, i) => cell.replace(/^\ufeff/, '') === header.cells[i]);
    const hint = lacksColumn ? '; the header has no such column' : isHeader ? '; this row is the header again' : '';
    error.message = error.message.replace(`(record ${this.record})`, () => `(row ${number}${column})`) + hint;
    return error;
  }

  private checkLength({ cells }: Row): void {
    const { isNamed } = this;
    const { length } = isNamed;
    const nameless = cells.findIndex((cell, i) => !isNamed[i] && !isBlank(cell));
    if (nameless >= 0)
      throw this.errorOf(
        invalid(
          say`column ${known(letterOf(nameless))} has ${show(cells[nameless])}, but no name in the header; a cell that holds ${known(show(this.file.delimiter))} needs quotes`,
        ),
      );
    if (cells.length < length)
      throw this.errorOf(
        invalid(say`the row has ${counted(cells.length, 'cell')}, but the header has ${known(length)}`),
      );
  }

  /** An empty cell is absent, unless encoding then misses it, as it does blank text whose condition holds. */
  private encode(row: Row, writer: RecordWriter, deliver: RowEncoder['deliver']): void {
    const { fromCells, columns, record } = this;
    this.checkLength(row);
    fromCells.begin(row.cells);
    for (;;) {
      try {
        return void writer.write(fromCells.recordOf(writer.plan.node, columns.root), deliver, () => ({
          record,
          offsetless: true,
        }));
      } catch (thrown) {
        const error = thrown instanceof DataError ? thrown : this.errorOf(toFault(thrown));
        if (error.code !== 'missing-value' || !fromCells.need(columns.root.along(error.path))) throw error;
      }
    }
  }

  /** A row of empty cells is a record of blanks to `decode`, and nothing to a spreadsheet. */
  private isRecord(row: Row): boolean {
    if (!row.cells.every(isBlank)) return true;
    if (row.cells.length < this.file.header.cells.length) return false;
    try {
      this.encode(row, new RecordWriter(this.type, optionsOf(this.flags)), NOWHERE);
      if (this.isOwnForm) return true;
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      if (error.code === 'missing-value') return false;
    }
    warnOnce(this, 'empty', `row ${row.number} is empty, so it is no record, nor is any later such row`);
    return false;
  }

  add(row: Row): void {
    if (!this.isRecord(row) || ++this.record <= (this.flags.skip ?? 0)) return;
    try {
      this.encode(row, this.writer, this.deliver);
      this.output.keep();
    } catch (error) {
      throw error instanceof DataError ? this.placed(error, row) : error;
    }
  }
}

async function encodeRows(encoder: RowEncoder, file: CsvFile, bad: BadRecords, write: Write): Promise<void> {
  const { output } = encoder;
  for await (const rows of file.rows) {
    try {
      for (const row of rows) {
        try {
          encoder.add(row);
        } catch (error) {
          bad.report(error);
        }
        if (output.kept >= WRITE_FROM) await write(output.take());
      }
    } finally {
      if (output.kept > 0) await write(output.take());
    }
  }
}

export async function encodeCsv(
  type: Type,
  terminal: Terminal,
  path: string | undefined,
  flags: Flags,
): Promise<number> {
  const { dateFormat, timeZone, csvCharset } = flags;
  const options = optionsOf(flags);
  const writer = new RecordWriter(type, options);
  const columns = new ColumnNames(columnsOf(writer.plan.node));
  const dates = new CellDates(
    dateFormat === undefined ? undefined : datePattern(dateFormat),
    timeZone === undefined ? undefined : timeZoneNamed(timeZone),
  );
  if (csvCharset !== undefined) charsetNamed(csvCharset);
  const input = await openInput(terminal, path, flags);
  const bad = Object.assign(new BadRecords(terminal, flags), { progress: input.progress });
  const most = 4 * limitOf(options, 'maxRecordBytes');
  await withOutput(terminal, flags.output, async (write) => {
    const file = await openCsv(textOf(input.chunks, csvCharset, most), columns, most);
    if (file === undefined) return;
    const encoder = new RowEncoder(type, writer, columns, file, flags, dates);
    try {
      await encodeRows(encoder, file, bad, write);
    } catch (error) {
      // The rows cannot go on after this one, so it has not been reported.
      if (!(error instanceof DecodeError) || !bad.mayStop(encoder.output.hasKept)) throw error;
      bad.stop(error, 'there');
    } finally {
      await writer.flush((block) => write(block));
    }
  });
  return bad.finish();
}
