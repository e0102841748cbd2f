import { planOf } from '../engine/plan-cache.js';
import { toFault } from '../errors/fault.js';
import { ToPlain } from '../json/to-plain.js';
import { checkCount } from '../plan/options.js';
import type { Plan } from '../plan/plan.js';
import type { Type } from '../plan/types.js';
import { columnsOf } from '../rows/columns.js';
import { type WriteRow, sinkRows, writingRows } from '../rows/writing-rows.js';
import type { StreamOptions } from '../stream/options.js';
import { RecordIterator, type RecordMaker } from '../stream/record-iterator.js';
import { DRY, RecordReader } from '../stream/record-reader.js';
import { type Body, type Chunk, type Source, chunksOf } from '../stream/sources.js';
import { TableSink } from './table-sink.js';
import { END_OF_STREAM, Table, USUAL_BATCH, joined } from './table.js';

/** The options of `toArrow`. */
export interface ArrowOptions extends StreamOptions {
  /** The rows of a batch. By default a batch ends at 65,536 rows or at about 8 MB. */
  batchRows?: number;
}

/** The offsets in a batch have 31 bits. */
const MOST_BATCH_BYTES = 1 << 28;

/** A table, and the generated code that is bound to it. */
class Converter {
  readonly table: Table;
  readonly type: Type;
  readonly write: WriteRow;
  toPlain = new ToPlain();

  constructor(layout: Type, plan: Plan) {
    const table = (this.table = new Table(columnsOf(plan.node)));
    const sink = new TableSink(table, this);
    this.type = writingRows(layout, sink);
    this.write = sinkRows(plan, sink, (value) => {
      this.toPlain.reader = undefined;
      const plain = this.toPlain.convert(plan.node, value);
      table.beginRow();
      table.root.put(plain);
    });
  }
}

/** One that has finished serves the next call, which then compiles nothing. */
const idle = /* @__PURE__ */ new WeakMap<Plan, Converter>();

/** Gives the schema, each batch and the end, where a `RecordReader` gives records. */
class MessageMaker implements RecordMaker {
  private readonly plan: Plan;
  private readonly converter: Converter;
  private readonly reader: RecordReader;
  private stage: 'schema' | 'rows' | 'end' | 'done' = 'schema';
  /** It is thrown once the good rows before it have been given. */
  private failure: { error: unknown } | undefined = undefined;

  constructor(type: Type, options: ArrowOptions = {}) {
    const { batchRows } = options;
    const limits =
      batchRows === undefined
        ? USUAL_BATCH
        : { rows: checkCount('batchRows', batchRows, 1), bytes: MOST_BATCH_BYTES };
    this.plan = planOf(type, options);
    this.converter = idle.get(this.plan) ?? new Converter(type, this.plan);
    idle.delete(this.plan);
    this.converter.toPlain = new ToPlain(options);
    this.converter.table.limits = limits;
    this.reader = new RecordReader(this.converter.type, options);
    this.reader.pausesForReports = true;
  }

  get pause(): PromiseLike<unknown> | undefined {
    return this.reader.pause;
  }

  set pause(pause: PromiseLike<unknown> | undefined) {
    this.reader.pause = pause;
  }

  feed(chunk: unknown): void {
    this.reader.feed(chunk);
  }

  end(): void {
    try {
      this.reader.end();
    } catch (error) {
      this.failure = { error };
    }
  }

  /** Returns whether the batch is full. */
  private fill(): boolean {
    const { reader } = this;
    const { table, write } = this.converter;
    for (let value; reader.pause === undefined && (value = reader.next()) !== DRY;) {
      try {
        write(value);
      } catch (thrown) {
        reader.refuse(toFault(thrown));
        continue;
      }
      if (table.endRow()) return true;
    }
    return false;
  }

  private nextBatch(): unknown {
    const { reader } = this;
    const { table } = this.converter;
    try {
      if (!this.failure && this.fill()) return table.takeBatch(joined);
    } catch (error) {
      this.failure = { error };
    }
    if (!this.failure && (!reader.input.ended || reader.pause !== undefined)) return DRY;
    this.stage = 'end';
    return table.rows > 0 ? table.takeBatch(joined) : this.next();
  }

  next(): unknown {
    const { stage, converter } = this;
    if (stage === 'rows') return this.nextBatch();
    if (stage === 'done') return DRY;
    this.stage = stage === 'schema' ? 'rows' : 'done';
    if (stage === 'schema') return joined(converter.table.schema);
    converter.table.release();
    idle.set(this.plan, converter);
    if (this.failure) throw this.failure.error;
    return END_OF_STREAM.slice();
  }
}

/**
 * The records of a source as the bytes of an Arrow IPC stream: the schema, each batch, and the end. It takes what `decodeStream`
 * takes. If a record is bad, the rows before it are given first.
 */
export function toArrow(
  type: Type,
  source: Source<Chunk> | Chunk | Body,
  options?: ArrowOptions,
): AsyncIterableIterator<Uint8Array> {
  return new RecordIterator(new MessageMaker(type, options), chunksOf(source));
}
