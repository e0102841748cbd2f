import { INT64, type TypedColumn, typed } from '../../arrow/column-types.js';
import { TableSink } from '../../arrow/table-sink.js';
import { END_OF_STREAM, Table, joined } from '../../arrow/table.js';
import { locate } from '../../errors/fault.js';
import type { Extra, FormatSetup, RowFormat } from './format.js';

function typeOfExtra({ column }: Extra): TypedColumn {
  if (typeof column !== 'string') return { type: typed(column).type, nullable: true };
  return { type: column === 'text' ? { is: 'text' } : INT64, nullable: false };
}

export function tableFor({ columns, extras }: FormatSetup): Table {
  return new Table(columns(), new Map(extras.map((extra) => [extra.name, typeOfExtra(extra)])));
}

/** A format that gathers rows in a table. `addBatch` puts the message of a batch into the output. */
export function tableFormat(
  table: Table,
  setup: FormatSetup,
  addBatch: (pieces: readonly Uint8Array[]) => void,
): Omit<RowFormat, 'open'> {
  const { extras, output } = setup;
  function flush(): void {
    if (table.rows === 0) return;
    table.takeBatch(addBatch);
    output.keep();
  }
  return {
    sink: new TableSink(table, setup),
    isTyped: true,
    write(plain) {
      table.beginRow();
      table.root.put(plain);
    },
    endRow() {
      for (let i = 0; i < extras.length; i++) {
        try {
          table.extras[i].put(extras[i].value());
        } catch (thrown) {
          throw locate(thrown, extras[i].name, -1);
        }
      }
      if (table.endRow()) flush();
    },
    drop: () => table.drop(),
    flush,
  };
}

export function arrow(setup: FormatSetup): RowFormat {
  const table = tableFor(setup);
  return {
    ...tableFormat(table, setup, (pieces) =>
      pieces.forEach((piece) => setup.output.append(piece, 0, piece.length)),
    ),
    async open(write) {
      await write(joined(table.schema));
      return { write, end: () => write(END_OF_STREAM) };
    },
  };
}
