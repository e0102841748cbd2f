import { DataError } from '../../errors/errors.js';
import type { Type } from '../../plan/types.js';
import { LineEnds } from '../../stream/lines/line-ends.js';
import { RecordReader } from '../../stream/record-reader.js';
import { Adviser } from '../advice/adviser.js';
import { BadRecords } from '../convert/bad-records.js';
import { pump } from '../convert/pump.js';
import { type Flags, isUnframed, optionsOf } from '../flags.js';
import { PASSED_OVER } from '../layouts/one-kind.js';
import type { Outputs, PieceResult, Run } from '../parts/conversion.js';
import type { Part } from '../parts/cuts.js';
import type { InputFile, NamedInput } from '../source.js';
import { BrokenInput } from '../terminal.js';
import { ErrorLog } from './error-log.js';
import { Rejects } from './rejects.js';
import type { RowWriter } from './row-writer.js';
import { Damaged } from './salvaged.js';
import { Tally } from './tally.js';

/** So many bytes of reports and rejects are written without waiting for the end of a chunk. */
const FULL = 1 << 20;

/** A run of `decode`. Each record of each input is written, rejected, filtered or skipped. */
export class Load implements Run {
  readonly tally = new Tally();
  private readonly rejects: Rejects | undefined;
  private readonly log: ErrorLog | undefined;
  private reader!: RecordReader;

  constructor(
    private readonly layout: Type,
    private readonly rows: RowWriter,
    private readonly flags: Flags,
    readonly bad: BadRecords,
  ) {
    const ends = flags.framing === 'lines' ? new LineEnds(rows.plan.charset) : undefined;
    this.rejects = flags.rejects === undefined ? undefined : new Rejects(flags.framing === 'bdw', ends);
    this.log = flags.errors === undefined ? undefined : new ErrorLog();
  }

  private newReader(part: Part | undefined): RecordReader {
    const { bad, flags } = this;
    const onError = (error: DataError, raw: Uint8Array): void =>
      this.reject([error], reader.tellsNoise ? raw : undefined);
    const reader = new RecordReader(this.rows.type, { ...(part?.options ?? optionsOf(flags)), onError });
    if (part?.from) reader.startAt(part.from);
    if (this.log && !flags.redact) reader.onField = (error, field) => bad.noteField(error, field);
    reader.isBrief = bad.isBrief && bad.hasReported;
    bad.place = () => reader.place;
    return reader;
  }

  private beginInput({ name, progress }: NamedInput): void {
    const { bad, log } = this;
    bad.progress = progress;
    bad.source = this.flags.moreInputs ? name : undefined;
    bad.log = log && ((error) => log.add(error, name));
  }

  private reject(errors: readonly unknown[], noise?: Uint8Array): void {
    const { reader, tally } = this;
    this.rows.format.drop();
    tally.rejected++;
    this.report(errors, true);
    this.rejects?.add(noise);
    if (this.isFull) reader.pause = Promise.resolve();
  }

  private report(errors: readonly unknown[], isLeftOut: boolean): void {
    for (const error of errors) {
      this.bad.report(error);
      this.rows.extras?.forget(error as DataError, isLeftOut);
    }
    this.reader.isBrief = this.bad.isBrief;
  }

  private get isFull(): boolean {
    return this.bad.waiting + (this.rejects?.output.kept ?? 0) + (this.log?.output.kept ?? 0) >= FULL;
  }

  private convert(value: unknown): void {
    const { rows, tally } = this;
    const damaged = value instanceof Damaged ? value : undefined;
    if (damaged && !rows.canWrite(damaged)) return this.reject(damaged.errors);
    if (damaged) this.report(damaged.errors, false);
    let isWritten: boolean;
    try {
      const isWanted = (damaged ? damaged.value : value) !== PASSED_OVER;
      isWritten = isWanted && (damaged ? rows.writeDamaged(damaged) : rows.write(value));
    } catch (error) {
      return this.reject([error]);
    }
    this.rejects?.pass();
    if (isWritten) tally.written++;
    else tally.filtered++;
    // A bad record before it may have left the start of a row.
    if (!isWritten) rows.format.drop();
    else if (damaged) tally.salvaged++;
  }

  private async flush(outputs: Outputs): Promise<void> {
    this.rejects?.advanceTo();
    await this.writeReports(outputs);
  }

  private async writeReports({ rejects: writeRejects, errors: writeErrors }: Outputs): Promise<void> {
    const { rejects, log } = this;
    await this.bad.flush();
    if (rejects?.output.kept) await writeRejects!(rejects.output.take());
    if (log?.output.kept) await writeErrors!(log.output.take());
  }

  async absorb(input: NamedInput, { rows, rejects, errors, counts }: PieceResult, outputs: Outputs): Promise<void> {
    this.beginInput(input);
    this.tally.add(counts!);
    for (const error of errors) this.bad.reportLogged(error);
    if (rejects.length > 0) this.rejects!.addWhole(rejects);
    await this.writeReports(outputs);
    if (rows.length > 0) await outputs.rows(rows);
  }

  async readFile(input: InputFile, part: Part | undefined, outputs: Outputs): Promise<number> {
    const { bad, flags, rejects, rows } = this;
    const reader = (this.reader = this.newReader(part));
    const adviser = new Adviser(this.layout, flags, input, reader);
    this.beginInput(input);
    bad.advise = (error) => adviser.on(error);
    rows.beginFile(input.name, reader);
    rejects?.beginFile(reader);

    const source = input.chunks[Symbol.asyncIterator]();
    const chunks = rejects?.tape.recording(source) ?? input.chunks;
    let isWhole = false;
    try {
      await pump(
        {
          chunks,
          readerFor: (first) => (adviser.see(input.head ?? first), reader),
          convert: (value) => this.convert(value),
          output: rows.output,
          // With no framing, nothing tells leftover bytes from another record.
          most: flags.allowTrailing && isUnframed(flags) ? 1 : Infinity,
          isFull: bad.isBrief ? () => this.isFull : undefined,
          flush: () => this.flush(outputs),
        },
        outputs.rows,
      );
      isWhole = true;
      rejects?.endFile(reader.lastRecords?.start ?? reader.input.base + reader.input.end);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      await this.stopAt(error, chunks, adviser, outputs);
    } finally {
      this.tally.addSkipped(reader, flags, part?.isFirst ?? true, isWhole && (part?.isLast ?? true));
      await source.return?.();
      await this.flush(outputs);
      rows.format.flush?.();
      if (rows.output.kept > 0) await outputs.rows(rows.output.take());
    }
    return reader.record;
  }

  /** For an error that ends a file. If the run may go on, all the rest of the file is one more reject. */
  private async stopAt(
    error: DataError,
    rest: AsyncIterable<Uint8Array>,
    adviser: Adviser,
    outputs: Outputs,
  ): Promise<void> {
    const { bad, rejects, tally } = this;
    const isLost = this.reader.framer.lost && !(error instanceof BrokenInput);
    if (isLost) tally.rejected++;
    if (!isLost || !bad.mayStop(tally.written > 0 || rejects !== undefined))
      throw bad.asLast(error, adviser.onSize(error));
    bad.stop(error);
    if (rejects === undefined) return;
    rejects.add();
    for await (const _ of rest) {
      rejects.advanceTo(rejects.tape.end);
      await this.flush(outputs);
    }
    rejects.endFile(rejects.tape.end);
  }
}
