import { pick } from '../../codecs/pick/pick.js';
import { planOf } from '../../engine/plan-cache.js';
import type { DataError } from '../../errors/errors.js';
import { Fault, toFault } from '../../errors/fault.js';
import { encodeError } from '../../errors/report.js';
import { ToPlain } from '../../json/to-plain.js';
import type { Plan } from '../../plan/plan.js';
import type { Type } from '../../plan/types.js';
import { type Column, columnsOf } from '../../rows/columns.js';
import { WRITTEN } from '../../rows/row-sink.js';
import { type WriteRow, sinkRows, writingRows } from '../../rows/writing-rows.js';
import type { RecordReader } from '../../stream/record-reader.js';
import { OutputBuffer } from '../convert/output-buffer.js';
import { type Flags, optionsOf } from '../flags.js';
import { arePickable, chooseColumns, keepChosen } from '../formats/chosen-columns.js';
import type { MakeFormat, RowFormat } from '../formats/format.js';
import { numberTextsIn } from '../formats/number-finder.js';
import { asStreamType } from '../layouts/load-layout.js';
import { ofOneKind } from '../layouts/one-kind.js';
import { Extras } from './extras.js';
import { Filter } from './json-paths.js';
import { notingIfAsked } from './noting-sink.js';
import { type Damaged, salvaging } from './salvaged.js';

/** Makes the rows of `decode`. */
export class RowWriter {
  readonly output = new OutputBuffer();
  /** What it takes is decoded by this. */
  readonly type: Type;
  readonly plan: Plan;
  readonly format: RowFormat;
  readonly extras: Extras | undefined;
  private readonly toPlain: ToPlain;
  private readonly filter: Filter | undefined;
  /** The columns of `--fields`, where the whole record is read. */
  private readonly chosen: Column | undefined;
  /** The fast way, where nothing needs the record's JSON. */
  private readonly bySink: WriteRow | undefined;
  private reader!: RecordReader;

  constructor(
    layout: Type,
    private readonly flags: Flags,
    makeFormat: MakeFormat,
  ) {
    const { fields, where, meta, carry, salvage } = flags;
    const options = optionsOf(flags);
    let known: Column | undefined;
    const all = (): Column => (known ??= columnsOf(planOf(layout, options).node, salvage));
    const chosen = fields && chooseColumns(all(), fields);
    const needsJson = where !== undefined || carry !== undefined;
    const picks = chosen !== undefined && arePickable(chosen) && !needsJson && !salvage;
    this.chosen = picks ? undefined : chosen;
    this.filter = where === undefined ? undefined : new Filter(where, all());
    this.extras = meta || carry ? new Extras(all(), flags) : undefined;
    this.toPlain = new ToPlain(options);
    this.format = makeFormat({
      output: this.output,
      columns: () => chosen ?? all(),
      extras: this.extras?.all ?? [],
      toPlain: this.toPlain,
    });

    const { sink } = this.format;
    const usesSink = !this.chosen && !needsJson;
    const own = usesSink ? writingRows(picks ? pick(layout, fields!) : layout, sink, notingIfAsked) : layout;
    const whole = asStreamType(ofOneKind(layout, own, flags), flags);
    this.type = salvage ? salvaging(whole, usesSink) : whole;
    this.plan = planOf(this.type, options);
    this.bySink = usesSink ? sinkRows(this.plan, sink, (value) => void this.byPlain(value)) : undefined;
  }

  beginFile(name: string, reader: RecordReader): void {
    this.reader = reader;
    this.extras?.beginFile(name, reader);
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
    return (value === WRITTEN || this.byPlain(value, true)) && this.endRow();
  }

  private endRow(): true {
    try {
      this.format.endRow();
    } catch (thrown) {
      throw thrown instanceof Fault ? this.errorOf(thrown) : thrown;
    }
    return true;
  }

  private errorOf(fault: Fault): DataError {
    if (this.format.isTyped) return this.reader.errorInValue(fault);
    return encodeError(fault, this.plan.title, { offsetless: true, options: this.flags });
  }

  /** The reference, which also says what is wrong. */
  private byPlain(value: unknown, isPartial = false): boolean {
    const { toPlain, chosen, flags, format } = this;
    const { node } = this.plan;
    let numbers: Set<unknown> | undefined;
    const isNumber = (text: string): boolean =>
      (numbers ??= numberTextsIn(node, value, optionsOf(flags), undefined, isPartial)).has(text);
    format.drop();
    toPlain.reader = undefined;
    try {
      const plain = isPartial ? toPlain.convertPartial(node, value) : toPlain.convert(node, value);
      this.extras?.see(plain);
      if (this.filter?.holds(plain) === false) return false;
      format.write(chosen ? keepChosen(chosen, plain) : plain, isNumber);
      return true;
    } catch (thrown) {
      throw this.errorOf(toFault(thrown));
    }
  }
}
