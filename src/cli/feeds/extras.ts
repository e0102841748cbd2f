// `--meta` and `--carry`: keys that are added to each row.
import type { DataError } from '../../errors/errors.js';
import type { RecordReader } from '../../stream/record-reader.js';
import type { Column } from '../../rows/columns.js';
import type { CsvRows } from '../convert/csv.js';
import { type JsonWriter, packKey } from '../convert/json-writer.js';
import type { OutputBuffer, PackedText } from '../convert/output-buffer.js';
import type { Flags } from '../flags.js';
import { UsageError } from '../terminal.js';
import { JsonPath } from './json-paths.js';

const [OPEN_OBJECT, CLOSE_OBJECT, COMMA] = Buffer.from('{},');

interface Extra {
  readonly name: string;
  readonly key: PackedText;
  readonly isText: boolean;
  value(): unknown;
}

export class Extras {
  private readonly all: Extra[];
  private readonly carried: { readonly path: JsonPath; last: unknown }[];
  private source!: { file: string; reader: RecordReader };

  constructor(root: Column, { meta = [], carry = [] }: Flags) {
    if (root.holdsValue)
      throw new UsageError(
        `--${meta.length > 0 ? 'meta' : 'carry'} adds keys, so each record must be a struct or class`,
      );
    const metas = {
      file: () => this.source.file,
      record: () => this.source.reader.record,
      offset: () => this.source.reader.input.base + this.source.reader.framer.start,
    };
    const extra = (name: string, isText: boolean, value: () => unknown): Extra => ({
      name: `_${name}`,
      key: packKey(`_${name}`),
      isText,
      value,
    });
    this.carried = [...new Set(carry)].map((name) => ({
      path: new JsonPath(root, name, '--carry'),
      last: undefined,
    }));
    this.all = [
      ...[...new Set(meta)].map((name) => extra(name, name === 'file', metas[name])),
      ...this.carried.map((one) => extra(one.path.name, one.path.column.holdsText, () => one.last)),
    ];
    const taken = this.names.find((name, i, names) => root.keys.has(name) || names.indexOf(name) < i);
    if (taken) throw new UsageError(`a row would have the key ${taken} twice; drop it from --meta or --carry`);
  }

  get names(): string[] {
    return this.all.map(({ name }) => name);
  }

  beginFile(file: string, reader: RecordReader): void {
    this.source = { file, reader };
    for (const one of this.carried) one.last = undefined;
  }

  see(plain: unknown): void {
    for (const one of this.carried) one.last = one.path.valueIn(plain) ?? one.last;
  }

  /** The children of a parent that is bad must not get the key of the one before it. */
  forget({ path, code }: DataError, isLeftOut: boolean): void {
    const hasLostMore = isLeftOut || (code !== 'invalid-value' && code !== 'trailing-bytes');
    for (const one of this.carried)
      if (hasLostMore ? !one.path.isApartFrom(path) : path !== '' && one.path.touches(path)) one.last = undefined;
  }

  addToCsv(rows: CsvRows): void {
    for (const { value, isText } of this.all) rows.cell(value(), isText);
  }

  /** To the object that has just been written. */
  addToJson(output: OutputBuffer, json: JsonWriter): void {
    const start = --output.length;
    for (const { key, value } of this.all) {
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
}
