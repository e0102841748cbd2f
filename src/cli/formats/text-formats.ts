import type { CallOptions } from '../../plan/options.js';
import { UsageError } from '../terminal.js';
import { CsvSink } from './csv-sink.js';
import { type CsvOptions, CsvRows } from './csv.js';
import type { FormatSetup, RowFormat } from './format.js';
import { JsonSink } from './json-sink.js';
import { JsonWriter, packKey } from './json-writer.js';

const [NEWLINE, OPEN_OBJECT, CLOSE_OBJECT, COMMA] = Buffer.from('\n{},');

export function jsonLines({ output, extras, toPlain }: FormatSetup): RowFormat {
  const json = new JsonWriter(output);
  const keyed = extras.map(({ name, value }) => ({ key: packKey(name), value }));
  /** To the object that has just been written. */
  function addExtras(): void {
    const start = --output.length;
    for (const { key, value } of keyed) {
      const plain = value();
      if (plain === undefined) continue;
      output.key(key);
      if (!json.value(plain, 0)) throw new UsageError('--carry needs a field whose JSON is plain data');
    }
    const { bytes } = output;
    if (bytes[start - 1] === OPEN_OBJECT && bytes[start] === COMMA)
      bytes.copyWithin(start, start + 1, output.length--);
    output.byte(CLOSE_OBJECT);
  }
  return {
    sink: new JsonSink(output, json, toPlain),
    open: async (write) => ({ write }),
    write: (plain) => json.write(plain),
    endRow() {
      if (keyed.length > 0) addExtras();
      output.byte(NEWLINE);
    },
    drop: () => void output.drop(),
  };
}

export function csv({ output, columns, extras }: FormatSetup, options: CallOptions & CsvOptions): RowFormat {
  const rows = new CsvRows(output, columns(), options);
  return {
    sink: new CsvSink(rows, columns(), options),
    async open(write, isFirst) {
      if (!isFirst) return { write };
      rows.writeHeader();
      for (const { name } of extras) rows.cell(name, true);
      output.byte(NEWLINE);
      output.keep();
      await write(output.take());
      return { write };
    },
    write: (plain, isNumber) => rows.write(plain, isNumber),
    endRow() {
      for (const { value, column } of extras)
        rows.cell(value(), typeof column === 'string' ? column === 'text' : column.holdsText);
      output.byte(NEWLINE);
    },
    drop: () => void output.drop(),
  };
}
