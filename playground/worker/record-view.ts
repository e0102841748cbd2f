// One record, as the table, the inspector and the box of a value show it.
import { optionsOf } from '../../src/cli/flags.js';
import { glyphsOf } from '../../src/errors/glyphs.js';
import { walkWith } from '../../src/inspect/explain.js';
import { packRows } from '../../src/inspect/html-view.js';
import type { Row } from '../../src/inspect/rows.js';
import { ToPlain } from '../../src/json/to-plain.js';
import type { FieldValue, RecordView, TableRow } from '../messages.js';
import type { Layout } from './layout.js';
import { inPageTerms } from './problems.js';
import type { Records } from './records.js';
import { ShortTrace } from './short-trace.js';

const MOST_CELLS = 100;
const MOST_ROWS = 20_000;
const LONGEST_DECODED_ROW = 1 << 14;
/** A text box takes seconds over more. */
const LONGEST_VALUE = 1 << 20;

/** The walker is too slow to read a record of this size twice, so its one walk serves the table too. */
const LARGE_RECORD = 1 << 16;

interface Walked {
  readonly bytes: Uint8Array;
  readonly rows: Row[];
  readonly error: string | undefined;
}

export class RecordViews {
  private last: { index: number; walked: Walked } | undefined;

  constructor(
    private readonly records: Records,
    private readonly layout: Layout,
  ) {}

  private walk(index: number, most: number): Walked {
    const reader = this.records.readerAt(index);
    const { bytes } = reader;
    const { rows, error } = walkWith(this.records.plan, reader, new ShortTrace(most));
    return { bytes, rows: rows(), error: error?.message.split('\n')[0] };
  }

  private whole(index: number): Walked {
    if (this.last?.index !== index) this.last = { index, walked: this.walk(index, MOST_ROWS) };
    return this.last.walked;
  }

  tableRow(index: number): TableRow {
    const { number, start, end, isBad } = this.records.at(index);
    const { rows } = end - start > LARGE_RECORD ? this.whole(index) : this.walk(index, MOST_CELLS);
    const cells = rows
      .filter(({ role, visit, text }) => visit && text !== '' && (role === 'field' || role === 'failed'))
      .slice(0, MOST_CELLS)
      .map(({ path, text, role }) => [path, text, role === 'failed'] as const);
    return { number, offset: start, isBad, cells };
  }

  view(index: number): RecordView {
    const { number, start, end, isBad, message } = this.records.at(index);
    const { bytes, rows, error } = this.whole(index);
    const glyphs = rows.map(({ role, start: first, end: last, charset }) =>
      role === 'container' || last - first > LONGEST_DECODED_ROW * 8
        ? undefined
        : glyphsOf(bytes.subarray(Math.floor(first / 8), Math.ceil(last / 8)), charset),
    );
    const byteGlyphs = Array.from(
      { length: 256 },
      (_, byte) => glyphsOf(Uint8Array.of(byte), this.records.plan.charset)[0],
    );
    const reason = isBad ? inPageTerms(message ?? error ?? 'its framing is bad') : undefined;
    // A view of the data would be sent with all of it.
    return { number, start, end, error: reason, bytes: bytes.slice(), ...packRows(rows), glyphs, byteGlyphs };
  }

  /** The value of a row as it is in JSON. `undefined` if it has none. */
  plainOf(index: number, row: number): unknown {
    const { visit, role } = this.whole(index).rows[row];
    if (!visit?.done || role === 'invalid' || visit.note !== undefined) return undefined;
    try {
      return new ToPlain(optionsOf(this.layout.flags)).convert(visit.node, visit.value);
    } catch {
      // A case of a choice may have no JSON apart from its record. The row's own text is shown then.
      return undefined;
    }
  }

  field(index: number, row: number): FieldValue {
    const { path, text: shown, visit } = this.whole(index).rows[row];
    const plain = this.plainOf(index, row);
    if (plain === undefined) return { path, text: shown, lock: 'It has no value to change.' };
    const text = typeof plain === 'string' ? plain : JSON.stringify(plain);
    if (text.length > LONGEST_VALUE)
      return {
        path,
        text: `${text.slice(0, LONGEST_VALUE)}…`,
        lock: 'It is too long for this box. Save it as JSON.',
      };
    if (this.records.at(index).isBad) return { path, text, lock: 'The record is bad, so change its bytes.' };
    return { path, text, lock: visit!.path === '' ? 'Choose one field to change it.' : undefined };
  }
}
