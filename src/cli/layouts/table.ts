import { basename, extname } from 'node:path';
import { DecodeError, LayoutError } from '../../errors/errors.js';
import type { Root } from '../../imported/description.js';
import { MOST_SOURCE_BYTES } from '../../imported/limits.js';
import { describeTable } from '../../table/describe.js';
import { MAIN_HEADINGS, isHeading } from '../../table/headings.js';
import { utf8 } from '../../text/charsets/utf8.js';
import { type Row, isBlank, openCsv } from '../csv/csv-file.js';
import { textOf } from '../csv/csv-text.js';
import type { Flags } from '../flags.js';

/** `file` names it. */
export async function readTable(file: string, source: Uint8Array, flags: Flags): Promise<Root> {
  const { absent, names, lenient, signs, float, decimalComma } = flags;
  // The flag may be meant for the input alone.
  const charset = utf8.decode(source, 0, source.length) === undefined ? flags.csvCharset : undefined;
  try {
    const csv = await openCsv(
      textOf([source], charset, Infinity),
      { names: MAIN_HEADINGS, isKnown: isHeading },
      MOST_SOURCE_BYTES,
    );
    if (csv === undefined) throw new LayoutError('the table is empty');
    const rows: Row[] = [];
    for await (const some of csv.rows) for (const row of some) if (!row.cells.every(isBlank)) rows.push(row);
    return describeTable(basename(file, extname(file)), csv.header, rows, {
      absent,
      names,
      lenient,
      signs,
      float,
      decimalComma,
    });
  } catch (error) {
    throw error instanceof LayoutError || error instanceof DecodeError
      ? new LayoutError(`${file}: ${error.message}`)
      : error;
  }
}
