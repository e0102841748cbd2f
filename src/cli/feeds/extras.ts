// `--meta` and `--carry`: keys that are added to each row.
import type { DataError } from '../../errors/errors.js';
import type { Column } from '../../rows/columns.js';
import type { RecordReader } from '../../stream/record-reader.js';
import type { Flags } from '../flags.js';
import type { Extra } from '../formats/format.js';
import { UsageError } from '../terminal.js';
import { JsonPath } from './json-paths.js';

export class Extras {
  readonly all: readonly Extra[];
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
    this.carried = [...new Set(carry)].map((name) => ({
      path: new JsonPath(root, name, '--carry'),
      last: undefined,
    }));
    this.all = [
      ...[...new Set(meta)].map((name): Extra => ({
        name: `_${name}`,
        column: name === 'file' ? 'text' : 'integer',
        value: metas[name],
      })),
      ...this.carried.map((one) => ({ name: `_${one.path.name}`, column: one.path.column, value: () => one.last })),
    ];
    const taken = this.all
      .map(({ name }) => name)
      .find((name, i, names) => root.keys.has(name) || names.indexOf(name) < i);
    if (taken) throw new UsageError(`a row would have the key ${taken} twice; drop it from --meta or --carry`);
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
}
