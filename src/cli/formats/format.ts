import type { ToPlain } from '../../json/to-plain.js';
import type { Column } from '../../rows/columns.js';
import type { RowSink } from '../../rows/row-sink.js';
import type { OutputBuffer } from '../convert/output-buffer.js';
import type { Write } from '../output.js';
import type { IsNumber } from './csv.js';

/** A column that `--meta` or `--carry` adds to each row. */
export interface Extra {
  readonly name: string;
  /** That of the field that it carries, or else what it is. */
  readonly column: Column | 'text' | 'integer';
  value(): unknown;
}

export interface FormatSetup {
  readonly output: OutputBuffer;
  /** They are worked out only if they are asked for. */
  columns(): Column;
  readonly extras: readonly Extra[];
  readonly toPlain: ToPlain;
}

/** What stands around the rows of one output. */
export interface Envelope {
  /** Takes what the format has put into its `output`. */
  readonly write: Write;
  /** Only for a run that has succeeded. */
  end?(): Promise<void>;
}

/** How `decode` writes its rows. A row is made by `sink` or by `write`, and then ended or dropped. */
export interface RowFormat {
  readonly sink: RowSink;
  /** A value may not fit its column, which is then a fault of the data. */
  readonly isTyped?: boolean;
  /** `isFirst`: the output is no later part of another. */
  open(write: Write, isFirst: boolean): Promise<Envelope>;
  write(plain: unknown, isNumber: IsNumber): void;
  endRow(): void;
  drop(): void;
  /** Puts the rows that it has held back into `output`. */
  flush?(): void;
}

export type MakeFormat = (setup: FormatSetup) => RowFormat;
