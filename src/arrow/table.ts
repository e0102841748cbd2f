import { Column as ArrowColumn, Table as ArrowTable, tableToIPC } from '@uwdata/flechette';
import type { Column } from '../rows/columns.js';
import { type TypedColumn, typed } from './column-types.js';
import { StructVector, fieldOf, vectorOf } from './nested-vectors.js';
import { InputView } from './text-code.js';
import { Level, type Vector } from './vector.js';

/** A batch ends at whichever it reaches first. */
export interface BatchLimits {
  readonly rows: number;
  readonly bytes: number;
}

export const USUAL_BATCH: BatchLimits = { rows: 1 << 16, bytes: 1 << 23 };

/** What ends an IPC stream. */
export const END_OF_STREAM: Uint8Array = /* @__PURE__ */ Uint8Array.of(0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0);

export function joined(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** The rows of one batch, as columns. */
export class Table {
  /** Its children are the columns. */
  readonly root: StructVector;
  /** The columns after those. */
  readonly extras: readonly Vector[];
  readonly input = new InputView();
  limits = USUAL_BATCH;
  private readonly used = { bytes: 0 };
  private readonly level = new Level(this.used);
  readonly columns: readonly (readonly [string, Vector])[];
  private keptBytes = 0;
  /** A row has been begun, and not ended. */
  private isOpen = false;

  constructor(column: Column, extras: ReadonlyMap<string, TypedColumn> = new Map()) {
    const { level } = this;
    const whole = typed(column);
    const { nullable } = whole;
    // What is no record is the one column `value`.
    const type =
      whole.type.is === 'struct'
        ? whole.type
        : { is: 'struct' as const, keys: new Map(), own: { ...whole, column: undefined } };
    this.root = new StructVector({ level, nullable, column }, type);
    const others = Array.from(extras, ([name, extra]) => [name, vectorOf(extra, level)] as const);
    this.extras = others.map(([, vector]) => vector);
    this.columns = [...this.root.children, ...others];
  }

  get rows(): number {
    return this.level.count;
  }

  beginRow(): void {
    this.drop();
    this.isOpen = true;
    this.level.makeRoom();
  }

  /** Takes back all that there is of a row that has not been ended. */
  drop(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.level.rewind(this.level.count);
    this.used.bytes = this.keptBytes;
  }

  /** Returns whether the batch is full. */
  endRow(): boolean {
    const { level, limits } = this;
    this.isOpen = false;
    this.keptBytes = this.used.bytes += level.slotBytes;
    return ++level.count >= limits.rows || this.keptBytes >= limits.bytes;
  }

  /** The pieces of an IPC stream, less its end. Those of a batch are the vectors' own memory. */
  private streamOf(hasBatch: boolean): Uint8Array[] {
    const pieces: Uint8Array[] = [];
    const sink = {
      write: (piece: Uint8Array) => void pieces.push(piece),
      pad: (count: number) => void pieces.push(new Uint8Array(count)),
      finish: () => null,
    };
    const fields = this.columns.map((column) => fieldOf(...column));
    const columns = this.columns.map(
      ([, vector]) => new ArrowColumn(hasBatch ? [vector.batch()] : [], vector.type),
    );
    tableToIPC(new ArrowTable({ fields }, columns), { format: 'stream', sink });
    return pieces.slice(0, -1);
  }

  private schemaPieces: Uint8Array[] | undefined = undefined;

  /** The first message of the stream. */
  get schema(): readonly Uint8Array[] {
    return (this.schemaPieces ??= this.streamOf(false));
  }

  /** Hands over the message of the rows so far, whose pieces are good only during the call. The table is then empty. */
  takeBatch<T>(use: (pieces: readonly Uint8Array[]) => T): T {
    this.drop();
    const result = use(this.streamOf(true).slice(this.schema.length));
    this.empty();
    return result;
  }

  private empty(): void {
    this.level.rewind(0);
    this.isOpen = false;
    this.keptBytes = this.used.bytes = 0;
  }

  /** Drops all rows, and their memory. */
  release(): void {
    this.empty();
    this.level.resize(0);
    this.input.of(END_OF_STREAM);
  }
}
