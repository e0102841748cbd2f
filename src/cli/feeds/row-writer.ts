import { pick } from '../../codecs/pick/pick.js';
import { planOf } from '../../engine/plan-cache.js';
import type { DataError } from '../../errors/errors.js';
import { toFault } from '../../errors/fault.js';
import { encodeError } from '../../errors/report.js';
import { ToPlain } from '../../json/to-plain.js';
import type { Plan } from '../../plan/plan.js';
import type { Type } from '../../plan/types.js';
import { type Column, columnsOf } from '../../rows/columns.js';
import { WRITTEN } from '../../rows/row-sink.js';
import { type WriteRow, sinkRows, writingRows } from '../../rows/writing-rows.js';
import { arePickable, chooseColumns, keepChosen } from '../convert/chosen-columns.js';
import { CsvRows } from '../convert/csv.js';
import { JsonWriter } from '../convert/json-writer.js';
import { OutputBuffer } from '../convert/output-buffer.js';
import { type Flags, optionsOf } from '../flags.js';
import { asStreamType } from '../layouts/load-layout.js';
import { ofOneKind } from '../layouts/one-kind.js';
import { CsvSink } from '../sinks/csv-sink.js';
import { JsonSink } from '../sinks/json-sink.js';
import { numberTextsIn } from '../sinks/number-finder.js';
import { Extras } from './extras.js';
import { Filter } from './json-paths.js';
import { type Damaged, salvaging } from './salvaged.js';

const NEWLINE = 0x0a;

/** Makes the rows of `decode`, in JSON or CSV. */
export class RowWriter {
  readonly output = new OutputBuffer();
  /** What it takes is decoded by this. */
  readonly type: Type;
  readonly plan: Plan;
  readonly extras: Extras | undefined;
  private readonly json = new JsonWriter(this.output);
  private readonly csv: CsvRows | undefined;
  private readonly toPlain: ToPlain;
  private readonly filter: Filter | undefined;
  /** The columns of `--fields`, where the whole record is read. */
  private readonly chosen: Column | undefined;
  /** The fast way, where nothing needs the record's JSON. */
  private readonly bySink: WriteRow | undefined;

  constructor(
    layout: Type,
    private readonly flags: Flags,
    toTerminal: boolean,
  ) {
    const { fields, format, rawText = false, where, meta, carry, salvage } = flags;
    const { output, json } = this;
    const options = optionsOf(flags);
    const { node } = planOf(layout, options);
    const all = fields || format === 'csv' || meta || carry ? columnsOf(node) : undefined;
    const columns = all && fields ? chooseColumns(all, fields) : all;
    const needsJson = where !== undefined || carry !== undefined;
    const picks = fields !== undefined && arePickable(columns!) && !needsJson && !salvage;
    this.chosen = fields && !picks ? columns : undefined;
    this.filter = where === undefined ? undefined : new Filter(where, node);
    this.extras = meta || carry ? new Extras(all!, flags) : undefined;
    this.toPlain = new ToPlain(options);
    this.csv = format === 'csv' ? new CsvRows(output, columns!, { rawText, toTerminal }) : undefined;

    const sink = this.csv
      ? new CsvSink(this.csv, columns!, options)
      : new JsonSink(output, json, new ToPlain(options));
    const usesSink = !this.chosen && !needsJson;
    const own = usesSink ? writingRows(picks ? pick(layout, fields) : layout, sink) : layout;
    const whole = asStreamType(ofOneKind(layout, own, flags), flags);
    this.type = salvage ? salvaging(whole) : whole;
    this.plan = planOf(this.type, options);
    this.bySink = usesSink ? sinkRows(this.plan, sink, (value) => void this.byPlain(value)) : undefined;
  }

  writeHeader(): void {
    const { csv, output } = this;
    if (csv === undefined) return;
    csv.writeHeader();
    for (const name of this.extras?.names ?? []) csv.cell(name, true);
    output.byte(NEWLINE);
    output.keep();
  }

  /** Returns false if `--where` drops it. */
  write(value: unknown): boolean {
    if (this.bySink) this.bySink(value);
    else if (!this.byPlain(value)) return false;
    return this.endRow();
  }

  /** Whether there is a row to be made of it. Whether it is wanted must not be guessed. */
  canWrite({ value, errors }: Damaged): boolean {
    const isNeeded = ({ path, code }: DataError): boolean =>
      code !== 'trailing-bytes' && (this.filter?.paths.some((one) => one.touches(path)) ?? false);
    return value !== undefined && !errors.some(isNeeded);
  }

  writeDamaged({ value }: Damaged): boolean {
    // All that is wrong is that bytes follow it.
    if (value === WRITTEN) return this.endRow();
    return this.byPlain(value, true) && this.endRow();
  }

  private endRow(): true {
    const { extras, csv, output } = this;
    if (csv) extras?.addToCsv(csv);
    else extras?.addToJson(output, this.json);
    output.byte(NEWLINE);
    return true;
  }

  /** The reference, which also says what is wrong. */
  private byPlain(value: unknown, isPartial = false): boolean {
    const { toPlain, chosen, flags } = this;
    const { node, title } = this.plan;
    this.output.drop();
    let numbers: Set<unknown> | undefined;
    const isNumber = (text: string): boolean =>
      (numbers ??= numberTextsIn(node, value, optionsOf(flags), undefined, isPartial)).has(text);
    try {
      const plain = isPartial ? toPlain.convertPartial(node, value) : toPlain.convert(node, value);
      this.extras?.see(plain);
      if (this.filter?.holds(plain) === false) return false;
      (this.csv ?? this.json).write(chosen ? keepChosen(chosen, plain) : plain, isNumber);
      return true;
    } catch (thrown) {
      throw encodeError(toFault(thrown), title, { offsetless: true, options: flags });
    }
  }
}
